package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// Plan is the work of one run.
type Plan struct {
	project *Project
	batches []batch
	// scopes holds the scope of each file that gets findings, by its name.
	scopes map[string]*Scope
	// Unreadable holds the errors of paths that could not be listed; the plan covers the rest.
	Unreadable error

	// walked holds the directories that were listed, absolute; named the files that were given by name.
	walked []string
	named  map[string]bool
	// unfixable holds the tools of the project that are checked as data.
	unfixable    map[string]bool
	matchedGlobs map[*config.Config]map[string]bool
	excluded     int

	// These grow during Check.
	report        report.Report
	marc          []string
	ownFocusNodes int
	usedShapes    map[string]bool
}

// batch is one graph, checked for the files that share a linter.
type batch struct {
	linter  *lint.Linter
	sources []lint.Source
	// repeated is set if an earlier batch has the same graph.
	repeated bool
}

// scopeOf returns the scope of a finding's file, which may be a member of an archive.
func (plan *Plan) scopeOf(name string) *Scope {
	for plan.scopes[name] == nil && strings.Contains(name, "/") {
		name = name[:strings.LastIndexByte(name, '/')]
	}
	return plan.scopes[name]
}

// Size returns the number of files to check.
func (plan *Plan) Size() int { return len(plan.scopes) }

func (b batch) size() (files int) {
	for _, s := range b.sources {
		if !s.Background {
			files++
		}
	}
	return files
}

// Replace puts a text in the place of the source with that name.
func (plan *Plan) Replace(name string, text []byte) {
	path := plan.project.absolute(name)
	for _, b := range plan.batches {
		for i := range b.sources {
			if s := &b.sources[i]; plan.project.absolute(s.Name) == path {
				s.Text = text
				s.Reader = nil
			}
		}
	}
}

// Plan lists the files that sources name or hold. An error means that the configuration or the shapes are unusable.
func (p *Project) Plan(ctx context.Context, given []lint.Source) (*Plan, error) {
	plan := &Plan{project: p, scopes: map[string]*Scope{}, named: map[string]bool{}, unfixable: map[string]bool{}, usedShapes: map[string]bool{},
		matchedGlobs: map[*config.Config]map[string]bool{}}
	files, err := plan.list(ctx, given)
	if err != nil {
		return nil, err
	}
	if err := plan.checkIncludes(ctx); err != nil {
		return nil, err
	}
	if err := plan.addBatches(ctx, files); err != nil {
		return nil, err
	}
	if len(files) == 0 { // a fault in the settings is still worth telling
		if _, err := p.ScopeOf(filepath.Join(p.here, "-")); err != nil {
			return nil, err
		}
	}
	return plan, p.checkRuleFlags()
}

func (plan *Plan) addBatches(ctx context.Context, files []lint.Source) error {
	p := plan.project
	graphs := map[*config.Config][]lint.Source{}
	var order []*config.Config
	for _, file := range files {
		s, err := p.ScopeOf(file.Name)
		if err != nil {
			return err
		}
		if _, err := p.baseline(s.Config); err != nil {
			return err
		}
		plan.scopes[file.Name] = s
		file.Root = s.Root
		if !p.merges(s.Config) {
			plan.batches = append(plan.batches, batch{linter: s.Linter, sources: []lint.Source{file}})
			continue
		}
		graph := s.Config
		if !graph.Merge { // the flag joins files whatever their configurations
			graph = noConfig
		}
		if graphs[graph] == nil {
			order = append(order, graph)
		}
		graphs[graph] = append(graphs[graph], file)
	}
	for _, c := range order {
		if err := plan.addMerged(ctx, c, graphs[c]); err != nil {
			return err
		}
	}
	return nil
}

// addMerged adds one graph, once for each linter that its files have.
func (plan *Plan) addMerged(ctx context.Context, c *config.Config, files []lint.Source) error {
	p := plan.project
	others, err := plan.restOfProject(ctx, c, files)
	if err != nil {
		return err
	}
	all := slices.Concat(files, others)
	// Which of two links is the later must not depend on how the files were given.
	slices.SortFunc(all, func(a, b lint.Source) int { return cmp.Compare(p.absolute(a.Name), p.absolute(b.Name)) })
	var done []*lint.Linter
	for _, file := range files {
		linter := plan.scopes[file.Name].Linter
		if slices.Contains(done, linter) {
			continue
		}
		b := batch{linter: linter, sources: slices.Clone(all), repeated: done != nil}
		for i, s := range all {
			b.sources[i].Background = s.Background || plan.scopes[s.Name].Linter != linter
		}
		plan.batches = append(plan.batches, b)
		done = append(done, linter)
	}
	return nil
}

// restOfProject returns the files that join the given ones because their configuration merges all, or a hook does.
func (plan *Plan) restOfProject(ctx context.Context, c *config.Config, given []lint.Source) ([]lint.Source, error) {
	p := plan.project
	dir := c.Dir
	switch {
	case c.Merge:
	case os.Getenv("PRE_COMMIT") != "": // it names only the staged files, and splits a long list over several runs
		dir = cmp.Or(walk.RepositoryRoot(p.here), p.here)
	default:
		return nil, nil
	}
	isGiven := map[string]bool{}
	for _, file := range given {
		isGiven[p.absolute(file.Name)] = true
	}
	found, _, err := plan.walk(ctx, p.shown(dir))
	var rest []lint.Source
	for _, file := range found {
		if nearest, _ := p.ConfigIn(filepath.Dir(file.Name)); (nearest == c || !c.Merge) && !isGiven[p.absolute(file.Name)] {
			file.Background = true
			file.Root = given[0].Root
			rest = append(rest, file)
		}
	}
	return rest, err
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
