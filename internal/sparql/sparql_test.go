package sparql

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

const data = `@prefix : <urn:x:> . :a :n 1 , 2 ; :next :b ; :name "Ada"@en . :b :n 3 ; :next :c . :c :name "Cy" . :a :n 1 .`

func bind(t testing.TB, text string) (*Bound, error) {
	query, err := Parse(text, Options{Namespace: func(prefix string) (string, bool) {
		return map[string]string{"": "urn:x:", "xsd": ns.XSD}[prefix], prefix == "" || prefix == "xsd"
	}})
	if err != nil {
		return nil, err
	}
	return NewDataset(t.Context(), turtle.Read([]byte(data), turtle.Turtle, rdf.Options{}).Graph).Bind(query), nil
}

// answer gives the rows of a query with "|" between them, or its error.
func answer(t *testing.T, text string) string {
	bound, err := bind(t, text)
	if err != nil {
		return err.Error()
	}
	bound.stepsLeft.Store(1_000_000)
	var rows []string
	err = bound.Run(nil, func(s Solution) bool {
		var cells []string
		for i := range bound.query.Variables {
			cells = append(cells, cmp.Or(strings.TrimPrefix(s.Cell(i).Value.Text, "urn:x:"), "-"))
		}
		rows = append(rows, strings.Join(cells, " "))
		return true
	})
	if err != nil {
		return err.Error()
	}
	return strings.Join(rows, "|")
}

func TestQueries(t *testing.T) {
	endless := strings.Repeat("[] ?p ?o , [] . [] ?q [] . ", 10)
	for query, want := range map[string]string{
		"SELECT * { ?s :n ?n }": "a 1|a 2|b 3",
		"SELECT ?s ?name { ?s :next [] OPTIONAL { ?s :name ?name } }":                                                "a Ada|b -",
		"SELECT ?s { ?s :next [] MINUS { ?s :name [] } }":                                                            "b",
		"SELECT ?s { ?s :next [] MINUS { ?other :name [] } }":                                                        "a|b",
		"SELECT ?s { ?s :n 3 { FILTER (BOUND(?s)) } }":                                                               "",
		"SELECT ?o { :a :next+ ?o } ORDER BY DESC(?o)":                                                               "c|b",
		"SELECT ?s (AVG(?n) AS ?mean) { ?s :n ?n } GROUP BY ?s HAVING (COUNT(*) > 1)":                                "a 1.5",
		"SELECT ?s { ?s :n ?n { SELECT (MAX(?m) AS ?n) { [] :n ?m } } }":                                             "b",
		"SELECT DISTINCT ?s { ?s ?p [] } OFFSET 1 LIMIT 1":                                                           "b",
		`SELECT (REPLACE(?name, "(d)a", "$1$1a") AS ?r) (xsd:integer("07") -1 AS ?i) (1/0 AS ?e) { :a :name ?name }`: "Adda 6 -",
		"SELECT * { SERVICE <urn:x:far> {} }":                                                                        "SERVICE cannot be used: a query never reaches the network",
		"SELECT * FROM <urn:x:far> {}":                                                                               "FROM cannot be used: a query sees only the data that is being checked",
		"SELECT * { FILTER (:local(1)) }":                                                                            "the function <urn:x:local> is not one of SPARQL's own, and the shapes do not define it",
		`SELECT * { FILTER REGEX("a", "[") }`:                                                                        `"[" is not a valid regular expression: missing closing ]`,
		"SELECT * { FILTER (STRLNE(1)) }":                                                                            `expected an expression, but found "STRLNE"; did you mean STRLEN?`,
		"SELECT * { FILTER NOT EXISTS { " + endless + " FILTER (RAND() > 2) } }":                                     ErrLimit.Error(),
	} {
		testenv.Equal(t, query, answer(t, query), want)
	}
}

// Any text gives an error at a place inside it, or a query that ends.
func FuzzQuery(f *testing.F) {
	f.Add(`PREFIX x: <urn:x:> SELECT DISTINCT ?s (GROUP_CONCAT(?n; SEPARATOR="\t") AS ?all) { ?s (:next|^:n)*/!(a|^:n) ?n , (1 -2.5e1 [ :n _:b ]) } GROUP BY ?s ORDER BY DESC(?s) LIMIT 2`)
	f.Add(`ASK { { ?s ?p ?o } UNION { VALUES (?s ?o) { (:a UNDEF) } } OPTIONAL { BIND (SUBSTR(STR(?o), 1) AS ?t) } MINUS { ?s :n 1 } FILTER (?o IN (1, 'a'@en) || NOT EXISTS { GRAPH ?g { SELECT * {} } }) }`)
	f.Add(`SELECT (YEAR("2001-02-03"^^xsd:date) * ROUND(1.5) / xsd:double("1") AS ?n) (TIMEZONE(NOW()) AS ?z) (IF(REGEX("a", "a", "i"), BNODE("a"), COALESCE()) AS ?b) {}`)
	f.Fuzz(func(t *testing.T, text string) {
		bound, err := bind(t, text)
		if fault, isFaulty := errors.AsType[*Error](err); isFaulty {
			if fault.Start > fault.End || fault.End > len(text) {
				t.Fatalf("%+v is not in %q", fault, text)
			}
			return
		}
		bound.stepsLeft.Store(100_000)
		if err := bound.Run(nil, func(Solution) bool { return true }); err != nil && !errors.Is(err, ErrLimit) {
			t.Fatal(err)
		}
	})
}
