// Package xmltoken cuts XML into tokens, for the RDF/XML reader and for the search of envelopes. It takes
// any bytes: after a fault it names the cause and goes on. encoding/xml would give no offsets for attributes,
// and stops at the first error.
package xmltoken

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Kind is the type of a token.
type Kind uint8

// The kinds.
const (
	EndOfText Kind = iota
	// Space is text that is all white space.
	Space
	Text
	CData
	StartTag
	EndTag
	Comment
	Instruction
	Doctype
	// Junk is markup that XML does not have.
	Junk
)

// Token is a stretch of the text.
type Token struct {
	Kind Kind
	Span rdf.Span
	// Inner is the name in a tag, and otherwise what stands between the delimiters.
	Inner rdf.Span
	// Attributes are those of a start tag, or the general entities of a DOCTYPE. The next token overwrites them.
	Attributes []Attribute
	// IsEmpty is set for a start tag that is its element's end too.
	IsEmpty bool
	// IsDamaged is set if part of a start tag was passed over, and IsUnfinished if a tag has no ">".
	IsDamaged, IsUnfinished bool
}

// Attribute holds spans. Those of its value are zero for an entity that is external.
type Attribute struct {
	// Quoted is the value with its quotes, and Value without.
	Name, Quoted, Value rdf.Span
}

// Scanner reads tokens from an offset on.
type Scanner struct {
	Src []byte
	At  int
	// Report is told of each fault, but for an end tag that is unfinished.
	Report func(rdf.Problem)
	// Expected, if set, is the name that the next end tag is likely to have. It saves time, and changes nothing.
	Expected string
	// IsCutOff is set once a fault has been reported that explains why the text ends too soon.
	IsCutOff bool
}

// IsSpace reports whether a byte is white space.
func IsSpace(c byte) bool { return spaceBytes[c] }

var spaceBytes = [256]bool{' ': true, '\n': true, '\t': true, '\r': true}

func isNameStart(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 }

var asciiNameBytes = func() (is [256]bool) {
	for c := range utf8.RuneSelf {
		is[c] = isNameStart(byte(c)) || c >= '0' && c <= ':' || c == '-' || c == '.'
	}
	return is
}()

// IsNameByte reports whether a byte can be part of a name.
func IsNameByte(c byte) bool { return asciiNameBytes[c] || c >= utf8.RuneSelf }

// Text returns a span of the text, without copying it.
func (s *Scanner) Text(span rdf.Span) string { return syntax.View(s.Src[span.Start:span.End]) }

func (s *Scanner) peek(ahead int) byte {
	if s.At+ahead < len(s.Src) {
		return s.Src[s.At+ahead]
	}
	return 0
}

func (s *Scanner) follows(text string) bool { return bytes.HasPrefix(s.Src[s.At:], []byte(text)) }

func (s *Scanner) skipSpace() {
	src, at := s.Src, s.At
	for at < len(src) && IsSpace(src[at]) {
		at++
	}
	s.At = at
}

func (s *Scanner) name() rdf.Span {
	src, start, at := s.Src, s.At, s.At
	for {
		for at < len(src) && asciiNameBytes[src[at]] {
			at++
		}
		if at == len(src) || src[at] < utf8.RuneSelf || syntax.CurlyQuote(src[at:]) > 0 {
			s.At = at
			return syntax.Span(start, at)
		}
		at++
	}
}

// Next reads the token at s.At into t.
func (s *Scanner) Next(t *Token) {
	start := s.At
	t.Kind, t.Inner, t.Attributes = EndOfText, rdf.Span{}, t.Attributes[:0]
	t.IsEmpty, t.IsDamaged, t.IsUnfinished = false, false, false
	switch second := s.peek(1); {
	case s.At == len(s.Src):
	case s.peek(0) != '<':
		t.Kind = s.characters()
		t.Inner = syntax.Span(start, s.At)
	case isNameStart(second):
		s.startTag(t)
	case second == '/':
		s.endTag(t)
	case second == '?':
		t.Kind = Instruction
		t.Inner = s.Through("<?", "?>", "instruction")
	case second != '!':
		s.At++
		t.Kind = Text
		t.Inner = syntax.Span(start, s.At)
		s.Report(rdf.Problem{Span: t.Inner, Message: `text cannot contain "<"`, Help: "write it as &lt;", Suggestion: "&lt;", Edits: syntax.Replace(t.Inner, "&lt;")})
	case s.follows("<!--"):
		t.Kind = Comment
		t.Inner = s.Through("<!--", "-->", "comment")
	case s.follows("<![CDATA["):
		t.Kind = CData
		t.Inner = s.Through("<![CDATA[", "]]>", "CDATA section")
	case s.follows("<!DOCTYPE"):
		s.doctype(t)
	default:
		t.Kind = Junk
		s.Report(NoMarkup(start))
		s.Through("<!", ">", "markup")
	}
	t.Span = syntax.Span(start, s.At)
}

// NoMarkup returns the problem of a "<!" at an offset that cannot stand there.
func NoMarkup(at int) rdf.Problem {
	return rdf.Problem{Span: syntax.Span(at, at+len("<!")), Message: `"<!" starts neither a comment nor a CDATA section here`}
}

func (s *Scanner) characters() Kind {
	s.skipSpace()
	if s.peek(0) == '<' {
		return Space
	}
	switch length := bytes.IndexByte(s.Src[s.At:], '<'); {
	case s.At == len(s.Src):
		return Space
	case length < 0:
		s.At = len(s.Src)
	default:
		s.At += length
	}
	return Text
}

// Through passes over markup and returns what lies between its delimiters.
func (s *Scanner) Through(opener, closer, what string) rdf.Span {
	start := s.At + len(opener)
	size := bytes.Index(s.Src[start:], []byte(closer))
	if size < 0 {
		s.Report(rdf.Problem{Span: syntax.Span(s.At, start), Message: fmt.Sprintf("this %s is never closed with %s", what, closer), Unread: true})
		s.At = len(s.Src)
		s.IsCutOff = true
		return syntax.Span(s.At, s.At)
	}
	s.At = start + size + len(closer)
	return syntax.Span(start, start+size)
}

// doctype reads the general entities of the internal subset, and passes over the rest.
func (s *Scanner) doctype(t *Token) {
	t.Kind = Doctype
	opening := syntax.Span(s.At, s.At+len("<!DOCTYPE"))
	for inSubset := false; s.At < len(s.Src); {
		switch c := s.peek(0); {
		case c == '>' && !inSubset:
			s.At++
			return
		case c == '"' || c == '\'':
			s.Through(string(c), string(c), "value")
		case s.follows("<!--"):
			s.Through("<!--", "-->", "comment")
		case s.follows("<!ENTITY"):
			t.Attributes = append(t.Attributes, s.entity())
		default:
			inSubset = c == '[' || inSubset && c != ']'
			s.At++
		}
	}
	s.Report(rdf.Problem{Span: opening, Message: "this DOCTYPE is never closed"})
	s.IsCutOff = true
}

func (s *Scanner) entity() (entity Attribute) {
	s.At += len("<!ENTITY")
	s.skipSpace()
	entity.Name = s.name()
	s.skipSpace()
	if start, quote := s.At, s.peek(0); quote == '"' || quote == '\'' {
		entity.Value = s.Through(string(quote), string(quote), "value")
		entity.Quoted = syntax.Span(start, s.At)
	}
	return entity
}
