// Package silence is the stage that applies ignore comments, and reports those that silence nothing.
package silence

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/report"
)

const ruleUnusedIgnore = "unused-ignore"

// Rules tells which rules there are, and which of them run.
type Rules interface {
	Rules() []report.Rule
	Runs(id string) bool
}

// Set holds the comments of one file.
type Set struct {
	rules    Rules
	comments []Comment
	// used has an entry for each rule and line that a comment names. It is true once that has silenced a finding.
	used map[target]bool
}

// target is a rule on a line. The rule "" stands for all, and the line wholeFile for every line.
type target struct {
	rule string
	line int
}

// NewSet returns a set of comments.
func NewSet(rules Rules, comments []Comment) *Set {
	s := &Set{rules: rules, used: map[target]bool{}}
	type identity struct {
		rule string
		at   report.Range
	}
	isKnown := map[identity]bool{} // several records may share a comment
	for _, c := range comments {
		if !isKnown[identity{c.rule, c.at}] {
			isKnown[identity{c.rule, c.at}] = true
			s.comments = append(s.comments, c)
		}
		for line := c.firstLine; line <= c.lastLine; line++ {
			s.used[target{c.rule, line}] = false
		}
	}
	return s
}

// targetsOf returns the targets of comments that silence a finding.
func (s *Set) targetsOf(f *report.Finding) []target {
	rules := []string{f.Rule, cmp.Or(f.FormerRule, f.Rule), ""}
	if f.Unread || f.Rule == ruleUnusedIgnore { // these need an ignore that names them
		rules = rules[:1]
	}
	var targets []target
	for _, rule := range rules {
		for _, line := range [...]int{wholeFile, f.Line, f.EndLine} {
			if _, isNamed := s.used[target{rule, line}]; isNamed {
				targets = append(targets, target{rule, line})
			}
		}
	}
	return targets
}

// Covers reports whether a comment silences a finding. It is safe for concurrent use, also on a nil Set.
func (s *Set) Covers(f *report.Finding) bool { return s != nil && s.targetsOf(f) != nil }

// Note marks the comments that silence a finding as used.
func (s *Set) Note(f *report.Finding) {
	for _, t := range s.targetsOf(f) {
		s.used[t] = true
	}
}

// Unused returns a finding for each comment that has silenced none of those that were noted.
func (s *Set) Unused() (findings []report.Finding) {
	for _, c := range s.comments {
		if unused, isUnused := s.complaint(c); isUnused {
			findings = append(findings, unused)
		}
	}
	return findings
}

func (s *Set) wasUsed(c Comment) bool {
	for line := c.firstLine; line <= c.lastLine; line++ {
		if s.used[target{c.rule, line}] {
			return true
		}
	}
	return false
}

func (s *Set) complaint(c Comment) (f report.Finding, isUnused bool) {
	if s.wasUsed(c) || c.rule == ruleUnusedIgnore || c.isInTruncatedText {
		return f, false
	}
	f = report.Finding{Rule: ruleUnusedIgnore, Cause: ruleUnusedIgnore, Severity: report.Warning, Help: "remove it", File: c.file, Range: c.at, Excerpt: c.excerpt,
		Value: c.rule, Fingerprint: finding.Fingerprint(ruleUnusedIgnore, c.rule)}
	switch {
	case c.rule == "":
		f.Message = "this comment silences nothing"
	case s.rules.Runs(c.rule):
		f.Message = fmt.Sprintf("there is no %s finding here to silence", c.rule)
	case slices.Contains(idsOf(s.rules), c.rule): // it may serve another profile
		return f, false
	default:
		f.Message = fmt.Sprintf("there is no rule %q", c.rule)
		f.Help = cmp.Or(strings.TrimPrefix(spell.DidYouMean(c.rule, idsOf(s.rules)), "; "), "write "+marker+" RULE: reason")
	}
	return f, true
}

func idsOf(rules Rules) []string {
	var ids []string
	for _, rule := range rules.Rules() {
		ids = append(ids, rule.ID)
	}
	return ids
}
