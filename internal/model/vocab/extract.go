package vocab

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

var kindOfType = map[string]Kind{
	ns.OWL + "Class": Class, ns.RDFS + "Class": Class, ns.OWL + "DeprecatedClass": Class, ns.RDFS + "Datatype": Datatype,
	ns.OWL + "ObjectProperty": ObjectProperty, ns.OWL + "SymmetricProperty": ObjectProperty, ns.OWL + "TransitiveProperty": ObjectProperty,
	ns.OWL + "DatatypeProperty": DatatypeProperty, ns.RDF + "Property": Property, ns.OWL + "AnnotationProperty": Property,
}

// Extract returns the terms that an ontology describes, ordered by IRI. They have no Namespace.
// roles is the namespace of the relators that its notes may cite.
func Extract(g *rdf.Graph, roles string) []Term {
	var terms []Term
	for node := rdf.Term(1); node < g.TermLimit(); node++ {
		if g.Kind(node) != rdf.IRI || ns.Local(g.Text(node)) == "" {
			continue
		}
		t := Term{IRI: g.Text(node), Local: ns.Local(g.Text(node))}
		for _, e := range g.Edges(node) {
			t.learn(g.Text(e.Predicate), g.Value(e.Node), roles)
		}
		for _, e := range g.In(node, g.Find(ns.OWL+"inverseOf")) {
			t.Inverse = cmp.Or(t.Inverse, g.Text(e.Node))
		}
		if t.Kind == Property && t.Range == ns.RDFS+"Literal" {
			t.Kind = DatatypeProperty
		}
		if t.Kind != "" && g.Text(g.Object(node, ns.Type)) != ns.OWL+"Ontology" {
			terms = append(terms, t)
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.IRI, b.IRI) })
	return terms
}

func (t *Term) learn(predicate string, value rdf.Value, roles string) {
	if value.Kind == rdf.Blank {
		return
	}
	switch text := strings.TrimSpace(value.Text); predicate {
	case ns.Type:
		t.narrow(cmp.Or(kindOfType[text], Individual))
	case ns.SubClassOf, ns.OWL + "equivalentClass":
		t.narrow(Class)
		t.Supers = append(t.Supers, text)
	case ns.RDFS + "subPropertyOf":
		t.narrow(Property)
		t.Supers = append(t.Supers, text)
	case ns.OWL + "inverseOf":
		t.Inverse = text
	case ns.RDFS + "range":
		t.Range = text
	case ns.RDFS + "domain":
		t.Domain = text
	case "http://purl.org/dc/terms/modified":
		if strings.Contains(text, "(Deprecated") { // as the Library of Congress logs it
			t.Status = "deprecated"
		}
	case ns.OWL + "deprecated":
		if text == "true" || text == "1" {
			t.Status = "deprecated"
		}
	case "http://purl.org/dc/terms/isReplacedBy":
		t.Successor = text
	case "http://www.w3.org/2004/02/skos/core#scopeNote":
		if _, code, found := strings.Cut(text, roles); found && roles != "" && len(code) >= 3 {
			t.Relator = code[:3]
		}
	default:
		if ns.Local(predicate) == "status" && strings.Contains(text, "deprecated") { // BIBFRAME's own way
			t.Status = "deprecated"
		}
	}
}

// narrow keeps the more telling of two kinds. A property that is said to be both of the narrow kinds takes any value.
func (t *Term) narrow(kind Kind) {
	switch {
	case t.Kind == "" || t.Kind == Individual, t.Kind == Property && kind.IsProperty():
		t.Kind = kind
	case t.Kind.IsProperty() && kind.IsProperty() && kind != Property && kind != t.Kind:
		t.Kind = Property
	}
}
