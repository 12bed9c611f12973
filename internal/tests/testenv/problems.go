package testenv

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/rdf"
)

// Problems writes each problem of a document as: the token it marks, its rule and its message.
// A place between tokens is shown as the four bytes before it and a caret.
func Problems(src string, doc *rdf.Document) string {
	var lines []string
	for _, p := range doc.Problems {
		token := src[p.Span.Start:p.Span.End]
		if token == "" {
			token = src[max(4, p.Span.Start)-4:p.Span.Start] + "^"
		}
		lines = append(lines, fmt.Sprintf("%s [%s] %s", token, p.Rule, p.Message))
	}
	return strings.Join(lines, "\n")
}

// Places writes, for each statement, the tokens of its subject, predicate and object.
func Places(src string, g *rdf.Graph) string {
	var lines []string
	for s := range g.Triples() {
		var tokens []string
		at := g.Place(rdf.Statement(s))
		for _, span := range []rdf.Span{at.Subject, at.Predicate, at.Object} {
			tokens = append(tokens, fmt.Sprintf("%d:%s", strings.Count(src[:span.Start], "\n")+1, src[span.Start:span.End]))
		}
		lines = append(lines, strings.Join(tokens, " "))
	}
	return strings.Join(lines, "\n")
}

// Quads writes a graph as N-Quads, with blank nodes numbered in order.
func Quads(t testing.TB, g *rdf.Graph) string {
	var out bytes.Buffer
	if err := g.WriteNQuads(&out); err != nil {
		t.Fatal(err)
	}
	numbers := map[string]int{}
	return regexp.MustCompile(`_:b\d+`).ReplaceAllStringFunc(out.String(), func(label string) string {
		numbers[label] = cmp.Or(numbers[label], len(numbers)+1)
		return fmt.Sprint("_:", numbers[label])
	})
}

// Edited applies edits that do not overlap.
func Edited(src string, edits []rdf.Edit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b rdf.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for _, e := range slices.Backward(edits) {
		src = src[:e.Span.Start] + e.Text + src[e.Span.End:]
	}
	return src
}

// CheckDocument fails the test if a reader's spans leave the text, or its editor proposes edits that do.
func CheckDocument(t testing.TB, src []byte, doc *rdf.Document) {
	check := func(spans ...rdf.Span) {
		for _, span := range spans {
			if span.Start > span.End || int(span.End) > len(src) {
				t.Fatalf("the span %v is not in %q", span, src)
			}
		}
	}
	checkEdits := func(edits []rdf.Edit) {
		for _, e := range edits {
			check(e.Span)
		}
	}
	check(doc.Comments...)
	for _, p := range doc.Problems {
		check(p.Span)
		checkEdits(p.Edits)
	}
	const term = "http://www.w3.org/2000/01/rdf-schema#label"
	for i := range min(len(doc.Graph.Triples()), 20) {
		s := rdf.Statement(i)
		check(doc.Graph.Place(s).Subject, doc.Graph.Place(s).Predicate, doc.Graph.Place(s).Object)
		for _, c := range []rdf.Change{{Remove: true}, {Predicate: term}, {Object: rdf.NewIRI(term)}, {Predicate: term, Object: rdf.NewLiteral("x", term)}} {
			c.Statement = s
			if doc.Editor != nil {
				checkEdits(doc.Editor.Rewrite(c))
			}
		}
	}
}

// Usual is a small set of usual prefixes for the readers' tests.
var Usual = rdf.UsualPrefixes{
	Namespaces: map[string][]string{"rdfs": {"http://www.w3.org/2000/01/rdf-schema#"}},
	Prefixes:   map[string]string{"http://www.w3.org/2000/01/rdf-schema#": "rdfs"},
}

// Equal fails the test unless two texts are the same, apart from the space around them.
func Equal(t testing.TB, name, got, want string) {
	t.Helper()
	if strings.TrimSpace(got) != strings.TrimSpace(want) {
		t.Errorf("%s\ngot:\n%s\nwant:\n%s", name, got, want)
	}
}
