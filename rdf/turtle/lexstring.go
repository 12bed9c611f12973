package turtle

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
)

// repairReach bounds how far the lexer looks for the end of a broken string, so that a long
// line full of them takes linear time.
const repairReach = 4096

func (l *lexer) quoted(t *token) {
	src, quote := l.src, l.src[t.start]
	t.kind = stringToken
	if l.at(t.start+1) == quote && l.at(t.start+2) == quote {
		l.longString(t)
		return
	}
	i := t.start + 1
	t.innerStart = i
	for ; i < len(src); i++ {
		c := src[i]
		switch {
		case byteClass[c]&stringByte != 0:
		case c == quote:
			t.innerEnd = i
			t.end = i + 1
			if next, _ := l.runeAt(t.end); isLocalStart(next) {
				l.innerQuotes(t)
			}
			return
		case c == '\\' && i+1 < len(src) && src[i+1] != '\n' && src[i+1] != '\r':
			t.escaped = true
			i++
		case c == '\n' || c == '\r':
			l.unclosedString(t, i)
			return
		}
	}
	l.unclosedString(t, len(src))
}

func (l *lexer) longString(t *token) {
	quotes := l.src[t.start : t.start+3]
	t.innerStart = t.start + 3
	for i := t.innerStart; i < len(l.src); i++ {
		if l.src[i] == '\\' {
			t.escaped = true
			i++
		} else if l.src[i] == quotes[0] && l.hasPrefix(i, quotes) {
			t.innerEnd = i
			t.end = i + 3
			return
		}
	}
	l.giveUpAt(t, l.lineEnd(t.innerStart))
}

// endsValue reports whether what follows an offset could follow a complete string.
func (l *lexer) endsValue(i int) bool {
	for l.at(i) == ' ' || l.at(i) == '\t' {
		i++
	}
	return i >= len(l.src) || strings.IndexByte(";,.])@^#\r\n", l.src[i]) >= 0
}

// closingMark finds the quotation mark, straight or curly, that most likely ends a string.
func (l *lexer) closingMark(from int, single bool) (start, end int) {
	marks := `"“”„‟`
	if single {
		marks = `'‘’‚‛`
	}
	for i := from; i < min(len(l.src), from+repairReach) && l.src[i] != '\n' && l.src[i] != '\r'; {
		r, size := l.runeAt(i)
		if strings.ContainsRune(marks, r) {
			if start == 0 {
				start = i
				end = i + size
			}
			if l.endsValue(i + size) {
				return i, i + size
			}
		}
		i += size
	}
	return start, end
}

func (l *lexer) curly(t *token, openerSize int) bool {
	opener, _ := l.runeAt(t.start)
	start, end := l.closingMark(t.start+openerSize, opener < '“')
	if end == 0 {
		return false
	}
	t.kind = stringToken
	t.flaw = curlyQuotes
	t.innerStart = t.start + openerSize
	t.innerEnd = start
	t.end = end
	return true
}

// innerQuotes handles "the "best" book". In a list, ("a"1 "b") is sound, so the value must
// end the way a statement's does.
func (l *lexer) innerQuotes(t *token) {
	start, end := l.closingMark(t.end, l.src[t.start] == '\'')
	if end == 0 || !l.endsValue(end) || bytes.ContainsAny(l.src[t.end:min(len(l.src), end+2)], ")") {
		return
	}
	t.flaw = innerQuote
	t.innerEnd = start
	t.end = end
	if opens := bytes.TrimRight(l.src[t.innerStart:start], " "); bytes.ContainsAny(opens, "“”") {
		start, end = l.closingMark(t.innerStart, false)
		if syntax.CurlyQuote(l.src[start:]) > 0 && l.endsValue(end) {
			t.flaw = curlyQuotes
			t.innerEnd = start
			t.end = end
		}
	}
}

func (l *lexer) unclosedString(t *token, lineEnd int) {
	quote := l.src[t.start]
	if start, end := l.closingMark(t.innerStart, quote == '\''); end > 0 && syntax.CurlyQuote(l.src[start:]) > 0 && l.endsValue(end) {
		t.flaw = curlyQuotes
		t.innerEnd = start
		t.end = end
		return
	}
	ahead := l.src[lineEnd:min(len(l.src), lineEnd+repairReach)]
	if next := bytes.IndexByte(ahead, quote); next >= 0 && l.endsValue(lineEnd+next+1) {
		restOfLine := l.src[lineEnd+next : l.lineEnd(lineEnd+next)]
		if bytes.Count(restOfLine, []byte{quote})%2 == 1 {
			t.flaw = lineBreak
			t.innerEnd = lineEnd + next
			t.end = lineEnd + next + 1
			return
		}
	}
	l.giveUpAt(t, lineEnd)
}

// giveUpAt ends an unclosed string with its line, leaving the line's punctuation to the parser.
func (l *lexer) giveUpAt(t *token, lineEnd int) {
	content := bytes.TrimRight(l.src[t.innerStart:lineEnd], " \t")
	if n := len(content); n > 0 && strings.IndexByte(";,.", content[n-1]) >= 0 {
		content = bytes.TrimRight(content[:n-1], " \t]")
	}
	t.flaw = unclosed
	t.escaped = false
	t.innerEnd = t.innerStart + len(content)
	t.end = t.innerEnd
}

// unescape appends the token's content without its escapes. It also returns the offset and
// size of the first bad escape, which it keeps as written; the size is 0 if there is none.
func (l *lexer) unescape(out []byte, t *token) (text []byte, badAt, badSize int) {
	for i := t.innerStart; i < t.innerEnd; i++ {
		if l.src[i] != '\\' || i+1 == t.innerEnd && t.kind != iriToken {
			out = append(out, l.src[i])
			continue
		}
		r, size := l.escape(i, t)
		if r < 0 {
			if badSize == 0 {
				badAt = i
				badSize = size
			}
			out = append(out, '\\')
			continue
		}
		out = utf8.AppendRune(out, r)
		i += size - 1
	}
	return out, badAt, badSize
}

func (l *lexer) escape(i int, t *token) (rune, int) {
	letter, letterSize := l.runeAt(i + 1)
	switch {
	case t.kind == nameToken:
		return letter, 2
	case letter == 'u' || letter == 'U':
		size := 6
		if letter == 'U' {
			size = 10
		}
		if i+size > t.innerEnd {
			return -1, 2
		}
		code, err := strconv.ParseUint(string(l.src[i+2:i+size]), 16, 31)
		if err != nil || !utf8.ValidRune(rune(code)) {
			return -1, 2
		}
		return rune(code), size
	case t.kind == stringToken:
		if n := strings.IndexRune(`tbnrf"'\`, letter); n >= 0 {
			return rune("\t\b\n\r\f\"'\\"[n]), 2
		}
	}
	return -1, min(1+letterSize, len(l.src)-i)
}
