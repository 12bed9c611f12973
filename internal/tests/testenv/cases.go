package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Cases runs the files that match a pattern. In each, a case starts with "=== " and a name. Its input
// follows, then a line "---", and then the output that run must give. UPDATE_SCRIPTS=1 rewrites the outputs.
func Cases(t *testing.T, pattern string, run func(t *testing.T, name, input string) string) {
	t.Helper()
	files, _ := filepath.Glob(pattern)
	if len(files) == 0 {
		t.Fatal("no file matches " + pattern)
	}
	for _, file := range files {
		var updated strings.Builder
		for _, c := range readCases(t, file) {
			got := strings.TrimSpace(run(t, c.name, c.input))
			updated.WriteString("=== " + c.name + "\n" + c.input + "\n---\n" + strings.TrimLeft(got+"\n", "\n"))
			if os.Getenv("UPDATE_SCRIPTS") == "" {
				Equal(t, file+": "+c.name, got, c.output)
			}
		}
		if os.Getenv("UPDATE_SCRIPTS") != "" {
			Write(t, file, updated.String())
		}
	}
}

// Inputs returns those of the Cases in a file.
func Inputs(t testing.TB, file string) []string {
	var inputs []string
	for _, c := range readCases(t, file) {
		inputs = append(inputs, c.input)
	}
	return inputs
}

type testCase struct{ name, input, output string }

func readCases(t testing.TB, file string) []testCase {
	var cases []testCase
	for _, text := range strings.Split("\n"+string(Read(t, file)), "\n=== ")[1:] {
		var c testCase
		c.name, text, _ = strings.Cut(text, "\n")
		c.input, c.output, _ = strings.Cut(text+"\n", "\n---\n")
		c.input = strings.TrimRight(c.input, "\n")
		cases = append(cases, c)
	}
	return cases
}

// Table runs the files that match a pattern. Each line is an input, " => ", and the output that run must give.
// A line that starts with "# " is a heading, which run gets with each input below it. "¶" stands for a line break.
// UPDATE_SCRIPTS=1 rewrites the outputs.
func Table(t *testing.T, pattern string, run func(heading, input string) string) {
	t.Helper()
	files, _ := filepath.Glob(pattern)
	if len(files) == 0 {
		t.Fatal("no file matches " + pattern)
	}
	for _, file := range files {
		lines := strings.Split(string(Read(t, file)), "\n")
		heading := ""
		for i, line := range lines {
			if text, isHeading := strings.CutPrefix(line, "# "); isHeading {
				heading = text
			} else if line != "" {
				input, want, _ := strings.Cut(line, " =>")
				got := strings.ReplaceAll(strings.TrimSpace(run(heading, strings.ReplaceAll(input, "¶", "\n"))), "\n", " ¶ ")
				lines[i] = strings.TrimRight(input+" => "+got, " ")
				if os.Getenv("UPDATE_SCRIPTS") == "" {
					Equal(t, file+": "+input, got, want)
				}
			}
		}
		if os.Getenv("UPDATE_SCRIPTS") != "" {
			Write(t, file, strings.Join(lines, "\n"))
		}
	}
}

// TableInputs returns the inputs of the Table in a file.
func TableInputs(t testing.TB, file string) []string {
	var inputs []string
	for line := range strings.Lines(string(Read(t, file))) {
		if input, _, isCase := strings.Cut(line, " =>"); isCase {
			inputs = append(inputs, strings.ReplaceAll(input, "¶", "\n"))
		}
	}
	return inputs
}
