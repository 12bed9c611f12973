package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
)

// StandardInput is the name of standard input when it has no other.
const StandardInput = "<stdin>"

// list returns the files that sources name or hold, each once.
func (plan *Plan) list(ctx context.Context, given []lint.Source) ([]lint.Source, error) {
	var files []lint.Source
	isListed := map[string]bool{}
	for _, s := range given {
		found, err := plan.filesOf(ctx, s, len(given) == 1)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			path := plan.project.absolute(file.Name)
			if !isListed[path] {
				isListed[path] = true
				files = append(files, file)
			}
		}
	}
	return files, nil
}

func (plan *Plan) filesOf(ctx context.Context, s lint.Source, isAlone bool) ([]lint.Source, error) {
	if s.Text != nil || s.Reader != nil {
		return plan.admitNamed(s, isAlone)
	}
	info, err := os.Stat(s.Name)
	if err != nil {
		plan.Unreadable = errors.Join(plan.Unreadable, fmt.Errorf("%s: %w", s.Name, cmp.Or(errors.Unwrap(err), err)))
		return nil, nil
	}
	if !info.IsDir() {
		return plan.admitNamed(s, isAlone)
	}
	plan.walked = append(plan.walked, plan.project.absolute(s.Name))
	found, excluded, err := plan.walk(ctx, s.Name)
	plan.excluded += excluded
	return found, err
}

func (plan *Plan) admitNamed(s lint.Source, isAlone bool) ([]lint.Source, error) {
	p := plan.project
	plan.named[s.Name] = true
	if s.Name == StandardInput {
		return []lint.Source{s}, nil
	}
	path := p.absolute(s.Name)
	c, err := p.ConfigIn(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	if !plan.covers(c, path) {
		plan.excluded++
		return nil, nil
	}
	use, err := p.useOf(c, path, cmp.Or(c.Dir, p.here))
	// One file may hold shapes and data, and be given as both. A hook names whatever is staged.
	isMeantAsData := use == flaggedTool && isAlone && os.Getenv("PRE_COMMIT") == ""
	switch {
	case err != nil:
		return nil, err
	case use == data:
	case isMeantAsData || s.Text != nil:
		plan.unfixable[s.Name] = true
	default:
		p.warnOnce(s.Name + ": left out, as the run uses it as shapes, a vocabulary, a context or a baseline")
		plan.excluded++
		return nil, nil
	}
	return []lint.Source{s}, nil
}

// walk returns the files under a directory that may be data, and counts those that the settings leave out.
func (plan *Plan) walk(ctx context.Context, dir string) (files []lint.Source, excluded int, err error) {
	p := plan.project
	top, err := p.ConfigIn(dir)
	if err != nil {
		return nil, 0, err
	}
	plan.meet(top)
	listing, unreadable := walk.Files(ctx, dir)
	plan.Unreadable = errors.Join(plan.Unreadable, unreadable)
	excluded = listing.Ignored
	for i, name := range slices.Concat(listing.Files, listing.Unopened) {
		if slices.Contains(config.Names, filepath.Base(name)) || p.isOutput(name) {
			continue
		}
		isData, err := plan.isData(p.absolute(name), p.absolute(dir))
		switch {
		case err != nil:
			return nil, 0, err
		case isData && i >= len(listing.Files):
			plan.Unreadable = errors.Join(plan.Unreadable, fmt.Errorf("%s: this link leads nowhere, or this is no regular file", name))
		case isData:
			files = append(files, lint.Source{Name: name, Found: true})
		case filetype.HasDataName(name):
			excluded++
		}
	}
	return files, excluded, nil
}

func (plan *Plan) isData(path, walked string) (bool, error) {
	c, err := plan.project.ConfigIn(filepath.Dir(path))
	if err != nil || !plan.covers(c, path) {
		return false, err
	}
	use, err := plan.project.useOf(c, path, walked)
	return use == data, err
}

func (p *Project) isOutput(name string) bool {
	if len(p.flags.Outputs) == 0 {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && slices.ContainsFunc(p.flags.Outputs, func(output fs.FileInfo) bool { return os.SameFile(info, output) })
}

// fileUse is what a run uses a file for.
type fileUse uint8

const (
	data fileUse = iota
	// The tools are shapes, ontologies, contexts, schemas and baselines.
	configuredTool
	flaggedTool
)

// useOf tells a project's tools from its data. A directory of tools that holds the directory being
// checked does not count, so that tools can be checked too.
func (p *Project) useOf(c *config.Config, path, checked string) (fileUse, error) {
	holds := func(tool string) bool {
		if tool == "" {
			return false
		}
		_, holdsFile := walk.Inside(p.absolute(tool), path)
		_, holdsChecked := walk.Inside(p.absolute(tool), checked)
		return holdsFile && !holdsChecked
	}
	switch {
	case holds(c.Baseline) || holds(p.flags.Baseline) || slices.ContainsFunc(c.Inputs(), holds):
		return configuredTool, nil
	case slices.ContainsFunc(p.flags.tools(), holds):
		return flaggedTool, nil
	}
	s, err := p.ScopeOf(path)
	if err == nil && s.imports[path] {
		return configuredTool, nil
	}
	return data, err
}

func (f *Flags) tools() []string {
	return slices.Concat(f.Shapes, f.Vocabularies, f.Ontologies, f.Prefixes, f.JSONSchemas, slices.Collect(maps.Values(f.Contexts)))
}

// ReadsAsSetting reports whether a file is a configuration, a baseline or a tool of the run.
func (p *Project) ReadsAsSetting(file fs.FileInfo) bool {
	return holdsFile(slices.Concat(p.flags.tools(), slices.Collect(maps.Keys(p.stamps))), file)
}

// Names reports whether a file was given by name.
func (plan *Plan) Names(file fs.FileInfo) bool {
	return holdsFile(slices.Collect(maps.Keys(plan.named)), file)
}

func holdsFile(paths []string, file fs.FileInfo) bool {
	return slices.ContainsFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, file)
	})
}
