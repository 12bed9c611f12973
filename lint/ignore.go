package lint

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

const ignoreMarker = "biblint-ignore"

// ignore is one rule in one comment. With no rule it stands for all.
type ignore struct {
	comment rdf.Span
	rule    string
	used    bool
}

// wholeFile is the line of the comments that apply everywhere.
const wholeFile = 0

// ignoresOf returns a unit's ignore comments by the line that they apply to.
func ignoresOf(u *unit) map[int][]*ignore {
	text := u.text.Bytes
	var byLine map[int][]*ignore
	// next is where the text goes on after the comment and any that follow it directly.
	var next, laterComment uint32
	for _, comment := range slices.Backward(u.doc.Comments) {
		if after := uint32(len(text) - len(bytes.TrimLeft(text[comment.End:], " \t\r\n"))); after != laterComment {
			next = after
		}
		laterComment = comment.Start
		content := bytes.TrimLeft(bytes.TrimSuffix(text[comment.Start:comment.End], []byte("-->")), "#<!- \t\r\n")
		rest, found := bytes.CutPrefix(content, []byte(ignoreMarker))
		rest, isForFile := bytes.CutPrefix(rest, []byte("-file"))
		if !found || len(rest) > 0 && bytes.IndexByte([]byte(" \t\r\n:"), rest[0]) < 0 {
			continue
		}
		first, last := wholeFile, wholeFile
		if !isForFile {
			first, last = linesMeantBy(u, comment, next)
		}
		names, _, _ := strings.Cut(string(rest), ":")
		rules := strings.FieldsFunc(names, func(r rune) bool { return r == ',' || r <= ' ' })
		if len(rules) == 0 {
			rules = []string{""}
		}
		if byLine == nil {
			byLine = map[int][]*ignore{}
		}
		for _, rule := range rules {
			entry := &ignore{comment: comment, rule: rule}
			for line := first; line <= last; line++ {
				byLine[line] = append(byLine[line], entry)
			}
		}
	}
	return byLine
}

// linesMeantBy returns the line of a comment if something else stands before it there, and
// otherwise the next line that holds more than comments. An XML tag that starts there counts whole.
func linesMeantBy(u *unit, own rdf.Span, next uint32) (first, last int) {
	const longestTagLine = 4096
	text := u.text.Bytes
	first, _ = u.index().Position(next)
	before := bytes.TrimRight(text[:own.Start], " \t")
	if line := u.rangeOf(own).Line; len(before) > 0 && before[len(before)-1] != '\n' && before[len(before)-1] != '\r' && line != first {
		return line, line
	}
	if lineEnd := bytes.IndexAny(text[next:min(len(text), int(next)+longestTagLine)], "\r\n"); text[own.Start] == '<' && lineEnd >= 0 {
		next += uint32(max(0, bytes.LastIndexByte(text[next:][:lineEnd], '<')))
		next += uint32(max(0, bytes.IndexByte(text[next:], '>')))
	}
	last, _ = u.index().Position(next)
	return first, last
}

// withoutIgnored drops the findings that comments silence, and reports the comments that silence none.
func (c *checker) withoutIgnored(findings []*finding) []*finding {
	ignores := map[*unit]map[int][]*ignore{}
	for _, u := range c.units {
		if !u.background && len(u.doc.Comments) > 0 {
			ignores[u] = ignoresOf(u)
		}
	}
	isIgnored := func(f *finding) bool {
		byLine, ignored := ignores[f.unit], false
		if byLine == nil {
			return false
		}
		for _, comments := range [...][]*ignore{byLine[wholeFile], byLine[f.Line], byLine[f.EndLine]} {
			for _, comment := range comments {
				if comment.rule == f.Rule || comment.rule == "" && f.Rule != ruleUnusedIgnore {
					comment.used, ignored = true, true
				}
			}
		}
		return ignored
	}
	findings = slices.DeleteFunc(findings, isIgnored)
	for _, u := range c.units {
		for _, comments := range ignores[u] {
			for _, comment := range comments {
				if f := c.unusedIgnore(u, comment); f != nil && !isIgnored(f) {
					findings, comment.used = append(findings, f), true // it is listed under each of its lines
				}
			}
		}
	}
	return findings
}

func (c *checker) unusedIgnore(u *unit, comment *ignore) *finding {
	if comment.used || comment.rule == ruleUnusedIgnore || u.doc.Truncated {
		return nil
	}
	message, help := "this comment silences nothing", "remove it"
	if comment.rule != "" {
		rules := c.allRules()
		ids := make([]string, len(rules))
		for i := range rules {
			ids[i] = rules[i].ID
		}
		switch {
		case !slices.Contains(ids, comment.rule):
			message = fmt.Sprintf("there is no rule %q", comment.rule)
			help = cmp.Or(strings.TrimPrefix(spell.DidYouMean(comment.rule, ids), "; "), "write "+ignoreMarker+" RULE: reason")
		case !c.Runs(comment.rule):
			return nil
		default:
			message = fmt.Sprintf("there is no %s finding here to silence", comment.rule)
		}
	}
	f := newFinding(u, comment.comment, ruleUnusedIgnore, report.Warning, message)
	f.Help, f.Value, f.Fingerprint = help, comment.rule, fingerprint(ruleUnusedIgnore, comment.rule)
	return f
}
