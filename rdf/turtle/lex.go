package turtle

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// kind is a punctuation mark's own byte, or one of the constants.
type kind uint8

const (
	endOfText kind = iota
	iriToken
	nameToken // prefix:local
	blankToken
	stringToken
	integerToken
	decimalToken
	doubleToken
	wordToken // a, true, PREFIX, or a name that lost its colon
	atToken   // a language tag or a directive
	caretsToken
	strayToken
)

// flaw is a fault that the lexer read past. The parser reports it when it takes the token,
// so that looking ahead has no effects.
type flaw uint8

const (
	sound flaw = iota
	curlyQuotes
	unclosed
	innerQuote
	lineBreak
	forbiddenCharacter
)

type token struct {
	kind    kind
	flaw    flaw
	escaped bool
	indent  int // the token's offset in its line if it is the first there, else -1
	start   int
	end     int
	// The content of a string or IRI; the local part of a name.
	innerStart, innerEnd int
}

func (t *token) span() rdf.Span { return syntax.Span(t.start, t.end) }

type lexer struct {
	src      []byte
	comments *[]rdf.Span // nil when looking ahead
}

const (
	nameByte = 1 << iota
	iriByte
	stringByte
)

var byteClass = func() (classes [256]uint8) {
	for c := range classes {
		if c < utf8.RuneSelf && isNameRune(rune(c)) {
			classes[c] |= nameByte
		}
		if !iri.IsForbidden(rune(c)) {
			classes[c] |= iriByte
		}
		if !strings.ContainsRune("\"'\\\r\n", rune(c)) {
			classes[c] |= stringByte
		}
	}
	return classes
}()

// scan reads into t the first token at or after an offset.
func (l *lexer) scan(t *token, i int) {
	src, lineStart := l.src, -1
	if i == 0 {
		lineStart = 0
	}
	for ; i < len(src); i++ {
		c := src[i]
		if c > '#' {
			break
		}
		if c == ' ' || c == '\t' {
			continue
		}
		if c == '\n' || c == '\r' {
			lineStart = i + 1
			i += leadingSpaces(src[lineStart:])
			continue
		}
		if c != '#' {
			break
		}
		i = l.comment(i) - 1
	}
	*t = token{start: i, end: i, indent: -1}
	if lineStart >= 0 {
		t.indent = i - lineStart
	}
	if i == len(src) {
		return
	}
	t.end++
	switch c := src[i]; c {
	case ';', ',', '[', ']', '(', ')', '{', '}':
		t.kind = kind(c)
	case '<':
		l.iri(t)
	case '"', '\'':
		l.quoted(t)
	case '@':
		t.kind = atToken
		for t.end < len(src) && byteClass[src[t.end]]&nameByte != 0 {
			t.end++
		}
	case '^':
		t.kind = strayToken
		if l.at(i+1) == '^' {
			t.kind = caretsToken
			t.end = i + 2
		}
	case '.':
		t.kind = '.'
		if l.at(i+1) > ' ' {
			l.number(t)
		}
	case '+', '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		l.number(t)
	default:
		if !l.plainName(t) {
			l.name(t)
		}
	}
}

// leadingSpaces counts up to eight at a time, and may leave some at the end of the text.
func leadingSpaces(text []byte) int {
	const spaces = 0x2020202020202020
	count := 0
	for ; count+8 <= len(text); count += 8 {
		if others := binary.LittleEndian.Uint64(text[count:]) ^ spaces; others != 0 {
			return count + bits.TrailingZeros64(others)/8
		}
	}
	return count
}

func (l *lexer) at(i int) byte {
	if i < len(l.src) {
		return l.src[i]
	}
	return 0
}

func (l *lexer) lineEnd(i int) int {
	for i < len(l.src) && l.src[i] != '\n' && l.src[i] != '\r' {
		i++
	}
	return i
}

func (l *lexer) comment(start int) int {
	end := l.lineEnd(start)
	if l.comments != nil {
		*l.comments = append(*l.comments, syntax.Span(start, end))
	}
	return end
}

func (l *lexer) digits(i int) int {
	for c := l.at(i); c >= '0' && c <= '9'; c = l.at(i) {
		i++
	}
	return i
}

func (l *lexer) exponent(i int) int {
	if l.at(i)|0x20 == 'e' {
		first := i + 1
		if l.at(first) == '+' || l.at(first) == '-' {
			first++
		}
		if end := l.digits(first); end > first {
			return end
		}
	}
	return i
}

func (l *lexer) number(t *token) {
	first := t.start
	if l.src[first] == '+' || l.src[first] == '-' {
		first++
	}
	end := l.digits(first)
	t.kind = integerToken
	if l.at(end) == '.' {
		if fraction := l.digits(end + 1); fraction > end+1 || end > first && l.exponent(fraction) > fraction {
			t.kind = decimalToken
			end = fraction
		}
	}
	if end == first {
		t.kind = strayToken
		if l.src[t.start] == '.' {
			t.kind = '.'
		}
		return
	}
	t.end = l.exponent(end)
	if t.end > end {
		t.kind = doubleToken
	}
}

func (l *lexer) iri(t *token) {
	src, i := l.src, t.start+1
	t.kind = iriToken
	t.innerStart = i
	firstFault := -1
	for ; ; i++ {
		if length := iri.FirstForbidden(syntax.View(src[i:])); length >= 0 {
			i += length
		} else {
			i = len(src)
		}
		switch c := l.at(i); {
		case c == '>':
			t.innerEnd = i
			t.end = i + 1
			return
		case c == '\\':
			t.escaped = true
		case i == len(src) || c == '\n' || c == '\r' || c == '<':
			if firstFault >= 0 {
				i = firstFault
			}
			t.flaw = unclosed
			t.innerEnd = i
			t.end = i
			return
		case firstFault < 0:
			t.flaw = forbiddenCharacter
			firstFault = i
		}
	}
}

func isNameStart(r rune) bool {
	switch {
	case r < utf8.RuneSelf:
		return r|0x20 >= 'a' && r|0x20 <= 'z'
	case r <= 0x2FF:
		return r >= 0xC0 && r != 0xD7 && r != 0xF7
	case r <= 0x1FFF:
		return r >= 0x370 && r != 0x37E
	}
	return r == 0x200C || r == 0x200D || r >= 0x2070 && r <= 0x218F || r >= 0x2C00 && r <= 0x2FEF ||
		r >= 0x3001 && r <= 0xD7FF || r >= 0xF900 && r <= 0xFDCF || r >= 0xFDF0 && r <= 0xFFFD ||
		r >= 0x10000 && r <= 0xEFFFF
}

func isLocalStart(r rune) bool { return isNameStart(r) || r == '_' || r >= '0' && r <= '9' }

func isNameRune(r rune) bool {
	return isLocalStart(r) || r == '-' || r == 0xB7 || r >= 0x300 && r <= 0x36F || r == 0x203F || r == 0x2040
}

func isHex(c byte) bool { return c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'f' }

// nameEnd returns the end of a run of name characters and inner dots. A local name may also
// hold colons and escapes.
func (l *lexer) nameEnd(t *token, i int, local bool) int {
	src, end := l.src, i
	for {
		for i < len(src) && byteClass[src[i]]&nameByte != 0 {
			i++
			end = i
		}
		switch c := l.at(i); {
		case c == '.':
			i++
			continue
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRune(src[i:])
			if !isNameRune(r) {
				return end
			}
			i += size
		case !local || c <= ' ':
			return end
		case c == ':':
			i++
		case c == '%' && isHex(l.at(i+1)) && isHex(l.at(i+2)):
			i += 3
		case c == '\\' && strings.IndexByte("_~.-!$&'()*+,;=/?#@%", l.at(i+1)) >= 0:
			t.escaped = true
			i += 2
		default:
			return end
		}
		end = i
	}
}

func (l *lexer) runeAt(i int) (rune, int) {
	if c := l.at(i); c < utf8.RuneSelf {
		return rune(c), 1
	}
	return utf8.DecodeRune(l.src[i:])
}

// plainName reads what most names and labels are: letters of ASCII around a colon, and then a space. It reports false for any other.
func (l *lexer) plainName(t *token) bool {
	src, colon := l.src, t.start
	for colon < len(src) && byteClass[src[colon]]&nameByte != 0 {
		colon++
	}
	end := colon + 1
	for end < len(src) && byteClass[src[end]]&nameByte != 0 {
		end++
	}
	switch first := src[t.start]; {
	case end >= len(src) || src[end] > ' ' || src[colon] != ':' || src[colon+1] == '-':
		return false
	case first|0x20 >= 'a' && first|0x20 <= 'z':
		t.kind = nameToken
	case first == '_' && colon == t.start+1 && end > colon+1:
		t.kind = blankToken
	default:
		return false
	}
	t.innerStart, t.innerEnd, t.end = colon+1, end, end
	return true
}

func (l *lexer) name(t *token) {
	r, size := l.runeAt(t.start)
	colon := t.start
	switch {
	case r == '_' && l.at(t.start+1) == ':':
		t.kind = strayToken
		t.end = t.start + 2
		if first, _ := l.runeAt(t.end); isLocalStart(first) {
			t.kind = blankToken
			t.innerStart = t.end
			t.end = l.nameEnd(t, t.end, false)
			t.innerEnd = t.end
		}
		return
	case isNameStart(r):
		colon = l.nameEnd(t, t.start, false)
		if l.at(colon) != ':' {
			t.kind = wordToken
			t.end = colon
			return
		}
	case r != ':':
		if syntax.CurlyQuote(l.src[t.start:]) == 0 || !l.curly(t, size) {
			t.kind = strayToken
			t.end = t.start + size
		}
		return
	}
	t.kind = nameToken
	t.innerStart = colon + 1
	t.end = colon + 1
	if first, _ := l.runeAt(t.end); isLocalStart(first) || first == ':' || first == '%' || first == '\\' {
		t.end = l.nameEnd(t, t.end, true)
	}
	t.innerEnd = t.end
}

func (l *lexer) text(t *token) string  { return syntax.View(l.src[t.start:t.end]) }
func (l *lexer) inner(t *token) string { return syntax.View(l.src[t.innerStart:t.innerEnd]) }

func (l *lexer) hasPrefix(i int, text []byte) bool { return bytes.HasPrefix(l.src[i:], text) }
