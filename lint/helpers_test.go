package lint_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

// prefixes declares the usual prefixes without starting a new line. bibo is left for examples to lack.
var prefixes = func() string {
	text := "@prefix : <https://library.example/id/> . "
	usual := vocab.Builtin().Usual
	for _, namespace := range slices.Sorted(maps.Keys(usual.Prefixes)) {
		if prefix := usual.Prefixes[namespace]; prefix != "bibo" {
			text += fmt.Sprintf("@prefix %s: <%s> . ", prefix, namespace)
		}
	}
	return text
}()

type failer interface{ Fatal(...any) }

func newLinter(t failer, options lint.Options) *lint.Linter {
	l, err := lint.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func source(name, text string) lint.Source { return lint.Source{Name: name, Text: []byte(text)} }

func check(t testing.TB, l *lint.Linter, sources ...lint.Source) []report.Finding {
	t.Helper()
	result, err := l.Check(t.Context(), sources...)
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func rulesOf(findings []report.Finding) string {
	var rules []string
	for _, f := range findings {
		rules = append(rules, f.Rule)
	}
	return strings.Join(rules, " ")
}
