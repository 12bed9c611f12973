package cli

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/lint"
)

// outputFiles returns the regular files that the run writes to, also by a redirection.
func (c *check) outputFiles() []fs.FileInfo {
	var files []fs.FileInfo
	add := func(info fs.FileInfo, err error) {
		if err == nil && info.Mode().IsRegular() {
			files = append(files, info)
		}
	}
	add(os.Stat(c.output))
	for _, stream := range []io.Writer{c.out, c.err} {
		if file, isFile := stream.(*os.File); isFile {
			add(file.Stat())
		}
	}
	return files
}

var formatsByExtension = map[string]string{"html": "html", "htm": "html", "csv": "csv", "json": "json", "sarif": "sarif", "xml": "junit"}

// warnOfOutputName says that the output's name does not choose its format. Scripts rely on that.
func (c *check) warnOfOutputName() {
	if format := formatsByExtension[filetype.Extension(c.output)]; format != "" {
		c.say(fmt.Sprintf("warning: %s is written as plain text; for what its name says, add --format %s", c.output, format))
	}
}

// checkOutput refuses to write the report over something of the user's.
func (c *check) checkOutput(ctx context.Context, p *project.Project, plan *project.Plan) error {
	info, err := os.Stat(c.output)
	if err != nil || c.output == "-" || !info.Mode().IsRegular() {
		return nil // nothing can be lost
	}
	refuse := func(what string) error {
		return fmt.Errorf("--output %s would overwrite %s; give the report a name of its own", c.output, what)
	}
	target, _ := filepath.EvalSymlinks(c.output)
	head, err := readHead(c.output)
	switch {
	case err != nil:
		return fmt.Errorf("--output %s is there already, and cannot be read: %w", c.output, err)
	case p.ReadsAsSetting(info) || slices.Contains(config.Names, filepath.Base(target)):
		return refuse("a file that the run's settings are read from")
	case filetype.KindOf(c.output) == filetype.RDF || filetype.KindOf(target) == filetype.RDF:
		return refuse("an RDF file")
	case len(head) == 0 || filetype.IsReport(head):
		return nil
	case plan.Names(info):
		return refuse("a file that is being checked")
	case filetype.LooksLikeRDF(head) && !filetype.IsHTML(head) || holdsRecords(ctx, c.output):
		return refuse("a file that holds RDF")
	}
	return nil
}

func readHead(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read from
	head, err := io.ReadAll(io.LimitReader(file, filetype.HeadSize))
	return charset.Narrowed(head), err
}

// holdsRecords judges a file by its content alone. In doubt it says yes.
func holdsRecords(ctx context.Context, path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer func() { _ = file.Close() }() // only read from
	linter, err := lint.New(lint.Options{Profile: lint.NoProfile})
	if err != nil {
		return true
	}
	result, err := linter.Check(ctx, lint.Source{Name: "output", Reader: file, Found: true})
	return err != nil || len(result.Files) > 0
}
