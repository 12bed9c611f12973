// Package explain is the stage that turns what is wrong into findings: the problems of a text, the
// failures of a JSON Schema, and the results of SHACL, each at its token and in plain words.
package explain

import (
	"slices"
	"sort"
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

const ruleJSONSchema = "json-schema"

// byToken gives a finding that concerns the text, and no triple, its fingerprint.
func byToken(f *finding.Finding) *finding.Finding {
	f.Fingerprint = finding.Fingerprint(f.Rule, strings.TrimSpace(f.Excerpt.Token), f.Path)
	return f
}

// Problems returns the findings of a document's reader. first is the number of its first statement in the graph.
func Problems(d *input.Document, first rdf.Statement, vocabulary *vocab.Vocabulary) []*finding.Finding {
	var findings []*finding.Finding
	for _, p := range d.Parsed.Problems {
		severity := report.Warning
		if p.IsError() {
			severity = report.Error
		}
		f := finding.New(d, p.Span, p.Rule, severity, strings.Clone(p.Message))
		f.Help = strings.Clone(p.Help)
		f.Suggestion = strings.Clone(p.Suggestion)
		f.Cause = causeOfProblem(p).String()
		f.Unread = leavesUnread(p, d.Parsed)
		isDeclaration := p.Rule == rdf.RuleUndeclaredPrefix && p.Safe
		f.Near = statementAt(d, first, p.Span.Start)
		f.SetFix(d, p.Edits, p.Safe && (!isDeclaration || fitsNamespace(d.Parsed.Graph, p.Suggestion, vocabulary)))
		if f.Excerpt.Token == "" { // only the mark tells one that is missing from another
			f.Fault = finding.Fingerprint(p.Suggestion)
		}
		findings = append(findings, byToken(f))
	}
	return findings
}

// fitsNamespace reports whether the names that were read into a namespace show it to be the right one:
// some are its terms, and no other is a node, as bib:12345 would be.
func fitsNamespace(g *rdf.Graph, namespace string, vocabulary *vocab.Vocabulary) bool {
	isInside := func(iri string) bool { return strings.HasPrefix(iri, namespace) }
	isOwn := func(node rdf.Term) bool {
		return g.Kind(node) == rdf.IRI && isInside(g.Text(node)) && !vocabulary.IsPublished(g.Text(node))
	}
	hasTerm := false
	for _, t := range g.Triples() {
		if isOwn(t.Subject) || g.Text(t.Predicate) != ns.Type && isOwn(t.Object) {
			return false
		}
		for _, name := range [...]string{g.Text(t.Predicate), g.Text(t.Object), g.Datatype(t.Object)} {
			hasTerm = hasTerm || isInside(name) && vocabulary.IsPublished(name)
		}
	}
	return hasTerm
}

func leavesUnread(p rdf.Problem, parsed *rdf.Document) bool {
	switch p.Rule {
	case rdf.RuleUnread, rdf.RuleLimit, rdf.RuleUnresolvedContext:
		return true
	case rdf.RuleSyntax:
		return p.Unread || parsed.Truncated || len(parsed.Graph.Triples()) == 0
	}
	return false
}

// NoStatements returns the finding of a file that holds none.
func NoStatements(file string) report.Finding {
	return report.Finding{
		Rule:        rdf.RuleNoStatements,
		Severity:    report.Warning,
		Message:     "this file holds no statement",
		Help:        "export it again, or remove it",
		Cause:       rdf.RuleNoStatements,
		File:        file,
		Range:       report.Range{Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
		Fingerprint: finding.Fingerprint(rdf.RuleNoStatements),
	}
}

// SchemaFailures returns the ways in which a JSON document fails the schemas.
func SchemaFailures(d *input.Document, first rdf.Statement, schemas []profile.Schema) []*finding.Finding {
	if len(schemas) == 0 || d.Parsed.Truncated || !d.Format.IsJSON() {
		return nil
	}
	var findings []*finding.Finding
	log := syntax.NewLog(0, rdf.Options{})
	for _, root := range jsontree.Parse(d.Text, &log) {
		for _, schema := range schemas {
			findings = append(findings, failuresOf(d, &root, schema)...)
		}
	}
	for _, f := range findings {
		f.Near = statementAt(d, first, f.Span.Start)
	}
	return findings
}

// statementAt returns the first statement whose value ends after an offset, or else the last, or else NoStatement.
func statementAt(d *input.Document, first rdf.Statement, offset uint32) rdf.Statement {
	g := d.Parsed.Graph
	count := len(g.Triples())
	if count == 0 {
		return rdf.NoStatement
	}
	next := sort.Search(count, func(s int) bool { return g.Place(rdf.Statement(s)).Object.End > offset })
	return first + rdf.Statement(min(next, count-1))
}

func failuresOf(d *input.Document, root *jsontree.Node, schema profile.Schema) []*finding.Finding {
	failures, err := schema.Check(root.Decode())
	if err != nil {
		f := finding.New(d, root.Head(), ruleJSONSchema, report.Error, "the schema cannot be applied: "+err.Error())
		f.Unread = true
		return []*finding.Finding{byToken(f)}
	}
	var findings []*finding.Finding
	for _, failure := range failures {
		span, isDamaged := failure.Locate(root)
		if isDamaged {
			continue
		}
		f := finding.New(d, span, ruleJSONSchema, report.Error, failure.Message)
		f.Cause = finding.Cause{Rule: ruleJSONSchema, Habit: syntax.Shorten(failure.Message, 2*longestValue)}.String()
		f.Help = "see the schema " + schema.File
		f.Path = "/" + strings.Join(failure.Path, "/")
		// Positions in arrays change when a file is edited.
		keys := slices.DeleteFunc(failure.Path, func(step string) bool { return strings.Trim(step, "0123456789") == "" })
		f.Fingerprint = finding.Fingerprint(append(keys, f.Rule, failure.Kind, failure.Key, f.Excerpt.Token)...)
		findings = append(findings, f)
	}
	return findings
}
