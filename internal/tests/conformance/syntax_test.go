package conformance

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/rdfxml"
	"github.com/biblint/biblint/rdf/turtle"
)

const mf = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"

func manifestEntries(t *testing.T, g *rdf.Graph) []rdf.Term {
	var entries []rdf.Term
	for _, s := range g.Statements(g.Find(mf + "entries")) {
		members, ok := g.List(g.Triples()[s].Object)
		if !ok {
			t.Fatal("the entries are not a list")
		}
		for _, member := range members {
			entries = append(entries, member.Node)
		}
	}
	return entries
}

func TestSyntaxSuites(t *testing.T) {
	dialect := func(d turtle.Dialect) func([]byte, rdf.Options) *rdf.Document {
		return func(src []byte, options rdf.Options) *rdf.Document { return turtle.Read(src, d, options) }
	}
	for _, suite := range []struct {
		name  string
		tests int
		read  func([]byte, rdf.Options) *rdf.Document
	}{
		{"rdf-turtle", 313, dialect(turtle.Turtle)},
		{"rdf-n-triples", 70, dialect(turtle.NTriples)},
		{"rdf-trig", 356, dialect(turtle.TriG)},
		{"rdf-n-quads", 87, dialect(turtle.NQuads)},
		{"rdf-xml", 166, rdfxml.Read},
	} {
		t.Run(suite.name, func(t *testing.T) {
			folder := testenv.Data(t, "suites", suite.name)
			base := "https://w3c.github.io/rdf-tests/rdf/rdf11/" + suite.name + "/"
			file := func(url string) []byte { return testenv.Read(t, filepath.Join(folder, strings.TrimPrefix(url, base))) }
			manifest := turtle.Read(file("manifest.ttl"), turtle.Turtle, rdf.Options{Base: base + "manifest.ttl"}).Graph
			entries := manifestEntries(t, manifest)
			if len(entries) != suite.tests {
				t.Errorf("the manifest has %d tests, want %d", len(entries), suite.tests)
			}
			for _, entry := range entries {
				action := manifest.Text(manifest.Object(entry, mf+"action"))
				doc := suite.read(file(action), rdf.Options{Base: action})
				negative := strings.Contains(manifest.Text(manifest.Object(entry, ns.Type)), "Negative")
				if failure := firstError(doc); negative != (failure != "") {
					t.Errorf("%s: negative is %v, and the error is %q", ns.Local(action), negative, failure)
				} else if result := manifest.Object(entry, mf+"result"); result != rdf.None && !negative {
					if difference, same := sameDataset(t, doc.Graph, file(manifest.Text(result))); !same {
						t.Errorf("%s: %s", action, difference)
					}
				}
			}
		})
	}
}
