package lint_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func TestRedirectedContextsAndImportsInRDFXML(t *testing.T) {
	t.Setenv("BIBLINT_CACHE_DIR", t.TempDir())
	documents := map[string]string{
		"/v2/main": `{"@context": ["part"]}`,
		"/v2/part": `{"@context": {"date": "http://id.loc.gov/ontologies/bibframe/date"}}`,
		"/shapes": `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:sh="http://www.w3.org/ns/shacl#">
			<sh:NodeShape rdf:ID="imported"><sh:targetNode rdf:resource="urn:a"/><sh:class rdf:resource="urn:C"/></sh:NodeShape></rdf:RDF>`,
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/latest":
			http.Redirect(w, r, "/v2/main", http.StatusFound)
		case r.URL.Path == "/shapes" && !strings.Contains(r.Header.Get("Accept"), "application/rdf+xml"):
			w.WriteHeader(http.StatusNotAcceptable)
		default:
			_, _ = fmt.Fprint(w, documents[r.URL.Path])
		}
	}))
	defer server.Close()
	options := withShapes(t, "<> owl:imports <"+server.URL+"/shapes> .")
	options.Profile, options.AllowRemote = lint.Recommended, true
	data := source("a.jsonld", `{"@context": "`+server.URL+`/latest", "@id": "urn:a", "date": "19uu"}`)
	testenv.Equal(t, "rules", rulesOf(check(t, newLinter(t, options), data)), "imported non-edtf-date")
}
