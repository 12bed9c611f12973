package lint

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/fix"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/silence"
	"github.com/biblint/biblint/report"
)

// FixOptions choose the fixes to apply.
type FixOptions struct {
	// Unsafe adds the fixes that involve a guess.
	Unsafe bool
	// Keep, if set, is asked about each finding that has a fix.
	Keep func(report.Finding) bool
	// OnlyChanged leaves Before and After nil for a file that does not change, which then need not fit in memory.
	OnlyChanged bool
}

// Fixed is a source after its fixes. Fix writes no file.
type Fixed struct {
	Name string
	// Before and After are the source's bytes, in its own encoding.
	Before, After []byte
	// Count is the number of findings fixed.
	Count int
	// Refusals say which fixes were left out, and why.
	Refusals []string
}

// Fix repairs the sources, in the graphs that Check makes of them, until nothing more changes. It reads
// each result again, and leaves out any fix that adds a syntax error or changes a triple that it should not.
func (l *Linter) Fix(ctx context.Context, options FixOptions, sources ...Source) ([]Fixed, error) {
	ctx = xpath.WithBudget(ctx)
	inputs := inputsOf(sources)
	for i, s := range inputs {
		if s.Text == nil && s.Reader != nil { // it is read more than once
			text, err := s.Bytes()
			if err != nil { // a part of it must not pass for the whole
				return nil, input.FileError(s.Name, err)
			}
			inputs[i].Text = text
		}
	}

	reader := l.readerFor(inputs, input.Fixing, input.FixingByRecord)
	outerComments := l.outerComments(ctx, reader, inputs)
	fixer := fix.Fixer{Vocabulary: l.profile.Vocabulary, Check: func(documents []*input.Document) []*finding.Finding {
		return l.wantedFixes(l.checkGraph(ctx, graphsOf(documents), true), options, outerComments)
	}}
	bySource := map[string][]fix.Repair{}
	repairGraph := func(graphs []*input.Graph) []fix.Repair {
		return fixer.Graph(ctx, input.Contents{Graphs: graphs}.Documents())
	}
	_, err := eachGraph(ctx, l, reader, inputs, repairGraph, func(repairs []fix.Repair) {
		for _, r := range repairs {
			bySource[r.File.Source] = append(bySource[r.File.Source], r)
		}
	})

	var fixed []Fixed
	for _, s := range inputs {
		if s.Background {
			continue
		}
		before := s.Text
		if !options.OnlyChanged || fix.ChangesText(bySource[s.Name]) {
			before, _ = s.Bytes() // a failure is in err already, or makes Apply refuse
		}
		outcome := fix.Apply(before, bySource[s.Name])
		fixed = append(fixed, Fixed{Name: s.Name, Before: before, After: outcome.After, Count: outcome.Count, Refusals: outcome.Refusals})
	}
	return fixed, errors.Join(err, ctx.Err())
}

// outerComments returns, by file, the ignore comments that reach a record from outside it. They
// may stand after it, so they are gathered before any record is fixed.
func (l *Linter) outerComments(ctx context.Context, reader input.Reader, sources []input.Source) map[string]*silence.Set {
	sets := map[string]*silence.Set{}
	for _, s := range sources {
		format := cmp.Or(l.input.Format, filetype.FormatOf(s.Name))
		hasRecords := format == filetype.RDFXML || format == "" || l.options.ByRecord
		if s.Background || !hasRecords {
			continue
		}
		comments := map[*input.File][]silence.Comment{}
		files, _ := reader.RecordsWith(ctx, s, silence.FileMarker, func(d *input.Document) { // the second reading reports a failure
			forFile := slices.DeleteFunc(silence.In(d, l.profile), func(c silence.Comment) bool { return !c.IsForFile() })
			comments[d.File] = append(comments[d.File], forFile...)
		})
		for _, file := range files {
			sets[file.Name] = silence.NewSet(l.profile, append(comments[file], silence.Around(file, l.profile)...))
		}
	}
	return sets
}

func (l *Linter) wantedFixes(c checked, options FixOptions, outerComments map[string]*silence.Set) []*finding.Finding {
	comments := map[string]*silence.Set{}
	for file, inFile := range c.comments {
		comments[file] = silence.NewSet(l.profile, inFile)
	}
	return slices.DeleteFunc(c.findings, func(f *finding.Finding) bool {
		if f.Edits == nil || !f.IsSafe && !options.Unsafe {
			return true
		}
		isSilenced := comments[f.File].Covers(&f.Finding) || outerComments[f.File].Covers(&f.Finding)
		return isSilenced || options.Keep != nil && !options.Keep(f.Finding)
	})
}

func graphsOf(documents []*input.Document) []*input.Graph {
	graphs := make([]*input.Graph, len(documents))
	for i, d := range documents {
		graphs[i] = input.GraphOf(d)
	}
	return graphs
}
