package jsontree

import (
	"bytes"
	"sort"
	"sync"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Outline is a large text without the items of its main array, which can then be parsed a few at a time.
type Outline struct {
	// Root is the text's value, in which the main array is empty.
	Root *Node
	// Runs divide the items. Each holds whole ones, with the commas between them.
	Runs []rdf.Span

	arrayKey string
}

// ParseOutline takes as the main array the text itself, or else the member of it that has the given key.
// It returns nil if there is none, or if anything around it is faulty.
func ParseOutline(src []byte, key string) *Outline {
	log := syntax.NewLog(0, rdf.Options{})
	outline := &Outline{arrayKey: key}
	values := (&parser{Log: &log, src: src, outline: outline}).values()
	if len(log.Doc.Problems) > 0 || len(outline.Runs) == 0 {
		return nil
	}
	outline.Root = &values[0]
	return outline
}

func (p *parser) isAtMainArray() bool {
	return p.outline != nil && (len(p.open) == 0 || len(p.open) == 1 && p.key == p.outline.arrayKey)
}

// divideArray looks only at brackets, commas and the ends of strings. EachItem finds any fault between them.
func (p *parser) divideArray() Node {
	src, start := p.src, p.at
	run, depth := start+1, 0
	for at := start; at < len(src); at = pastSpace(src, at+1) {
		switch src[at] {
		case '"':
			at = closingQuote(src, at)
		case '[', '{':
			depth++
		case ',':
			if depth != 1 || at-run < syntax.PartSize {
				continue
			}
			p.outline.Runs = append(p.outline.Runs, syntax.Span(run, at))
			if len(p.outline.Runs) == 1 { // the first run's end shows how items are indented
				at = p.outline.guessRuns(src, at)
			}
			run = at + 1
		case ']', '}':
			depth--
			if depth == 0 && src[at] == ']' {
				p.outline.Runs = append(p.outline.Runs, syntax.Span(run, at))
				p.at = at + 1
				return Node{Kind: Array, Span: syntax.Span(start, p.at)}
			}
		}
	}
	p.at = len(src)
	p.Errorf(syntax.Span(start, start+1), "this array is never closed")
	return Node{Damaged: true}
}

// guessRuns goes on from a comma between two items of an indented text, without reading it: an object that
// is indented like the next is taken for an item. It returns the comma that it has come to.
// If a guess is wrong, EachItem fails on the run that ends there.
func (o *Outline) guessRuns(src []byte, comma int) int {
	next := pastSpace(src, comma+1)
	separator := src[comma:min(next+1, len(src))]
	isIndented := bytes.Contains(separator, []byte("\n ")) || bytes.Contains(separator, []byte("\n\t"))
	if !isIndented || !bytes.HasSuffix(separator, []byte("{")) {
		return comma
	}
	for comma+syntax.PartSize < len(src) {
		beyond := bytes.Index(src[comma+syntax.PartSize:], separator)
		if beyond < 0 {
			break
		}
		end := comma + syntax.PartSize + beyond
		o.Runs = append(o.Runs, syntax.Span(comma+1, end))
		comma = end
	}
	return comma
}

// closingQuote returns the offset of the quote that ends a string, or else the end of the text.
func closingQuote(src []byte, opening int) int {
	for at := pastPlain(src, opening+1); at < len(src); at = pastPlain(src, at+1) {
		if src[at] == '"' {
			return at
		}
		if src[at] == '\\' {
			at++
		}
	}
	return len(src)
}

// spareParsers keeps the room for nodes from one run to the next.
var spareParsers = sync.Pool{New: func() any { return &parser{} }}

// EachItem parses the items of a run, and passes each to visit until that returns false. An item's
// nodes are overwritten by those of the next. It reports whether it reached the run's end with no syntax error.
func (o *Outline) EachItem(src []byte, run rdf.Span, log *syntax.Log, visit func(*Node) bool) bool {
	p, _ := spareParsers.Get().(*parser)
	defer spareParsers.Put(p)
	*p = parser{Log: log, src: src, at: int(run.Start), open: []byte("]"), pending: p.pending[:0], slab: p.slab}
	if o.Root.Kind == Object {
		p.open = []byte("}]")
	}
	var item Node
	for {
		p.skipSpace()
		p.slab = p.slab[:0]
		item = p.outerValue()
		p.skipSpace()
		if log.HasErrors() || p.at > int(run.End) || !visit(&item) {
			return false
		}
		if p.at == int(run.End) || p.peek() != ',' {
			return p.at == int(run.End)
		}
		p.at++
	}
}

// ParseAt returns the value or key that starts at an offset of a text without syntax errors.
func ParseAt(src []byte, offset uint32) *Node {
	log := syntax.Log{Doc: &rdf.Document{}}
	n := (&parser{Log: &log, src: src, at: int(offset)}).outerValue()
	return &n
}

// Find returns the value or key that starts at an offset, among some nodes or inside them, or else nil.
func Find(nodes []Node, offset uint32) *Node {
	next := sort.Search(len(nodes), func(i int) bool { return nodes[i].start() > offset })
	if next == 0 {
		return nil
	}
	switch n := &nodes[next-1]; {
	case n.Span.Start == offset:
		return n
	case n.start() == offset:
		return &Node{Kind: String, Span: n.KeySpan, Text: n.Key}
	default:
		return Find(n.Children, offset)
	}
}
