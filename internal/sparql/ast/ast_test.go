package ast

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func (n Node) String() string {
	switch {
	case n.Variable != "":
		return "?" + n.Variable
	case n.Blank != 0:
		return fmt.Sprint("_", n.Blank)
	}
	return n.Value.Text
}

func (e Expression) String() string {
	if e.Form == Term {
		return e.Node.String()
	}
	return fmt.Sprint(e.Name, e.Arguments)
}

func (t Triple) String() string { return fmt.Sprintf("(%v %v %v)", t.Subject, t.Verb, t.Object) }

func (p *Path) String() string {
	if p.Form == PredicatePath {
		return p.Predicate.String()
	}
	return fmt.Sprintf("%c%v", " ^/|?*+!"[p.Form], p.Parts)
}

// The tables of the package sparql hold the faults of the grammar, and what the trees mean.
func TestTrees(t *testing.T) {
	for text, want := range map[string]string{
		"ASK { FILTER (1 + 2 * -?a < 3 || !STR(4) && 5 NOT IN (6)) }": "ASK [] [||[<[+[1 *[2 -[?a]]] 3] &&[![STR[4]] NOT IN[5 6]]]] [a]",
		"ASK { FILTER (1 - 2 -3) }":                                   "ASK [] [-[-[1 2] 3]] []",
		"SELECT ?b { ?a ^<p>/<q>*|!<r> [ <s> ?b ] }":                  "SELECT [] [(_1 s ?b) (?a |[/[^[p] *[q]] ![r]] _1)] [b a]",
		"CONSTRUCT { _:x <p> ?a , [] } { _:x $PATH ?a }":              "CONSTRUCT [(_1 p ?a) (_1 p _2)] [(_3 +[path] ?a)] [a]",
		"PREFIX x: <urn:> CONSTRUCT WHERE { ?a x:p 'b' }":             "CONSTRUCT [(?a urn:p b)] [(?a urn:p b)] [a]",
		"DESCRIBE ?a <b>":                        "DESCRIBE [] [] [a]",
		"ASK " + strings.Repeat("{", maxDepth+1): "204: the query is nested deeper than the limit of 200 levels",
		"SELECT (SUM(MAX(?a)) AS ?b) {}":         "12: MAX can stand only in SELECT, HAVING and ORDER BY, and not inside another aggregate",
	} {
		q, fault := Parse(text, Options{Path: "<path>+", Functions: []string{"STR"}})
		if fault != nil {
			testenv.Equal(t, text, fmt.Sprint(fault.Start, ": ", fault), want)
		} else {
			testenv.Equal(t, text, fmt.Sprint(q.Form, " ", q.Template, q.Where, q.Variables), want)
		}
	}
}
