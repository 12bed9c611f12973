package shacl_test

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
	"github.com/biblint/biblint/shacl"
)

const prefixes = `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
	@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix : <urn:x:> . `

func graphOf(t *testing.T, text string) *rdf.Graph {
	t.Helper()
	document := turtle.Read([]byte(prefixes+text), turtle.Turtle, rdf.Options{})
	if len(document.Problems) > 0 {
		t.Fatal(text, document.Problems)
	}
	return document.Graph
}

// validated gives each problem of the shapes, and then each result as its component, focus node and value.
func validated(t *testing.T, shapes, data string) string {
	t.Helper()
	plan, problems := shacl.Compile(graphOf(t, shapes), shacl.Extension{})
	var lines []string
	for _, p := range problems {
		lines = append(lines, map[bool]string{true: "error: ", false: "warning: "}[p.Fatal]+p.Message)
	}
	if plan == nil {
		return strings.Join(lines, "\n")
	}
	g := graphOf(t, data)
	report, err := plan.Validate(t.Context(), g, shacl.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range report.Results {
		component := strings.TrimSuffix(ns.Local(r.Component.IRI), "ConstraintComponent")
		if r.Unevaluated {
			component += " given up"
		}
		lines = append(lines, strings.TrimSpace(component+" "+ns.Local(g.Text(r.Focus))+" "+ns.Local(g.Text(r.Value))))
	}
	return strings.Join(lines, "\n")
}

func TestConstraintsOnValues(t *testing.T) {
	const others = ` ; :q 2 . :b a :Sub . :Sub rdfs:subClassOf :C . :c :r 1 .`
	for _, c := range []struct{ constraint, values, want string }{
		{"sh:class :C", ":b , :c", "Class a c"},
		{"sh:datatype xsd:integer", `1 , "2" , "x"^^xsd:integer`, "Datatype a 2\nDatatype a x"},
		{"sh:nodeKind sh:IRI", ":b , 1", "NodeKind a 1"},
		{"sh:minCount 2", "1 , 1", "MinCount a"},
		{"sh:maxCount 1", "1 , 2", "MaxCount a"},
		{"sh:minExclusive 1", `1 , 1.5 , "x"`, "MinExclusive a 1\nMinExclusive a x"},
		{"sh:maxLength 2", `"äö" , "abc"`, "MaxLength a abc"},
		{`sh:pattern "^a" ; sh:flags "i"`, `"Ab" , "ba"`, "Pattern a ba"},
		{`sh:languageIn ("en")`, `"x"@en-GB , "y"@de`, "LanguageIn a y"},
		{"sh:uniqueLang true", `"x"@en , "y"@EN , "z"`, "UniqueLang a"},
		{"sh:equals :q", "1", "Equals a 1\nEquals a 2"},
		{"sh:disjoint :q", "1 , 2", "Disjoint a 2"},
		{"sh:lessThan :q", "1 , 2", "LessThan a 2"},
		{"sh:hasValue 3", "1", "HasValue a"},
		{"sh:in (1 :b)", "1 , :b , :c", "In a c"},
		{"sh:not [ sh:class :C ]", ":b , :c", "Not a b"},
		{"sh:or ([ sh:class :C ] [ sh:in (1) ])", ":b , 1 , 2", "Or a 2"},
		{"sh:xone ([ sh:class :C ] [ sh:nodeKind sh:IRI ])", ":b , :c", "Xone a b"},
		{"sh:node [ sh:closed true ]", ":c , :d", "Node a c"},
		{"sh:qualifiedValueShape [ sh:class :C ] ; sh:qualifiedMinCount 2", ":b , :c", "QualifiedMinCount a"},
		{"sh:minCount 2 ; sh:deactivated true", "1", ""},
	} {
		shapes := ":S sh:targetNode :a ; sh:property [ sh:path :p ; " + c.constraint + " ] ."
		testenv.Equal(t, c.constraint, validated(t, shapes, ":a :p "+c.values+others), c.want)
	}
}

func TestTargetsPathsAndFaults(t *testing.T) {
	const data = ":a a :C ; :p :b . :b :p :c . :c :p :b ; :q 1 ."
	for shapes, want := range map[string]string{
		":S sh:targetSubjectsOf :q ; sh:in () .":                                "In c c",
		":S sh:targetObjectsOf :q ; sh:in () .":                                 "In 1 1",
		":C a rdfs:Class , sh:NodeShape ; sh:in () .":                           "In a a",
		":S sh:targetClass :C ; sh:path (:p :p) ; sh:in () .":                   "In a c",
		":S sh:targetClass :C ; sh:path [ sh:oneOrMorePath :p ] ; sh:in (:b) .": "In a c",
		":S sh:targetNode :b ; sh:path [ sh:inversePath :p ] ; sh:in (:c) .":    "In b a",
		":S sh:targetClass :C ; sh:property [ sh:path :p ; sh:node :S ] .":      "",
		":S sh:targetClass :C ; sh:path :p ; sh:mincount 1 .":                   "error: SHACL has no property sh:mincount; did you mean sh:minCount?",
		`:S sh:targetClass :C ; sh:path :p ; sh:minCount "1" .`:                 "error: sh:minCount takes a whole number of 0 or more, written without quotes",
		":S sh:targetClass :C ; sh:node :T .":                                   "warning: the shape <urn:x:T> is not defined, so everything passes it",
	} {
		testenv.Equal(t, shapes, validated(t, shapes, data), want)
	}
}

func TestAPatternThatIsGivenUpNeverPasses(t *testing.T) {
	const pattern = `sh:pattern "^(a*)*\\1b$"`
	data := `:a :p "` + strings.Repeat("a", 60) + `" .`
	shapes := ":S sh:targetNode :a ; sh:path :p ; sh:not [ " + pattern + " ] ."
	if got := validated(t, shapes, data); !strings.HasPrefix(got, "Pattern given up") || strings.Contains(got, "Not") {
		t.Errorf("got %s", got)
	}
}

func TestSPARQLTargets(t *testing.T) {
	const data = ":a :p 1 . :b :p 2 ."
	for shapes, want := range map[string]string{
		`:S sh:in () ; sh:target [ sh:select "SELECT ?this { ?this <urn:x:p> ?n MINUS { ?this <urn:x:p> 1 } }" ] .`: "In b b",
		`:S sh:in () ; sh:target [ sh:select "SELECT ?this { VALUES ?this { <urn:x:absent> } }" ] .`:                "In absent absent",
		`:S sh:in () ; sh:target [ a :ByNumber ; :n 1 ] .
		 :ByNumber sh:parameter [ sh:path :n ] ; sh:select "SELECT ?this { ?this <urn:x:p> $n }" .`: "In a a",
	} {
		testenv.Equal(t, shapes, validated(t, shapes, data), want)
	}
}

// Each of these shapes would pass :a if its slip were mended.
func TestLeavingOutMakesNoFalseResult(t *testing.T) {
	const slip = "[ sh:clas :C ]"
	for _, constraint := range []string{
		"sh:not " + slip,
		"sh:not [ sh:node [ sh:or (" + slip + ") ] ]",
		"sh:xone ( " + slip + " [ sh:nodeKind sh:IRI ] )",
		"sh:property [ sh:path :p ; sh:qualifiedValueShape " + slip + " ; sh:qualifiedMaxCount 0 ]",
		`sh:property [ sh:path :p ; sh:pattern "X" ; sh:flag "i" ]`,
		"sh:closed true ; sh:ignoredProperies (:p)",
		"sh:closed true ; sh:property [ sh:paht :p ; sh:minCount 1 ]",
		`sh:not [ sh:sparql [ sh:select "SELECT $this { FILTR }" ] ]`,
	} {
		shapes := graphOf(t, ":S sh:targetNode :a ; "+constraint+" ; sh:minLength 99 .")
		if plan, _ := shacl.Compile(shapes, shacl.Extension{}); plan != nil {
			t.Errorf("%s is not refused", constraint)
		}
		plan, problems := shacl.CompileWith(shapes, shacl.Extension{}, shacl.Settings{Lenient: true})
		report, _ := plan.Validate(t.Context(), graphOf(t, `:a :p "x" .`), shacl.Options{})
		if len(report.Results) != 1 || ns.Local(report.Results[0].Component.Parameter) != "minLength" || !problems[0].LeftOut {
			t.Errorf("%s gives %d results, and %+v", constraint, len(report.Results), problems)
		}
	}
}
