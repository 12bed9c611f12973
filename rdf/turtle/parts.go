package turtle

import (
	"bytes"
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
)

// A large text is read on several cores by guessing. Each part starts where a statement seems to,
// with the prefixes that are known when it is handed out. The main parser takes a part over only
// if both guesses prove right and the part is faultless, and otherwise reads that stretch itself.

const fewestParts = 4

// part is a stretch of the text, and what its parser takes for granted.
type part struct {
	start, end int
	base       string
	prefixes   []rdf.Prefix
	positions  map[string]int
	parser     *parser
}

func (p *parser) readInParts(options rdf.Options) {
	const mostPrefixes = 1000 // each part copies them
	first := p.likelyStart(syntax.PartSize / 8)
	p.readUpTo(first)
	parts := func(yield func(*part) bool) {
		for start := first; start < len(p.src) && len(p.prefixes) <= mostPrefixes; {
			end := p.likelyStart(start + syntax.PartSize)
			if !yield(&part{start: start, end: end, base: p.base, prefixes: slices.Clip(p.Doc.Prefixes), positions: maps.Clone(p.prefixes)}) {
				return
			}
			start = end
		}
	}
	src, dialect := p.src, p.dialect
	parallel.Ordered(options.Jobs, parts, func(part *part) *part { return part.read(src, dialect, options) }, func(part *part) bool {
		if p.canTakeOver(part) {
			p.takeOver(part)
		}
		p.readUpTo(part.end)
		return !p.Doc.Truncated
	})
}

// likelyStart returns the start of a line after an offset that is not indented and follows a
// full stop or a brace, or else the end of the text.
func (l *lexer) likelyStart(from int) int {
	for at := max(0, from); at < len(l.src); {
		at += textpos.LineLength(l.src[at:])
		if c := l.at(at); c <= ' ' || c == '#' || c == '}' {
			continue
		}
		before := bytes.TrimRight(l.src[:at], " \t\r\n")
		if bytes.HasSuffix(before, []byte(".")) || bytes.HasSuffix(before, []byte("}")) {
			return at
		}
	}
	return len(l.src)
}

func (part *part) read(src []byte, dialect Dialect, options rdf.Options) *part {
	options.Base = part.base
	p := newParser(src, part.end-part.start, dialect, options)
	p.prefixes = part.positions
	p.Doc.Prefixes = part.prefixes
	p.token.end = part.start - 1 // the line feed tells the lexer that a line starts
	p.advance()
	for p.token.start < part.end && len(p.Doc.Problems) == 0 && !p.Doc.Truncated {
		p.readUpTo(p.token.start + 1)
	}
	part.parser = p
	return part
}

func (p *parser) canTakeOver(part *part) bool {
	read := part.parser.Doc
	guessedRight := p.token.start == part.start && p.base == part.base && len(p.Doc.Prefixes) == len(part.prefixes)
	isPastHeader := len(p.graph.Triples()) > 0
	return guessedRight && isPastHeader && len(read.Problems) == 0 && !read.Truncated && !p.Doc.Truncated
}

// takeOver leaves the parser as if it had read the part.
func (p *parser) takeOver(part *part) {
	other := part.parser
	here := p.graph.Absorb(other.graph)
	if here == nil {
		return
	}
	p.Doc.Comments = append(p.Doc.Comments, other.Doc.Comments...)
	p.Doc.Prefixes = append(p.Doc.Prefixes, other.Doc.Prefixes[len(part.prefixes):]...)
	p.prefixes = other.prefixes
	p.base = other.base
	p.token = other.token
	p.previous = other.previous
	p.indent = other.indent
	p.lastDot = other.lastDot
	p.subject = node{here[other.subject.term], other.subject.span}
}
