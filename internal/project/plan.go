package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/config"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
)

// Plan is the work of one run.
type Plan struct {
	project *Project
	batches []batch
	// Unreadable holds the errors of paths that could not be listed; the plan covers the rest.
	Unreadable error
	// walked holds the directories that were listed, absolute; named the files that were given by name.
	walked        []string
	named         map[string]bool
	ownFocusNodes int
}

// batch is one graph, checked for the files of one scope.
type batch struct {
	scope   *Scope
	sources []lint.Source
	// repeated is set if an earlier batch has the same graph.
	repeated bool
}

// Size returns the number of files to check.
func (plan *Plan) Size() (files int) {
	for _, b := range plan.batches {
		for _, s := range b.sources {
			if !s.Background {
				files++
			}
		}
	}
	return files
}

// Reads reports whether a file is one of the plan's sources.
func (plan *Plan) Reads(path string) bool {
	path = plan.project.absolute(path)
	return slices.ContainsFunc(plan.batches, func(b batch) bool {
		return slices.ContainsFunc(b.sources, func(s lint.Source) bool { return plan.project.absolute(s.Name) == path })
	})
}

// Replace puts a text in the place of the source with that name.
func (plan *Plan) Replace(name string, text []byte) {
	path := plan.project.absolute(name)
	for _, b := range plan.batches {
		for i := range b.sources {
			if s := &b.sources[i]; plan.project.absolute(s.Name) == path {
				s.Text, s.Reader = text, nil
			}
		}
	}
}

// Plan lists the files that sources name or hold. An error means that the configuration or the shapes are unusable.
func (p *Project) Plan(ctx context.Context, given []lint.Source) (*Plan, error) {
	plan := &Plan{project: p, named: map[string]bool{}}
	files, err := plan.list(ctx, given)
	if err != nil {
		return nil, err
	}
	scopes := map[string]*Scope{}
	graphs := map[*config.Config][]lint.Source{}
	var order []*config.Config
	for _, file := range files {
		s, err := p.ScopeOf(file.Name)
		if err != nil {
			return nil, err
		}
		if _, err := p.baseline(s.Config); err != nil {
			return nil, err
		}
		graph := s.Config
		if merge := *cmp.Or(p.flags.Merge, &s.Config.Merge); !merge {
			plan.batches = append(plan.batches, batch{scope: s, sources: []lint.Source{file}})
			continue
		} else if !s.Config.Merge {
			graph = noConfig
		}
		if scopes[file.Name] = s; graphs[graph] == nil {
			order = append(order, graph)
		}
		graphs[graph] = append(graphs[graph], file)
	}
	for _, c := range order {
		if err := plan.addMerged(ctx, c, graphs[c], scopes); err != nil {
			return nil, err
		}
	}
	if len(files) == 0 { // a fault in the settings is still worth telling
		if _, err := p.ScopeOf(filepath.Join(p.here, "-")); err != nil {
			return nil, err
		}
	}
	return plan, p.checkRuleFlags()
}

func (plan *Plan) list(ctx context.Context, given []lint.Source) (files []lint.Source, err error) {
	p, listed := plan.project, map[string]bool{}
	add := func(s lint.Source) {
		if path := p.absolute(s.Name); !listed[path] {
			listed[path], files = true, append(files, s)
		}
	}
	for _, s := range given {
		info, statErr := os.Stat(s.Name)
		isFile := s.Text != nil || s.Reader != nil || statErr == nil && !info.IsDir()
		if pathErr := (*fs.PathError)(nil); !isFile && errors.As(statErr, &pathErr) {
			plan.Unreadable = errors.Join(plan.Unreadable, fmt.Errorf("%s: %w", s.Name, pathErr.Err))
			continue
		}
		if isFile {
			c, err := p.ConfigIn(filepath.Dir(s.Name))
			if err != nil {
				return nil, err
			}
			if plan.named[s.Name] = true; c.Covers(p.absolute(s.Name)) || s.Name == StandardInput {
				add(s)
			}
			continue
		}
		found, err := plan.walk(ctx, s.Name)
		if err != nil {
			return nil, err
		}
		plan.walked = append(plan.walked, p.absolute(s.Name))
		for _, path := range found {
			add(lint.Source{Name: path})
		}
	}
	return files, nil
}

// StandardInput is the name of standard input when it has no other.
const StandardInput = "<stdin>"

func (plan *Plan) walk(ctx context.Context, dir string) ([]string, error) {
	p := plan.project
	_, err := p.ConfigIn(dir)
	files, unreadable := walk.Files(ctx, dir, func(path string) bool {
		if err != nil || !source.HasRDFName(path) {
			return false
		}
		var c *config.Config
		path = p.absolute(path)
		c, err = p.ConfigIn(filepath.Dir(path))
		// Shapes and ontologies in the project are its tools, not its data.
		return err == nil && c.Covers(path) && !slices.ContainsFunc(slices.Concat(c.Inputs(), p.flags.Shapes, p.flags.Vocabularies), func(input string) bool {
			_, holdsDir := walk.Inside(p.absolute(input), p.absolute(dir))
			_, holdsFile := walk.Inside(p.absolute(input), path)
			return holdsFile && !holdsDir
		})
	})
	plan.Unreadable = errors.Join(plan.Unreadable, unreadable)
	return files, err
}

// addMerged adds one graph. If the configuration asks for it, the project's other files join it.
func (plan *Plan) addMerged(ctx context.Context, c *config.Config, files []lint.Source, scopes map[string]*Scope) error {
	p, all := plan.project, slices.Clone(files)
	if c.Merge {
		others, err := plan.walk(ctx, p.shown(c.Dir))
		if err != nil {
			return err
		}
		given := map[string]bool{}
		for _, file := range files {
			given[p.absolute(file.Name)] = true
		}
		for _, other := range others {
			if own, _ := p.ConfigIn(filepath.Dir(other)); own == c && !given[p.absolute(other)] {
				all = append(all, lint.Source{Name: other})
			}
		}
	}
	// Which of two links is the later must not depend on how the files were given.
	slices.SortFunc(all, func(a, b lint.Source) int { return cmp.Compare(p.absolute(a.Name), p.absolute(b.Name)) })
	var done []*Scope
	for _, file := range files {
		s := scopes[file.Name]
		if slices.Contains(done, s) {
			continue
		}
		b := batch{scope: s, sources: slices.Clone(all), repeated: done != nil}
		for i := range b.sources {
			b.sources[i].Background = scopes[b.sources[i].Name] != s
		}
		plan.batches, done = append(plan.batches, b), append(done, s)
	}
	return nil
}

func (p *Project) checkRuleFlags() (err error) {
	if len(p.flags.Select)+len(p.flags.Ignore) == 0 {
		return nil
	}
	rules := p.Rules()
	for _, id := range slices.Concat(p.flags.Select, p.flags.Ignore) {
		if complaint := UnknownRule(id, rules); complaint != "" {
			err = errors.Join(err, errors.New(complaint))
		} else if slices.Contains(p.flags.Select, id) && !p.Runs(id) {
			p.warnOnce(fmt.Sprintf("warning: the rule %s is not in this profile, so --select finds nothing with it", id))
		}
	}
	return err
}
