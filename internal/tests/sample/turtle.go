// Package sample reads the short records that tests are written in, and shows what is said about them.
package sample

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// Library is the namespace of the empty prefix.
const Library = "https://library.example/id/"

// WithPrefixes puts the usual prefixes before some Turtle, on its first line.
func WithPrefixes(text string) string {
	declarations := "@prefix : <" + Library + "> . "
	usual := vocab.Builtin().Usual
	for _, namespace := range slices.Sorted(maps.Keys(usual.Prefixes)) {
		declarations += "@prefix " + usual.Prefixes[namespace] + ": <" + namespace + "> . "
	}
	return declarations + text
}

// Turtle reads a text that must have no fault, as if it were the file /data/a.ttl.
func Turtle(text string) *rdf.Document {
	doc := turtle.Read([]byte(text), turtle.Turtle, rdf.Options{Base: "file:///data/a.ttl"})
	if len(doc.Problems) > 0 {
		panic(testenv.Problems(text, doc))
	}
	return doc
}

// Short writes a value with the usual prefixes.
func Short(v rdf.Value) string {
	name := func(iri string) string {
		if local, isOurs := strings.CutPrefix(iri, Library); isOurs {
			return ":" + local
		}
		short, _ := vocab.Builtin().Abbreviate(iri)
		return short
	}
	switch {
	case v.Kind == rdf.Blank:
		return "[]"
	case v.Kind != rdf.Literal:
		return name(v.Text)
	}
	return strings.Replace(v.String(), "<"+v.Datatype+">", name(v.Datatype), 1)
}
