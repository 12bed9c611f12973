package sparql

import (
	"slices"
	"strconv"

	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// templateNode is a slot of the row, or a blank node that each solution gets anew.
type templateNode struct {
	slot  slot
	blank int
}

// template makes its variables the columns, which the modifiers keep.
func (c *compiler) template(triples []ast.Triple, s *selection) {
	for _, t := range triples {
		var nodes [3]templateNode
		for i, n := range []ast.Node{t.Subject, t.Verb.Predicate, t.Object} {
			if n.Blank != 0 {
				nodes[i].blank = n.Blank
				c.result.invents = true
				continue
			}
			nodes[i].slot = c.node(n)
			if n.Variable != "" && !slices.Contains(s.names, n.Variable) {
				s.project(n.Variable, nodes[i].slot)
			}
		}
		c.result.template = append(c.result.template, nodes)
	}
}

// Triples yields what a CONSTRUCT builds from the solution: those triples of its template that are complete and are RDF.
func (s Solution) Triples(yield func([3]Cell) bool) {
	x := s.x
	var label string
	for _, nodes := range x.query.template {
		var t [3]Cell
		for i, n := range nodes {
			if n.blank == 0 {
				t[i] = x.cellOf(x.row[n.slot])
				continue
			}
			if label == "" {
				label = x.newLabel()
			}
			t[i] = Cell{Value: rdf.Value{Kind: rdf.Blank, Text: label + "-" + strconv.Itoa(n.blank)}, Statement: rdf.NoStatement}
		}
		if IsTriple(t) && !yield(t) {
			return
		}
	}
}

// IsTriple reports whether RDF allows a subject, a predicate and an object together.
func IsTriple(t [3]Cell) bool {
	subject := t[0].Value.Kind
	return (subject == rdf.IRI || subject == rdf.Blank) && t[1].Value.Kind == rdf.IRI && t[2].Value.Kind != 0
}

// Origin returns the first statement that gave the solution a value, or NoStatement.
func (s Solution) Origin() rdf.Statement {
	for _, b := range s.x.row {
		if b.origin != 0 {
			return b.statement()
		}
	}
	return rdf.NoStatement
}
