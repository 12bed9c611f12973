// Package project applies flags, configuration files and baselines around the pipeline, so that
// the command and the language server report the same.
package project

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/biblint/biblint/internal/app/baseline"
	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// Flags are the settings that win over any configuration.
type Flags struct {
	lint.Options
	Config         string
	NoConfig       bool
	Merge          *bool
	Select, Ignore []string
	Baseline       string
	UpdateBaseline bool
	// Outputs are the files that the run writes to, which are no data where a walk meets them.
	Outputs []fs.FileInfo
}

// Project caches what it loads. Its methods must not run concurrently.
type Project struct {
	flags Flags
	warn  func(string)
	here  string

	configsByDir map[string]*config.Config
	configs      map[string]*config.Config
	scopes       map[scopeKey]*Scope
	linters      []*lint.Linter
	// lintersByOptions lets the scopes that ask for the same share one linter.
	lintersByOptions map[string]*lint.Linter
	// warning guards warned, as linters warn while they check.
	warning   sync.Mutex
	baselines map[string]*baseline.Baseline
	warned    map[string]bool
	// isMuted is set where warnings about data must neither be shown nor pile up.
	isMuted bool
	stamps  map[string]stamp
}

// New returns a project that passes each warning to warn once.
func New(flags Flags, warn func(string)) *Project {
	here, _ := os.Getwd() // without one, relative paths fail when they are read
	return &Project{flags: flags, warn: warn, here: here,
		configsByDir: map[string]*config.Config{}, configs: map[string]*config.Config{}, scopes: map[scopeKey]*Scope{},
		lintersByOptions: map[string]*lint.Linter{}, baselines: map[string]*baseline.Baseline{}, warned: map[string]bool{}, stamps: map[string]stamp{}}
}

func (p *Project) warnOnce(message string) {
	p.warning.Lock()
	defer p.warning.Unlock()
	if !p.isMuted && !p.warned[message] {
		p.warned[message] = true
		p.warn(message)
	}
}

func (p *Project) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(p.here, path)
}

// shown returns an absolute path as a user would type it here.
func (p *Project) shown(path string) string {
	if relative, inside := walk.Inside(p.here, path); inside {
		return filepath.FromSlash(relative)
	}
	return path
}

type stamp struct {
	modified time.Time
	size     int64
}

func stampOf(path string) stamp {
	if info, err := os.Stat(path); err == nil {
		return stamp{info.ModTime(), info.Size()}
	}
	return stamp{}
}

// watch notes the state of a file that the project depends on, and reports whether it exists.
func (p *Project) watch(path string) bool {
	p.stamps[path] = stampOf(path)
	return p.stamps[path] != stamp{}
}

// Stale reports whether a configuration, or a file that one names, has changed, come or gone.
func (p *Project) Stale() bool {
	for path, was := range p.stamps {
		if now := stampOf(path); !now.modified.Equal(was.modified) || now.size != was.size {
			return true
		}
	}
	return false
}

var noConfig = &config.Config{}

// ConfigIn returns the configuration of the files in a directory. It has no Path if there is none.
func (p *Project) ConfigIn(dir string) (*config.Config, error) {
	dir = p.absolute(dir)
	switch {
	case p.flags.NoConfig:
		return noConfig, nil
	case p.flags.Config != "":
		return p.load(p.flags.Config)
	case p.configsByDir[dir] != nil:
		return p.configsByDir[dir], nil
	}
	c, err := noConfig, error(nil)
	if at := slices.IndexFunc(config.Names, func(name string) bool { return p.watch(filepath.Join(dir, name)) }); at >= 0 {
		c, err = p.load(p.shown(filepath.Join(dir, config.Names[at])))
		if second := filepath.Join(dir, config.Names[1]); at == 0 && p.watch(second) {
			p.warnOnce(fmt.Sprintf("%s: warning: this file is not read, as %s stands beside it", p.shown(second), config.Names[0]))
		}
	} else if parent := filepath.Dir(dir); parent != dir {
		c, err = p.ConfigIn(parent)
	}
	if err == nil {
		p.configsByDir[dir] = c
	}
	return c, err
}

func (p *Project) load(path string) (*config.Config, error) {
	if c := p.configs[path]; c != nil {
		return c, nil
	}
	p.watch(path)
	c, err := config.Load(path)
	if c != nil {
		for _, input := range c.Inputs() {
			p.watch(input)
			inside, _ := filepath.Glob(filepath.Join(input, "*"))
			for _, file := range inside {
				p.watch(file)
			}
		}
	}
	if err == nil {
		err = p.checkRuleNames(c)
	}
	if err != nil {
		return nil, err
	}
	p.configs[path] = c
	return c, nil
}

// Rules returns the rules of all the linters in use, each once.
func (p *Project) Rules() []report.Rule {
	var rules []report.Rule
	listed := map[string]bool{}
	for _, l := range p.linters {
		for _, r := range l.Rules() {
			if !listed[r.ID] {
				listed[r.ID] = true
				rules = append(rules, r)
			}
		}
	}
	return rules
}

// Runs reports whether any of the linters in use has the rule.
func (p *Project) Runs(id string) bool {
	return slices.ContainsFunc(p.linters, func(l *lint.Linter) bool { return l.Runs(id) })
}

// UnknownRule returns the complaint about an ID that is none of the rules', or "".
func UnknownRule(id string, rules []report.Rule) string {
	ids := make([]string, len(rules))
	for i, r := range rules {
		ids[i] = r.ID
		if r.ID == id || r.FormerID == id && id != "" {
			return ""
		}
	}
	return fmt.Sprintf("there is no rule %q%s", id, cmp.Or(spell.DidYouMean(id, ids), `; "biblint rules" lists them`))
}

func (p *Project) checkRuleNames(c *config.Config) (err error) {
	if len(c.RuleNames) == 0 {
		return nil
	}
	// Each override's shapes may bring rules of their own.
	for override := -1; override < len(c.Overrides); override++ {
		if override < 0 || len(c.Overrides[override].Shapes) > 0 {
			if _, err := p.scope(c, func(i int) bool { return i == override }); err != nil {
				return err
			}
		}
	}
	rules := p.Rules()
	for _, name := range c.RuleNames {
		if complaint := UnknownRule(name.Text, rules); complaint != "" {
			err = errors.Join(err, fmt.Errorf("%s:%d:%d: error: %s", c.Path, name.Line, name.Column, complaint))
		}
	}
	return err
}

// baseline returns the baseline that applies under a configuration, or nil.
func (p *Project) baseline(c *config.Config) (*baseline.Baseline, error) {
	path := cmp.Or(p.flags.Baseline, c.Baseline)
	if path == "" || p.baselines[path] != nil {
		return p.baselines[path], nil
	}
	b, err := baseline.New(path), error(nil)
	if p.watch(path) || !p.flags.UpdateBaseline {
		b, err = baseline.Load(path)
	}
	if err == nil {
		p.baselines[path] = b
	}
	return b, err
}

// watchContexts adds the local contexts that documents have named to the files that the project depends on.
func (p *Project) watchContexts() {
	for _, linter := range p.linters {
		for _, path := range linter.LocalContexts() {
			if _, isWatched := p.stamps[path]; !isWatched {
				p.watch(path)
			}
		}
	}
}
