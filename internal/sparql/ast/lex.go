package ast

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfQuery tokenKind = iota
	iriToken
	nameToken // a prefixed name
	blankToken
	variableToken
	stringToken
	languageToken
	numberToken
	wordToken
	markToken
)

type token struct {
	kind       tokenKind
	start, end int
	// text is the token without its delimiters and escapes. For a prefixed name it is the local part.
	text, prefix string
}

// decodeNames resolves the \u escapes that stand for letters, as they may occur anywhere. Strings and IRIs resolve the others.
func decodeNames(text string) string {
	var out strings.Builder
	for {
		at := strings.IndexByte(text, '\\')
		if at < 0 || at == len(text)-1 {
			return out.String() + text
		}
		out.WriteString(text[:at])
		r, size := codePoint(text[at:])
		if size > 0 && (unicode.IsLetter(r) || r == ':') {
			out.WriteRune(r)
		} else {
			size = 2
			out.WriteString(text[at : at+size])
		}
		text = text[at+size:]
	}
}

// codePoint reads \uXXXX or \UXXXXXXXX. Its size is 0 for any other text.
func codePoint(text string) (r rune, size int) {
	switch {
	case strings.HasPrefix(text, `\u`):
		size = 6
	case strings.HasPrefix(text, `\U`):
		size = 10
	}
	if size == 0 || len(text) < size {
		return 0, 0
	}
	number, err := strconv.ParseUint(text[2:size], 16, 31)
	if err != nil || !utf8.ValidRune(rune(number)) {
		return 0, 0
	}
	return rune(number), size
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isLetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

func isNameStart(r rune) bool {
	return isLetter(r) || r >= 0xC0 && r != 0xD7 && r != 0xF7 && (r < 0x2000 || r > 0x206F) && (r < 0x2190 || r > 0x2BFF) && r != 0x3000
}

func isVariableCharacter(r rune) bool {
	return isNameStart(r) || isDigit(r) || r == '_' || r == 0xB7 || r == 0x203F || r == 0x2040
}

func isNameCharacter(r rune) bool { return isVariableCharacter(r) || r == '-' }

// lengthOf returns the length of the start of a text whose characters all pass a test.
func lengthOf(text string, passes func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, passes))
}

// dottedName returns the length of a name that may hold dots, but not end in one.
func dottedName(text string) int {
	size := lengthOf(text, func(r rune) bool { return isNameCharacter(r) || r == '.' })
	return len(strings.TrimRight(text[:size], "."))
}

func (p *parser) skipSpace(at int) int {
	for {
		at += lengthOf(p.text[at:], func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) })
		if !strings.HasPrefix(p.text[at:], "#") {
			return at
		}
		at += lengthOf(p.text[at:], func(r rune) bool { return r != '\n' && r != '\r' })
	}
}

// scan returns the first token at or after an offset.
func (p *parser) scan(at int) token {
	at = p.skipSpace(at)
	rest := p.text[at:]
	made := func(kind tokenKind, skipped, size int) token {
		return token{kind: kind, start: at, end: at + skipped + size, text: rest[skipped : skipped+size]}
	}
	first, width := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return made(endOfQuery, 0, 0)
	case first == '"' || first == '\'':
		return p.scanString(at)
	case (first == '?' || first == '$') && lengthOf(rest[1:], isVariableCharacter) > 0:
		return made(variableToken, 1, lengthOf(rest[1:], isVariableCharacter))
	case first == '@':
		return made(languageToken, 1, lengthOf(rest[1:], func(r rune) bool { return isLetter(r) || isDigit(r) || r == '-' }))
	case strings.HasPrefix(rest, "_:") && dottedName(rest[2:]) > 0:
		return made(blankToken, 2, dottedName(rest[2:]))
	case numberLength(rest) > 0:
		return made(numberToken, 0, numberLength(rest))
	case first == ':' || isNameStart(first):
		if size := dottedName(rest); strings.HasPrefix(rest[size:], ":") {
			return p.scanName(at, size)
		}
		return made(wordToken, 0, lengthOf(rest, isVariableCharacter))
	case first == '<':
		size := lengthOf(rest[1:], func(r rune) bool { return r > ' ' && !strings.ContainsRune("<>\"{}|^`", r) })
		if strings.HasPrefix(rest[1+size:], ">") {
			return token{kind: iriToken, start: at, end: at + size + 2, text: p.unescape(at+1, at+1+size)}
		}
	}
	for _, mark := range [...]string{"&&", "||", "!=", "<=", ">=", "^^"} {
		if strings.HasPrefix(rest, mark) {
			width = 2
		}
	}
	return made(markToken, 0, width)
}

func numberLength(text string) int {
	exponent := func(at int) int {
		rest := text[at:]
		if rest == "" || rest[0]|0x20 != 'e' {
			return 0
		}
		start := 1
		if strings.HasPrefix(rest[1:], "+") || strings.HasPrefix(rest[1:], "-") {
			start++
		}
		if digits := lengthOf(rest[start:], isDigit); digits > 0 {
			return start + digits
		}
		return 0
	}
	size := lengthOf(text, isDigit)
	if strings.HasPrefix(text[size:], ".") {
		if fraction := lengthOf(text[size+1:], isDigit); fraction > 0 || size > 0 && exponent(size+1) > 0 {
			size += 1 + fraction
		}
	}
	if size == 0 {
		return 0
	}
	return size + exponent(size)
}

func (p *parser) scanName(start, prefixLength int) token {
	t := token{kind: nameToken, start: start, end: start + prefixLength + 1, prefix: p.text[start : start+prefixLength]}
	var local []byte
	kept := 0
	for at := t.end; at < len(p.text); {
		rest := p.text[at:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == '\\' && len(rest) > 1 && strings.ContainsAny(rest[1:2], "_~.-!$&'()*+,;=/?#@%"):
			size = 2
			local = append(local, rest[1])
		case r == '%' && len(rest) > 2 && strings.Trim(rest[1:3], "0123456789abcdefABCDEF") == "",
			isVariableCharacter(r), r == ':', (r == '.' || r == '-') && len(local) > 0:
			local = append(local, rest[:size]...)
		default:
			t.text = string(local[:kept])
			return t
		}
		at += size
		if r != '.' {
			t.end = at
			kept = len(local)
		}
	}
	t.text = string(local[:kept])
	return t
}

func (p *parser) scanString(start int) token {
	quote := p.text[start : start+1]
	if long := strings.Repeat(quote, 3); strings.HasPrefix(p.text[start:], long) {
		quote = long
	}
	for at := start + len(quote); at < len(p.text); at++ {
		switch c := p.text[at]; {
		case c == '\\':
			at++
		case strings.HasPrefix(p.text[at:], quote):
			return token{kind: stringToken, start: start, end: at + len(quote), text: p.unescape(start+len(quote), at)}
		case len(quote) == 1 && (c == '\n' || c == '\r'):
			at = len(p.text)
		}
	}
	p.failAt(token{start: start, end: start + len(quote)}, "this string has no closing quote")
	return token{}
}

func (p *parser) unescape(start, end int) string {
	const escapes, meanings = `tbnrf"'\`, "\t\b\n\r\f\"'\\"
	var out strings.Builder
	for at := start; at < end; {
		r, size := codePoint(p.text[at:end])
		switch {
		case size > 0:
			out.WriteRune(r)
		case p.text[at] != '\\':
			size = 1
			out.WriteByte(p.text[at])
		case at+1 < end && strings.IndexByte(escapes, p.text[at+1]) >= 0:
			size = 2
			out.WriteByte(meanings[strings.IndexByte(escapes, p.text[at+1])])
		default:
			p.failAt(token{start: at, end: min(at+2, end)}, "this is no escape; a backslash is written twice in a query, and four times in a query inside Turtle")
		}
		at += size
	}
	return out.String()
}
