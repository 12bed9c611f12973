package remote

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func serve(t *testing.T) (*httptest.Server, *atomic.Int32) {
	t.Setenv("BIBLINT_CACHE_DIR", t.TempDir())
	requests := &atomic.Int32{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		switch r.URL.Path {
		case "/context":
			_, _ = fmt.Fprint(w, `{"@context": {}}`)
		case "/cut-off":
			_, _ = fmt.Fprint(w, `{"@context": `)
		case "/moved":
			http.Redirect(w, r, "/context", http.StatusFound)
		case "/loop":
			http.Redirect(w, r, "/loop", http.StatusFound)
		case "/to-file":
			http.Redirect(w, r, "file:///nowhere.jsonld", http.StatusFound)
		case "/turtle":
			w.Header().Set("Content-Type", "text/turtle")
			w.Header().Set("Link", `</a,b>; rel="next", </context>; rel="alternate"; type="application/ld+json"`)
		case "/linked":
			w.Header().Set("Link", `</context>; rel="alternate"; type="application/ld+json"`)
			fallthrough
		case "/page":
			_, _ = fmt.Fprint(w, "<html></html>")
		case "/large":
			_, _ = w.Write(make([]byte, maxSize+1))
		case "/slow":
			<-r.Context().Done()
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(server.Close)
	return server, requests
}

func TestOnlyAllowRemoteFetchesAndLaterRunsUseTheCache(t *testing.T) {
	server, requests := serve(t)
	url := server.URL + "/context"
	if _, err := (&Loader{}).Load(url, nil, nil); !errors.Is(err, ErrOffline) || requests.Load() != 0 {
		t.Fatalf("offline: %v after %d requests", err, requests.Load())
	}
	online := &Loader{AllowRemote: true}
	for _, l := range []*Loader{online, online, {}} {
		if text, err := l.Load(url, nil, nil); err != nil || string(text) != `{"@context": {}}` || requests.Load() != 1 {
			t.Fatalf("got %s, %v after %d requests", text, err, requests.Load())
		}
	}
}

func TestLimits(t *testing.T) {
	server, _ := serve(t)
	for path, want := range map[string]string{
		"/moved": "@context", "/linked": "@context", "/turtle": "@context", "/loop": "redirects more than 5 times", "/to-file": "unsupported protocol",
		"/page": "web page", "/large": "limit of 8 MiB", "/slow": "Timeout", "/absent": "404",
	} {
		l := &Loader{AllowRemote: true}
		if path == "/slow" {
			l.Timeout = 50 * time.Millisecond
		}
		if text, err := l.LoadJSON(server.URL+path, nil); !strings.Contains(fmt.Sprint(string(text), err), want) {
			t.Errorf("%s: got %s, %v; want %s", path, text, err, want)
		}
	}
}

func TestABrokenAnswerDoesNotReplaceTheCachedCopy(t *testing.T) {
	server, _ := serve(t)
	url := server.URL + "/cut-off"
	const good = `{"@context": {}}`
	testenv.Write(t, cachePath(url), good)
	if err := os.Chtimes(cachePath(url), time.Time{}, time.Now().Add(-2*freshFor)); err != nil {
		t.Fatal(err)
	}
	warning := ""
	text, err := (&Loader{AllowRemote: true, Warn: func(message string) { warning = message }}).LoadJSON(url, nil)
	if err != nil || string(text) != good || !strings.Contains(warning, "no valid JSON") {
		t.Errorf("got %s, %v and the warning %q", text, err, warning)
	}
	testenv.Equal(t, "cache", string(testenv.Read(t, cachePath(url))), good)
}

func TestTheLocationIsThatAfterRedirectsAlsoFromTheCache(t *testing.T) {
	server, _ := serve(t)
	for _, l := range []*Loader{{AllowRemote: true}, {}} {
		if _, err := l.LoadJSON(server.URL+"/moved", nil); err != nil || l.Location(server.URL+"/moved") != server.URL+"/context" {
			t.Errorf("got %s, %v", l.Location(server.URL+"/moved"), err)
		}
	}
}
