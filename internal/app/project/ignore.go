package project

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// ignoreIndex finds the entries of a configuration that silence a finding, without trying them all.
type ignoreIndex struct {
	config *config.Config
	byClue map[clue][]*config.Ignore
	// stemLengths holds the lengths of the focus patterns that end in "*".
	stemLengths map[int]bool
}

// clue is something that every finding has which an entry silences.
type clue struct {
	rule string
	kind clueKind
	text string
}

type clueKind uint8

const (
	ruleAlone clueKind = iota
	wholeFocus
	startOfFocus
	endOfFocus
	pathSegment
)

func newIgnoreIndex(c *config.Config) *ignoreIndex {
	index := &ignoreIndex{config: c, byClue: map[clue][]*config.Ignore{}, stemLengths: map[int]bool{}}
	for i := range c.Ignore {
		for _, key := range cluesOf(&c.Ignore[i]) {
			index.byClue[key] = append(index.byClue[key], &c.Ignore[i])
			if key.kind == startOfFocus {
				index.stemLengths[len(key.text)] = true
			}
		}
	}
	return index
}

func cluesOf(entry *config.Ignore) []clue {
	stem, isOpen := focusStem(entry.Focus)
	switch {
	case isOpen:
		return []clue{{entry.Rule, startOfFocus, stem}, {entry.Rule, endOfFocus, ns.Local(stem)}}
	case strings.Contains(stem, ":"):
		return []clue{{entry.Rule, wholeFocus, stem}}
	case entry.Focus != "":
		return []clue{{entry.Rule, wholeFocus, stem}, {entry.Rule, endOfFocus, ns.Local(stem)}}
	}
	var clues []clue
	for _, glob := range entry.Files {
		isPattern := func(segment string) bool {
			return segment == "" || segment == "." || strings.ContainsAny(segment, "*?")
		}
		literals := slices.DeleteFunc(strings.Split(glob, "/"), isPattern)
		if len(literals) == 0 || strings.ContainsAny(glob, `{[\`) {
			return []clue{{rule: entry.Rule}}
		}
		clues = append(clues, clue{entry.Rule, pathSegment, literals[len(literals)-1]})
	}
	if clues == nil {
		return []clue{{rule: entry.Rule}}
	}
	return clues
}

// silencing returns the entries that silence a finding in the file at an absolute path.
func (index *ignoreIndex) silencing(rule string, f *report.Finding, path string) []*config.Ignore {
	clues := []clue{{rule, ruleAlone, ""}, {rule, wholeFocus, f.Focus}, {rule, endOfFocus, ns.Local(f.Focus)}}
	for length := range index.stemLengths {
		clues = append(clues, clue{rule, startOfFocus, f.Focus[:min(length, len(f.Focus))]})
	}
	relative, _ := walk.Inside(index.config.Dir, path)
	for segment := range strings.SplitSeq(relative, "/") {
		clues = append(clues, clue{rule, pathSegment, segment})
	}
	var entries []*config.Ignore
	for _, key := range clues {
		for _, entry := range index.byClue[key] {
			if isFocus(entry.Focus, f.Focus) && (len(entry.Files) == 0 || index.config.Matches(entry.Files, path)) {
				entries = append(entries, entry)
			}
		}
	}
	return entries
}

// focusStem returns a pattern as an IRI, and whether it ends in "*".
func focusStem(pattern string) (stem string, isOpen bool) {
	prefix, local, _ := strings.Cut(pattern, ":")
	if namespaces := vocab.Builtin().Usual.Namespaces[prefix]; len(namespaces) > 0 {
		pattern = namespaces[0] + local
	}
	return strings.CutSuffix(strings.Trim(pattern, "<>"), "*")
}

func isFocus(pattern, focus string) bool {
	stem, isOpen := focusStem(pattern)
	endsSo := strings.HasSuffix(focus, "/"+stem) || strings.HasPrefix(stem, "#") && strings.HasSuffix(focus, stem)
	isRelative := strings.HasPrefix(focus, "file:") && !strings.Contains(stem, ":") && endsSo
	return pattern == "" || focus == stem || isOpen && strings.HasPrefix(focus, stem) || isRelative
}

// alwaysSelected are the rules which say that a file is not valid RDF, or was not read.
var alwaysSelected = []string{rdf.RuleSyntax, rdf.RuleUndeclaredPrefix, rdf.RuleInvalidIRI, rdf.RuleUnread, rdf.RuleLimit, rdf.RuleUnresolvedContext}

// selects reports whether the flags let a rule through, under any of its IDs.
func (p *Project) selects(ids ...string) bool {
	isIn := func(list []string) bool {
		return slices.ContainsFunc(ids, func(id string) bool { return slices.Contains(list, id) })
	}
	return (len(p.flags.Select) == 0 || isIn(p.flags.Select) || isIn(alwaysSelected)) && !isIn(p.flags.Ignore)
}

func (s *Scope) levelOf(f *report.Finding) string {
	return cmp.Or(s.rules[f.Rule], s.rules[f.FormerRule])
}

// severityOf returns the severity that the settings give a finding.
func (s *Scope) severityOf(f *report.Finding) report.Severity {
	if level := s.levelOf(f); level != "" && level != "off" {
		return report.Severity(level)
	}
	return f.Severity
}

// admits reports whether the settings keep a finding. It adds the entries that silence it to used.
func (p *Project) admits(s *Scope, f *report.Finding, used map[*config.Ignore]bool) bool {
	var entries []*config.Ignore
	if len(s.Config.Ignore) > 0 {
		entries = s.ignores.silencing(f.Rule, f, p.absolute(f.File))
		if f.FormerRule != "" {
			entries = append(entries, s.ignores.silencing(f.FormerRule, f, p.absolute(f.File))...)
		}
	}
	for _, entry := range entries {
		used[entry] = true
	}
	isOff := s.levelOf(f) == "off" && !slices.Contains(p.flags.Select, f.Rule)
	return entries == nil && !isOff && p.selects(f.Rule, cmp.Or(f.FormerRule, f.Rule))
}

// unusedIgnores reports the entries that silenced nothing. Only a run over all of a project can tell.
func (plan *Plan) unusedIgnores(used map[*config.Ignore]bool) (findings []report.Finding) {
	p := plan.project
	for _, path := range slices.Sorted(maps.Keys(p.configs)) {
		c := p.configs[path]
		if len(c.Ignore) == 0 || !plan.walkedAllOf(c) {
			continue
		}
		base, err := p.scope(c, func(int) bool { return false })
		for i := 0; i < len(c.Ignore) && err == nil; i++ {
			entry, at := &c.Ignore[i], c.Ignore[i].At
			f := report.Finding{Rule: "unused-ignore", Cause: "unused-ignore", Severity: report.Warning, File: c.Path, Focus: entry.Focus, Value: entry.Rule,
				Range:   report.Range{Line: at.Line, Column: at.Column, EndLine: at.Line, EndColumn: at.Column + len(at.Text)},
				Message: fmt.Sprintf("this entry silences no %s finding", entry.Rule), Help: "remove it", Fingerprint: entry.Rule + " " + entry.Focus}
			f.Severity = base.severityOf(&f)
			if !used[entry] && p.Runs(entry.Rule) && p.admits(base, &f, used) {
				findings = append(findings, f)
			}
		}
	}
	return findings
}
