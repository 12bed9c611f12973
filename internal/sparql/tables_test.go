package sparql

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

const (
	records = `@prefix : <urn:x:> .
		:a :n 1 , 2 ; :next :b ; :name "Ada"@en ; :list ( 1 2 ) . :b :n 3 ; :next :c . :c :name "Cy" ; :next :d .
		:x :loop :y . :y :loop :x . :z :loop :z . :a :n 1 . :b :part [ :n 2.5 ] .`
	shapes = `@prefix : <urn:x:> . :S :limit 2 ; :about :a , [ :limit 9 ] .`
)

var short = strings.NewReplacer("<urn:x:", ":", "^^<"+ns.XSD, "^", ">", "", "\n", `\n`)

// solve gives the rows of a query, each value with the number of its statement if withStatements is set.
// An error comes with the text that it points at.
func solve(t *testing.T, text string, options Options, withStatements bool) string {
	options.Base = "http://x.example/a/b"
	options.Namespace = func(prefix string) (string, bool) {
		namespace, isKnown := map[string]string{"": "urn:x:", "xsd": ns.XSD, "rdf": ns.RDF}[prefix]
		return namespace, isKnown
	}
	text = strings.ReplaceAll(text, "⏎", "\n")
	query, err := Parse(text, options)
	if fault, isFaulty := errors.AsType[*Error](err); isFaulty {
		return fmt.Sprintf("«%s» %s", text[fault.Start:fault.End], fault.Message)
	}
	g := turtle.Read([]byte(records), turtle.Turtle, rdf.Options{}).Graph
	named := turtle.Read([]byte(shapes), turtle.Turtle, rdf.Options{}).Graph
	arguments := []Argument{{Term: g.Find("urn:x:a")}, {NamedTerm: named.Find("urn:x:S")}, {Value: rdf.NewLiteral("3", ns.XSDInteger)}, {}}
	var rows []string
	err = NewDataset(t.Context(), g, NamedGraph{Name: "urn:x:shapes", Graph: named}).Bind(query).Run(arguments[:len(options.PreBound)], func(s Solution) bool {
		cells := []string{}
		for i := range query.Variables {
			cell := s.Cell(i)
			shown := map[rdf.Kind]string{0: "-", rdf.Blank: "[]"}[cell.Value.Kind]
			if shown == "" {
				shown = short.Replace(cell.Value.String())
			}
			if number, isInteger := strings.CutSuffix(shown, "^integer"); isInteger {
				shown = strings.Trim(number, `"`)
			}
			if withStatements {
				shown += fmt.Sprintf("#%d,%t", cell.Statement, cell.Term != rdf.None)
			}
			cells = append(cells, shown)
		}
		rows = append(rows, "("+strings.Join(cells, " ")+")")
		return true
	})
	if err != nil {
		return err.Error()
	}
	return strings.Join(rows, " ")
}

// A line holds several expressions with " ; " between them. "-" is an error.
func TestExpressions(t *testing.T) {
	testenv.Table(t, "testdata/expressions.txt", func(_, line string) string {
		var values []string
		for expression := range strings.SplitSeq(line, " ; ") {
			row := solve(t, "SELECT ("+expression+" AS ?v) {}", Options{}, false)
			values = append(values, strings.NewReplacer(`"true"^boolean`, "true", `"false"^boolean`, "false").Replace(strings.Trim(row, "()")))
		}
		return strings.Join(values, " ; ")
	})
}

func TestPatternsAndFaults(t *testing.T) {
	testenv.Table(t, "testdata/queries.txt", func(_, query string) string { return solve(t, query, Options{}, false) })
}

func TestConstraints(t *testing.T) {
	testenv.Table(t, "testdata/constraints.txt", func(heading, query string) string {
		options := Options{PreBound: []string{"this", "shape", "limit", "unset"}, MustProject: []string{"this"}}
		if strings.Contains(heading, "path") {
			options.Path = "<urn:x:next>/<urn:x:n>"
			options.OnlyGraph = "shapes"
		}
		return solve(t, query, options, true)
	})
}

func TestLimits(t *testing.T) {
	const maxDepth = 200
	nested := func(depth int) string {
		return "ASK " + strings.Repeat("{", depth) + strings.Repeat("}", depth)
	}
	for query, want := range map[string]string{
		nested(maxDepth):     "()",
		nested(maxDepth + 1): "nested deeper than the limit",
		"ASK {" + strings.Repeat("{} ", 2*maxDepth) + "}":                    "()",
		"ASK {" + strings.Repeat("[] ?p [] . ", 10_000) + "}":                "more than the limit",
		"SELECT (" + strings.Repeat("9", longestNumber) + " * 0 AS ?n) {}":   "(0)",
		"SELECT (" + strings.Repeat("9", longestNumber+1) + " * 0 AS ?n) {}": "(-)",
	} {
		if got := solve(t, query, Options{}, false); !strings.Contains(got, want) {
			t.Errorf("%.40s: got %.100s, want %s", query, got, want)
		}
	}
}
