// Package config reads .biblint.yaml.
package config

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"go.yaml.in/yaml/v3"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/walk"
)

// Names are the names of a configuration file, the usual one first.
var Names = []string{".biblint.yaml", ".biblint.yml"}

// Template is what "biblint init" writes.
//
//go:embed template.yaml
var Template string

// Config is one configuration file. Its paths have been resolved against Dir.
type Config struct {
	// Path is the file as messages name it; Dir is its directory, absolute.
	Path, Dir string `yaml:"-"`

	Settings            `yaml:",inline"`
	Prefixes            Strings
	Vocabularies        Strings
	Ontology, Inference Strings
	Aliases             map[string]string
	Contexts            map[string]string
	Merge               bool
	Lenient, Subclasses bool
	Include             Strings
	Exclude             Strings
	FailOn              string `yaml:"fail-on"`
	Baseline            string
	Language            string
	Ignore              []Ignore
	Overrides           []Override

	// RuleNames are the places that name a rule. Only the shapes can tell whether it exists.
	RuleNames []Mention `yaml:"-"`
	// IncludeGlobs are the members of Include, with their places.
	IncludeGlobs []Mention `yaml:"-"`
}

// Settings are what an override can change.
type Settings struct {
	Profile     string
	Shapes      Strings
	Template    Strings
	JSONSchemas Strings `yaml:"json-schemas"`
	Rules       map[string]string
	EDTFLevel   *int    `yaml:"edtf-level"`
	RoleWords   Strings `yaml:"role-words"`
}

// Override holds the settings for some files.
type Override struct {
	Files    Strings
	Settings `yaml:",inline"`
}

// Ignore silences findings.
type Ignore struct {
	Rule, Focus string
	Files       Strings
	At          Mention `yaml:"-"`
}

// Mention is a word at a place in the file.
type Mention struct {
	Text         string
	Line, Column int
}

// Strings is a list that may be written as its one member.
type Strings []string

// UnmarshalYAML implements yaml.Unmarshaler.
func (s *Strings) UnmarshalYAML(n *yaml.Node) error {
	if n.Kind == yaml.ScalarNode {
		*s = Strings{n.Value}
		return nil
	}
	return n.Decode((*[]string)(s))
}

// Load reads and validates a file. Its error lists every fault, each with its line.
func Load(path string) (*Config, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the configuration cannot be read: %w", err)
	}
	c := &Config{Path: path}
	c.Dir, err = filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	root, err := parse(path, charset.Decode(raw).Bytes)
	if err != nil || root == nil {
		return c, err
	}
	if err := root.Decode(c); err != nil {
		return nil, yamlError(path, err)
	}
	for _, list := range c.paths() {
		for i := range list {
			list[i] = c.resolve(list[i])
		}
	}
	for url, file := range c.Contexts {
		c.Contexts[url] = c.resolve(file)
	}
	if c.Baseline != "" {
		c.Baseline = c.resolve(c.Baseline)
	}
	return c, c.checkMentions(root)
}

func (c *Config) paths() []Strings {
	lists := []Strings{c.Shapes, c.JSONSchemas, c.Prefixes, c.Vocabularies, c.Ontology}
	for _, o := range c.Overrides {
		lists = append(lists, o.Shapes, o.JSONSchemas)
	}
	return lists
}

// Inputs returns the files and directories that the configuration names.
func (c *Config) Inputs() []string {
	inputs := slices.Concat(c.paths()...)
	for _, file := range c.Contexts {
		inputs = append(inputs, file)
	}
	return inputs
}

func (c *Config) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(c.Path), filepath.FromSlash(path))
}

// Matches reports whether an absolute path, or a directory above it, matches one of the globs.
// As in .gitignore, a glob without a slash matches at any depth.
func (c *Config) Matches(globs []string, path string) bool {
	if len(globs) == 0 {
		return false
	}
	relative, _ := walk.Inside(c.Dir, path)
	return slices.ContainsFunc(globs, func(glob string) bool {
		glob = strings.TrimSuffix(glob, "/")
		if !strings.Contains(glob, "/") {
			glob = "**/" + glob
		}
		glob = strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/")
		return doublestar.MatchUnvalidated(glob, relative) || doublestar.MatchUnvalidated(glob+"/**", relative)
	})
}

// Covers reports whether include and exclude let a file be checked.
func (c *Config) Covers(path string) bool {
	return (len(c.Include) == 0 || c.Matches(c.Include, path)) && !c.Matches(c.Exclude, path)
}
