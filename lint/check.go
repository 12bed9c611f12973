package lint

import (
	"context"
	"iter"
	"math"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/lint/internal/silence"
	"github.com/biblint/biblint/lint/internal/template"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// Check checks the sources as one graph. In a source that is checked alone, each line of a
// line-delimited file, each record of an envelope and each member of an archive is a graph of its
// own. An error names the sources that could not be read; the result covers the others.
func (l *Linter) Check(ctx context.Context, sources ...Source) (result Result, err error) {
	result, findings := l.stream(ctx, sources, math.MaxInt)
	for f, failure := range findings {
		if failure != nil {
			return result, failure
		}
		result.Findings = append(result.Findings, f)
	}
	return result, nil
}

// Stream is Check for any number of findings: it yields them in place of Result.Findings, in the same
// order, and then Check's error if there is one. They can be had once. Until then those beyond a few
// thousand wait in a temporary file, as a comment at a file's end may still silence its first.
func (l *Linter) Stream(ctx context.Context, sources ...Source) (Result, iter.Seq2[report.Finding, error]) {
	const heldInMemory = 2048
	return l.stream(ctx, sources, heldInMemory)
}

func (l *Linter) stream(ctx context.Context, sources []Source, heldInMemory int) (Result, iter.Seq2[report.Finding, error]) {
	ctx = xpath.WithBudget(ctx)
	inputs := inputsOf(sources)
	all := newTally(l.profile, heldInMemory)
	if l.options.Coverage {
		all.result.Coverage.Add(l.profile.Expected()...)
	}
	check := func(graphs []*input.Graph) checked { return l.checkGraph(ctx, graphs, false) }
	files, err := eachGraph(ctx, l, l.readerFor(inputs, input.Checking, input.CheckingByRecord), inputs, check, all.add)
	if ctx.Err() != nil {
		all.result = Result{FocusNodes: map[string]int{}}
		return all.finish(nil, ctx.Err())
	}
	return all.finish(files, err)
}

// checked is what one graph gave, before any comment has silenced a finding.
type checked struct {
	findings         []*finding.Finding
	comments         map[string][]silence.Comment // by file
	statements       map[string]int               // by file
	triples, records int
	uses             []report.Use
	views            []report.View
	focusNodes       []map[*shacl.Shape]int
}

// checkTexts starts with what the readers have found.
func (l *Linter) checkTexts(written *input.Graph) checked {
	c := checked{comments: map[string][]silence.Comment{}, statements: map[string]int{}}
	for _, m := range written.Members {
		c.statements[m.File.Name] += m.Statements
		if m.File.Background && m.IsTruncated {
			l.warn(m.File.Name + ": warning: this file of the merged graph was not read to its end, so nothing is reported as missing")
		}
	}
	for d, first := range written.WithProblemsOrComments() {
		c.findings = append(c.findings, explain.Problems(d, first, l.profile.Vocabulary)...)
		c.findings = append(c.findings, explain.SchemaFailures(d, first, l.profile.Schemas)...)
		c.comments[d.File.Name] = append(c.comments[d.File.Name], silence.In(d, l.profile)...)
	}
	return c
}

func (l *Linter) checkGraph(ctx context.Context, graphs []*input.Graph, isForFixing bool) checked {
	written := input.Unite(graphs)
	if l.profile.HasPatterns && l.options.Jobs > 1 {
		l.preloading.Do(func() { go l.profile.Vocabulary.PreloadLists(written.Snapshot()) })
	}
	c := l.checkTexts(written)
	l.warn(l.profile.WarningsAbout(written.Graph)...)
	var division func() *record.Division
	namesRecords := !isForFixing && (l.options.NameRecords || l.options.Coverage || l.options.Views)
	if namesRecords || l.profile.Templates != nil {
		division = record.Divide(written.Graph, l.profile.Vocabulary, l.options.Jobs)
	}
	var choice template.Choice
	if l.profile.Templates != nil {
		choice = l.profile.Templates.Choose(written, division())
		c.findings = append(c.findings, explain.NoTemplate(choice.Open, written, l.profile)...)
	}
	reading := l.interpret(ctx, written)
	validation := explain.Validation{Profile: l.profile, Written: written, Reading: reading, KeepsEdits: isForFixing}
	l.applyShapes(ctx, &c, validation, shacl.Options{Jobs: l.options.Jobs, OWLClasses: true, Pass: reading, Assigned: choice.Nodes})
	if ctx.Err() != nil {
		return checked{}
	}

	c.findings = explain.Once(c.findings)
	if namesRecords {
		l.addRecords(&c, explain.NewRecords(division(), written, l.profile, choice))
	}
	c.triples = reading.Len()
	if l.options.Progress != nil {
		l.options.Progress()
	}
	return c
}

// applyShapes shows each shape its view of the graph: as it was meant, as it is written, or with all that is inferred.
func (l *Linter) applyShapes(ctx context.Context, c *checked, v explain.Validation, options shacl.Options) {
	validate := func(g *rdf.Graph, only func(*profile.Rule) bool) {
		options.Only = func(s *shacl.Shape) bool { return only(l.profile.Rule(s)) }
		var err error
		if v.Report, err = l.profile.Plan.Validate(ctx, g, options); err != nil {
			return // the context is done, which the caller reports
		}
		c.findings = append(c.findings, explain.Results(v, l.options.Jobs)...)
		c.focusNodes = append(c.focusNodes, v.Report.FocusNodes)
	}
	if l.profile.HasPatterns {
		options.Superclasses = l.profile.Vocabulary.NativeSuperclasses
		validate(v.Reading.Meant(), func(r *profile.Rule) bool { return r.IsPattern })
	}
	if !l.profile.HasOthers {
		return
	}
	options.Superclasses = l.superclasses()
	options.Explain = true
	seesMore := func(r *profile.Rule) bool { return !r.IsPattern && r.Origin != nil && l.profile.Extends() }
	validate(v.Written.Graph, func(r *profile.Rule) bool { return !r.IsPattern && !seesMore(r) })
	if !l.profile.Extends() {
		return
	}
	options.SharedClasses = l.profile.OntologyClasses
	inferred, err := l.profile.Infer(ctx, v.Written.Graph, options)
	if err != nil {
		c.findings = append(c.findings, explain.NotInferred(v.Written, err)...)
		return
	}
	v.Inferred = &inferred
	validate(inferred.Graph, seesMore)
}

func (l *Linter) addRecords(c *checked, records *explain.Records) {
	records.Name(c.findings)
	c.records = records.Count()
	if l.options.Coverage {
		c.uses = records.Coverage()
	}
	if l.options.Views {
		c.views = records.Views(c.findings)
	}
}

// interpret works out what a graph was meant to say, if any shape asks for that.
func (l *Linter) interpret(ctx context.Context, written *input.Graph) *meaning.Reading {
	setting := meaning.Setting{Vocabulary: l.profile.Vocabulary, EDTFLevel: l.options.EDTFLevel, RoleWords: l.options.RoleWords}
	for _, m := range written.Members {
		setting.HasNestedSyntax = setting.HasNestedSyntax || m.Format == filetype.RDFXML
		setting.Sources = append(setting.Sources, m.Source)
	}
	if l.profile.NeedsMeaning() {
		return meaning.Interpret(ctx, written.Graph, setting)
	}
	return meaning.AsWritten(ctx, written.Graph, setting)
}
