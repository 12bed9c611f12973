//go:build linux

package endtoend

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/tests/testenv"
)

const many = 100_000

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.NewReplacer("$0", fmt.Sprint(i), "$1", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

func gzipped(t *testing.T, megabytes int, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(bytes.Repeat([]byte(text), 1<<20/len(text))); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return strings.Repeat(packed.String(), megabytes)
}

// Each input must end with the right answer in 600 MB of data memory.
func TestHostileAndHugeInputs(t *testing.T) {
	const (
		seq = "@prefix seq: <http://www.ontologydesignpatterns.org/cp/owl/sequence.owl#> .\n"
		sh  = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
	)
	chain := seq + repeated(many, "<urn:$0> seq:precedes <urn:$1> .\n")
	for _, c := range []struct {
		name, text, shapes string
		code               int
		want               string
	}{
		{"deep.ttl", "<urn:a> <urn:b> " + strings.Repeat("[ <urn:c> ( ", many), "", 1, "deeper than the limit of 1000"},
		{"deep.jsonld", strings.Repeat(`[{"urn:a":`, many), "", 1, "deeper than the limit of 1000"},
		{"deep.rdf", strings.Repeat(`<a:b xmlns:a="urn:a">`, many), "", 1, "deeper than the limit of 1000"},
		{"token.ttl", `<urn:a> <urn:b> "` + strings.Repeat("x", 17<<20) + `" .`, "", 1, "longer than the limit of 16 MiB"},
		{"bomb.ttl.gz", gzipped(t, 2000, " "), "", 1, "expands beyond the limit"},
		{"line.jsonl.gz", gzipped(t, 100, "x"), "", 1, "longer than the limit of 64 MiB"},
		{"errors.ttl", strings.Repeat("<urn:a> .\n", many), "", 1, "more than 10000 syntax errors"},
		{"chain.ttl", chain, "", 0, "No findings"},
		{"ring.ttl", chain + fmt.Sprintf("<urn:%d> seq:precedes <urn:0> .", many), "", 1, "1 error in 1 file"},
		{"recursion.ttl", chain, sh + seq + "<urn:S> sh:targetNode <urn:0> ; sh:property [ sh:path seq:precedes ; sh:node <urn:S> ; sh:minCount 1 ] .", 1, "1 error in 1 file"},
		{"list.ttl", "", sh + "<urn:S> sh:targetNode <urn:a> ; sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l .", 2, "takes a list"},
		{"one-line.ttl", bf + repeated(many, `<urn:$0> bf:date "19uu" . `), "", 0, "100000 warnings"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			args := []string{"-c", `ulimit -d 600000 && exec "$@"`, "sh", binary(t), "--max-findings", "10001", testenv.Write(t, filepath.Join(dir, c.name), c.text)}
			if c.shapes != "" {
				args = append(args, "--shapes", testenv.Write(t, filepath.Join(dir, "shapes.ttl"), c.shapes))
			}
			if stdout, stderr := run(t, dir, c.code, "sh", args...); !strings.Contains(stdout+stderr, c.want) {
				t.Errorf("got %.1000s%.1000s", stdout, stderr)
			}
		})
	}
}

func TestAFullDiskLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	text := bf + repeated(2000, "<urn:$0> bf:date \"19uu\" .\n")
	path := testenv.Write(t, filepath.Join(dir, "a.ttl"), text)
	_, stderr := run(t, dir, 2, "sh", "-c", `ulimit -f 8 && exec "$@"`, "sh", binary(t), "--fix", "--quiet")
	entries, _ := os.ReadDir(dir)
	if !strings.Contains(stderr, "a.ttl: not fixed: file too large") || string(testenv.Read(t, path)) != text || len(entries) != 1 {
		t.Errorf("%d files are left, after: %s", len(entries), stderr)
	}
}

func TestASignalLeavesEachFileOldOrNew(t *testing.T) {
	old := bf + repeated(300, "<urn:$0> bf:date \"19uu\" .\n")
	for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
		dir := t.TempDir()
		paths := make([]string, 400)
		for i := range paths {
			paths[i] = testenv.Write(t, filepath.Join(dir, fmt.Sprintf("%03d.ttl", i)), old)
		}
		cmd := exec.Command(binary(t), "--fix", dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); string(testenv.Read(t, paths[5])) == old && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		if err := cmd.Process.Signal(signal); err != nil || cmd.Wait() == nil {
			t.Fatalf("%v did not stop the run: %v", signal, err)
		}
		states := map[string]int{}
		for _, path := range paths {
			states[string(testenv.Read(t, path))]++
		}
		entries, _ := os.ReadDir(dir)
		if len(states) != 2 || states[old] == 0 || states[strings.ReplaceAll(old, "19uu", "19XX")] == 0 || signal == os.Interrupt && len(entries) != len(paths) {
			t.Errorf("%v: the %d files are in %d states, and %d are old", signal, len(entries), len(states), states[old])
		}
	}
}

func TestProgressAndColourOnATerminal(t *testing.T) {
	script := testenv.Program(t, "script")
	t.Setenv("TERM", "xterm")
	onTerminal := func(environment string) string {
		stdout, _ := run(t, "", 1, script, "-qec", `(sleep 1; echo "<urn:a> .") | `+environment+" "+binary(t)+" -", os.DevNull)
		return stdout
	}
	if got := onTerminal("NO_COLOR="); !strings.Contains(got, "checking: 0 of 1 files") || !strings.Contains(got, "\x1b[31;1merror") {
		t.Errorf("got %q", got)
	}
	if got := onTerminal("NO_COLOR=1"); strings.Contains(got, "\x1b[31") {
		t.Errorf("NO_COLOR: got %q", got)
	}
}
