package testenv

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// SameInParts fails unless a reader makes the same of a text whole and in parts of several sizes.
func SameInParts(t testing.TB, name string, read func(jobs int) *rdf.Document) {
	t.Helper()
	usual := syntax.PartSize
	defer func() { syntax.PartSize = usual }()
	syntax.PartSize = 1 << 28
	whole := everything(t, read(1))
	for _, syntax.PartSize = range []int{1, 24, 200} {
		Equal(t, fmt.Sprintf("in parts of %d bytes: %.2000s", syntax.PartSize, name), everything(t, read(3)), whole)
	}
}

// everything writes out a document, with the numbers of its terms and what its editor would do to each statement.
func everything(t testing.TB, doc *rdf.Document) string {
	var lines []string
	for _, p := range doc.Problems {
		lines = append(lines, fmt.Sprint(p))
	}
	slices.Sort(lines)
	lines = append(lines, Quads(t, doc.Graph), fmt.Sprint(doc.Prefixes, doc.Comments, doc.Doubts, doc.Truncated))
	for i, triple := range doc.Graph.Triples() {
		s := rdf.Statement(i)
		lines = append(lines, fmt.Sprint(triple, doc.Graph.Place(s)))
		for _, change := range []rdf.Change{{Remove: true}, {Predicate: "urn:new"}, {Object: rdf.NewIRI("urn:new")}} {
			change.Statement = s
			lines = append(lines, fmt.Sprint(doc.Editor.Rewrite(change)))
		}
	}
	return strings.Join(lines, "\n")
}

// Spoil returns a text with one byte left out or changed, chosen by a number.
func Spoil(text string, choice int) string {
	const marks = "\"'.,;:<>[]{}#\\\n @"
	at := choice * 7919 % len(text)
	if choice%3 == 0 {
		return text[:at] + text[at+1:]
	}
	return text[:at] + string(marks[choice%len(marks)]) + text[at+1:]
}
