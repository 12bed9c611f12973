// Package turtle reads Turtle and its kin: TriG, N-Triples and N-Quads.
//
// After a syntax error the reader names the likely cause, takes the text as it was
// probably meant, and reads on.
package turtle

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Dialect is a member of the Turtle family.
type Dialect uint8

// The dialects.
const (
	Turtle Dialect = iota
	TriG
	NTriples
	NQuads
)

func (d Dialect) byLine() bool { return d >= NTriples }

// Read parses UTF-8 text. The document refers to src, which must not change afterwards.
func Read(src []byte, dialect Dialect, options rdf.Options) *rdf.Document {
	doc := read(src, dialect, options)
	if slices.ContainsFunc(doc.Problems, func(p rdf.Problem) bool { return p.Rule == rdf.RuleSyntax }) {
		return refuseNewer(doc, src, dialect, options)
	}
	return doc
}

func read(src []byte, dialect Dialect, options rdf.Options) *rdf.Document {
	p := newParser(src, len(src), dialect, options)
	p.advance()
	if options.Jobs > 1 && len(src) > fewestParts*syntax.PartSize {
		p.readInParts(options)
	}
	p.readUpTo(len(src))
	if !options.NoPlaces {
		p.Doc.Editor = p.editor
	}
	return p.Doc
}

// newParser takes the number of bytes that the parser is likely to read.
func newParser(src []byte, size int, dialect Dialect, options rdf.Options) *parser {
	p := &parser{
		Log:      syntax.NewLog(size, options),
		dialect:  dialect,
		base:     options.Base,
		usual:    options.Usual,
		prefixes: map[string]int{},
	}
	p.graph = p.Doc.Graph
	p.lexer = lexer{src: src, comments: &p.Doc.Comments}
	p.editor = &editor{doc: p.Doc, src: src, dialect: dialect, usual: p.usual}
	p.rdfType = p.graph.IRI(ns.Type)
	p.xsdString = p.graph.IRI(ns.XSDString)
	return p
}

// readUpTo reads the statements that start before an offset.
func (p *parser) readUpTo(end int) {
	for p.token.kind != endOfText && p.token.start < end && !p.Stopped() {
		if p.dialect.byLine() {
			p.line()
		} else {
			p.statement()
		}
	}
}

// node is a term and the place where it stands.
type node struct {
	term rdf.Term
	span rdf.Span
}

type parser struct {
	syntax.Log
	lexer
	dialect Dialect
	graph   *rdf.Graph
	editor  *editor

	token    token
	previous token

	base           string
	usual          rdf.UsualPrefixes
	prefixes       map[string]int // positions in Doc.Prefixes
	recentPrefixes [64]recentPrefix
	scratch        []byte
	recent         syntax.Recent

	graphName rdf.Term
	inBlock   bool
	depth     int
	inList    bool

	statementStart     int
	indent, lastIndent int  // of the current statement and the one before
	subject            node // of the current or last statement
	lastDot            rdf.Span
	// ended is set once recovery has decided that the current statement is over.
	ended bool
	// pendingPair is set once recovery has taken another mark for ";".
	pendingPair bool

	rdfType, xsdString rdf.Term
}

func (p *parser) advance() {
	p.previous = p.token
	if p.Doc.Truncated {
		p.token = token{start: len(p.src), end: len(p.src)}
		return
	}
	p.scan(&p.token, p.token.end)
	if p.token.end-p.token.start > syntax.MaxToken {
		p.RefuseToken(p.token.span())
		p.token.kind = endOfText
	}
}

func (p *parser) emit(subject, predicate, object node) {
	p.Emit(
		rdf.Triple{Subject: subject.term, Predicate: predicate.term, Object: object.term},
		rdf.Place{Subject: subject.span, Predicate: predicate.span, Object: object.span}, p.graphName)
}

func (l *lexer) isWord(t *token, word string) bool {
	return t.kind == wordToken && strings.EqualFold(l.text(t), word)
}

func (p *parser) isA(t *token) bool { return t.kind == wordToken && p.text(t) == "a" }

func (p *parser) statement() {
	p.ended = false
	p.statementStart = p.token.start
	p.lastIndent = p.indent
	p.indent = max(p.token.indent, 0)
	switch {
	case p.isDirective(&p.token):
		p.directive()
	case p.token.kind == '{' && !p.inBlock:
		p.block(rdf.None)
	case p.isWord(&p.token, "graph") && !p.inBlock:
		p.advance()
		if name, ok := p.graphLabel(); ok && p.token.kind == '{' {
			p.block(name.term)
		} else {
			p.abandon("a graph name and {")
		}
	case p.continuesLastStatement():
		p.properties(p.subject)
		p.endStatement()
	default:
		p.triples()
	}
}

func (p *parser) graphLabel() (node, bool) {
	if p.token.kind == '[' && p.peek(&p.token).kind == ']' {
		label := node{p.graph.NewBlank(), p.token.span()}
		p.advance()
		p.advance()
		return label, true
	}
	return p.resource(asSubject)
}

func (p *parser) block(name rdf.Term) {
	opening := p.token.span()
	if p.dialect != TriG {
		p.Report(rdf.Problem{Span: opening, Message: "Turtle has no named graphs",
			Help: "name the file .trig, or pass --input-format trig"})
	}
	p.advance()
	p.graphName = name
	p.inBlock = true
	p.subject = node{}
	for p.token.kind != '}' && p.token.kind != endOfText && !p.Stopped() {
		p.statement()
	}
	if p.token.kind == '}' {
		p.advance()
	} else {
		p.Errorf(opening, `this "{" is never closed`)
	}
	p.graphName = rdf.None
	p.inBlock = false
	p.subject = node{}
}

func (p *parser) triples() {
	subject, ok := p.graphLabel()
	switch {
	case ok && p.token.kind == '{' && !p.inBlock:
		p.block(subject.term)
		return
	case ok:
	case p.token.kind == '[':
		subject = node{p.graph.NewBlank(), p.token.span()}
		p.brackets(subject)
		if k := p.token.kind; k == '.' || k == '}' || k == endOfText || p.ended {
			p.endStatement()
			return
		}
	case p.token.kind == '(':
		subject = p.collection(func(node) {})
	default:
		p.abandon("a subject")
		return
	}
	p.subject = subject
	p.properties(subject)
	p.endStatement()
}

func (p *parser) endStatement() {
	switch {
	case p.ended:
	case p.token.kind == '.':
		p.lastDot = p.token.span()
		p.advance()
	case p.token.kind != '}' || !p.inBlock:
		p.missing(".", "at the end of the statement", p.plainlyStartsStatement())
	}
}

// plainlyStartsStatement reports whether the current token can only be read as the start of a new statement.
func (p *parser) plainlyStartsStatement() bool {
	if p.token.indent < 0 {
		return false
	}
	if p.isDirective(&p.token) || p.at(p.statementStart) == '@' {
		return true
	}
	ahead := p.termsAhead()
	return ahead.total >= 3 && p.isPlainlyProperty(&ahead.second, &p.token)
}

// properties reads predicates and their objects, up to the mark that ends them.
func (p *parser) properties(subject node) {
	for !p.Doc.Truncated {
		if p.breaksOff() {
			p.skipRest(subject, "a property")
		} else if predicate, ok := p.predicate(); ok {
			p.objects(subject, predicate)
		} else {
			p.skipRest(subject, "a property")
		}
		if p.ended || !p.morePredicates(subject) {
			return
		}
	}
}

func (p *parser) morePredicates(subject node) bool {
	if p.token.kind == ']' && p.depth > 0 {
		return false
	}
	if p.token.kind != ';' {
		return p.recoverAfterObjects(subject)
	}
	for p.token.kind == ';' {
		p.advance()
	}
	switch p.token.kind {
	case '.', ']', '}', endOfText:
		return p.recoverAfterObjects(subject)
	}
	return !p.semicolonEndsStatement()
}

func (p *parser) objects(subject, predicate node) {
	for {
		if p.breaksOff() {
			p.skipRest(subject, "a value")
			return
		} else if object, ok := p.value(); ok {
			p.emit(subject, predicate, object)
		} else if !p.nested(func(object node) { p.emit(subject, predicate, object) }) {
			p.skipRest(subject, "a value")
			return
		}
		switch {
		case p.ended:
			return
		case p.token.kind == ',':
			p.advance()
			if p.misplacedComma() {
				return
			}
		case p.token.kind == ';' || p.token.kind == '.' || !p.missingComma():
			return
		}
	}
}

// nested reads [ … ] or ( … ). It links the node before reading on, so that statements keep
// the order of the text.
func (p *parser) nested(link func(node)) bool {
	switch p.token.kind {
	case '[':
		inner := node{p.graph.NewBlank(), p.token.span()}
		link(inner)
		p.brackets(inner)
	case '(':
		p.collection(link)
	default:
		return false
	}
	return true
}

func (p *parser) descend() {
	p.depth++
	if p.depth > syntax.MaxDepth {
		p.RefuseDepth(p.token.span())
	}
	p.advance()
}

func (p *parser) brackets(subject node) {
	p.descend()
	inList := p.inList
	p.inList = false
	if p.token.kind != ']' {
		p.properties(subject)
	}
	p.inList = inList
	p.close(']', subject)
}

func (p *parser) collection(link func(node)) node {
	head := node{p.recent.IRI(p.graph, "", ns.Nil, nil), p.token.span()}
	end := head
	p.descend()
	inList := p.inList
	p.inList = true
	for first := true; p.startsTerm(&p.token) && !p.ended; first = false {
		cell := node{p.graph.NewBlank(), p.token.span()}
		if first {
			cell.span = head.span
			head = cell
		}
		link(cell)
		member := func(m node) { p.emit(cell, node{p.recent.IRI(p.graph, "", ns.First, nil), m.span}, m) }
		if m, ok := p.value(); ok {
			member(m)
		} else if !p.nested(member) {
			p.unexpected("a value")
			p.advance()
		}
		link = func(next node) { p.emit(cell, node{p.recent.IRI(p.graph, "", ns.Rest, nil), next.span}, next) }
		for p.token.kind == ',' || p.token.kind == strayToken {
			p.unexpected(`a value or ")"`)
			p.advance()
		}
	}
	link(end)
	p.inList = inList
	p.close(')', head)
	return head
}

// line reads one statement of N-Triples or N-Quads.
func (p *parser) line() {
	var parts [4]node
	expected := [...]string{"a subject", "a property", "a value", `"."`}
	for i := range parts {
		t := &p.token
		sameLine := i == 0 || t.indent < 0
		fits := t.kind == iriToken || t.kind == blankToken && i != 1 ||
			t.kind == stringToken && i == 2 && p.src[t.start] != '\'' && (t.innerStart == t.start+1 || t.flaw == curlyQuotes)
		if i == 3 && (!fits || !sameLine || p.dialect != NQuads) {
			break
		}
		if !fits || !sameLine {
			p.skipLine(parts[0], expected[i], i > 0)
			return
		}
		parts[i], _ = p.value()
	}
	p.graphName = parts[3].term
	p.emit(parts[0], parts[1], parts[2])
	switch {
	case p.token.indent >= 0 || p.token.kind == endOfText:
		p.missing(".", "at the end of the statement", true)
	case p.token.kind == '.':
		p.advance()
	default:
		p.skipLine(parts[0], `"."`, true)
	}
}
