// Package walk lists the files under a directory, as git would see them.
package walk

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Files returns, in order, the files under dir that wanted accepts and git does not ignore. It
// follows symbolic links, but enters no directory twice. It goes on after an error, and returns all of them.
func Files(ctx context.Context, dir string, wanted func(path string) bool) ([]string, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	w := &walker{context: ctx, wanted: wanted, entered: map[string]bool{}}
	w.pending = []directory{{dir, absolute, inheritedRules(absolute)}}
	// Linked directories come last, so that a file is listed under its own name if it has one here.
	for i := 0; i < len(w.pending); i++ {
		if resolved, err := filepath.EvalSymlinks(w.pending[i].absolute); err == nil {
			w.walk(w.pending[i], resolved)
		} else {
			w.errors = append(w.errors, err)
		}
	}
	return w.files, errors.Join(w.errors...)
}

type directory struct {
	path, absolute string
	rules          []rule
}

type walker struct {
	context context.Context
	wanted  func(string) bool
	entered map[string]bool
	pending []directory
	files   []string
	errors  []error
}

func (w *walker) walk(d directory, resolved string) {
	if w.entered[resolved] || w.context.Err() != nil {
		return
	}
	w.entered[resolved] = true
	entries, err := os.ReadDir(d.path)
	if err != nil {
		w.errors = append(w.errors, err)
	}
	rules := withFile(d.rules, filepath.Join(d.absolute, ".gitignore"), d.absolute)
	for _, entry := range entries {
		inner := directory{filepath.Join(d.path, entry.Name()), filepath.Join(d.absolute, entry.Name()), rules}
		kind, isLink := entry.Type(), entry.Type()&fs.ModeSymlink != 0
		if isLink {
			if info, err := os.Stat(inner.path); err == nil {
				kind = info.Mode()
			}
		}
		switch {
		case entry.Name() == ".git" || isIgnored(rules, inner.absolute, kind.IsDir()):
		case kind.IsDir() && isLink:
			w.pending = append(w.pending, inner)
		case kind.IsDir():
			w.walk(inner, filepath.Join(resolved, entry.Name()))
		case kind.IsRegular() && w.wanted(inner.path):
			w.files = append(w.files, inner.path)
		}
	}
}

// RepositoryRoot returns the nearest directory at or above an absolute one that holds ".git", or "".
func RepositoryRoot(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// Inside returns a path relative to a directory, with forward slashes, and whether it lies within it.
func Inside(dir, path string) (string, bool) {
	relative, err := filepath.Rel(dir, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}
