package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/biblint/biblint/internal/iri"
)

// pathOf returns the path of an editor's file URI, with forward slashes. Unlike the IRIs in data, it may name a server.
func pathOf(uri string, isWindows bool) (path string, isFile bool) {
	rest, isFile := strings.CutPrefix(uri, "file:")
	rest, err := url.PathUnescape(rest)
	if !isFile || err != nil {
		return "", false
	}
	rest = strings.Replace(rest, "//localhost/", "///", 1)
	bare := strings.TrimLeft(rest, "/")
	slashes := len(rest) - len(bare)
	switch {
	case isWindows && len(bare) > 1 && bare[1] == ':':
		return strings.ToUpper(bare[:1]) + bare[1:], true
	case slashes == 2 || slashes > 3:
		return "//" + bare, true
	}
	return "/" + bare, true
}

func localPath(uri string) (string, bool) {
	path, isFile := pathOf(uri, runtime.GOOS == "windows")
	return filepath.FromSlash(path), isFile
}

// uriOf is the reverse of localPath.
func uriOf(path string) string {
	if onServer, isShared := strings.CutPrefix(filepath.ToSlash(path), "//"); isShared {
		server, rest, _ := strings.Cut(onServer, "/")
		return (&url.URL{Scheme: "file", Host: server, Path: "/" + rest}).String()
	}
	return iri.FromPath(path)
}
