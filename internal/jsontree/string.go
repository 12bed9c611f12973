package jsontree

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

const (
	escapeLetters = `"\/bfnrt`
	escaped       = "\"\\/\b\f\n\r\t"
	// repairReach bounds the search for the end of a broken string, to keep reading linear.
	repairReach = 4096
)

func (p *parser) startsString() bool {
	c := p.peek()
	return c == '"' || c == '\'' || c == 0xE2 && syntax.CurlyQuote(p.src[p.at:]) > 0
}

// endsValue reports whether what follows an offset could follow a complete string.
func (p *parser) endsValue(i int) bool {
	for i < len(p.src) && (p.src[i] == ' ' || p.src[i] == '\t') {
		i++
	}
	return i >= len(p.src) || strings.IndexByte(",:]}\r\n", p.src[i]) >= 0
}

func (p *parser) quoted() Node {
	start, src := p.at, p.src
	if src[start] != '"' {
		return p.misquoted(start)
	}
	plain := true
	for i := pastPlain(src, start+1); i < len(src) && src[i] != '\n' && src[i] != '\r'; i = pastPlain(src, i+1) {
		switch c := src[i]; {
		case c == '\\':
			plain = false
			i++
		case c < ' ':
			plain = false
		case c == '"':
			if i+1 < len(src) && src[i+1] > '9' && src[i+1] != ':' && src[i+1] != ']' && src[i+1] != '}' && src[i+1] != '[' && src[i+1] != '{' {
				return p.misquoted(start)
			}
			p.at = i + 1
			n := Node{Kind: String, Span: syntax.Span(start, p.at), Text: syntax.View(src[start+1 : i])}
			if i-start > syntax.MaxToken {
				p.RefuseToken(n.Span)
			} else if !plain {
				n.Text = p.unescape(start+1, i)
			}
			return n
		}
	}
	return p.misquoted(start)
}

// pastPlain returns the offset of the next quote, backslash or control character, or one within
// eight bytes of the end. It tests eight bytes at a time: subtracting from a byte sets its top bit if it was smaller.
func pastPlain(src []byte, at int) int {
	const eachByte, topBits = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(src); at += 8 {
		word := binary.LittleEndian.Uint64(src[at:])
		quotes := (word ^ eachByte*'"') - eachByte
		backslashes := (word ^ eachByte*'\\') - eachByte
		controls := word - eachByte*' '
		if found := (quotes | backslashes | controls) &^ word & topBits; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	return at
}

// misquoted reads a string whose quotation marks are wrong, missing or too many.
func (p *parser) misquoted(start int) Node {
	inner := int(p.character().End)
	end := inner
	for ; end < min(len(p.src), inner+repairReach) && p.src[end] != '\n' && p.src[end] != '\r'; end++ {
		size := syntax.CurlyQuote(p.src[end:])
		if (p.src[end] == '"' || p.src[end] == p.src[start] && inner == start+1) && p.src[end-1] != '\\' {
			size = 1
		}
		if size == 0 || !p.endsValue(end+size) {
			continue
		}
		p.at = end + size
		n := Node{Kind: String, Span: syntax.Span(start, p.at), Text: syntax.View(p.src[inner:end])}
		problem := syntax.Straighten(p.src, n.Span, syntax.Span(inner, end))
		switch {
		case p.src[start] == '\'':
			problem.Message = "JSON strings need double quotes"
			problem.Help = ""
		case p.src[start] == '"' && size == 1:
			problem = rdf.Problem{Span: n.Span, Message: "a quotation mark inside this string ends it too early", Help: `write inner quotes as \"`}
			n.Kind = Null
			n.Damaged = true
		}
		p.Report(problem)
		return n
	}
	p.at = inner + len(bytes.TrimRight(p.src[inner:end], ", \t"))
	n := Node{Span: syntax.Span(start, p.at), Damaged: true}
	p.Errorf(n.Span, "this string has no closing quote")
	p.cutOff = p.cutOff || len(bytes.TrimSpace(p.src[end:min(len(p.src), end+repairReach)])) == 0
	return n
}

func (p *parser) unescape(start, end int) string {
	out := make([]byte, 0, end-start)
	reported := false
	for i := start; i < end; i++ {
		c := p.src[i]
		r, size := rune(-1), 1
		if c == '\\' {
			r, size = escape(p.src[i:end])
		}
		if r >= 0 {
			out = utf8.AppendRune(out, r)
			i += size - 1
			continue
		}
		out = append(out, c)
		if reported || c >= ' ' && c != '\\' {
			continue
		}
		reported = true
		problem := rdf.Problem{Span: syntax.Span(i, i+size), Message: fmt.Sprintf("%s is not a valid escape", p.src[i:i+size]),
			Help: `write a backslash as \\; \u takes four hexadecimal digits`}
		if c != '\\' {
			problem.Message = "a JSON string cannot contain " + syntax.Show(string(rune(c)))
			problem.Help = "write it as " + strings.Trim(Quote(string(rune(c))), `"`)
		}
		p.Report(problem)
	}
	return syntax.View(out)
}

// escape decodes the escape that starts text. The rune is negative if it is not valid.
func escape(text []byte) (rune, int) {
	letter, size := utf8.DecodeRune(text[1:])
	if i := strings.IndexRune(escapeLetters, letter); i >= 0 {
		return rune(escaped[i]), 2
	}
	r := codeUnit(text)
	if r < 0 {
		return -1, 1 + size
	}
	if pair := utf16.DecodeRune(r, codeUnit(text[6:])); pair != utf8.RuneError {
		return pair, 12
	}
	return r, 6
}

func codeUnit(text []byte) rune {
	if len(text) < 6 || text[0] != '\\' || text[1] != 'u' {
		return -1
	}
	code, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	if err != nil {
		return -1
	}
	return rune(code)
}
