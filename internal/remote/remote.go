// Package remote resolves the URLs that contexts, imports and schemas refer to. It uses the
// network only when told to.
package remote

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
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
	Copies map[string]string
	// Texts stand for the files of their paths.
	Texts       map[string][]byte
	AllowRemote bool
	Timeout     time.Duration // 0 means 10 seconds

	// Warn, if set, is told when an old copy has to serve.
	Warn func(message string)

	// operator is set in a loader that gives only the copies of that one.
	operator *Loader

	loaded sync.Map // URL to func() ([]byte, error)
	moved  sync.Map // URL to the one that answered for it
	local  sync.Map // the paths that have been asked for
}

// ErrOffline is the cause when a URL has no local copy and the network is not allowed.
var ErrOffline = errors.New("it has no local copy, and biblint stays off the network")

// Sealed returns a loader for texts that are not trusted. It gives the Copies, and asks neither the disk nor the network for anything else.
func (l *Loader) Sealed() *Loader { return &Loader{operator: l} }

func (l *Loader) loadCopy(r request) ([]byte, error) {
	for _, url := range []string{r.url, strings.TrimRight(r.url, "/#"), r.url + "/", r.url + "#"} {
		if l.Copies[url] != "" {
			r.url = url
			return l.loadOnce(r, nil)
		}
	}
	return nil, errors.New("it is none of the local copies that were configured, and nothing else is read")
}

// Copy returns the local file that is mapped to a URL, or "".
func (l *Loader) Copy(url string) string {
	return cmp.Or(l.Copies[url], l.Copies[strings.TrimRight(url, "/#")], l.Copies[url+"/"], l.Copies[url+"#"])
}

// LoadJSON is Load for a context or a schema.
func (l *Loader) LoadJSON(url string, root func() string) ([]byte, error) {
	return l.loadOnce(request{url, jsonTypes, func(text []byte) error {
		value, problem := jsontree.ParseStrictly(text)
		switch {
		case problem != nil:
			return fmt.Errorf("the server sent no valid JSON: %s", problem.Message)
		case value.Kind != jsontree.Object:
			return errors.New("the server sent no JSON object")
		}
		return nil
	}}, root)
}

const (
	jsonTypes = "application/ld+json, application/json;q=0.9, */*;q=0.1"
	rdfTypes  = "text/turtle, application/rdf+xml;q=0.9, application/ld+json;q=0.8, application/n-triples;q=0.7, */*;q=0.1"
)

type request struct {
	url, mediaTypes string
	accept          func([]byte) error
}

// Location returns the URL that a document came from after any redirects, against which it is to be read.
func (l *Loader) Location(url string) string {
	moved, _ := l.moved.Load(url)
	location, _ := moved.(string)
	return cmp.Or(location, url)
}

// LocalFiles returns the files that URLs have stood for so far.
func (l *Loader) LocalFiles() []string {
	var paths []string
	for path := range l.local.Range {
		paths = append(paths, fmt.Sprint(path))
	}
	return paths
}

// Load returns the text at a URL. A file: URL must lie inside the directory that root returns. A
// fetched text is used, and replaces the cached one, only if accept, where it is set, has no objection.
func (l *Loader) Load(url string, root func() string, accept func([]byte) error) ([]byte, error) {
	return l.loadOnce(request{url, rdfTypes, accept}, root)
}

func (l *Loader) loadOnce(r request, root func() string) ([]byte, error) {
	if l.operator != nil {
		return l.operator.loadCopy(r)
	}
	url := r.url
	if path, isFile := iri.ToPath(url); isFile && l.Copy(url) == "" {
		l.local.Store(path, true)
		if root != nil && !isInside(root(), path) {
			return nil, errors.New("it is missing, or lies outside the project")
		}
		return readFile(path)
	}
	entry, _ := l.loaded.LoadOrStore(url, sync.OnceValues(func() ([]byte, error) { return l.load(r) }))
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

func (l *Loader) load(r request) ([]byte, error) {
	url, accept := r.url, r.accept
	if path := l.Copy(url); path != "" {
		if text, isHeld := l.Texts[path]; isHeld {
			return charset.Decode(text).Bytes, nil
		}
		l.local.Store(path, true)
		return readFile(path)
	}
	if !strings.HasPrefix(url, "http://") && !strings.HasPrefix(url, "https://") {
		return nil, errors.New("only http and https URLs can be fetched")
	}
	path := cachePath(url)
	info, missing := os.Stat(path)
	if missing == nil && (!l.AllowRemote || time.Since(info.ModTime()) < freshFor) {
		return l.readCached(url)
	}
	if !l.AllowRemote {
		return nil, ErrOffline
	}
	text, location, err := l.fetch(url, r.mediaTypes, r.mediaTypes == jsonTypes)
	if err == nil && accept != nil {
		err = accept(text)
	}
	if err != nil && missing == nil {
		if l.Warn != nil {
			l.Warn(fmt.Sprintf("warning: <%s> could not be fetched, so the copy of %s is used: %v", url, info.ModTime().Format(time.DateOnly), err))
		}
		return l.readCached(url)
	}
	l.moved.Store(url, location)
	if err == nil && path != "" && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = atomicfile.Write(path, text) // without a cache, later runs only fetch again
		_ = atomicfile.Write(path+locationSuffix, []byte(location))
	}
	return text, err
}

const locationSuffix = ".url"

func (l *Loader) readCached(url string) ([]byte, error) {
	location, _ := os.ReadFile(cachePath(url) + locationSuffix) // an earlier release kept none
	l.moved.Store(url, string(location))
	return readFile(cachePath(url))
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
