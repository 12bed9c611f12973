package silence_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/silence"
	"github.com/biblint/biblint/report"
)

type rules []string

func (r rules) Runs(id string) bool { return slices.Contains(r, id) }

func (r rules) Rules() (all []report.Rule) {
	for _, id := range r {
		all = append(all, report.Rule{ID: id})
	}
	return all
}

func TestWhatACommentLeaves(t *testing.T) {
	known := rules{"orphan", "role-typo", "limit"}
	for comment, want := range map[string]string{
		"# biblint-ignore":                     "limit",
		"# biblint-ignore: as found":           "limit",
		"# biblint-ignore orphan: as found":    "role-typo limit",
		"# biblint-ignore: role-typo":          "orphan limit",
		"# biblint-ignore orphan, limit":       "role-typo",
		"# biblint-ignore-file":                "limit",
		"# biblint-ignore role-typos":          "orphan role-typo limit unused-ignore",
		"# biblint-ignored":                    "orphan role-typo limit",
		"<urn:a> <urn:b> 1 . # biblint-ignore": "orphan role-typo limit unused-ignore",
	} {
		d := input.Turtle("a.ttl", []byte(comment+"\n<urn:a> <urn:b> 2 ."))
		second := report.Range{Line: 2, EndLine: 2}
		findings := []report.Finding{{Rule: "orphan", Range: second}, {Rule: "role-typo", Range: second}, {Rule: "limit", Range: second, Unread: true}}
		var left []string
		set := silence.NewSet(known, silence.In(d, known))
		for _, f := range findings {
			set.Note(&f)
		}
		for _, f := range append(findings, set.Unused()...) {
			if !set.Covers(&f) {
				left = append(left, f.Rule)
			}
		}
		testenv.Equal(t, comment, strings.Join(left, " "), want)
	}
}
