// Package w3creport reads W3C validation reports, so that two engines can be compared.
package w3creport

import (
	"errors"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// Results returns one sorted line for each top-level result of a report in Turtle. All blank nodes look alike.
func Results(report []byte) ([]string, error) {
	doc := turtle.Read(report, turtle.Turtle, rdf.Options{})
	g := doc.Graph
	if len(doc.Problems) > 0 {
		return nil, errors.New("the report is not Turtle: " + doc.Problems[0].Message)
	}
	if g.Find(ns.SH+"conforms") == rdf.None {
		return nil, errors.New("the output is not a validation report")
	}
	var lines []string
	for _, s := range g.Statements(g.Find(ns.SH + "result")) {
		var parts []string
		for property := range strings.FieldsSeq("focusNode resultPath value sourceConstraintComponent resultSeverity") {
			if value := g.Value(g.Object(g.Triples()[s].Object, ns.SH+property)); value.Kind == rdf.Blank {
				parts = append(parts, "[]")
			} else {
				parts = append(parts, value.Text)
			}
		}
		lines = append(lines, strings.Join(parts, " "))
	}
	slices.Sort(lines)
	return lines, nil
}
