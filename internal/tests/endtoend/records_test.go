package endtoend

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/report"
)

func countByRule(found []report.Finding) map[string]int {
	counts := map[string]int{}
	for _, f := range found {
		counts[f.Rule+" "+string(f.Severity)]++
	}
	return counts
}

// These findings were read rule by rule, and are true (model-labelled).
func TestRealRecords(t *testing.T) {
	found, summary := findings(t, testenv.Data(t, "records"), ".")
	want := map[string]int{"invalid-edtf error": 119, "invalid-literal error": 5, "term-typo error": 996,
		"missing-agent warning": 4, "non-edtf-date warning": 872, "non-edtf-date info": 13,
		"authority-iri warning": 5, "deprecated-term warning": 3, "empty-value warning": 5, "invalid-identifier warning": 8}
	if got := countByRule(found); !maps.Equal(got, want) || summary.Files != 481 {
		t.Errorf("got %v in %d files", got, summary.Files)
	}
}

func TestRecordsGiveTheSameFindingsAsTheirTriples(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "records", "loc"), "*", "*.rdf"))
	if len(files) != 40 {
		t.Errorf("found %d records", len(files))
	}
	essence := func(file string) string {
		found, _ := findings(t, "", "--profile", "bibliotek-o", file)
		var lines []string
		for _, f := range found {
			lines = append(lines, fmt.Sprintln(f.Rule, f.Severity, f.Focus, f.Path, f.Value))
		}
		// N-Triples writes a repeated triple once.
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(lines))), "")
	}
	for _, file := range files {
		triples, _ := run(t, "", 0, binary(t), "triples", file)
		testenv.Equal(t, file, essence(testenv.Write(t, filepath.Join(t.TempDir(), "a.nt"), triples)), essence(file))
	}
}

func TestFixingRealRecords(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testenv.Data(t, "records"))); err != nil {
		t.Fatal(err)
	}
	before, _ := findings(t, dir)
	oldTriples, _ := run(t, dir, 0, binary(t), "triples", ".")
	after, _ := findings(t, dir, "--fix")
	was, is := countByRule(before)["invalid-edtf error"], countByRule(after)["invalid-edtf error"]
	t.Logf("invalid-edtf: %d before, %d after", was, is)
	if is*10 > was {
		t.Error("less than 90% were fixed")
	}
	if diff, _ := run(t, dir, 1, binary(t), "--diff"); diff != "" {
		t.Errorf("a second run changes more:\n%.2000s", diff)
	}

	fixes := map[string]string{}
	for _, f := range before {
		if f.Rule == "authority-iri" && f.Fix != nil && f.Fix.Safe {
			oldTriples = strings.ReplaceAll(oldTriples, f.Value, f.Suggestion)
		} else if f.Fix != nil && f.Fix.Safe {
			fixes[`<`+f.Path+`> "`+f.Value+`"`] = `<` + f.Path + `> "` + f.Suggestion + `"`
		}
	}
	newTriples, _ := run(t, dir, 0, binary(t), "triples", ".")
	want, got := map[string]bool{}, map[string]bool{}
	// Blank nodes are numbered among all terms, so their labels shift.
	withoutLabels := func(line string) string {
		return strings.Join(slices.DeleteFunc(strings.Split(line, " "), func(term string) bool { return strings.HasPrefix(term, "_:") }), " ")
	}
	for line := range strings.Lines(oldTriples) {
		if _, rest, _ := strings.Cut(line, " "); strings.Contains(rest, `"`) {
			value := rest[:strings.LastIndexByte(rest, '"')+1]
			if fixed, found := fixes[value]; found {
				line = strings.Replace(line, value, fixed, 1)
			}
		}
		want[withoutLabels(line)] = true
	}
	for line := range strings.Lines(newTriples) {
		got[withoutLabels(line)] = true
	}
	if !maps.Equal(got, want) {
		t.Error("triples changed that no fix was about")
	}
}

func TestRealShapeFiles(t *testing.T) {
	dir := testenv.Data(t, "profiles", "arm")
	run(t, dir, 0, binary(t), "shapes", "arm_activity_property_shapes.ttl")
	for file, reason := range map[string]string{
		"raremat_monograph_title.ttl": ":50:1: error: this property shape has no sh:path",
		"artframe_art_form.ttl":       `:984:28: error: a ";" is missing`,
		"raremat_monograph_form.ttl":  `:2266:82: error: expected a value or ")"`,
	} {
		if _, stderr := run(t, dir, 2, binary(t), "shapes", file); !strings.Contains(stderr, file+reason) {
			t.Errorf("%s: %s", file, stderr)
		}
	}
}

func TestTheTextOfRealRecordsIsShortAndHasEveryCause(t *testing.T) {
	dir := testenv.Data(t, "records")
	found, _ := findings(t, dir)
	text, _ := run(t, dir, 1, binary(t))
	isShown := map[string]bool{}
	for _, f := range found {
		isShown[f.Cause] = isShown[f.Cause] || strings.Contains(text, fmt.Sprintf("--> %s:%d:%d\n", f.File, f.Line, f.Column))
	}
	if lines := strings.Count(text, "\n"); lines > 600 || slices.Contains(slices.Collect(maps.Values(isShown)), false) {
		t.Errorf("%d lines show %v", lines, isShown)
	}
}
