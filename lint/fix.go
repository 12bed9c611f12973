package lint

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// FixOptions choose the fixes to apply.
type FixOptions struct {
	// Unsafe adds the fixes that involve a guess.
	Unsafe bool
	// Keep, if set, is asked about each finding that has a fix.
	Keep func(report.Finding) bool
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

// maxRounds ends fixes that would undo each other.
const maxRounds = 25

// Fix repairs the sources, checked as one graph, until nothing more changes. It reads each result
// again, and leaves out any fix that adds a syntax error or changes a triple that it should not.
func (l *Linter) Fix(ctx context.Context, options FixOptions, sources ...Source) ([]Fixed, error) {
	sources = slices.Clone(sources)
	var loadErrs []error
	for i := range sources {
		loadErrs = append(loadErrs, sources[i].load())
	}
	units, err := l.readAll(sources, &Result{}, func(s Source) ([]*unit, error) { return l.readData(ctx, s) })
	byName := map[string]*Fixed{}
	fixed := make([]Fixed, 0, len(sources))
	for _, s := range sources {
		if !s.Background {
			fixed = append(fixed, Fixed{Name: s.Name, Before: s.Text, After: s.Text})
			byName[s.Name] = &fixed[len(fixed)-1]
		}
	}
	for _, graph := range graphsOf(units, len(sources)) {
		l.fixGraph(ctx, graph, options, byName)
	}
	lines := map[string][]*unit{}
	for _, u := range units {
		lines[u.name] = append(lines[u.name], u)
	}
	for i := range fixed {
		fixed[i].assemble(lines[fixed[i].Name])
	}
	return fixed, errors.Join(errors.Join(loadErrs...), err, ctx.Err())
}

// load reads a source into its Text.
func (s *Source) load() (err error) {
	switch {
	case s.Text != nil || s.Background:
	case s.Reader != nil:
		s.Text, err = io.ReadAll(s.Reader)
	default:
		s.Text, _ = os.ReadFile(s.Name) // reading it as data reports the failure
	}
	return err
}

// assemble joins a source's units and writes them in its encoding.
func (f *Fixed) assemble(units []*unit) {
	if len(units) > 0 && units[0].compressed && f.Count > 0 {
		f.Refusals, f.Count = []string{f.Name + ": not fixed, because it is gzipped"}, 0
	}
	if f.Count == 0 {
		return
	}
	var text []byte
	for _, u := range units {
		text = append(text, u.text.Bytes...)
	}
	after, err := source.Decode(f.Before).Encode(text)
	if err != nil {
		f.Refusals, f.Count = append(f.Refusals, fmt.Sprintf("%s: not fixed, because %v", f.Name, err)), 0
		return
	}
	f.After = after
}

// fixGraph replaces the units by their fixed versions.
func (l *Linter) fixGraph(ctx context.Context, units []*unit, options FixOptions, byName map[string]*Fixed) {
	refused := map[[2]string]bool{}
	refusals := map[*Fixed][]string{}
	changed := false // since the refusals were last forgotten
	for range maxRounds {
		candidates := map[*unit][]*finding{}
		for _, f := range l.checkUnits(ctx, units, l.options.Jobs).findings {
			if f.edits != nil && (f.safe || options.Unsafe) && !refused[[2]string{f.File, f.Fingerprint}] && (options.Keep == nil || options.Keep(f.Finding)) {
				candidates[f.unit] = append(candidates[f.unit], f)
			}
		}
		if len(candidates) == 0 {
			if !changed || len(refused) == 0 {
				break
			}
			// What was refused may work now that other faults are gone.
			clear(refused)
			clear(refusals)
			changed = false
		}
		for i, u := range units {
			if candidates[u] == nil {
				continue
			}
			fixed, t := byName[u.name], trial{linter: l, before: u, after: u}
			t.try(ctx, compatible(candidates[u]), func(f *finding, why string) {
				refused[[2]string{f.File, f.Fingerprint}] = true
				refusals[fixed] = append(refusals[fixed], fmt.Sprintf("%s: the fix for %s was left out, because %s", u.place(f.span), f.Rule, why))
			})
			units[i], fixed.Count, changed = t.after, fixed.Count+len(t.accepted), changed || t.after != u
		}
	}
	for fixed, messages := range refusals {
		fixed.Refusals = append(fixed.Refusals, messages...)
	}
}

// compatible picks fixes whose edits are the same or do not overlap; the others wait for the next round.
func compatible(findings []*finding) []*finding {
	slices.SortStableFunc(findings, func(a, b *finding) int {
		if a.safe != b.safe {
			return map[bool]int{true: -1, false: 1}[a.safe]
		}
		return cmp.Compare(a.span.Start, b.span.Start)
	})
	taken, claimed := map[rdf.Edit]bool{}, make([]bool, len(findings[0].unit.text.Bytes)+1)
	return slices.DeleteFunc(findings, func(f *finding) bool {
		// An edit also claims the place after it, so that two never touch.
		if slices.ContainsFunc(f.edits, func(e rdf.Edit) bool { return !taken[e] && slices.Contains(claimed[e.Span.Start:e.Span.End+1], true) }) {
			return true
		}
		for _, e := range f.edits {
			taken[e] = true
			for at := e.Span.Start; at <= e.Span.End; at++ {
				claimed[at] = true
			}
		}
		return false
	})
}

// trial finds the fixes that pass the check, by halving any set that fails it.
type trial struct {
	linter        *Linter
	before, after *unit
	accepted      []*finding
}

func (t *trial) try(ctx context.Context, fixes []*finding, refuse func(*finding, string)) {
	all := slices.Concat(t.accepted, fixes)
	text, why := applied(t.before.text.Bytes, all)
	after := t.before.unit(source.Text{Bytes: text}, t.before.firstLine)
	switch why = cmp.Or(why, t.linter.unintended(t.before.doc, after.doc, all)); {
	case ctx.Err() != nil:
	case why == "":
		t.after, t.accepted = after, all
	case len(fixes) == 1:
		refuse(fixes[0], why)
	default:
		t.try(ctx, fixes[:len(fixes)/2], refuse)
		t.try(ctx, fixes[len(fixes)/2:], refuse)
	}
}

func applied(text []byte, fixes []*finding) (result []byte, refusal string) {
	var edits []rdf.Edit
	for _, f := range fixes {
		edits = append(edits, f.edits...)
	}
	slices.SortFunc(edits, func(a, b rdf.Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End), cmp.Compare(a.Text, b.Text))
	})
	var out bytes.Buffer
	done := uint32(0)
	for _, e := range slices.Compact(edits) {
		if e.Span.Start < done {
			return text, "its edits overlap"
		}
		out.Write(text[done:e.Span.Start])
		out.WriteString(e.Text)
		done = e.Span.End
	}
	if out.Write(text[done:]); bytes.Equal(out.Bytes(), text) {
		return text, "it changes nothing"
	}
	return out.Bytes(), ""
}
