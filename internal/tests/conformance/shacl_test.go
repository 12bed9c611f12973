package conformance

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/app/cli"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

const sht = "http://www.w3.org/ns/shacl-test#"

func biblint(args ...string) (stdout, stderr string, code int) {
	var out, err bytes.Buffer
	code = cli.Run(args, nil, &out, &err)
	return out.String(), err.String(), code
}

func parse(t *testing.T, text, base string) *rdf.Graph {
	doc := turtle.Read([]byte(text), turtle.Turtle, rdf.Options{Base: base})
	if failure := firstError(doc); failure != "" {
		t.Fatalf("%s in\n%s", failure, text)
	}
	return doc.Graph
}

// reportOf writes a validation report as the suite's rules compare it: each result with its own
// copy of its path, and messages only if they are asked for.
func reportOf(g *rdf.Graph, report rdf.Term, withMessages bool) string {
	var out strings.Builder
	copies := 0
	var write func(node rdf.Term, name string)
	write = func(node rdf.Term, name string) {
		for _, e := range g.Edges(node) {
			property, value := ns.Local(g.Text(e.Predicate)), g.Value(e.Node).String()
			if property == "resultMessage" && !withMessages || property == "detail" {
				continue
			}
			isData := property == "focusNode" || property == "value" || property == "sourceShape" || property == "sourceConstraint"
			if g.Kind(e.Node) == rdf.Blank && !isData {
				copies++
				value = fmt.Sprint("_:copy", copies)
				write(e.Node, value)
			}
			fmt.Fprintf(&out, "%s <%s> %s .\n", name, property, value)
		}
	}
	write(report, "_:report")
	return canonical(out.String())
}

func printedReport(t *testing.T, text string, withMessages bool) string {
	g := parse(t, text, "")
	reports := g.In(g.Find(ns.SH+"ValidationReport"), g.Find(ns.Type))
	if len(reports) != 1 {
		t.Fatalf("expected one report in\n%s", text)
	}
	return reportOf(g, reports[0].Node, withMessages)
}

// eachSHACLTest calls run with the command's arguments for each test in a part of the suite.
func eachSHACLTest(t *testing.T, part string, run func(name string, args []string, g *rdf.Graph, expected rdf.Term)) (count int) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "suites", "shacl", part), "*", "*.ttl"))
	for _, file := range files {
		g := parse(t, string(testenv.Read(t, file)), iri.FromPath(file))
		for _, entry := range manifestEntries(t, g) {
			action := g.Object(entry, mf+"action")
			shapes, _ := iri.ToPath(g.Text(g.Object(action, sht+"shapesGraph")))
			data, _ := iri.ToPath(g.Text(g.Object(action, sht+"dataGraph")))
			run(filepath.Base(file), []string{"validate", "--shapes", shapes, data}, g, g.Object(entry, mf+"result"))
			count++
		}
	}
	return count
}

func TestSHACLCore(t *testing.T) { testSHACL(t, "core", 98) }

func TestSHACLSPARQL(t *testing.T) { testSHACL(t, "sparql", 23) }

func testSHACL(t *testing.T, part string, want int) {
	count := eachSHACLTest(t, part, func(name string, args []string, g *rdf.Graph, expected rdf.Term) {
		stdout, stderr, code := biblint(args...)
		if g.Text(expected) == sht+"Failure" {
			if code != 2 || !strings.Contains(stderr, "--lenient") {
				t.Errorf("%s: exit %d\n%s", name, code, stderr)
			}
			return
		}
		if conforms := g.Text(g.Object(expected, ns.SH+"conforms")) == "true"; code > 1 || (code == 0) != conforms {
			t.Errorf("%s: exit %d\n%s", name, code, stderr)
			return
		}
		withMessages := g.Find(ns.SH+"resultMessage") != rdf.None && strings.Contains(reportOf(g, expected, true), "resultMessage")
		if got, want := printedReport(t, stdout, withMessages), reportOf(g, expected, withMessages); got != want {
			t.Errorf("%s:\ngot:\n%s\nwant:\n%s", name, got, want)
		}
	})
	if count != want {
		t.Errorf("ran %d tests, want %d", count, want)
	}
}
