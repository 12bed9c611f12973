package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/rdf/turtle"
)

const jsonldBase = "https://w3c.github.io/json-ld-api/tests/"

type toRDFTest struct {
	ID              string `json:"@id"`
	Input, Expect   string
	ExpectErrorCode string
	Option          struct {
		Base, ProcessingMode, ExpandContext string
		ProduceGeneralizedRdf               bool
	}
}

type suiteLoader struct {
	folder string
	loads  int
}

func (l *suiteLoader) load(url string) ([]byte, error) {
	return os.ReadFile(filepath.Join(l.folder, strings.TrimPrefix(url, jsonldBase)))
}

func (l *suiteLoader) LoadDocument(url string) (*ld.RemoteDocument, error) {
	l.loads++
	if l.loads > 100 {
		return nil, errors.New("endless inclusion")
	}
	text, err := l.load(url)
	document := &ld.RemoteDocument{DocumentURL: url}
	return document, errors.Join(err, json.Unmarshal(text, &document.Document))
}

// goldToRDF is what json-gold alone makes of a test.
func goldToRDF(folder string, test toRDFTest, options jsonld.Options) (quads string, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			quads, err = "panic", nil
		}
	}()
	settings := ld.NewJsonLdOptions(options.Base)
	settings.DocumentLoader, settings.Format = &suiteLoader{folder: folder}, "application/n-quads"
	settings.ProduceGeneralizedRdf = options.Generalized
	if options.Version10 {
		settings.ProcessingMode = ld.JsonLd_1_0
	}
	if options.ExpandContext != "" {
		settings.ExpandContext = options.ExpandContext
	}
	result, err := ld.NewJsonLdProcessor().ToRDF(jsonldBase+test.Input, settings)
	return fmt.Sprint(result), err
}

// The tests that biblint fails are those that docs/input.md lists, and json-gold fails them too.
func TestJSONLDToRDF(t *testing.T) {
	folder := testenv.Data(t, "suites", "json-ld")
	var manifest struct{ Sequence []toRDFTest }
	if err := json.Unmarshal(testenv.Read(t, filepath.Join(folder, "toRdf-manifest.jsonld")), &manifest); err != nil {
		t.Fatal(err)
	}
	documented, _ := os.ReadFile("../../../docs/input.md")
	passed, passedByGold := 0, 0
	for _, test := range manifest.Sequence {
		options := jsonld.Options{Load: (&suiteLoader{folder: folder}).load,
			Version10: test.Option.ProcessingMode == "json-ld-1.0", Generalized: test.Option.ProduceGeneralizedRdf}
		options.Base = test.Option.Base
		if options.Base == "" {
			options.Base = jsonldBase + test.Input
		}
		if test.Option.ExpandContext != "" {
			options.ExpandContext = jsonldBase + test.Option.ExpandContext
		}
		judge := func(g *rdf.Graph, failure string) (string, bool) {
			if test.ExpectErrorCode != "" || failure != "" || test.Expect == "" {
				return fmt.Sprintf("error %q, want %q", failure, test.ExpectErrorCode), (failure != "") == (test.ExpectErrorCode != "")
			}
			return sameDataset(t, g, testenv.Read(t, filepath.Join(folder, test.Expect)))
		}
		doc := jsonld.NewReader(options).Read(testenv.Read(t, filepath.Join(folder, test.Input)))
		difference, ours := judge(doc.Graph, firstError(doc))

		quads, err := goldToRDF(folder, test, options)
		_, gold := judge(turtle.Read([]byte(quads), turtle.NQuads, rdf.Options{}).Graph, strings.TrimPrefix(fmt.Sprint(err), "<nil>"))
		if gold {
			passedByGold++
		}
		listed := strings.Contains(string(documented), "`"+test.ID[1:]+"`")
		switch {
		case ours && listed:
			t.Errorf("%s passes, but docs/input.md lists it", test.ID)
		case ours:
			passed++
		case gold || !listed:
			t.Errorf("%s fails (json-gold passes: %v): %s", test.ID, gold, difference)
		}
	}
	t.Logf("of %d tests biblint passes %d and json-gold %d", len(manifest.Sequence), passed, passedByGold)
}
