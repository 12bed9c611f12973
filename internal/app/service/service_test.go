package service

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xeipuuv/gojsonschema"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func servicesByHeading(t *testing.T) map[string]*service {
	return map[string]*service{
		"with a profile": newTestService(t, Settings{Origins: []string{"https://marva.example"}}, withProfile()),
		"with a token":   newTestService(t, Settings{Token: "s3cret", Origins: []string{"https://marva.example"}}, lint.Options{}),
		"behind a proxy": newTestService(t, Settings{BehindProxy: true, FailOn: "warning"}, lint.Options{}),
	}
}

func summary(w *httptest.ResponseRecorder) string {
	said := []string{strconv.Itoa(w.Code), w.Header().Get("Content-Type")}
	for _, name := range []string{verdictHeader, fixedHeader, "Allow", "Access-Control-Allow-Origin", "Access-Control-Allow-Headers", "WWW-Authenticate"} {
		if value := w.Header().Get(name); value != "" {
			said = append(said, name+": "+value)
		}
	}
	var p problem
	if json.Unmarshal(w.Body.Bytes(), &p) == nil && p.Detail != "" {
		return strings.Join(append(said, p.Detail), "; ")
	}
	return fmt.Sprintf("%s; %.330s", strings.Join(said, "; "), strings.Join(strings.Fields(w.Body.String()), " "))
}

func TestRequests(t *testing.T) {
	services := servicesByHeading(t)
	testenv.Table(t, "testdata/requests.txt", func(heading, line string) string {
		r := requestOf(line)
		w := ask(services[heading], r)
		if route := services[heading].routeOf(r.URL.Path); route != "" && r.Method == services[heading].routes[route].method {
			holdToOpenAPI(t, route, strings.ToLower(r.Method), w)
		}
		if strings.HasPrefix(w.Header().Get("Content-Type"), "text/html") || r.URL.Path == "/rules" || r.URL.Path == "/openapi.json" {
			w.Body.Reset()
		}
		return summary(w)
	})
}

type described struct {
	Ref     string `json:"$ref"`
	Content map[string]struct{ Schema map[string]any }
}

// holdToOpenAPI also fails for a field that the description lacks.
func holdToOpenAPI(t *testing.T, route, method string, w *httptest.ResponseRecorder) {
	closed := bytes.ReplaceAll(openAPI, []byte(`"properties":`), []byte(`"additionalProperties": false, "properties":`))
	var api struct {
		Paths      map[string]map[string]struct{ Responses map[string]described }
		Components struct {
			Responses map[string]described
			Schemas   map[string]any
		}
	}
	if err := json.Unmarshal(closed, &api); err != nil {
		t.Fatal(err)
	}
	answer := api.Paths[route][method].Responses[strconv.Itoa(w.Code)]
	if answer.Content == nil {
		answer = api.Components.Responses["Problem"]
	}
	mediaType, _, _ := strings.Cut(w.Header().Get("Content-Type"), ";")
	schema := answer.Content[mediaType].Schema
	switch {
	case schema == nil && answer.Content["*/*"].Schema == nil:
		t.Errorf("%s has no answer %d of the type %s", route, w.Code, mediaType)
	case strings.HasSuffix(mediaType, "json") && schema != nil && route != "/openapi.json":
		schema["components"] = map[string]any{"schemas": api.Components.Schemas}
		result, err := gojsonschema.Validate(gojsonschema.NewGoLoader(schema), gojsonschema.NewBytesLoader(w.Body.Bytes()))
		if err != nil || !result.Valid() {
			t.Errorf("%s: %v %v in %.300s", route, err, result, w.Body)
		}
	}
}

func TestEveryRouteIsDescribed(t *testing.T) {
	var api struct{ Paths map[string]any }
	_ = json.Unmarshal(openAPI, &api)
	routes := newTestService(t, Settings{}, lint.Options{}).routes
	testenv.Equal(t, "paths", fmt.Sprint(slices.Sorted(maps.Keys(api.Paths))), fmt.Sprint(slices.Sorted(maps.Keys(routes))))
}

func TestNoFileIsReadForARequest(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	path := testenv.Write(t, filepath.Join(dir, "context.jsonld"), `{"@context": {"@vocab": "`+bf+`"}}`)
	var fetched atomic.Bool
	site := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { fetched.Store(true) }))
	defer site.Close()
	s := newTestService(t, Settings{}, lint.Options{AllowRemote: true, Root: dir})
	for _, context := range []string{`"file://` + filepath.ToSlash(path) + `"`, `"context.jsonld"`, `"` + site.URL + `"`, `{"@import": "` + site.URL + `"}`} {
		w := ask(s, requestOf(`POST /check?format=line | {"@context": `+context+`, "@type": "Work"}`))
		if !strings.Contains(w.Body.String(), "nothing else is read") || fetched.Load() {
			t.Errorf("%s: %s", context, w.Body)
		}
	}
}

func TestTheLogHoldsNothingOfARequest(t *testing.T) {
	var log bytes.Buffer
	s := newTestService(t, Settings{Token: "secret", Log: slog.New(slog.NewTextHandler(&log, nil))}, withProfile())
	ask(s, requestOf(`POST /marva/secret?secret | {"rdfxml": "<secret"}`))
	ask(s, requestOf(`POST /validate | Authorization: Bearer secret | secret`))
	ask(s, requestOf(`GET /secret`))
	if strings.Count(log.String(), "\n") != 3 || strings.Contains(log.String(), "secret") {
		t.Error(log.String())
	}
}
