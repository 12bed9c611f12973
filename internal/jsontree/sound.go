package jsontree

import (
	"strings"

	"github.com/biblint/biblint/internal/syntax"
)

// Nearly all JSON has no fault. The functions here read only such JSON, more quickly than those
// that recover, and make the same tree. Each takes an offset, and returns the offset past what it has read.

// unsound is the offset that they return at anything that might have to be reported.
const unsound = -1

// outerValue is value for one that has no pending siblings. It tries the quick way first.
func (p *parser) outerValue() Node {
	if c := p.peek(); p.outline != nil || c != '{' && c != '[' {
		return p.value()
	}
	end := p.soundValue(p.at, len(p.open))
	read := p.pending
	p.pending = p.pending[:0]
	if end == unsound {
		return p.value()
	}
	p.at = end
	return read[0]
}

// soundValue adds a value to the pending ones.
func (p *parser) soundValue(at, depth int) int {
	if at >= len(p.src) {
		return unsound
	}
	switch p.src[at] {
	case '"':
		text, end := p.soundString(at)
		p.push(String, at, end).Text = text
		return end
	case '{':
		return p.soundContainer(Object, '}', at, depth)
	case '[':
		return p.soundContainer(Array, ']', at, depth)
	}
	return p.soundWord(at)
}

func (p *parser) push(kind Kind, start, end int) *Node {
	p.pending = append(p.pending, Node{})
	n := &p.pending[len(p.pending)-1]
	n.Kind = kind
	n.Span = syntax.Span(start, end)
	return n
}

func (p *parser) soundContainer(kind Kind, closer byte, start, depth int) int {
	if depth == syntax.MaxDepth || p.Stopped() {
		return unsound
	}
	first := len(p.pending)
	at := pastSpace(p.src, start+1)
	for hasMore := !p.has(at, closer); hasMore; {
		if kind == Object {
			at = p.soundMember(at, depth+1)
		} else {
			at = p.soundValue(at, depth+1)
		}
		if at == unsound {
			return unsound
		}
		at = pastSpace(p.src, at)
		hasMore = p.has(at, ',')
		if hasMore {
			at = pastSpace(p.src, at+1)
		}
	}
	if !p.has(at, closer) || kind == Object && repeatsKey(p.pending[first:]) {
		return unsound
	}
	children := p.store(p.pending[first:])
	p.pending = p.pending[:first]
	p.push(kind, start, at+1).Children = children
	return at + 1
}

func (p *parser) soundMember(start, depth int) int {
	if !p.has(start, '"') {
		return unsound
	}
	key, keyEnd := p.soundString(start)
	if keyEnd == unsound {
		return unsound
	}
	colon := pastSpace(p.src, keyEnd)
	if !p.has(colon, ':') {
		return unsound
	}
	end := p.soundValue(pastSpace(p.src, colon+1), depth)
	if end != unsound {
		member := &p.pending[len(p.pending)-1]
		member.Key = key
		member.KeySpan = syntax.Span(start, keyEnd)
	}
	return end
}

func (p *parser) soundString(start int) (text string, end int) {
	src := p.src
	hasEscapes := false
	for at := pastPlain(src, start+1); at < len(src) && src[at] >= ' ' && at-start <= syntax.MaxToken; at = pastPlain(src, at+1) {
		switch {
		case src[at] == '"' && hasEscapes:
			return p.unescape(start+1, at), at + 1
		case src[at] == '"':
			return syntax.View(src[start+1 : at]), at + 1
		case src[at] == '\\':
			r, size := escape(src[at:])
			if r < 0 {
				return "", unsound
			}
			hasEscapes = true
			at += size - 1
		}
	}
	return "", unsound
}

// soundWord reads a number, true, false or null.
func (p *parser) soundWord(start int) int {
	end := start
	for end < len(p.src) && strings.IndexByte(",]} \t\r\n", p.src[end]) < 0 {
		end++
	}
	word := syntax.View(p.src[start:end])
	kind, isValue := kindOfWord(word)
	if !isValue {
		return unsound
	}
	p.push(kind, start, end).Text = word
	return end
}

func (p *parser) has(at int, c byte) bool { return at < len(p.src) && p.src[at] == c }

func repeatsKey(members []Node) bool {
	if len(members) > fewEnoughToCompare {
		keys := make(map[string]bool, len(members))
		for i := range members {
			keys[members[i].Key] = true
		}
		return len(keys) < len(members)
	}
	for i := range members {
		for j := range i {
			if members[j].Key == members[i].Key {
				return true
			}
		}
	}
	return false
}
