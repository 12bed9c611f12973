// Package walk lists the files under a directory, as git would see them.
package walk

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/filetype"
)

// Listing is what lies under a directory.
type Listing struct {
	Files []string
	// Unopened holds what has the name of data but is no regular file, such as a link that leads nowhere.
	Unopened []string
	// Ignored counts the files with the name of data that git ignores. Ignored directories are not entered.
	Ignored int
}

// Files lists, in order, the files under dir that git tracks or does not ignore. It follows symbolic
// links, but enters no directory twice. It goes on after an error, and returns all of them.
func Files(ctx context.Context, dir string) (Listing, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return Listing{}, err
	}
	w := &walker{context: ctx, entered: map[string]bool{}}
	w.pending = []directory{{path: dir, absolute: absolute, rules: inheritedRules(absolute), repository: repositoryAt(RepositoryRoot(absolute))}}
	// Linked directories come last, so that a file is listed under its own name if it has one here.
	for i := 0; i < len(w.pending); i++ {
		if resolved, err := filepath.EvalSymlinks(w.pending[i].absolute); err == nil {
			w.walk(w.pending[i], resolved)
		} else {
			w.errors = append(w.errors, err)
		}
	}
	return w.listing, errors.Join(w.errors...)
}

type directory struct {
	path, absolute string
	rules          []rule
	repository     *repository
	// isIgnored is set if only what git tracks counts here.
	isIgnored bool
}

type walker struct {
	context context.Context
	entered map[string]bool
	pending []directory
	listing Listing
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
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == ".git" }) {
		d.repository = repositoryAt(d.absolute)
		d.rules = inheritedRules(d.absolute) // those of an outer repository end here
	}
	d.rules = withFile(d.rules, filepath.Join(d.absolute, ".gitignore"), d.absolute)
	for _, entry := range entries {
		if !slices.Contains([]string{".git", ".hg", ".svn"}, entry.Name()) {
			w.visit(d, entry, resolved)
		}
	}
}

func (w *walker) visit(parent directory, entry fs.DirEntry, resolved string) {
	d := parent
	d.path = filepath.Join(parent.path, entry.Name())
	d.absolute = filepath.Join(parent.absolute, entry.Name())
	kind := entry.Type()
	isLink := kind&fs.ModeSymlink != 0
	if isLink {
		if info, err := os.Stat(d.path); err == nil {
			kind = info.Mode()
		}
	}
	d.isIgnored = parent.isIgnored || isIgnored(d.rules, d.absolute, kind.IsDir(), d.repository != nil && d.repository.ignoresCase)
	switch {
	case d.isIgnored && !w.isTracked(d):
		if !kind.IsDir() && filetype.HasDataName(d.path) {
			w.listing.Ignored++
		}
	case kind.IsDir() && isLink:
		w.pending = append(w.pending, d)
	case kind.IsDir():
		w.walk(d, filepath.Join(resolved, entry.Name()))
	case kind.IsRegular():
		w.listing.Files = append(w.listing.Files, d.path)
	case filetype.HasDataName(d.path):
		w.listing.Unopened = append(w.listing.Unopened, d.path)
	}
}

func (w *walker) isTracked(d directory) bool {
	if d.repository == nil {
		return false
	}
	tracked, err := d.repository.tracked()
	if err != nil && !slices.Contains(w.errors, err) {
		w.errors = append(w.errors, err)
	}
	relative, _ := Inside(d.repository.root, d.absolute)
	return tracked[relative]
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
