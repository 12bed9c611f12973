package lint

import (
	"context"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Check checks the sources as one graph. In a source that is checked alone, each line of a
// line-delimited file, each record of an envelope and each member of an archive is a graph of its
// own. An error names the sources that could not be read; the result covers the others.
func (l *Linter) Check(ctx context.Context, sources ...Source) (Result, error) {
	ctx = xpath.WithBudget(ctx)
	all := newTally()
	checkGraph := func(documents []*input.Document) checked { return l.checkGraph(ctx, documents) }
	files, err := eachGraph(ctx, l, l.reader, inputsOf(sources), checkGraph, func(c checked) { all.add(c, l.profile) })
	if ctx.Err() != nil {
		return Result{FocusNodes: map[string]int{}}, ctx.Err()
	}
	return all.finish(files, l.profile), err
}

// checked is what one graph gave, before any comment has silenced a finding.
type checked struct {
	documents  []*input.Document
	findings   []*finding.Finding
	triples    int
	focusNodes []map[*shacl.Shape]int
}

func (l *Linter) checkGraph(ctx context.Context, documents []*input.Document) checked {
	c := checked{documents: documents}
	for _, d := range documents {
		if !d.File.Background {
			for text := range input.Remarkable(d) {
				c.findings = append(c.findings, explain.Problems(text, l.profile.Vocabulary)...)
			}
			c.findings = append(c.findings, explain.SchemaFailures(d, l.profile.Schemas)...)
		} else if d.Parsed.Truncated {
			l.warn(d.File.Name + ": warning: this file of the merged graph was not read to its end, so nothing is reported as missing")
		}
	}

	written := input.Unite(documents)
	l.warn(l.profile.SchemeWarning(written.Graph))
	reading := l.interpret(ctx, written)
	validate := func(g *rdf.Graph, options shacl.Options) {
		options.Jobs = l.options.Jobs
		options.OWLClasses = true
		options.Pass = reading
		outcome, err := l.profile.Plan.Validate(ctx, g, options)
		if err != nil {
			return // the context is done, which the caller reports
		}
		validation := explain.Validation{Profile: l.profile, Written: written, Reading: reading, Report: outcome}
		c.findings = append(c.findings, explain.Results(validation, l.options.Jobs)...)
		c.focusNodes = append(c.focusNodes, outcome.FocusNodes)
	}
	isPattern := func(s *shacl.Shape) bool { return l.profile.Rule(s).IsPattern }
	isOther := func(s *shacl.Shape) bool { return !isPattern(s) }
	if l.profile.HasPatterns {
		validate(reading.Meant(), shacl.Options{Only: isPattern, Superclasses: l.profile.Vocabulary.Superclasses})
	}
	if l.profile.HasOthers {
		validate(written.Graph, shacl.Options{Only: isOther, Superclasses: l.superclasses(), Explain: true})
	}
	if ctx.Err() != nil {
		return checked{}
	}

	c.findings = explain.Once(c.findings)
	if l.options.NameRecords {
		explain.NameRecords(c.findings, written)
	}
	c.triples = reading.Len()
	if l.options.Progress != nil {
		l.options.Progress()
	}
	return c
}

// interpret works out what a graph was meant to say, if any shape asks for that.
func (l *Linter) interpret(ctx context.Context, written *input.Union) *meaning.Reading {
	setting := meaning.Setting{Vocabulary: l.profile.Vocabulary, EDTFLevel: l.options.EDTFLevel, RoleWords: l.options.RoleWords}
	for i, d := range written.Documents {
		setting.HasNestedSyntax = setting.HasNestedSyntax || d.Format == filetype.RDFXML
		setting.Sources = append(setting.Sources,
			meaning.Source{First: written.Firsts[i], Base: d.File.Base, Prefixes: d.Parsed.Prefixes, Comments: d.Parsed.Comments, Text: d.Text})
	}
	if l.profile.NeedsMeaning() {
		return meaning.Interpret(ctx, written.Graph, setting)
	}
	return meaning.AsWritten(ctx, written.Graph, setting)
}
