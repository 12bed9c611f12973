package explain

import (
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// NotInferred returns the finding for a graph whose inference met a limit, unless the graph gets none.
func NotInferred(written *input.Graph, cause error) []*finding.Finding {
	at := written.Locate(rdf.NoStatement)
	if at.File.Background {
		return nil
	}
	d := at.Open()
	f := finding.New(d, d.Span(at.Statement, shacl.Subject), rdf.RuleLimit, report.Error, "your shapes were not applied, as "+cause.Error())
	f.Help = "see to it that the inference comes to an end, or check fewer statements at a time"
	f.Unread = true
	f.Fingerprint = finding.Fingerprint(rdf.RuleLimit, "inference")
	return []*finding.Finding{f}
}

// locateDerived finds, in the written statement that a derived one follows from, the term that gave it a part.
func (v Validation) locateDerived(s rdf.Statement, part shacl.Part) (at location, hasOrigin bool) {
	g := v.Report.Data.Graph
	if v.Inferred == nil || s == rdf.NoStatement || g.IsWritten(s) || g.Origin(s) == rdf.NoStatement {
		return at, false
	}
	at = location{statement: g.Origin(s), part: part, derived: s}
	derived, origin := g.Triples()[s], g.Triples()[at.statement]
	switch term := termOf(derived, part); {
	case term == termOf(origin, part) || part == shacl.Predicate:
	case term == origin.Subject:
		at.part = shacl.Subject
	case term != origin.Object && g.Text(origin.Predicate) != ns.Type && g.Text(derived.Predicate) == ns.Type && v.Inferred.RuleOf(s) == rdf.NoStatement:
		at.part = shacl.Predicate // its domain or range gave the class
	default:
		at.part = shacl.Object
	}
	return at, true
}

func termOf(t rdf.Triple, part shacl.Part) rdf.Term {
	return [...]rdf.Term{shacl.Object: t.Object, shacl.Predicate: t.Predicate, shacl.Subject: t.Subject}[part]
}

// locateInferred places a focus node that no written statement describes: where it is named, or else where it comes from.
func (v Validation) locateInferred(c cause) (at location, isPlaced bool) {
	if v.Inferred == nil {
		return at, false
	}
	g := v.Report.Data.Graph.Own()
	if at, isPlaced = v.locateDerived(c.via, shacl.Object); isPlaced {
		return at, true
	}
	referrers := g.Referrers(c.Focus)
	if i := slices.IndexFunc(referrers, func(e rdf.Edge) bool { return g.IsWritten(e.Statement) }); i >= 0 {
		return location{statement: referrers[i].Statement, part: shacl.Object}, true
	}
	for _, e := range referrers {
		if at, isPlaced = v.locateDerived(e.Statement, shacl.Object); isPlaced {
			return at, true
		}
	}
	for _, e := range g.Edges(c.Focus) {
		if at, isPlaced = v.locateDerived(e.Statement, shacl.Subject); isPlaced {
			return at, true
		}
	}
	return at, false
}

// derivation says which derived statement a result rests on, or is "".
func (w *wording) derivation(at location) string {
	inferred := w.explainer.Inferred
	if inferred == nil {
		return ""
	}
	s, source := at.derived, " from this statement"
	if s == 0 {
		s, source = w.derivedTyping(), ""
	}
	if s == rdf.NoStatement {
		return ""
	}
	t := w.data.Triples()[s]
	verb := w.node(t.Predicate)
	if w.data.Text(t.Predicate) == ns.Type {
		verb = "a"
	}
	subject := w.node(t.Subject)
	if w.data.Kind(t.Subject) == rdf.Blank {
		subject = "[]"
	}
	return fmt.Sprintf(" (derived%s by %s: %s %s %s)", source, inferred.Means(s), subject, verb, w.node(t.Object))
}

// derivedTyping returns the derived statement that made the focus node a target, if no written type did.
func (w *wording) derivedTyping() rdf.Statement {
	shapes, s := w.explainer.Profile.Plan.Graph(), targeting(w.Shape)
	classes := []*shacl.Class{w.explainer.data.Class(shapes.Text(s.Node))}
	for _, e := range shapes.Out(s.Node, shapes.Find(ns.SH+"targetClass")) {
		classes = append(classes, w.explainer.data.Class(shapes.Text(e.Node)))
	}
	for _, e := range w.data.Out(w.Focus, w.data.Find(ns.Type)) { // the derived ones come last
		if !slices.ContainsFunc(classes, func(c *shacl.Class) bool { return c.Includes(e.Node) }) {
			continue
		}
		if w.data.IsWritten(e.Statement) {
			break
		}
		return e.Statement
	}
	return rdf.NoStatement
}
