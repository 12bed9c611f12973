package main

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func TestGeneratedPagesAreCurrent(t *testing.T) {
	t.Chdir("../../..")
	for path, generate := range pages {
		if want, err := generate(); err != nil || want != string(testenv.Read(t, path)) {
			t.Errorf("%s is stale; run make docs (%v)", path, err)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	t.Chdir("../../..")
	files, _ := filepath.Glob("docs/*.md")
	for _, file := range append(files, "README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[#)]`).FindAllStringSubmatch(string(testenv.Read(t, file)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(file), link[1])); err != nil {
				t.Errorf("%s: %v", file, err)
			}
		}
	}
}

func TestEveryComponentIsDocumented(t *testing.T) {
	reference := string(testenv.Read(t, "../../../docs/components.md"))
	terms := checks.Extension().Terms
	for _, component := range checks.Extension().Components {
		terms = append(terms, component.Parameter)
	}
	for _, term := range terms {
		if !strings.Contains(reference, "lint:"+ns.Local(term)) {
			t.Errorf("docs/components.md lacks %s", term)
		}
	}
}

// The last table of the page gives a verdict, its properties, and the rule that enforces it.
func TestModelPageNamesTheRuleForEachProperty(t *testing.T) {
	linter, err := lint.New(lint.Options{Profile: lint.BibliotekO})
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(testenv.Read(t, "../../../docs/model.md")), "| the table's verdict")
	count := 0
	for _, row := range regexp.MustCompile("(?m)^\\| .* \\| (.*) \\| `?([a-z-]+)`? \\|$").FindAllStringSubmatch(table, -1) {
		for property := range strings.SplitSeq(row[1], ", ") {
			text := `<urn:a> <http://id.loc.gov/ontologies/bibframe/` + property + `> "1850" .`
			result, err := linter.Check(t.Context(), lint.Source{Name: "a.nt", Text: []byte(text)})
			advice := []string{}
			for _, f := range result.Findings {
				if strings.HasPrefix(f.Rule, "prefer-") {
					advice = append(advice, f.Rule)
				}
			}
			if got := cmp.Or(strings.Join(advice, " "), "nothing"); got != row[2] || err != nil {
				t.Errorf("bf:%s gives %s, want %s (%v)", property, got, row[2], err)
			}
			count++
		}
	}
	if count != 70 {
		t.Errorf("the table has %d properties, want 70", count)
	}
}
