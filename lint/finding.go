package lint

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// The rules that neither a shape nor a reader reports.
const (
	ruleJSONSchema   = "json-schema"
	ruleUnusedIgnore = "unused-ignore"
)

// finding is a report.Finding with what the pipeline still needs. The public part shares no
// memory with the source or the graph, so that both can be freed.
type finding struct {
	report.Finding
	unit      *unit
	span      rdf.Span
	statement rdf.Statement
	yieldsTo  []string

	edits []rdf.Edit
	safe  bool
	// changes are what the edits are meant to do to the unit's statements.
	changes []rdf.Change
}

func newFinding(u *unit, span rdf.Span, rule string, severity report.Severity, message string) *finding {
	f := &finding{unit: u, span: span, statement: rdf.NoStatement}
	f.Finding = report.Finding{Rule: rule, Severity: severity, Message: message, File: u.name, Range: u.rangeOf(span)}
	f.Excerpt.Before, f.Excerpt.Token, f.Excerpt.After = u.index().Excerpt(span)
	return f
}

func (f *finding) setFix(edits []rdf.Edit, safe bool) {
	if len(edits) == 0 || f.unit.doc.Editor == nil {
		return
	}
	f.edits, f.safe = slices.Clone(edits), safe
	slices.SortStableFunc(f.edits, func(a, b rdf.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	if f.edits = slices.Compact(f.edits); f.unit.compressed {
		return // Fix says why it leaves the file alone
	}
	f.Fix = &report.Fix{Safe: safe}
	for _, edit := range f.edits {
		f.Fix.Edits = append(f.Fix.Edits, report.Edit{Range: f.unit.rangeOf(edit.Span), Text: strings.Clone(edit.Text)})
	}
}

// fingerprint is stored in baselines: what goes into it for a given fault must never change.
func fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:8])
}

// addByToken records a finding that concerns the text, and no triple.
func (c *checker) addByToken(f *finding) {
	f.Fingerprint = fingerprint(f.Rule, strings.TrimSpace(f.Excerpt.Token), f.Path)
	c.findings = append(c.findings, f)
}

func (c *checker) addProblems(u *unit) {
	for _, p := range u.doc.Problems {
		severity := report.Warning
		if p.IsError() {
			severity = report.Error
		}
		f := newFinding(u, p.Span, p.Rule, severity, strings.Clone(p.Message))
		f.Help, f.Suggestion = strings.Clone(p.Help), strings.Clone(p.Suggestion)
		f.setFix(p.Edits, p.Safe)
		c.addByToken(f)
	}
}

func (c *checker) addSchemaFailures(u *unit) {
	if len(c.schemas) == 0 || u.doc.Truncated || u.parser.Format != source.JSONLD && u.parser.Format != source.JSONLines {
		return
	}
	log := syntax.NewLog(0, rdf.Options{})
	for _, root := range jsontree.Parse(u.text.Bytes, &log) {
		for _, s := range c.schemas {
			failures, err := s.Check(root.Decode())
			if err != nil {
				c.addByToken(newFinding(u, root.Head(), ruleJSONSchema, report.Error, "the schema cannot be applied: "+err.Error()))
			}
			for _, failure := range failures {
				span, damaged := failure.Locate(&root)
				if damaged {
					continue
				}
				f := newFinding(u, span, ruleJSONSchema, report.Error, failure.Message)
				f.Help, f.Path = "see the schema "+s.file, "/"+strings.Join(failure.Path, "/")
				// Positions in arrays change when a file is edited.
				keys := slices.DeleteFunc(failure.Path, func(step string) bool { return strings.Trim(step, "0123456789") == "" })
				f.Fingerprint = fingerprint(append(keys, f.Rule, failure.Kind, failure.Key, f.Excerpt.Token)...)
				c.findings = append(c.findings, f)
			}
		}
	}
}

// anchor names a node in a way that survives reformatting: a blank node by the way to it from the
// nearest IRI, and an IRI without the location of its file.
func anchor(g *rdf.Graph, node rdf.Term, depth int) string {
	const deepest = 6
	if text := g.Text(node); g.Kind(node) == rdf.IRI && strings.HasPrefix(text, "file:") {
		return text[strings.LastIndexByte(text, '/')+1:]
	} else if g.Kind(node) != rdf.Blank {
		return text
	}
	referrers := g.Referrers(node)
	if len(referrers) == 0 || depth+len(referrers) > deepest {
		return "[]"
	}
	ways := make([]string, len(referrers))
	for i, e := range referrers {
		ways[i] = anchor(g, e.Node, depth+len(referrers)) + " " + g.Text(e.Predicate)
	}
	return slices.Min(ways)
}
