package conformance

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// canonical relabels the blank nodes of N-Quads by what surrounds them, and sorts the lines, so
// that isomorphic datasets give equal text.
func canonical(nquads string) string {
	var quads [][]string
	labels := map[string]string{}
	for line := range strings.Lines(nquads) {
		quad := splitQuad(strings.TrimSpace(line))
		for _, term := range quad {
			if strings.HasPrefix(term, "_:") {
				labels[term] = "_:"
			}
		}
		if quad != nil {
			quads = append(quads, quad)
		}
	}
	write := func(quad []string, self string) string {
		terms := slices.Clone(quad)
		for i, term := range terms {
			if term == self {
				terms[i] = "self"
			} else if label, isBlank := labels[term]; isBlank {
				terms[i] = label
			}
		}
		return strings.Join(terms, " ")
	}
	for range min(len(labels), 30) {
		around := map[string][]string{}
		for _, quad := range quads {
			for _, term := range quad {
				if _, isBlank := labels[term]; isBlank {
					around[term] = append(around[term], write(quad, term))
				}
			}
		}
		for term, lines := range around {
			slices.Sort(lines)
			labels[term] = fmt.Sprintf("_:%x", sha256.Sum256([]byte(strings.Join(lines, "\n"))))[:14]
		}
	}
	lines := make([]string, len(quads))
	for i, quad := range quads {
		lines[i] = write(quad, "")
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func splitQuad(line string) []string {
	first, last := strings.Index(line, `"`), strings.LastIndex(line, `"`)
	line = strings.TrimSuffix(line, ".")
	if line == "" {
		return nil
	} else if first < 0 {
		return strings.Fields(line)
	}
	rest := strings.Fields(line[last:])
	rest[0] = rest[0][1:]
	if strings.HasPrefix(rest[0], "@") {
		rest[0] = strings.ToLower(rest[0])
	}
	rest[0] = line[first:last+1] + rest[0]
	return append(strings.Fields(line[:first]), rest...)
}

func quadsOf(t *testing.T, g *rdf.Graph) string {
	var out bytes.Buffer
	if err := g.WriteNQuads(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func firstError(doc *rdf.Document) string {
	for _, problem := range doc.Problems {
		if problem.IsError() {
			return problem.Message
		}
	}
	return ""
}

// sameDataset compares a graph with N-Quads.
func sameDataset(t *testing.T, got *rdf.Graph, want []byte) (string, bool) {
	wanted := string(want)
	// Generalized RDF is not N-Quads, and is compared as it is written.
	if doc := turtle.Read(want, turtle.NQuads, rdf.Options{}); firstError(doc) == "" {
		wanted = quadsOf(t, doc.Graph)
	}
	a, b := canonical(quadsOf(t, got)), canonical(wanted)
	return "got:\n" + a + "\nwant:\n" + b, a == b
}

func TestCanonicalTellsGraphsApart(t *testing.T) {
	chain := "_:a <p> _:b .\n_:b <p> _:c .\n"
	if canonical(chain) != canonical("_:y <p> _:z .\n_:x <p> _:y .\n") {
		t.Error("a relabelled chain differs")
	}
	if canonical(chain) == canonical("_:a <p> _:b .\n_:a <p> _:c .\n") {
		t.Error("a chain equals a fork")
	}
}
