package shacl_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

var brief = strings.NewReplacer("<urn:x:", ":", "<"+ns.Type, "a", "^^<"+ns.XSD, "^", ">", "", " .\n", "\n")

// functions are defined for every case.
const functions = `
	:plus sh:parameter [ sh:path :a ] , [ sh:path :b ; sh:optional true ] ; sh:select "SELECT ($a + COALESCE($b, 100) AS ?r) {}" .
	:minus sh:parameter [ sh:path :a ; sh:order 2 ] , [ sh:path :b ; sh:order 1 ] ; sh:select "SELECT ($b - $a AS ?r) {}" .
	:hasNext sh:parameter [ sh:path :x ] ; sh:ask "ASK { $x <urn:x:next> [] }" .
	:last sh:parameter [ sh:path :x ] ; sh:select "SELECT (IF(BOUND(?n), <urn:x:last>(?n), $x) AS ?r) { OPTIONAL { $x <urn:x:next> ?n } }" .
	:forever sh:select "SELECT (<urn:x:forever>() AS ?r) {}" .
	:fresh sh:select "SELECT (BNODE() AS ?r) {}" .
	:two sh:select "SELECT ?a ?b {}" .
	:broken sh:select "SELECT (<urn:x:callsBroken>() + <urn:x:none>() AS ?r) {}" . :callsBroken sh:select "SELECT (<urn:x:broken>() AS ?r) {}" .
	:script sh:jsFunctionName "f" .`

// A case is what the shape :S says besides that it targets :C. It gives the problems of the shapes, what the rules
// derive with the statement that each follows from, and the results.
func TestAdvancedFeatures(t *testing.T) {
	const data = `:a a :C ; :n 1 , 2 ; :next :b . :b :n 2 ; :next :c . :d a :C .`
	testenv.Table(t, "testdata/advanced.txt", func(heading, shape string) string {
		settings := shacl.Settings{Rules: !strings.Contains(heading, "not asked for"), Lenient: strings.Contains(heading, "Lenient"),
			Namespace: func(rdf.Statement, string) (string, bool) { return "urn:x:", true }}
		plan, problems := shacl.CompileWith(graphOf(t, ":S sh:targetClass :C ; "+shape+" ."+functions), shacl.Extension{}, settings)
		var out strings.Builder
		for _, p := range problems {
			if !strings.Contains(p.Message, "does not declare") {
				fmt.Fprintln(&out, map[bool]string{true: "error:", false: "warning:"}[p.Fatal], p.Message)
			}
		}
		if plan == nil {
			return out.String()
		}
		inference, err := plan.Infer(t.Context(), graphOf(t, data), shacl.Options{})
		if err != nil {
			return err.Error()
		}
		g := inference.Graph
		name := func(term rdf.Term) string {
			if g.Kind(term) == rdf.Blank {
				return "[]"
			}
			return strings.Trim(strings.TrimSuffix(brief.Replace(g.Value(term).String()), "^integer"), `"`)
		}
		for i, triple := range g.Triples() {
			if s := rdf.Statement(i); inference.RuleOf(s) != rdf.NoStatement {
				fmt.Fprintf(&out, "%s %s %s #%d\n", name(triple.Subject), name(triple.Predicate), name(triple.Object), g.Origin(s))
			}
		}
		report, _ := plan.Validate(t.Context(), g, shacl.Options{})
		for _, r := range report.Results {
			fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprint(ns.Local(plan.Severity(&r)), " ", name(r.Focus), " ", name(r.Value), " ", r.Message)))
		}
		return out.String()
	})
}

func TestFocusNodesBesideASharedGraph(t *testing.T) {
	shared := graphOf(t, `:theirs a :C ; :p :far . :both a :C ; :p :far . :Sub rdfs:subClassOf :C . :linked a :C .`)
	for target, want := range map[string]string{
		"sh:targetClass :C":       "ours both",
		"sh:targetSubjectsOf :p":  "ours both",
		"sh:targetObjectsOf :p":   "linked",
		"sh:targetNode :theirs":   "theirs",
		"sh:targetSubjectsOf :no": "",
		`sh:target [ sh:select "SELECT ?this { ?this a <urn:x:C> }" ]`: "both linked",
	} {
		plan, _ := shacl.Compile(graphOf(t, ":S sh:in () ; "+target+" ."), shacl.Extension{})
		g := graphOf(t, `:ours a :Sub ; :p :linked . :both :q 1 .`).Beside(shared)
		report, _ := plan.Validate(t.Context(), g, shacl.Options{})
		var nodes []string
		for _, r := range report.Results {
			nodes = append(nodes, strings.TrimPrefix(g.Text(r.Focus), "urn:x:"))
		}
		testenv.Equal(t, target, strings.Join(nodes, " "), want)
	}
}
