package jsonld_test

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
)

func TestPartsChangeNothing(t *testing.T) {
	const context = `"@context": {"v": "urn:v:", "p": "urn:p", "T": {"@id": "urn:T", "@context": {"in": "urn:in"}},
		"m": {"@id": "urn:m", "@container": "@index", "@index": "urn:i"}}`
	const members = `"@id": "_:shared", "@type": "T", "in": ["a \"], {", 1, {"@id": "_:"}], "undefined": 1,
		"m": {"key": {"p": {"@list": ["x", {"@value": "y", "@language": "en"}]}}}, "p": "x", "p": "\\"`
	items := func(item string) string { return "[" + strings.Repeat(item+",\n", 5) + item + "]" }
	for _, sound := range []string{
		items("{" + context + ", " + members + "}"),
		"{" + context + `, "@graph": ` + items("{"+members+"}") + "}",
		`{"@graph": ` + items("{"+members+"}") + ", " + context + "}",
		"{" + context + `, "@graph": ` + strings.ReplaceAll(items("{"+members+"}"), ",\n{", ",\n  {") + "}",
		strings.NewReplacer(",\n{", ",\n  {", ", {", ",\n  {").Replace(items("{" + context + ", " + strings.Replace(members, ", {", ",{", 1) + "}")), // it misleads the guess
		`{"@id": "urn:g", "@graph": ` + items("{"+members+"}") + ", " + context + "}",
	} {
		for choice := range 100 {
			src := sound
			if choice > 0 {
				src = testenv.Spoil(sound, choice)
			}
			testenv.SameInParts(t, src, func(jobs int) *rdf.Document {
				doc := jsonld.NewReader(jsonld.Options{Options: rdf.Options{Usual: testenv.Usual, Jobs: jobs}}).Read([]byte(src))
				if choice == 0 && len(doc.Graph.Triples()) != 6*12 {
					t.Fatal(len(doc.Graph.Triples()), doc.Problems)
				}
				return doc
			})
		}
	}
}
