package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/testenv"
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
