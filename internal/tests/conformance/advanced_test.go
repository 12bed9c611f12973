package conformance

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
)

const dash = "http://datashapes.org/dash#"

// Each file holds shapes, data and what is expected of them.
func TestAdvancedFeatures(t *testing.T) {
	folder := testenv.Data(t, "suites", "shacl-af")
	shallow, _ := filepath.Glob(filepath.Join(folder, "*", "*.test.ttl"))
	deep, _ := filepath.Glob(filepath.Join(folder, "*", "*", "*.test.ttl"))
	files := slices.Concat(shallow, deep)
	for _, file := range files {
		g := graphAt(t, iri.FromPath(file))
		cases := func(class string) []rdf.Edge { return g.In(g.Find(dash+class), g.Find(ns.Type)) }
		switch {
		case len(cases("InferencingTestCase")) > 0:
			testInferencing(t, file, g, cases("InferencingTestCase")[0].Node)
		case len(cases("GraphValidationTestCase")) > 0:
			report, _, _ := biblint("validate", "--shapes", file, file)
			expected := g.Object(cases("GraphValidationTestCase")[0].Node, dash+"expectedResult")
			testenv.Equal(t, file, printedReport(t, report, false), reportOf(g, expected, false))
		case len(cases("FunctionTestCase")) == 0:
			t.Errorf("%s has no test", file)
		}
		for _, e := range cases("FunctionTestCase") {
			testFunction(t, file, g, e.Node)
		}
	}
	if len(files) != 10 {
		t.Errorf("found %d tests", len(files))
	}
}

func testInferencing(t *testing.T, file string, g *rdf.Graph, test rdf.Term) {
	args := []string{"infer", "--inference", "rules", "--shapes", file, file}
	if person := filepath.Join(filepath.Dir(file), "person.ttl"); strings.Contains(filepath.Base(file), "person") {
		args = append(args, "--shapes", person, person)
	}
	derived, said, _ := biblint(args...)
	var want []string
	for _, e := range g.Out(test, g.Find(dash+"expectedResult")) {
		part := func(name string) string { return g.Value(g.Object(e.Node, ns.RDF+name)).String() + " " }
		want = append(want, part("subject")+part("predicate")+part("object")+".\n")
	}
	slices.Sort(want)
	testenv.Equal(t, file+"\n"+said, strings.Join(slices.Sorted(strings.Lines(derived)), ""), strings.Join(want, ""))
}

// testFunction has a rule state the value of the test's expression.
func testFunction(t *testing.T, file string, g *rdf.Graph, test rdf.Term) {
	namespace, _ := ns.Split(g.Text(test))
	query := fmt.Sprintf("PREFIX ex: <%s> CONSTRUCT { $this <urn:is> ?v } { BIND (%s AS ?v) }", namespace, g.Text(g.Object(test, dash+"expression")))
	rule := fmt.Sprintf("@prefix sh: <%s> . [] sh:targetNode <urn:it> ; sh:rule [ sh:construct %q ] .", ns.SH, query)
	derived, said, _ := biblint("infer", "--inference", "rules", "--shapes", file, "--shapes", testenv.Write(t, filepath.Join(t.TempDir(), "rule.ttl"), rule), file)
	testenv.Equal(t, file+"\n"+said, derived, "<urn:it> <urn:is> "+g.Value(g.Object(test, dash+"expectedResult")).String()+" .")
}
