package service

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/lint"
)

const (
	bf      = "http://id.loc.gov/ontologies/bibframe/"
	faulty  = `<urn:a> a <` + bf + `Work> ; <` + bf + `originDate> "198u" .`
	profile = "shapeID,resourceURI,propertyID,propertyLabel,mandatory,valueShape\n" +
		"demo:Work,bf:Work,bf:title,Title of the work,true,demo:Title\ndemo:Title,bf:Title,bf:mainTitle,Main title,true,\n"
)

func newTestService(t *testing.T, settings Settings, options lint.Options) *service {
	options.Base = Base
	options.Jobs = 1
	checker, err := project.NewChecker(project.Flags{Options: options, NoConfig: true}, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	settings.MaxBody = cmp.Or(settings.MaxBody, 2000)
	settings.Timeout = cmp.Or(settings.Timeout, time.Minute)
	settings.Jobs = 1
	settings.Log = cmp.Or(settings.Log, slog.New(slog.DiscardHandler))
	return newService(checker, settings, true)
}

func withProfile() lint.Options {
	return lint.Options{Shapes: []string{"p.csv"}, Contexts: map[string]string{"https://library.example/context": "c.json"},
		Texts: map[string][]byte{"p.csv": []byte(profile), "c.json": []byte(`{"@context": {"@vocab": "` + bf + `"}}`)}}
}

// requestOf reads "METHOD PATH | Header: value | … | body". A body may start with "gzip N×" or "N×".
func requestOf(line string) *http.Request {
	parts := strings.Split(strings.NewReplacer("FAULTY", faulty, "BF:", bf).Replace(line), " | ")
	method, path, _ := strings.Cut(parts[0], " ")
	var body string
	if method == http.MethodPost {
		body = strings.TrimPrefix(parts[len(parts)-1], "-")
		parts = parts[:len(parts)-1]
	}
	r := httptest.NewRequest(method, "http://127.0.0.1:8080"+path, bytes.NewReader(bodyOf(body)))
	for _, header := range parts[1:] {
		name, value, _ := strings.Cut(header, ": ")
		r.Header.Set(name, value)
	}
	r.Host = cmp.Or(r.Header.Get("Host"), r.Host)
	if r.Header.Get("Transfer-Encoding") != "" {
		r.ContentLength = -1
	}
	return r
}

func bodyOf(text string) []byte {
	if rest, isPacked := strings.CutPrefix(text, "gzip "); isPacked {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = io.Copy(w, bytes.NewReader(bodyOf(rest)))
		_ = w.Close()
		return packed.Bytes()
	}
	if count, rest, isRepeated := strings.Cut(text, "×"); isRepeated {
		times, _ := strconv.Atoi(count)
		return bytes.Repeat([]byte(rest), times)
	}
	return []byte(text)
}

func ask(s *service, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	return w
}
