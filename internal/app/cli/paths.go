package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/report"
	"github.com/bmatcuk/doublestar/v4"
)

// expandGlob returns the files that a pattern matches, for shells that leave that to the program. Any other argument stays as it is.
func expandGlob(arg string) []string {
	if _, err := os.Lstat(arg); err == nil || !strings.ContainsAny(arg, "*?[{") {
		return []string{arg}
	}
	matches, _ := doublestar.FilepathGlob(arg, doublestar.WithNoHidden())
	if len(matches) == 0 {
		return []string{arg} // reported as missing
	}
	return slices.Sorted(slices.Values(matches))
}

// fromRepositoryRoot rewrites the paths of findings as a CI service knows them.
func fromRepositoryRoot(findings []report.Finding) {
	here, _ := os.Getwd()
	root := cmp.Or(walk.RepositoryRoot(here), os.Getenv("GITHUB_WORKSPACE"), os.Getenv("CI_PROJECT_DIR"))
	known := map[string]string{project.StandardInput: project.StandardInput}
	rewritten := func(path string) string {
		if known[path] == "" {
			known[path] = relativeToRepository(path, root, here)
		}
		return known[path]
	}
	for i := range findings {
		f := &findings[i]
		f.File = rewritten(f.File)
		if f.Shape != nil {
			f.Shape = &report.Origin{File: rewritten(f.Shape.File), Line: f.Shape.Line}
		}
	}
}

// relativeToRepository prefers the repository that the command runs in, as the file's own may be a submodule of it.
func relativeToRepository(path, root, here string) string {
	absolute, _ := filepath.Abs(path)
	for _, dir := range []string{root, walk.RepositoryRoot(filepath.Dir(absolute)), here} {
		if relative, isInside := walk.Inside(dir, absolute); isInside {
			return relative
		}
	}
	return path
}
