package jsontree

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Parse returns the values in a text: one if it is sound, none if it is empty. Of two members
// with one key it keeps the later, as JSON processors do. The nodes refer to src.
func Parse(src []byte, log *syntax.Log) []Node {
	return (&parser{Log: log, src: src}).values()
}

func (p *parser) values() []Node {
	src := p.src
	var values []Node
	for p.skipSpace(); p.at < len(src) && !p.Stopped(); p.skipSpace() {
		if c := src[p.at]; len(values) > 0 && c != '{' && c != '[' {
			p.Errorf(p.character(), "the document has ended, but %s follows", p.found())
			if c == ',' || c == '"' { // a bracket closed too early
				values[len(values)-1].Damaged = true
			}
			break
		}
		if len(values) == 1 {
			p.Report(rdf.Problem{Span: p.character(), Message: "a second document starts here",
				Help: "put the documents in one [array], or name the file .jsonl if each has a line of its own"})
		}
		start := p.at
		values = append(values, p.outerValue())
		if p.at == start {
			break
		}
	}
	return values
}

// ParseStrictly returns the one value in a text, or its first syntax error.
func ParseStrictly(src []byte) (*Node, *rdf.Problem) {
	log := syntax.NewLog(0, rdf.Options{})
	values := Parse(src, &log)
	for _, problem := range log.Doc.Problems {
		if problem.IsError() {
			return nil, &problem
		}
	}
	if len(values) == 0 {
		return nil, &rdf.Problem{Rule: rdf.RuleSyntax, Message: "the file is empty"}
	}
	return &values[0], nil
}

type parser struct {
	*syntax.Log
	src     []byte
	at      int
	open    []byte // the brackets not yet closed
	pending []Node // the children of those brackets
	slab    []Node // holds the children of the closed ones
	cutOff  bool
	// outline is set while the items of the main array are passed over; key is that of the current member.
	outline *Outline
	key     string
}

func (p *parser) peek() byte {
	if p.at < len(p.src) {
		return p.src[p.at]
	}
	return 0
}

func (p *parser) character() rdf.Span {
	_, size := utf8.DecodeRune(p.src[p.at:])
	return syntax.Span(p.at, p.at+size)
}

func (p *parser) found() string {
	if p.at == len(p.src) {
		return "the end of the file"
	}
	return syntax.Show(string(p.src[p.at:p.character().End]))
}

func (p *parser) skipSpace() {
	p.at = pastSpace(p.src, p.at)
	if c := p.peek(); c == '#' || c == '/' || c == 0xC2 {
		p.skipFalseSpace()
	}
}

func pastSpace(src []byte, at int) int {
	const eightSpaces = 0x2020202020202020
	for at < len(src) && isSpace(src[at]) {
		at++
		for at+8 <= len(src) { // indentation is most of a pretty-printed file
			spaces := bits.TrailingZeros64(binary.LittleEndian.Uint64(src[at:])^eightSpaces) / 8
			at += spaces
			if spaces < 8 {
				break
			}
		}
	}
	return at
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t') }

// skipFalseSpace reports and passes over comments and no-break spaces.
func (p *parser) skipFalseSpace() {
	for ; ; p.at = pastSpace(p.src, p.at) {
		switch {
		case p.follows("#") || p.follows("//") || p.follows("/*"):
			p.comment()
		case p.follows("\u00a0"):
			start := p.at
			for p.follows("\u00a0") {
				p.at += 2
			}
			p.Report(rdf.Problem{Span: syntax.Span(start, p.at), Message: "a no-break space (U+00A0) cannot separate values",
				Help: "use an ordinary space", Edits: syntax.Replace(syntax.Span(start, p.at), strings.Repeat(" ", (p.at-start)/2)), Safe: true})
		default:
			return
		}
	}
}

func (p *parser) follows(text string) bool { return bytes.HasPrefix(p.src[p.at:], []byte(text)) }

func (p *parser) comment() {
	start, rest := p.at, p.src[p.at:]
	end := bytes.IndexAny(rest, "\r\n")
	if p.follows("/*") {
		end = bytes.Index(rest, []byte("*/"))
		if end >= 0 {
			end += 2
		}
	}
	p.at += end
	if end < 0 {
		p.at = len(p.src)
	}
	p.Errorf(syntax.Span(start, p.at), "JSON does not allow comments")
}

func (p *parser) value() Node {
	switch c := p.peek(); {
	case c == '{':
		return p.container(Object, '}')
	case c == '[' && p.isAtMainArray():
		return p.divideArray()
	case c == '[':
		return p.container(Array, ']')
	case p.startsString():
		return p.quoted()
	}
	n := p.bare(",]}\r\n\"")
	if first, _, several := strings.Cut(n.Text, " "); several && json.Valid([]byte(first)) && p.peek() == '"' {
		n.Text = first
	}
	switch kind, isValue := kindOfWord(n.Text); {
	case isValue:
		n.Kind = kind
	case n.Text == "":
		n.Damaged = true
		if p.at < len(p.src) {
			p.Errorf(p.character(), "expected a value, but found %s", p.found())
		}
	default:
		n.Damaged = true
		if p.peek() == '"' && p.endsValue(p.at+1) {
			p.at++ // only the opening quote is missing
		}
		p.Report(rdf.Problem{Span: n.Span, Message: "expected a value, but found " + syntax.Show(n.Text), Help: `put text in "quotes"`})
	}
	return n
}

// kindOfWord returns what an unquoted word stands for, and whether JSON allows it.
func kindOfWord(word string) (Kind, bool) {
	switch word {
	case "null":
		return Null, true
	case "true", "false":
		return Bool, true
	}
	return Number, json.Valid([]byte(word))
}

// bare reads unquoted text up to one of the stops.
func (p *parser) bare(stops string) Node {
	start := p.at
	for p.at < len(p.src) && strings.IndexByte(stops, p.src[p.at]) < 0 && !p.follows(" //") {
		p.at++
	}
	text := bytes.TrimRight(p.src[start:p.at], " \t")
	return Node{Span: syntax.Span(start, start+len(text)), Text: syntax.View(text)}
}

func (p *parser) container(kind Kind, closer byte) Node {
	n := Node{Kind: kind, Span: p.character()}
	if len(p.open) == syntax.MaxDepth {
		p.RefuseDepth(n.Span)
	}
	p.open = append(p.open, closer)
	first := len(p.pending)
	p.at++
	n.Damaged = !p.children(&n, closer)
	p.open = p.open[:len(p.open)-1]

	children := p.pending[first:]
	for i := range children {
		n.Damaged = n.Damaged || children[i].Damaged && children[i].Kind != Object
	}
	if kind == Object {
		children = p.withoutDuplicates(children)
	}
	n.Children = p.store(children)
	p.pending = p.pending[:first]
	n.Span.End = uint32(p.at)
	return n
}

// store returns a lasting copy of pending nodes.
func (p *parser) store(children []Node) []Node {
	if len(p.slab)+len(children) > cap(p.slab) {
		const smallestSlab, largestSlab = 16, 4096
		p.slab = make([]Node, 0, max(len(children), smallestSlab, min(2*cap(p.slab), largestSlab)))
	}
	p.slab = append(p.slab, children...)
	return slices.Clip(p.slab[len(p.slab)-len(children):])
}

// children reads up to and past the closing bracket. It reports whether it found one.
func (p *parser) children(n *Node, closer byte) bool {
	comma, lastEnd := -1, -1
	for p.skipSpace(); !p.Stopped(); p.skipSpace() {
		switch c := p.peek(); {
		case p.at == len(p.src):
			if !p.cutOff {
				p.cutOff = true
				p.neverClosed(n, closer)
			}
			return false
		case c == closer:
			if comma >= 0 && lastEnd >= 0 {
				p.strayComma(comma, "a trailing comma is not allowed in JSON", true)
			}
			p.at++
			return true
		case c == ']' || c == '}':
			p.neverClosed(n, closer)
			if bytes.IndexByte(p.open, c) < 0 || p.closesInstead() {
				p.at++
			}
			return false
		case c == ',':
			if comma >= 0 || lastEnd < 0 {
				p.strayComma(p.at, "no value comes before this comma", false) // a value may be lost
			}
			comma = p.at
			p.at++
			continue
		case p.belongsOutside(n.Kind):
			p.neverClosed(n, closer)
			if comma >= 0 {
				p.at = comma
			}
			return false
		}
		start := p.at
		child := p.child(n.Kind)
		if lastEnd >= 0 && comma < 0 && !child.Damaged && !p.pending[len(p.pending)-1].Damaged {
			// Two strings or numbers on one line may be the parts of one value.
			isApart := child.Kind >= Array || bytes.ContainsAny(p.src[lastEnd:start], "\r\n")
			p.Report(rdf.Problem{Span: syntax.Span(lastEnd, lastEnd), Message: `a "," is missing after this value`,
				Suggestion: ",", Edits: syntax.Insert(lastEnd, ","), Safe: n.Kind == Object || isApart})
		}
		p.pending = append(p.pending, child)
		comma = -1
		lastEnd = int(child.Span.End)
		if p.at == start {
			p.at = int(p.character().End)
		}
	}
	return false
}

// closesInstead reports whether the wrong bracket at hand stands for the right one, which is so
// if the rest of the text has as many closing brackets as are open.
func (p *parser) closesInstead() bool {
	const reach = 1 << 16
	rest := p.src[p.at:]
	if len(rest) > reach {
		return false
	}
	count := func(mark string) int { return bytes.Count(rest, []byte(mark)) }
	return count("]")+count("}")-count("[")-count("{") >= len(p.open)
}

// belongsOutside reports whether the next child can only be one of the enclosing bracket.
func (p *parser) belongsOutside(kind Kind) bool {
	if len(p.open) < 2 {
		return false
	}
	outer := p.open[len(p.open)-2]
	if kind == Object {
		return p.peek() == '{' && outer == ']'
	}
	if p.peek() != '"' || outer != '}' {
		return false
	}
	rest := p.src[p.at+1:]
	end := bytes.IndexByte(rest, '"')
	return end > 0 && rest[end-1] != '\\' && end+1 < len(rest) && rest[end+1] == ':'
}

func (p *parser) child(parent Kind) Node {
	if parent == Array {
		return p.value()
	}
	var key Node
	if p.startsString() {
		key = p.quoted()
	} else {
		key = p.bare("\" \t,{}[]\r\n")
		if trimmed := strings.TrimSuffix(key.Text, ":"); trimmed != key.Text {
			key.Text = trimmed
			key.Span.End--
			p.at--
		} else if p.follows(`":`) {
			key.Span.End++
			p.at++
		}
		if key.Text == "" || p.peek() != ':' {
			p.at = int(key.Span.Start)
			p.Errorf(p.character(), `expected a "key", but found %s`, p.found())
			if c := p.peek(); c == '{' || c == '[' {
				return Node{Damaged: true, Span: p.value().Span}
			}
			return Node{Damaged: true, Span: p.bare(",]}\r\n").Span}
		}
		p.Report(rdf.Problem{Span: key.Span, Message: "a key needs double quotes", Suggestion: Quote(key.Text),
			Edits: syntax.Replace(key.Span, Quote(key.Text)), Safe: true})
	}
	p.skipSpace()
	if p.peek() == ':' {
		p.at++
		p.skipSpace()
	} else if c := p.peek(); key.Damaged || c == ',' || c == '}' || c == 0 {
		if !key.Damaged && p.at < len(p.src) {
			p.Errorf(key.Span, "this key has no value")
		}
		return Node{Damaged: true, Span: key.Span}
	} else {
		end := int(key.Span.End)
		p.Report(rdf.Problem{Span: syntax.Span(end, end), Message: "a colon is missing after this key",
			Suggestion: ":", Edits: syntax.Insert(end, ":")})
	}
	p.key = key.Text
	member := p.value()
	member.Key = key.Text
	member.KeySpan = key.Span
	return member
}

func (p *parser) neverClosed(n *Node, closer byte) {
	p.Report(rdf.Problem{Span: n.Head(), Message: fmt.Sprintf("this %q is never closed", p.src[n.Span.Start:n.Span.Start+1]),
		Help: fmt.Sprintf("add the missing %q", string(rune(closer)))})
}

func (p *parser) strayComma(at int, message string, isSafe bool) {
	span := syntax.Span(at, at+1)
	p.Report(rdf.Problem{Span: span, Message: message, Help: "remove it", Edits: syntax.Replace(span, ""), Safe: isSafe})
}

// fewEnoughToCompare is the number of keys up to which comparing all pairs is quicker than a map.
const fewEnoughToCompare = 24

func (p *parser) withoutDuplicates(members []Node) []Node {
	var positions map[string]int
	if len(members) > fewEnoughToCompare {
		positions = make(map[string]int, len(members))
	}
	hasGaps := false
	for i := range members {
		member := &members[i]
		if member.KeySpan.End == 0 {
			hasGaps = true
			continue
		}
		earlier, repeated := 0, false
		if positions != nil {
			earlier, repeated = positions[member.Key]
			positions[member.Key] = i
		}
		for j := 0; positions == nil && j < i && !repeated; j++ {
			earlier = j
			repeated = members[j].Key == member.Key && members[j].KeySpan.End > 0
		}
		if repeated {
			p.Report(rdf.Problem{Rule: rdf.RuleDroppedKey, Span: member.KeySpan,
				Message: fmt.Sprintf("duplicate key %s: its earlier value is dropped", syntax.Show(member.Key)),
				Help:    "write the key once, with its values in an [array]"})
			members[earlier] = Node{}
			hasGaps = true
		}
	}
	if hasGaps {
		return slices.DeleteFunc(members, func(member Node) bool { return member.KeySpan.End == 0 })
	}
	return members
}
