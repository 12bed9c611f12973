package rdf_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// randomLines draws from few terms, so that two graphs share nodes and whole triples.
func randomLines(r *rand.Rand) (text string) {
	for range r.IntN(25) {
		object := []string{"<urn:n%d>", `"%d"`, `"%d"@en`, `"1"^^<urn:n%d>`}[r.IntN(4)]
		text += fmt.Sprintf("<urn:n%d> <urn:p%d> "+object+" .\n", r.IntN(6), r.IntN(4), r.IntN(4))
	}
	return text
}

func read(text string) *rdf.Graph {
	return turtle.Read([]byte(text), turtle.NTriples, rdf.Options{}).Graph
}

// answers lists what each way to query a graph gives.
func answers(g *rdf.Graph) string {
	var lines []string
	note := func(way string, node rdf.Term, edges ...rdf.Edge) {
		for _, e := range edges {
			lines = append(lines, fmt.Sprint(way, g.Value(node), g.Value(e.Predicate), g.Value(e.Node), g.Lookup(g.Value(e.Node)) == e.Node))
		}
	}
	for node := range g.Terms {
		note("edges", node, g.Edges(node)...)
		note("referrers", node, g.Referrers(node)...)
		for predicate := range g.Terms {
			note("out", node, g.Out(node, predicate)...)
			note("in", node, g.In(node, predicate)...)
		}
		for subject, e := range g.Matching(node) {
			note("matching", subject, e)
		}
	}
	for subject, e := range g.Matching(rdf.None) {
		note("all", subject, e)
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func TestAGraphBesideAnotherAnswersAsTheirUnion(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		own, shared, derived := randomLines(r), randomLines(r), randomLines(r)
		written := read(own)
		before := answers(written)
		view := written.Beside(read(shared))
		testenv.Equal(t, fmt.Sprint("beside, seed ", seed), answers(view), answers(read(own+shared)))

		more := read(derived)
		var triples []rdf.Triple
		for _, triple := range more.Triples() {
			triples = append(triples, rdf.Triple{Subject: view.IRI(more.Text(triple.Subject)), Predicate: view.IRI(more.Text(triple.Predicate)), Object: view.Intern(more.Value(triple.Object))})
		}
		extended := view.Extend(len(triples))
		for _, triple := range triples {
			extended.AddDerived(triple, rdf.NoStatement)
		}
		testenv.Equal(t, fmt.Sprint("extended, seed ", seed), answers(extended), answers(read(own+shared+derived)))
		testenv.Equal(t, fmt.Sprint("own, seed ", seed), answers(extended.Own()), answers(read(own+derived)))
		testenv.Equal(t, fmt.Sprint("written, seed ", seed), answers(written), before)
	}
}
