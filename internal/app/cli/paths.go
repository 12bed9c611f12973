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

// repositoryPaths names files from the root of their repository, as the code hosts need them.
type repositoryPaths struct {
	root, here string
	known      map[string]string
}

func newRepositoryPaths() *repositoryPaths {
	here, _ := os.Getwd()
	root := cmp.Or(walk.RepositoryRoot(here), os.Getenv("GITHUB_WORKSPACE"), os.Getenv("CI_PROJECT_DIR"))
	return &repositoryPaths{root, here, map[string]string{project.StandardInput: project.StandardInput}}
}

func (p *repositoryPaths) of(path string) string {
	if p.known[path] == "" {
		p.known[path] = relativeToRepository(path, p.root, p.here)
	}
	return p.known[path]
}

func (p *repositoryPaths) rewrite(f *report.Finding) {
	f.File = p.of(f.File)
	if f.Shape != nil {
		f.Shape = &report.Origin{File: p.of(f.Shape.File), Line: f.Shape.Line}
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
