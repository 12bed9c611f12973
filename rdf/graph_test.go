package rdf_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

func TestIndexesAgreeWithAScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := rdf.NewGraph(0)
		term := rapid.Map(rapid.IntRange(0, 6), func(i int) rdf.Term { return g.IRI(fmt.Sprint("urn:", i)) })
		distinct := map[rdf.Triple]bool{}
		for range rapid.IntRange(1, 300).Draw(t, "size") {
			triple := rdf.Triple{Subject: term.Draw(t, "s"), Predicate: term.Draw(t, "p"), Object: term.Draw(t, "o")}
			g.Add(triple, rdf.Place{}, rdf.None)
			distinct[triple] = true
		}
		some := g.Triples()[0]
		var out, in []rdf.Edge
		var repeats []rdf.Statement
		for s, triple := range g.Triples() {
			switch isFirst := slices.Index(g.Triples(), triple) == s; {
			case !isFirst && triple == some:
				repeats = append(repeats, rdf.Statement(s))
			case isFirst && triple.Predicate == some.Predicate:
				if triple.Subject == some.Subject {
					out = append(out, rdf.Edge{Predicate: some.Predicate, Node: triple.Object, Statement: rdf.Statement(s)})
				}
				if triple.Object == some.Object {
					in = append(in, rdf.Edge{Predicate: some.Predicate, Node: triple.Subject, Statement: rdf.Statement(s)})
				}
			}
		}
		if !slices.Equal(g.Out(some.Subject, some.Predicate), out) || !slices.Equal(g.In(some.Object, some.Predicate), in) ||
			!slices.Equal(g.Repeats(0), repeats) || g.Len() != len(distinct) {
			t.Fatal("an index differs from the statements")
		}
	})
}

func TestAppendKeepsBlankNodesApart(t *testing.T) {
	g := rdf.NewGraph(0)
	for range 2 {
		g.Append(turtle.Read([]byte(`_:x <urn:p> "a"@en . <urn:s> <urn:p> 1 .`), turtle.Turtle, rdf.Options{}).Graph)
	}
	testenv.Equal(t, "quads", testenv.Quads(t, g), `_:1 <urn:p> "a"@en .
<urn:s> <urn:p> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .
_:2 <urn:p> "a"@en .`)
}

func TestCyclicListEnds(t *testing.T) {
	g := turtle.Read([]byte(`@prefix : <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . :a :first 1 ; :rest :a .`), turtle.Turtle, rdf.Options{}).Graph
	if _, ok := g.List(g.Triples()[0].Subject); ok {
		t.Error("a cycle was taken for a list")
	}
}
