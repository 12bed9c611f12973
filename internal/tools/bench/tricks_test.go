//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/tests/testenv"
)

const moduleRoot = "../../.."

// A trick is a piece of source, the plain code that would take its place, and the work that it serves.
var tricks = []struct{ name, file, code, plain, work string }{
	{"collector/record", "internal/memory/watch.go", `os.Getenv("GOGC") == ""`, `os.Getenv("GOGC") == "never"`, "record"},
	{"collector/files", "internal/memory/watch.go", `os.Getenv("GOGC") == ""`, `os.Getenv("GOGC") == "never"`, "files"},
	{"collector/dump", "internal/memory/watch.go", `os.Getenv("GOGC") == ""`, `os.Getenv("GOGC") == "never"`, "dump"},
	{"term-text", "rdf/intern.go", "unsafe.String(&t.text[e.offset], e.length)", "string(unsafe.Slice(&t.text[e.offset], e.length))", "check"},
	{"items", "internal/jsontree/tree.go", "unsafe.Slice(n, 1)", "[]Node{unsafe.Slice(n, 1)[0]}", "validate jsonld"},
	{"view", "internal/syntax/log.go", "unsafe.String(unsafe.SliceData(b), len(b))", "string(unsafe.Slice(unsafe.SliceData(b), len(b)))", "jsonld"},
}

func sourceOf(t testing.TB, file string) (path, text string) {
	path, _ = filepath.Abs(filepath.Join(moduleRoot, file))
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, string(raw)
}

func TestEachTrickIsWhereItsBenchmarkLooks(t *testing.T) {
	for _, trick := range tricks {
		_, text := sourceOf(t, trick.file)
		if count := strings.Count(text, trick.code); count != 1 {
			t.Errorf("%s: %s has its code %d times", trick.name, trick.file, count)
		}
	}
}

// build builds the command, with some of its files replaced by others.
func build(b *testing.B, replaced map[string]string) string {
	dir := b.TempDir()
	overlay, _ := json.Marshal(map[string]any{"Replace": replaced})
	testenv.Write(b, filepath.Join(dir, "overlay.json"), string(overlay))
	program := filepath.Join(dir, "biblint")
	cmd := exec.Command("go", "build", "-overlay", filepath.Join(dir, "overlay.json"), "-o", program, moduleRoot+"/cmd/biblint")
	if said, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, said)
	}
	return program
}

// BenchmarkTricks reports what a whole run would take without each trick, as a multiple of what it takes.
func BenchmarkTricks(b *testing.B) {
	m := &bench{biblint: build(b, nil), testdata: testenv.Data(b, "."), scratch: b.TempDir(), patience: time.Minute}
	records := filepath.Join(m.testdata, "records/oclc")
	shapes := filepath.Join(m.testdata, "bench/shapes.ttl")
	flattened := func() string { return m.input("flattened.jsonld", helperCommand("flatten", m.corpus())...) }
	dump := func() string {
		return m.input("dump.nt", m.biblint, "triples", m.input("dump.ttl", filepath.Join(m.testdata, "bench/make-corpus"), "35"))
	}
	works := map[string]func() []string{
		"record":          func() []string { return m.check(m.input("median.ttl", helperCommand("median", records)...)) },
		"files":           func() []string { return m.check(records) },
		"check":           func() []string { return m.check(m.corpus()) },
		"dump":            func() []string { return m.check(dump()) },
		"jsonld":          func() []string { return m.check(flattened()) },
		"validate jsonld": func() []string { return m.validate(shapes, flattened()) },
	}
	for _, trick := range tricks {
		b.Run(trick.name, func(b *testing.B) {
			path, text := sourceOf(b, trick.file)
			plainFile := filepath.Join(b.TempDir(), "plain.go")
			testenv.Write(b, plainFile, strings.Replace(text, trick.code, trick.plain, 1))
			command := works[trick.work]()
			runs := map[string]int{"record": 200, "files": 25, "dump": 3}[trick.work]
			if runs == 0 {
				runs = 11
			}
			with, without := m.inTurn(runs, command, append([]string{build(b, map[string]string{path: plainFile})}, command[1:]...))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(without.seconds/with.seconds, "time")
			b.ReportMetric(without.megabytes/with.megabytes, "memory")
		})
	}
}

// TestMain lets the test binary stand in for the tool where that starts itself as a helper.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "-helper" {
		must(helpers[os.Args[2]](os.Args[3:]))
		return
	}
	m.Run()
}
