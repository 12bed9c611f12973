package conformance

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/rdf/rdfxml"
	"github.com/biblint/biblint/rdf/turtle"
	"github.com/biblint/biblint/report"
)

// The suites hold every corner of each syntax, sound and faulty.
func TestSuitesReadTheSameInParts(t *testing.T) {
	dialects := map[string]turtle.Dialect{".ttl": turtle.Turtle, ".trig": turtle.TriG, ".nt": turtle.NTriples, ".nq": turtle.NQuads}
	count := 0
	err := filepath.WalkDir(testenv.Data(t, "suites"), func(path string, entry fs.DirEntry, err error) error {
		dialect, isTurtle := dialects[filepath.Ext(path)]
		isXML := filepath.Ext(path) == ".rdf"
		if err != nil || !isTurtle && !isXML && !strings.HasSuffix(path, "-in.jsonld") || strings.HasPrefix(entry.Name(), "manifest") {
			return err
		}
		text := string(testenv.Read(t, path))
		if len(text) > 4000 {
			return nil
		}
		count++
		testenv.SameInParts(t, path, func(jobs int) *rdf.Document {
			options := rdf.Options{Base: "http://x.example/a", Jobs: jobs}
			if isXML {
				return rdfxml.Read([]byte(text), options)
			}
			if isTurtle {
				return turtle.Read([]byte(text+"\n"+text), dialect, options)
			}
			return jsonld.NewReader(jsonld.Options{Options: options}).Read([]byte("[" + text + "," + text + "]"))
		})
		return nil
	})
	if err != nil || count < 1000 {
		t.Fatal(count, err)
	}
}

func TestNoFileOfTheSuitesPassesByRecordThatFailsWhole(t *testing.T) {
	fails := func(byRecord bool) func(path string) bool {
		linter, err := lint.New(lint.Options{Profile: lint.NoProfile, ByRecord: byRecord})
		if err != nil {
			t.Fatal(err)
		}
		return func(path string) bool {
			result, err := linter.Check(t.Context(), lint.Source{Name: path})
			return err != nil || slices.ContainsFunc(result.Findings, func(f report.Finding) bool { return f.Severity == report.Error })
		}
	}
	failsWhole, failsByRecord := fails(false), fails(true)
	failing := 0
	err := filepath.WalkDir(testenv.Data(t, "suites"), func(path string, _ fs.DirEntry, err error) error {
		if err == nil && slices.Contains([]string{".trig", ".nq", ".rdf"}, filepath.Ext(path)) && failsWhole(path) {
			failing++
			if !failsByRecord(path) {
				t.Error(path, "passes by record")
			}
		}
		return err
	})
	if err != nil || failing < 200 {
		t.Fatal(failing, err)
	}
}
