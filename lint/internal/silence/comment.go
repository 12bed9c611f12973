package silence

import (
	"bytes"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

const marker = "biblint-ignore"

// FileMarker is in each comment that applies to all of its file.
const FileMarker = marker + "-file"

// wholeFile is the line of the comments that apply everywhere.
const wholeFile = 0

// Comment is one rule in one ignore comment. It keeps no document in memory.
type Comment struct {
	rule                string
	firstLine, lastLine int

	file              string
	at                report.Range
	excerpt           report.Excerpt
	isInTruncatedText bool
}

// IsForFile reports whether the comment applies to all of its file.
func (c Comment) IsForFile() bool { return c.firstLine == wholeFile }

// In returns the ignore comments of a parsed document.
func In(d *input.Document, rules Rules) []Comment {
	var comments []Comment
	// next is where the text goes on after the comment and any that follow it directly.
	var next, laterComment uint32
	for _, span := range slices.Backward(d.Parsed.Comments) {
		after := uint32(len(d.Text) - len(bytes.TrimLeft(d.Text[span.End:], " \t\r\n")))
		if after != laterComment {
			next = after
		}
		laterComment = span.Start
		named, isForFile := parse(d.Text[span.Start:span.End], rules)
		if named == nil {
			continue
		}
		c := Comment{file: d.File.Name, at: d.Range(span), excerpt: d.Excerpt(span), isInTruncatedText: d.Parsed.Truncated}
		if !isForFile {
			c.firstLine, c.lastLine = linesMeantBy(d, span, next)
		}
		for _, c.rule = range named {
			comments = append(comments, c)
		}
	}
	return comments
}

// Around returns the ignore comments of an envelope, outside its records.
func Around(file *input.File, rules Rules) []Comment {
	var comments []Comment
	for _, found := range file.Comments {
		text, start := found.Text, found.At
		start.Line += file.LinesBefore
		end := start.After(text)
		named, isForFile := parse(text, rules)
		c := Comment{file: file.Name, at: report.Range{Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column}}
		_, c.excerpt.Token, _ = textpos.NewIndex(text).Excerpt(syntax.Span(0, len(text)))
		if !isForFile {
			c.firstLine = file.LinesBefore + found.FirstLine
			c.lastLine = file.LinesBefore + found.LastLine
		}
		for _, c.rule = range named {
			comments = append(comments, c)
		}
	}
	return comments
}

// parse returns the rules that a comment names: "" for all of them, and none if it is no ignore comment.
func parse(comment []byte, rules Rules) (named []string, isForFile bool) {
	content := bytes.TrimLeft(bytes.TrimSuffix(comment, []byte("-->")), "#<!- \t\r\n")
	rest, found := bytes.CutPrefix(content, []byte(marker))
	rest, isForFile = bytes.CutPrefix(rest, []byte("-file"))
	if !found || len(rest) > 0 && bytes.IndexByte([]byte(" \t\r\n:"), rest[0]) < 0 {
		return nil, false
	}
	list, reason, _ := strings.Cut(string(rest), ":")
	named = words(list)
	if len(named) == 0 {
		named = rulesAfterColon(reason, rules)
	}
	if len(named) == 0 {
		named = []string{""}
	}
	return named, isForFile
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r <= ' ' })
}

// rulesAfterColon reads "biblint-ignore: RULE", as other linters have it. It returns nil if the text is only a reason.
func rulesAfterColon(text string, rules Rules) []string {
	list, _, _ := strings.Cut(text, ":")
	candidates := words(list)
	var named []string
	for _, word := range candidates {
		word = strings.Trim(word, "[]()\"'`.;")
		hasShapeOfID := strings.Contains(strings.Trim(word, "-"), "-") && word == strings.ToLower(word)
		isSlip := hasShapeOfID && (len(candidates) == 1 || spell.DidYouMean(word, idsOf(rules)) != "")
		if !rules.Runs(word) && !slices.Contains(idsOf(rules), word) && !isSlip {
			break
		}
		named = append(named, word)
	}
	return named
}

// linesMeantBy returns the line of a comment if something else stands before it there, and
// otherwise the next line that holds more than comments. An XML tag that starts there counts whole.
func linesMeantBy(d *input.Document, comment rdf.Span, next uint32) (first, last int) {
	const longestTagLine = 4096
	text := d.Text
	first, _ = d.Position(next)
	line, _ := d.Position(comment.Start)
	before := bytes.TrimRight(text[:comment.Start], " \t")
	startsLine := len(before) == 0 || before[len(before)-1] == '\n' || before[len(before)-1] == '\r'
	if !startsLine && line != first {
		return line, line
	}
	lineEnd := bytes.IndexAny(text[next:min(len(text), int(next)+longestTagLine)], "\r\n")
	if text[comment.Start] == '<' && lineEnd >= 0 {
		next += uint32(max(0, bytes.LastIndexByte(text[next:][:lineEnd], '<')))
		next += uint32(max(0, bytes.IndexByte(text[next:], '>')))
	}
	last, _ = d.Position(next)
	return first, last
}
