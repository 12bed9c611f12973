package conformance

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/rdf/turtle"
)

// The suites hold every corner of each syntax, sound and faulty.
func TestSuitesReadTheSameInParts(t *testing.T) {
	dialects := map[string]turtle.Dialect{".ttl": turtle.Turtle, ".trig": turtle.TriG, ".nt": turtle.NTriples, ".nq": turtle.NQuads}
	count := 0
	err := filepath.WalkDir(testenv.Data(t, "suites"), func(path string, entry fs.DirEntry, err error) error {
		dialect, isTurtle := dialects[filepath.Ext(path)]
		if err != nil || !isTurtle && !strings.HasSuffix(path, "-in.jsonld") || strings.HasPrefix(entry.Name(), "manifest") {
			return err
		}
		text := string(testenv.Read(t, path))
		if len(text) > 4000 {
			return nil
		}
		count++
		testenv.SameInParts(t, path, func(jobs int) *rdf.Document {
			options := rdf.Options{Base: "http://x.example/a", Jobs: jobs}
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
