package explain_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/shacl"
)

const prefixes = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <urn:x:> .\n"

// explained gives the token and the message of each finding about the node :a.
func explained(t *testing.T, constraints, data string) string {
	file := testenv.Write(t, filepath.Join(t.TempDir(), "shapes.ttl"), prefixes+":S sh:targetNode :a ; sh:property [ sh:path :p ; "+constraints+" ] .")
	p, err := profile.Load(profile.Options{Name: profile.None, Shapes: []string{file}, Input: input.Settings{Loader: &remote.Loader{}}})
	if err != nil {
		t.Fatal(err)
	}
	written := input.GraphOf(input.Turtle("a.ttl", []byte(prefixes+data)))
	outcome, _ := p.Plan.Validate(t.Context(), written.Graph, shacl.Options{Explain: true})
	reading := meaning.AsWritten(t.Context(), written.Graph, meaning.Setting{Vocabulary: p.Vocabulary})
	var lines []string
	for _, f := range explain.Once(explain.Results(explain.Validation{Profile: p, Written: written, Reading: reading, Report: outcome}, 1)) {
		lines = append(lines, f.Excerpt.Token+" | "+f.Message)
	}
	return strings.Join(lines, "\n")
}

func TestResultsStandAtTheirToken(t *testing.T) {
	for _, c := range []struct{ constraints, data, want string }{
		{"sh:minCount 1", ":a :q 1 .", ":a | :a has no :p"},
		{"sh:maxCount 1", ":a :p 1 , 2 .", "2 | :a may have only one :p, but has 2"},
		{`sh:nodeKind sh:IRI ; sh:message "{$value} on {$this}"`, `:a :p "x" .`, `"x" | "x" on :a`},
		{"sh:node [ sh:property [ sh:path :q ; sh:maxInclusive 3 ] ]", ":a :p [ :q 4 ] .", "4 | 4 must be at most 3"},
		{"sh:minCount 1", ":a :q 1 ; ^ :p 1 .", ""}, // the syntax error may have hidden it
	} {
		testenv.Equal(t, c.constraints, explained(t, c.constraints, c.data), c.want)
	}
}
