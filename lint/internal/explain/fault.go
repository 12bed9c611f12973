package explain

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// constraint is one value of one parameter of a shape.
type constraint struct {
	shape     *shacl.Shape
	component *shacl.Component
	argument  rdf.Term
}

// faultOf tells apart the faults that share a fingerprint: by the constraint that failed, and by what
// the value is beside its text. Baselines store it, so what goes into it for a given fault must never change.
func (e *explainer) faultOf(c cause) string {
	key := constraint{c.Shape, c.Component, c.Argument}
	if e.constraints[key] == "" {
		e.constraints[key] = finding.Fingerprint(e.describe(key)...)
	}
	g := e.data.Graph
	datatype := g.Datatype(c.Value)
	if c.Key != nil || datatype == "" && c.Part != shacl.Predicate {
		return e.constraints[key]
	}
	if c.Part == shacl.Predicate {
		return finding.Fingerprint(e.constraints[key], "predicate")
	}
	return finding.Fingerprint(e.constraints[key], datatype, strings.ToLower(g.Language(c.Value)))
}

// listsOfAllowed are the parameters whose lists grow as a profile is kept up. A value that they lack is still the same fault.
var listsOfAllowed = []string{ns.SH + "in", ns.SH + "languageIn", ns.SH + "ignoredProperties"}

// wordsAboutShapes are the properties that change nothing about what a shape accepts.
var wordsAboutShapes = []string{ns.SH + "message", ns.SH + "name", ns.SH + "description", ns.SH + "severity", ns.SH + "order", ns.SH + "group",
	ns.Label, ns.RDFS + "comment", ns.Type, ns.Lint + "help", ns.Lint + "alternative"}

func (e *explainer) describe(c constraint) []string {
	if rule := e.Profile.Rule(c.shape); rule.Origin == nil { // a release may change the lists of a built-in rule
		return []string{c.component.IRI, string(rule.Severity)}
	}
	shapes := e.Profile.Plan.Graph()
	parts := []string{c.component.IRI, outline(shapes, shapes.Object(c.shape.Node, ns.SH+"qualifiedValueShape"), 0)}
	if !strings.Contains(c.component.Parameter, "#qualified") {
		parts = parts[:1]
	}
	if !slices.Contains(listsOfAllowed, c.component.Parameter) {
		parts = append(parts, outline(shapes, c.argument, 0))
	}
	return parts
}

// outline writes a term of the shapes, and for a blank node what it says, in a way that survives reformatting.
func outline(shapes *rdf.Graph, node rdf.Term, depth int) string {
	const deepest = 4
	var parts []string
	members, isList := shapes.List(node)
	switch {
	case shapes.Kind(node) != rdf.Blank:
		return strings.Join(strings.Fields(anchor(shapes, node, 0)), " ")
	case depth == deepest:
	case isList:
		for _, member := range members {
			parts = append(parts, outline(shapes, member.Node, depth+1))
		}
	default:
		for _, e := range shapes.Edges(node) {
			if property := shapes.Text(e.Predicate); !slices.Contains(wordsAboutShapes, property) && !slices.Contains(listsOfAllowed, property) {
				parts = append(parts, property+" "+outline(shapes, e.Node, depth+1))
			}
		}
	}
	slices.Sort(parts)
	return "[" + strings.Join(parts, ";") + "]"
}
