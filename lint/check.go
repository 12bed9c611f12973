package lint

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/biblint/biblint/internal/meaning"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// Check checks the sources as one graph. A line-delimited source that is checked alone is one
// graph to a line. An error names the sources that could not be read; the result covers the others.
func (l *Linter) Check(ctx context.Context, sources ...Source) (Result, error) {
	result := Result{FocusNodes: map[string]int{}}
	if len(sources) == 1 && cmp.Or(l.format, source.FormatOf(sources[0].Name)) == source.JSONLines {
		err := l.checkDump(ctx, sources[0], &result)
		return result, err
	}
	units, err := l.readAll(sources, &result, func(s Source) ([]*unit, error) { return l.readData(ctx, s) })
	for _, graph := range graphsOf(units, len(sources)) {
		result.add(l.checkUnits(ctx, graph, l.options.Jobs))
	}
	result.finish()
	return result, errors.Join(err, ctx.Err())
}

// graphsOf groups units into graphs: the lines of a lone source stay apart.
func graphsOf(units []*unit, sources int) [][]*unit {
	size := 1
	if sources > 1 {
		size = max(1, len(units))
	}
	return slices.Collect(slices.Chunk(units, size))
}

// outcome is what one graph gave.
type outcome struct {
	findings      []*finding
	triples       int
	focusNodes    map[string]int
	ownFocusNodes int
}

func (r *Result) add(o outcome) {
	r.Findings = slices.Grow(r.Findings, len(o.findings))
	for _, f := range o.findings {
		r.Findings = append(r.Findings, f.Finding)
	}
	r.Triples, r.OwnFocusNodes = r.Triples+o.triples, r.OwnFocusNodes+o.ownFocusNodes
	for id, count := range o.focusNodes {
		r.FocusNodes[id] += count
	}
}

// finish sorts the findings, and keeps one encoding warning of a file whose lines were read apart.
func (r *Result) finish() {
	report.Sort(r.Findings)
	warned := map[string]bool{}
	r.Findings = slices.DeleteFunc(r.Findings, func(f report.Finding) bool {
		if f.Rule != rdf.RuleEncoding {
			return false
		}
		repeated := warned[f.File]
		warned[f.File] = true
		return repeated
	})
}

// checkDump holds a few lines at a time, so that memory does not grow with the file.
func (l *Linter) checkDump(ctx context.Context, s Source, result *Result) error {
	const batchBytes, batchLines = 1 << 20, 512
	f := l.newFile(ctx, s, source.JSONLines, l.vocabulary.Usual)
	type line struct {
		number int
		text   source.Text
	}
	var batch []line
	size, lines, isRDF := 0, 0, !l.asData().skipForeign
	flush := func() bool {
		for i := 0; i < len(batch) && !isRDF; i++ {
			isRDF = !source.IsForeign(s.Name, batch[i].text.Bytes)
		}
		if !isRDF {
			return false
		}
		parts := make([]Result, len(batch))
		parallel.Each(l.options.Jobs, len(batch), func(i int) {
			parts[i].FocusNodes = map[string]int{}
			parts[i].add(l.checkUnits(ctx, []*unit{f.unit(batch[i].text, batch[i].number)}, 1))
		})
		for _, part := range parts {
			result.Findings = append(result.Findings, part.Findings...)
			result.add(outcome{triples: part.Triples, focusNodes: part.FocusNodes, ownFocusNodes: part.OwnFocusNodes})
		}
		batch, size = batch[:0], 0
		return true
	}
	err := open(ctx, s, func(stream *source.Stream) (err error) {
		f.compressed = stream.Compressed
		lines, err = stream.Lines(func(number int, text []byte) bool {
			batch, size = append(batch, line{number, source.Decode(text)}), size+len(text)
			return size < batchBytes && len(batch) < batchLines || flush()
		})
		return err
	})
	isEmpty := len(batch) == 0
	refusal := (*source.Refusal)(nil)
	switch {
	case err != nil && !errors.As(err, &refusal):
		return fileError(s.Name, err)
	case !flush() && !isEmpty:
		result.Skipped = []string{s.Name}
		return nil
	case refusal != nil:
		result.add(l.checkUnits(ctx, []*unit{f.refused(refusal, lines+1)}, 1))
	}
	result.Files = []string{s.Name}
	result.finish()
	return nil
}

// checker turns what is wrong with one graph into findings.
type checker struct {
	*Linter
	*union
	reading  *meaning.Reading
	findings []*finding
	// truncated is set if part of a text was not read, so that nothing can be called missing.
	truncated bool
	// explained holds the causes that have been reported already.
	explained map[explanation]bool
	lists     map[rdf.Term][]rdf.Edge
}

func (l *Linter) setting() meaning.Setting {
	return meaning.Setting{Vocabulary: l.vocabulary, EDTFLevel: l.options.EDTFLevel, RoleWords: l.options.RoleWords}
}

func (l *Linter) checkUnits(ctx context.Context, units []*unit, jobs int) outcome {
	c := &checker{Linter: l, union: unite(units), lists: map[rdf.Term][]rdf.Edge{}}
	setting := l.setting()
	for i, u := range units {
		setting.Sources = append(setting.Sources, meaning.Source{First: c.firsts[i], Prefixes: u.doc.Prefixes, Comments: u.doc.Comments, Text: u.text.Bytes})
		if c.truncated = c.truncated || u.doc.Truncated; !u.background {
			c.addProblems(u)
			c.addSchemaFailures(u)
		}
	}
	c.reading = meaning.New(ctx, c.Graph, setting)
	o := outcome{focusNodes: map[string]int{}}
	validate := func(g *rdf.Graph, patterns bool, superclasses func(string) []string) {
		validation, err := l.plan.Validate(c.reading.Into(ctx), g, shacl.Options{Jobs: jobs, Superclasses: superclasses, Explain: !patterns,
			Only: func(s *shacl.Shape) bool { return l.rules[s].isPattern == patterns }})
		if err == nil {
			c.addResults(validation, jobs)
		}
		for s, count := range validation.FocusNodes {
			if l.rules[s].origin != nil {
				o.ownFocusNodes += count
			}
			for _, id := range l.rules[s].counted {
				o.focusNodes[id] += count
			}
		}
	}
	if l.hasPatterns || l.shapes.usesComponents() {
		c.reading.Meant() // it adds terms, which must not happen while shapes are checked
	}
	if l.hasPatterns {
		validate(c.reading.Meant(), true, l.vocabulary.Superclasses)
	}
	if l.hasOthers {
		validate(c.Graph, false, l.vocabulary.AddedSuperclasses)
	}
	if ctx.Err() != nil {
		return o
	}
	if l.hasPatterns {
		o.triples = c.reading.Len()
	} else {
		o.triples = c.Len()
	}
	if l.options.Progress != nil {
		l.options.Progress()
	}
	o.findings = c.withoutIgnored(distinct(withoutYielding(c.findings)))
	return o
}

// withoutYielding drops the findings that give way to another rule's on the same statement.
func withoutYielding(findings []*finding) []*finding {
	type claim struct {
		statement rdf.Statement
		rule      string
	}
	claims := map[claim]bool{}
	for _, f := range findings {
		claims[claim{f.statement, f.Rule}] = f.statement != rdf.NoStatement
	}
	return slices.DeleteFunc(findings, func(f *finding) bool {
		return slices.ContainsFunc(f.yieldsTo, func(rule string) bool { return claims[claim{f.statement, rule}] })
	})
}

// distinct keeps the gravest of the findings that say the same at one place.
func distinct(findings []*finding) []*finding {
	type sameness struct {
		unit          *unit
		span          rdf.Span
		rule, message string
	}
	first := make(map[sameness]*finding, len(findings))
	return slices.DeleteFunc(findings, func(f *finding) bool {
		key := sameness{f.unit, f.span, f.Rule, f.Message}
		earlier := first[key]
		if earlier == nil {
			first[key] = f
		} else if f.Severity.AtLeast(earlier.Severity) {
			earlier.Severity = f.Severity
		}
		return earlier != nil
	})
}
