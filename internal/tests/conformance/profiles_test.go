package conformance

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// These have a misspelt parameter, which the engine that made the expected counts ignores.
var profilesWithSlips = []string{"amsterdam-rico", "soso"}

func TestPublishedProfiles(t *testing.T) {
	folder := testenv.Data(t, "field", "profiles")
	rows := strings.Split(strings.TrimSpace(string(testenv.Read(t, filepath.Join(folder, "expected.tsv")))), "\n")[1:]
	for _, row := range rows {
		cells := strings.Fields(row)
		args := []string{"validate", "--shapes", filepath.Join(folder, cells[0], "shapes"), filepath.Join(folder, cells[0], "data", cells[1])}
		if slices.Contains(profilesWithSlips, cells[0]) {
			args = append(args, "--lenient")
		}
		stdout, stderr, code := biblint(args...)
		if got := strconv.Itoa(strings.Count(stdout, "a sh:ValidationResult")); got != cells[2] || code > 1 {
			t.Errorf("%s: got %s, exit %d\n%.300s", row, got, code, stderr)
		}
	}
	if len(rows) != 130 {
		t.Errorf("there are %d rows", len(rows))
	}
}

func TestProfilesWithoutExpectedCountsRun(t *testing.T) {
	for name, lenient := range map[string]string{"nde-register": "--lenient", "geosparql": "--lenient=false"} {
		folder := testenv.Data(t, "field", "profiles", name)
		stdout, stderr, code := biblint("--profile", "none", lenient, "--shapes", filepath.Join(folder, "shapes"), filepath.Join(folder, "data"))
		if code > 1 || strings.Contains(stderr, "in this query") || strings.Contains(stderr, "none of your shapes") {
			t.Errorf("%s: exit %d\n%.300s\n%s", name, code, stdout, stderr)
		}
	}
}

// A file of the suite is either plain RDF 1.1, or is refused by the name of the version.
func TestRDF12IsNeverMisread(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "suites", "rdf-1.2"), "*", "*", "*"))
	marks := regexp.MustCompile(`(?m)^[^#]*(<<|\{\||--(ltr|rtl)|parseType="Triple"|rdf:annotation|its:dir)`)
	refused := 0
	for _, file := range files {
		if strings.Contains(file, "manifest") || strings.Contains(file, "-bad") || !marks.Match(testenv.Read(t, file)) {
			continue
		}
		refused++
		if _, stderr, code := biblint("triples", file); code != 1 || !strings.Contains(stderr, "is RDF 1.2") {
			t.Errorf("%s: exit %d\n%.200s", file, code, stderr)
		}
	}
	if refused < 100 {
		t.Errorf("only %d files were tried", refused)
	}
}
