package project

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
)

// Scope is all that applies to some files.
type Scope struct {
	Config *config.Config
	Linter *lint.Linter
	// Root is the directory inside which the files may name local contexts, or "".
	Root string

	rules     map[string]string
	ignores   *ignoreIndex
	hasShapes bool
	// imports holds the files, absolute, that the shapes import.
	imports map[string]bool
}

type scopeKey struct {
	config *config.Config
	// overrides holds a mark for each of the configuration's overrides that applies.
	overrides string
}

// ScopeOf returns the scope of a file.
func (p *Project) ScopeOf(path string) (*Scope, error) {
	path = p.absolute(path)
	c, err := p.ConfigIn(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	return p.scope(c, func(i int) bool { return c.Matches(c.Overrides[i].Files, path) })
}

func (p *Project) scope(c *config.Config, applies func(override int) bool) (*Scope, error) {
	marks := make([]byte, len(c.Overrides))
	for i := range marks {
		if applies(i) {
			marks[i] = 1
		}
	}
	key := scopeKey{c, string(marks)}
	if s := p.scopes[key]; s != nil {
		return s, nil
	}
	settings := c.Settings
	for i, o := range c.Overrides {
		if marks[i] == 1 {
			settings = overridden(settings, o.Settings)
		}
	}
	options := p.Options(c, settings)
	linter, err := p.linter(options)
	if err != nil {
		return nil, err
	}
	s := &Scope{Config: c, Linter: linter, Root: options.Root, rules: settings.Rules, ignores: newIgnoreIndex(c),
		hasShapes: len(options.Shapes) > 0, imports: p.importsOf(linter, options)}
	p.scopes[key] = s
	return s, nil
}

func overridden(s, over config.Settings) config.Settings {
	s.Profile = cmp.Or(over.Profile, s.Profile)
	s.EDTFLevel = cmp.Or(over.EDTFLevel, s.EDTFLevel)
	s.Rules = merged(s.Rules, over.Rules)
	s.Shapes = slices.Concat(s.Shapes, over.Shapes)
	s.Template = replaced(s.Template, over.Template)
	s.JSONSchemas = slices.Concat(s.JSONSchemas, over.JSONSchemas)
	s.RoleWords = slices.Concat(s.RoleWords, over.RoleWords)
	return s
}

// linter returns the one linter for all options that differ only in their root.
func (p *Project) linter(o lint.Options) (*lint.Linter, error) {
	level := -1
	if o.EDTFLevel != nil {
		level = *o.EDTFLevel
	}
	lists := [][]string{{o.Profile, o.Language}, o.Shapes, o.JSONSchemas, o.Prefixes, o.Vocabularies, o.RoleWords, o.Rules, o.Templates, o.Ontologies, o.Inference}
	key := fmt.Sprintf("%q %q %q %d %t %t %t", lists, o.Aliases, o.Contexts, level, o.OneGraph, o.Lenient, o.Subclasses)
	if linter := p.lintersByOptions[key]; linter != nil {
		return linter, nil
	}
	o.Root = ""
	linter, err := lint.New(o)
	if err != nil {
		return nil, err
	}
	for _, warning := range linter.Warnings() {
		p.warnOnce(warning)
	}
	for _, path := range linter.Inputs() {
		p.watch(path)
	}
	p.lintersByOptions[key] = linter
	p.linters = append(p.linters, linter)
	return linter, nil
}

func (p *Project) importsOf(linter *lint.Linter, o lint.Options) map[string]bool {
	imports := map[string]bool{}
	for _, input := range linter.Inputs() {
		path := p.absolute(input)
		imports[path] = !slices.ContainsFunc(slices.Concat(o.Shapes, o.Vocabularies, o.Ontologies), func(given string) bool {
			_, inside := walk.Inside(p.absolute(given), path)
			return inside
		})
	}
	return imports
}

// replaced is for a list whose members exclude others.
func replaced(base, over []string) []string {
	if len(over) > 0 {
		return over
	}
	return base
}

func merged(base, over map[string]string) map[string]string {
	all := map[string]string{}
	maps.Copy(all, base)
	maps.Copy(all, over)
	return all
}

func (p *Project) merges(c *config.Config) bool { return *cmp.Or(p.flags.Merge, &c.Merge) }

// Options combines the flags with a configuration: single values win, and lists add up.
func (p *Project) Options(c *config.Config, settings config.Settings) lint.Options {
	o := p.flags.Options
	o.Profile = cmp.Or(o.Profile, settings.Profile)
	o.EDTFLevel = cmp.Or(o.EDTFLevel, settings.EDTFLevel)
	o.Language = cmp.Or(o.Language, c.Language)
	o.Shapes = slices.Concat([]string(settings.Shapes), o.Shapes)
	o.Templates = replaced(settings.Template, o.Templates)
	o.JSONSchemas = slices.Concat([]string(settings.JSONSchemas), o.JSONSchemas)
	o.Prefixes = slices.Concat([]string(c.Prefixes), o.Prefixes)
	o.Vocabularies = slices.Concat([]string(c.Vocabularies), o.Vocabularies)
	o.Ontologies = slices.Concat([]string(c.Ontology), o.Ontologies)
	for _, words := range c.Inference { // as the flag takes them
		o.Inference = slices.Concat(strings.Split(strings.ReplaceAll(words, " ", ""), ","), o.Inference)
	}
	o.Aliases = merged(c.Aliases, o.Aliases)
	o.Contexts = merged(c.Contexts, o.Contexts)
	o.RoleWords = settings.RoleWords
	o.Rules = slices.Clone(p.flags.Select)
	for _, id := range slices.Sorted(maps.Keys(settings.Rules)) {
		if settings.Rules[id] != "off" {
			o.Rules = append(o.Rules, id)
		}
	}
	o.Lenient = o.Lenient || c.Lenient
	o.Subclasses = o.Subclasses || c.Subclasses
	o.OneGraph = p.merges(c)
	o.Warn = p.warnOnce
	if p.flags.Config == "" && c.Dir != "" {
		o.Root = cmp.Or(walk.RepositoryRoot(c.Dir), c.Dir)
	}
	return o
}
