package input_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/pack"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// inSmallParts makes every text count as large until the test ends.
func inSmallParts(t testing.TB) {
	largest, partSize := input.LargestText, syntax.PartSize
	input.LargestText, syntax.PartSize = 8, 64
	t.Cleanup(func() { input.LargestText, syntax.PartSize = largest, partSize })
}

func TestALargeDumpReadsAsASmallOneDoes(t *testing.T) {
	sound := strings.Repeat(turtle+"\n", 400)
	text := sound + "<urn:a> <urn:b> c .\n" + sound + turtle + " # biblint-ignore\n" + sound + "# other\n" + sound
	describe := func(source input.Source) string {
		contents := read(t, reader(input.Checking), source)
		united := input.Unite(append(contents.Graphs, input.GraphOf(input.Turtle("b.ttl", []byte(turtle)))))
		ignores := 0
		for d := range united.WithProblemsOrComments() {
			ignores += bytes.Count(d.Text, []byte("biblint"))
		}
		return fmt.Sprint(fate(input.Contents{Graphs: []*input.Graph{united}}), ignores, united.Members[0].Statements, len(united.Doubts), united.IsTruncated)
	}
	whole := describe(named("a.nt", text))
	inSmallParts(t)
	testenv.Equal(t, "plain", describe(named("a.nt", text)), whole)
	testenv.Equal(t, "gzipped", describe(named("a.nt", pack.Gzip(text))), whole)
	for mode, isDivided := range map[input.Mode]bool{input.Checking: true, input.Validating: true, input.Fixing: false} {
		contents := read(t, reader(mode), named("a.nq", text))
		if len(contents.Documents()) > 1 != isDivided || input.SyntaxErrors(contents.Graphs, nil) == nil {
			t.Errorf("mode %d: %d documents", mode, len(contents.Documents()))
		}
	}
}

func TestTheLimitsOfALargeDump(t *testing.T) {
	inSmallParts(t)
	faulty := turtle + "\n" + turtle + "\n<urn:a> <urn:b> c .\n"
	for errors, want := range map[int]string{syntax.MaxErrors: "false 1", syntax.MaxErrors + 1: "true 2"} {
		graphs := read(t, reader(input.Checking), named("a.nt", strings.Repeat(faulty, errors))).Graphs
		if len(graphs) > 1 {
			testenv.Equal(t, "the place of the limit", graphs[1].Start(), fmt.Sprintf("a.nt:%d:1", 3*errors+1))
		}
		testenv.Equal(t, fmt.Sprint(errors, " errors"), fmt.Sprint(graphs[0].IsTruncated, len(graphs)), want)
	}
	for budget, want := range map[string]int{"1M": 1, "8M": 0} {
		t.Setenv(memory.Variable, budget)
		refusals := messages(read(t, reader(input.Checking), named("a.nt", strings.Repeat(turtle+"\n", 30_000))))
		if len(refusals) != want {
			t.Errorf("with %s: %q", budget, refusals)
		}
	}
}

// verdict says whether a text is free of errors, and checks that each problem can be placed.
func verdict(t *testing.T, mode input.Mode, name, text string) (isSound bool, statements int) {
	isSound = true
	contents := read(t, reader(mode), named(name, text))
	fate(contents)
	for _, d := range contents.Documents() {
		testenv.CheckDocument(t, d.Text, d.Parsed)
		isSound = isSound && !slices.ContainsFunc(d.Parsed.Problems, rdf.Problem.IsError)
		statements += len(d.Parsed.Graph.Triples())
		if !isSound && strings.Contains(fmt.Sprint(d.Parsed.Problems), "came earlier too") {
			return false, -1
		}
	}
	return isSound, statements
}

func FuzzTheSameVerdictEveryWay(f *testing.F) {
	extensions := []string{".nq", ".trig", ".rdf", ".nt", ".ttl", ".xml", ".jsonld", ".jsonl", ".json", ""}
	for _, file := range testenv.TableInputs(f, "testdata/files.txt") {
		name, content, _ := strings.Cut(file, ": ")
		if at := slices.Index(extensions, filepath.Ext(name)); at >= 0 && !strings.Contains(content, "PADDING") {
			f.Add(samples.Replace(content), uint8(at))
		}
	}
	f.Add("\f", uint8(1))
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		name := "a" + extensions[int(kind)%len(extensions)]
		isSound, statements := verdict(t, input.Checking, name, text)
		agrees := func(way string, mode input.Mode) {
			isSoundToo, statementsToo := verdict(t, mode, name, text)
			if statementsToo >= 0 && (isSoundToo != isSound || isSound && statementsToo != statements) {
				t.Errorf("%s %q: whole gives %v and %d statements, %s %v and %d", name, text, isSound, statements, way, isSoundToo, statementsToo)
			}
		}
		agrees("by record", input.CheckingByRecord)
		inSmallParts(t)
		agrees("in parts", input.Checking)
	})
}
