package derive_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/derive"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

func read(text string) *rdf.Graph {
	const prefixes = "@prefix : <urn:x:> . @prefix rdfs: <" + ns.RDFS + "> . @prefix rdf: <" + ns.RDF + "> . "
	return turtle.Read([]byte(prefixes+text), turtle.Turtle, rdf.Options{}).Graph
}

// A case is data, and after "|" an ontology. It gives each derived statement with the written one that it follows from.
func TestRDFS(t *testing.T) {
	testenv.Table(t, "testdata/rdfs.txt", func(_, line string) string {
		data, ontology, _ := strings.Cut(line, "|")
		g := read(data)
		if ontology != "" {
			shared, _ := derive.RDFS(t.Context(), read(ontology))
			g = g.Beside(shared)
		}
		g, err := derive.RDFS(t.Context(), g)
		if err != nil {
			return err.Error()
		}
		name := func(term rdf.Term) string { return cmp.Or(ns.Local(strings.TrimPrefix(g.Text(term), "urn:x:")), "[]") }
		var out strings.Builder
		for i, triple := range g.Triples() {
			if s := rdf.Statement(i); !g.IsWritten(s) {
				fmt.Fprintf(&out, "%s %s %s #%d\n", name(triple.Subject), name(triple.Predicate), name(triple.Object), g.Origin(s))
			}
		}
		return out.String()
	})
}

func TestASetTakesOnlyWhatTheGraphLacks(t *testing.T) {
	for _, count := range []int{1, 32, 33} {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, ":a :p :v%d . ", i)
		}
		g := read(text.String())
		set := derive.NewSet(g)
		for _, value := range []string{"v0", "new", "new"} {
			set.Add(rdf.Triple{Subject: g.IRI("urn:x:a"), Predicate: g.IRI("urn:x:p"), Object: g.IRI("urn:x:" + value)}, 0)
		}
		if got := len(set.Graph().Triples()); got != count+1 {
			t.Errorf("%d values became %d", count, got)
		}
	}
}

func TestRDFSStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := derive.RDFS(ctx, read(":a a :C . :C rdfs:subClassOf :D .")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
