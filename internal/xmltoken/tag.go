package xmltoken

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// MissingBracket reports that a tag has no ">" at an offset.
func (s *Scanner) MissingBracket(at int) {
	s.Report(rdf.Problem{Span: syntax.Span(at, at), Message: `a ">" is missing at the end of this tag`, Suggestion: ">"})
	s.IsCutOff = s.At == len(s.Src)
}

func (s *Scanner) endTag(t *Token) {
	t.Kind = EndTag
	s.At += len("</")
	if end := s.At + len(s.Expected); end < len(s.Src) && s.Src[end] == '>' && string(s.Src[s.At:end]) == s.Expected {
		t.Inner = syntax.Span(s.At, end)
		s.At = end + 1
		return
	}
	t.Inner = s.name()
	s.skipSpace()
	t.IsUnfinished = s.peek(0) != '>'
	if !t.IsUnfinished {
		s.At++
	}
}

func (s *Scanner) startTag(t *Token) {
	t.Kind = StartTag
	s.At++
	t.Inner = s.name()
	for {
		end := s.At
		s.skipSpace()
		switch c := s.peek(0); {
		case c == '>':
			s.At++
			return
		case c == '/' && s.peek(1) == '>':
			s.At += len("/>")
			t.IsEmpty = true
			return
		case c == '<' || s.At == len(s.Src):
			s.MissingBracket(end)
			t.IsUnfinished = true
			t.IsEmpty = s.Src[end-1] == '/' || s.peek(1) == '/' && end < s.At && len(t.Attributes) > 0
			return
		case isNameStart(c) && syntax.CurlyQuote(s.Src[s.At:]) == 0:
			s.attribute(t)
		case c == '/':
			s.At++
		default:
			s.skipInTag(t, s.At, fmt.Sprintf("expected an attribute in <%s>, but found", s.Text(t.Inner)))
		}
	}
}

func (s *Scanner) skipInTag(t *Token, start int, complaint string) {
	for s.At < len(s.Src) && s.peek(0) != '>' && s.peek(0) != '<' && !s.follows("/>") {
		s.At++
	}
	found := bytes.TrimRight(s.Src[start:s.At], " \t\r\n")
	s.Report(rdf.Problem{Span: syntax.Span(start, start+len(found)), Message: complaint + " " + syntax.Show(string(found))})
	t.IsDamaged = true
}

func (s *Scanner) attribute(t *Token) {
	a := Attribute{Name: s.name()}
	s.skipSpace()
	if s.peek(0) != '=' {
		s.skipInTag(t, int(a.Name.Start), `a name cannot contain a space, and an attribute needs ="…":`)
		return
	}
	s.At++
	s.skipSpace()
	start := s.At
	var isRead bool
	a.Value, isRead = s.plainValue()
	if !isRead {
		a.Value, isRead = s.faultyValue(t)
	}
	if isRead {
		a.Quoted = syntax.Span(start, s.At)
		t.Attributes = append(t.Attributes, a)
	}
}

// plainValue reads a value in straight quotes. It reports false for one that has no end, or may have lost it.
func (s *Scanner) plainValue() (value rdf.Span, isRead bool) {
	quote := s.peek(0)
	if quote != '"' && quote != '\'' {
		return value, false
	}
	rest := s.Src[s.At+1:]
	length := bytes.IndexByte(rest[:min(len(rest), longestPlainValue)], quote)
	if length < 0 || bytes.IndexByte(rest[:length], '<') >= 0 || length > 0 && rest[length-1] == '=' {
		return value, false
	}
	value = syntax.Span(s.At+1, s.At+1+length)
	s.At = int(value.End) + 1
	return value, true
}

// longestPlainValue keeps the search for many lost quotes linear.
const longestPlainValue = 1024

// faultyValue reads any value, and names its fault if it has one.
func (s *Scanner) faultyValue(t *Token) (value rdf.Span, isRead bool) {
	const curlySize = len("”")
	src, start := s.Src, s.At
	inner := start + max(1, syntax.CurlyQuote(src[start:]))
	quote, isCurly := s.peek(0), inner > start+1
	if isCurly {
		quote = '"'
	}
	if quote != '"' && quote != '\'' {
		s.skipInTag(t, start, "the value of an attribute needs quotes:")
		return value, false
	}
	end, curlyEnd := inner, 0
	for ; end < len(src) && src[end] != '<' && src[end] != quote; end++ {
		if curlyEnd == 0 && syntax.CurlyQuote(src[end:]) > 0 && end+curlySize < len(src) && strings.IndexByte("/> \t\r\n", src[end+curlySize]) >= 0 {
			curlyEnd = end
			if isCurly {
				break
			}
		}
	}
	// A quote that follows "=" on a later line opens another attribute.
	if lineEnd := bytes.IndexAny(src[inner:end], "\r\n"); lineEnd >= 0 && src[end-1] == '=' && end+1 < len(src) && IsNameByte(src[end+1]) {
		s.At = inner + lineEnd
		t.IsDamaged = true
		s.Report(rdf.Problem{Span: syntax.Span(start, s.At), Message: "this value has no closing quote"})
		return value, false
	}
	switch ranOff := end == len(src) || src[end] == '<'; {
	case curlyEnd > 0 && (ranOff || isCurly):
		end = curlyEnd
		s.At = curlyEnd + curlySize
		isCurly = true
	case ranOff:
		s.skipInTag(t, start, "this value has no closing quote:")
		return value, false
	default:
		s.At = end + 1
	}
	value = syntax.Span(inner, end)
	if isCurly {
		s.Report(syntax.Straighten(src, syntax.Span(start, s.At), value))
	}
	return value, true
}
