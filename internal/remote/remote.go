// Package remote resolves the URLs that contexts, imports and schemas refer to. It uses the
// network only when told to.
package remote

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/biblint/biblint/internal/atomicfile"
	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/walk"
)

// The limits on fetching. docs/input.md states them.
const (
	maxSize      = 8 << 20
	maxRedirects = 5
	freshFor     = 24 * time.Hour
)

// Loader is safe for concurrent use.
type Loader struct {
	// Copies maps URLs to local files.
	Copies      map[string]string
	AllowRemote bool
	Timeout     time.Duration // 0 means 10 seconds

	// Warn, if set, is told when an old copy has to serve.
	Warn func(message string)

	loaded sync.Map // URL to func() ([]byte, error)
}

// ErrOffline is the cause when a URL has no local copy and the network is not allowed.
var ErrOffline = errors.New("it has no local copy, and biblint stays off the network")

// Copy returns the local file that is mapped to a URL, or "".
func (l *Loader) Copy(url string) string {
	return cmp.Or(l.Copies[url], l.Copies[strings.TrimRight(url, "/#")], l.Copies[url+"/"], l.Copies[url+"#"])
}

// LoadJSON is Load for a context or a schema.
func (l *Loader) LoadJSON(url string, root func() string) ([]byte, error) {
	return l.Load(url, root, func(text []byte) error {
		value, problem := jsontree.ParseStrictly(text)
		switch {
		case problem != nil:
			return fmt.Errorf("the server sent no valid JSON: %s", problem.Message)
		case value.Kind != jsontree.Object:
			return errors.New("the server sent no JSON object")
		}
		return nil
	})
}

// Load returns the text at a URL. A file: URL must lie inside the directory that root returns. A
// fetched text is used, and replaces the cached one, only if accept, where it is set, has no objection.
func (l *Loader) Load(url string, root func() string, accept func([]byte) error) ([]byte, error) {
	if path, isFile := iri.ToPath(url); isFile && l.Copy(url) == "" {
		if root != nil && !isInside(root(), path) {
			return nil, errors.New("it is missing, or lies outside the project")
		}
		return readFile(path)
	}
	entry, _ := l.loaded.LoadOrStore(url, sync.OnceValues(func() ([]byte, error) { return l.load(url, accept) }))
	once, _ := entry.(func() ([]byte, error))
	return once()
}

func isInside(root, path string) bool {
	root, rootErr := filepath.EvalSymlinks(root)
	path, pathErr := filepath.EvalSymlinks(path)
	_, inside := walk.Inside(root, path)
	return rootErr == nil && pathErr == nil && inside
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() || info.Size() > maxSize {
		return nil, errors.New("it is not a regular file of at most 8 MiB")
	}
	raw, err := os.ReadFile(path)
	return charset.Decode(raw).Bytes, err
}

func (l *Loader) load(url string, accept func([]byte) error) ([]byte, error) {
	if path := l.Copy(url); path != "" {
		return readFile(path)
	}
	if !strings.HasPrefix(url, "http://") && !strings.HasPrefix(url, "https://") {
		return nil, errors.New("only http and https URLs can be fetched")
	}
	path := cachePath(url)
	info, missing := os.Stat(path)
	if missing == nil && (!l.AllowRemote || time.Since(info.ModTime()) < freshFor) {
		return readFile(path)
	}
	if !l.AllowRemote {
		return nil, ErrOffline
	}
	text, err := l.fetch(url, true)
	if err == nil && accept != nil {
		err = accept(text)
	}
	if err != nil && missing == nil {
		if l.Warn != nil {
			l.Warn(fmt.Sprintf("warning: <%s> could not be fetched, so the copy of %s is used: %v", url, info.ModTime().Format(time.DateOnly), err))
		}
		return readFile(path)
	}
	if err == nil && path != "" && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = atomicfile.Write(path, text) // without a cache, later runs only fetch again
	}
	return text, err
}

func cachePath(url string) string {
	dir := os.Getenv("BIBLINT_CACHE_DIR")
	if dir == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return ""
		}
		dir = filepath.Join(user, "biblint")
	}
	sum := sha256.Sum256([]byte(url))
	return filepath.Join(dir, hex.EncodeToString(sum[:]))
}

func (l *Loader) fetch(url string, mayFollowLink bool) ([]byte, error) {
	client := http.Client{Timeout: cmp.Or(l.Timeout, 10*time.Second), CheckRedirect: func(_ *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("it redirects more than %d times", maxRedirects)
		}
		return nil
	}}
	request, err := http.NewRequest(http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept", "application/ld+json, application/json;q=0.9, text/turtle;q=0.8, */*;q=0.1")
	request.Header.Set("User-Agent", "biblint")
	response, err := client.Do(request)
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	}
	defer func() { _ = response.Body.Close() }() // only read from
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	isPage := strings.HasPrefix(response.Header.Get("Content-Type"), "text/html")
	for link := range strings.SplitSeq(strings.Join(response.Header.Values("Link"), ","), ",") {
		if target, parameters, _ := strings.Cut(link, ";"); isPage && mayFollowLink && strings.Contains(parameters, "alternate") && strings.Contains(parameters, "ld+json") {
			return l.fetch(iri.Resolve(response.Request.URL.String(), strings.Trim(target, " <>")), false)
		}
	}
	raw, err := io.ReadAll(io.LimitReader(response.Body, maxSize+1))
	switch text := charset.Decode(raw).Bytes; {
	case len(raw) > maxSize:
		return nil, errors.New("it is larger than the limit of 8 MiB")
	case isPage && strings.HasPrefix(strings.TrimSpace(string(text)), "<"):
		return nil, errors.New("the server sent a web page")
	default:
		return text, err
	}
}
