package conformance

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/tests/w3creport"
)

// withoutNodeTypes copies a table without the column that the group's own converter ignores.
func withoutNodeTypes(t *testing.T, path string) string {
	var table strings.Builder
	column := -1
	for line := range strings.Lines(string(testenv.Read(t, path))) {
		cells := strings.Split(line, "\t")
		if column < 0 {
			column = slices.Index(cells, "valueNodeType")
		}
		if column < len(cells) {
			cells = slices.Delete(cells, column, column+1)
		}
		table.WriteString(strings.Join(cells, "\t"))
	}
	return testenv.Write(t, filepath.Join(t.TempDir(), filepath.Base(path)), table.String())
}

func TestInteroperabilityGroupProfiles(t *testing.T) {
	profiles, records := testenv.Data(t, "profiles", "big"), testenv.Data(t, "records")
	rows := strings.Split(strings.TrimSpace(string(testenv.Read(t, filepath.Join(profiles, "expected.tsv")))), "\n")[1:]
	if len(rows) != 1056 {
		t.Errorf("expected.tsv has %d rows", len(rows))
	}
	tables := map[string]string{}
	for _, row := range rows {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		if tables[cells[0]] == "" {
			tables[cells[0]] = withoutNodeTypes(t, filepath.Join(profiles, cells[0]))
		}
		report, stderr, code := biblint("validate", "--shapes", tables[cells[0]], filepath.Join(records, cells[1]))
		got := fmt.Sprint(strings.Count(report, "resultSeverity sh:Violation"), strings.Count(report, "resultSeverity sh:Warning"))
		if want := cells[2] + " " + cells[3]; got != want || code > 1 {
			t.Errorf("%s on %s: got %s, want %s\n%s", cells[0], cells[1], got, want, stderr)
		}
	}
}

func TestPublishedTablesLoad(t *testing.T) {
	for table, slip := range map[string]string{
		"Monograph_Work_Text.tsv":           "",
		"Monograph_AdminMetadata.tsv":       "",
		"Monograph_Instance_Print.tsv":      "is not defined",
		"Monograph_Instance_Electronic.tsv": "is not defined",
		"Serial_AdminMetadata.tsv":          "",
		"Serial_Work_Text.tsv":              "",
		"Serial_Instance_Print.tsv":         "did you mean bf:pubFrequency?",
		"Serial_Instance_Electronic.tsv":    "did you mean bf:pubFrequency?",
	} {
		if _, stderr, code := biblint("shapes", testenv.Data(t, "profiles", "big", table)); code != 0 || !strings.Contains(stderr, slip) {
			t.Errorf("%s: exit %d, want a warning with %q\n%s", table, code, slip, stderr)
		}
	}
}

func TestJenaAgreesOnPrintedSHACL(t *testing.T) {
	jena := testenv.Data(t, "bench", "jena")
	testenv.Program(t, "java")
	if found, _ := filepath.Glob("/usr/share/java/jena-shacl.jar"); found == nil {
		testenv.Skip(t, "Apache Jena is not installed")
	}
	var quads strings.Builder
	for _, folder := range []string{"loc/monograph", "loc/serial", "oclc/serials"} {
		text, stderr, code := biblint("triples", testenv.Data(t, "records", folder))
		if code != 0 {
			t.Fatal(stderr)
		}
		// One label for each folder's blank nodes, and no IRI that Jena refuses.
		text = strings.ReplaceAll(strings.ReplaceAll(text, "_:b", "_:"+filepath.Base(folder)), `\u0020`, "%20")
		quads.WriteString(text)
	}
	data := testenv.Write(t, filepath.Join(t.TempDir(), "data.nt"), quads.String())
	tables, _ := filepath.Glob(filepath.Join(testenv.Data(t, "profiles", "big"), "*_*_*.tsv"))
	for _, table := range append(tables, testenv.Data(t, "profiles", "big", "Serial_AdminMetadata.tsv")) {
		printed, _, _ := biblint("shapes", table)
		theirs, err := exec.Command(jena, testenv.Write(t, filepath.Join(t.TempDir(), "shapes.ttl"), printed), data).Output()
		if err != nil {
			t.Fatalf("%s: %v", table, err)
		}
		ours, _, _ := biblint("validate", "--shapes", table, data)
		if got, want := resultLines(t, ours), resultLines(t, string(theirs)); !slices.Equal(got, want) {
			t.Errorf("%s: biblint has %d results and Jena %d, or they differ", table, len(got), len(want))
		}
		t.Logf("%s: %d results", filepath.Base(table), len(resultLines(t, ours)))
	}
}

func resultLines(t *testing.T, report string) []string {
	lines, err := w3creport.Results([]byte(report))
	if err != nil {
		t.Fatal(err)
	}
	return lines
}
