package ast

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// maxDepth bounds the nesting of a query, which is parsed recursively.
const maxDepth = 200

// Options say how to read a query.
type Options struct {
	Base string
	// Namespace, if set, is asked for each prefix that the query does not declare.
	Namespace func(prefix string) (string, bool)
	// Path, if set, is a property path with full IRIs that stands for $PATH.
	Path string
	// Functions are the keywords, in upper case and sorted, that take a list of expressions.
	Functions []string
}

type parser struct {
	text    string
	options Options
	token   token
	depth   int

	base     string
	prefixes map[string]string
	scope    *scope

	// block numbers the basic graph patterns, as a blank node's label belongs to one.
	block, blocks int
	labels        map[string]label
	blanks        int
}

// scope holds the variables of one SELECT.
type scope struct {
	names            []string // in the order of their first use
	isKnown          map[string]bool
	allowsAggregates bool
}

func (s *scope) note(name string) {
	if !s.isKnown[name] {
		s.isKnown[name] = true
		s.names = append(s.names, name)
	}
}

type label struct{ blank, block int }

// Parse reads a query.
func Parse(text string, options Options) (query *Query, fault *Error) {
	p := &parser{text: decodeNames(text), options: options, base: options.Base, prefixes: map[string]string{}, labels: map[string]label{}}
	fault = Catch(func() { query = p.query() })
	return query, fault
}

// Catch runs a function that leaves by Fail at the first fault, as go/parser's do.
func Catch(work func()) (fault *Error) {
	defer func() {
		recovered := recover()
		fault, _ = recovered.(*Error)
		if recovered != nil && fault == nil {
			panic(recovered)
		}
	}()
	work()
	return nil
}

// Fail leaves for the nearest Catch.
func Fail(at Span, format string, args ...any) {
	panic(&Error{Span: at, Message: fmt.Sprintf(format, args...)})
}

func (t token) span() Span { return Span{t.start, t.end} }

func (p *parser) failAt(t token, format string, args ...any) { Fail(t.span(), format, args...) }

var keywords = strings.Fields(`SELECT ASK CONSTRUCT WHERE PREFIX BASE DISTINCT REDUCED AS FILTER OPTIONAL UNION MINUS BIND VALUES UNDEF GRAPH
	EXISTS NOT IN GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET SEPARATOR BOUND COALESCE true false`)

func (p *parser) unexpected(expected string) {
	t := p.token
	if t.kind == endOfQuery {
		p.failAt(t, "the query ends where %s should follow", expected)
	}
	hint := ""
	if t.kind == wordToken {
		words := slices.Concat(keywords, p.options.Functions, aggregateNames)
		if !slices.Contains(words, strings.ToUpper(t.text)) {
			isMuchShorter := func(word string) bool { return 2*len(word) < len(t.text) }
			hint = spell.DidYouMean(strings.ToUpper(t.text), slices.DeleteFunc(words, isMuchShorter))
		}
	}
	p.failAt(t, "expected %s, but found %s%s", expected, syntax.Show(p.text[t.start:t.end]), hint)
}

// advance returns the current token, and moves on to the next.
func (p *parser) advance() token {
	t := p.token
	p.token = p.scan(t.end)
	return t
}

// is reports whether the current token is a keyword or a mark.
func (p *parser) is(text string) bool {
	return (p.token.kind == wordToken || p.token.kind == markToken) && strings.EqualFold(p.token.text, text)
}

func (p *parser) accept(text string) bool {
	found := p.is(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

// descend enters a nested construct. The caller defers ascend.
func (p *parser) descend() {
	p.depth++
	if p.depth > maxDepth {
		p.failAt(p.token, "the query is nested deeper than the limit of %d levels", maxDepth)
	}
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) newBlank() Node {
	p.blanks++
	return Node{At: p.token.span(), Blank: p.blanks}
}

func (p *parser) variable() Node {
	if p.token.kind != variableToken {
		p.unexpected("a variable")
	}
	t := p.advance()
	p.scope.note(t.text)
	return Node{At: t.span(), Variable: t.text}
}

func (p *parser) iriNode() Node {
	at := p.token.span()
	return Node{At: at, Value: rdf.NewIRI(p.iri())}
}

func (p *parser) startsIRI() bool { return p.token.kind == iriToken || p.token.kind == nameToken }

func (p *parser) iri() string {
	if !p.startsIRI() {
		p.unexpected("an IRI")
	}
	t := p.advance()
	if t.kind == iriToken {
		return iri.Resolve(p.base, t.text)
	}
	namespace, isDeclared := p.prefixes[t.prefix]
	if !isDeclared && p.options.Namespace != nil {
		namespace, isDeclared = p.options.Namespace(t.prefix)
	}
	if !isDeclared {
		p.failAt(t, "the prefix %s: is not declared", t.prefix)
	}
	return namespace + t.text
}

func (p *parser) startsSignedNumber() bool {
	return (p.is("+") || p.is("-")) && numberLength(p.text[p.token.end:]) > 0
}

// term reads an IRI or a literal. It returns the zero Value if there is none.
func (p *parser) term() rdf.Value {
	switch {
	case p.startsIRI():
		return rdf.NewIRI(p.iri())
	case p.is("true"), p.is("false"):
		return rdf.NewLiteral(strings.ToLower(p.advance().text), ns.XSDBoolean)
	case p.startsSignedNumber():
		sign := p.advance().text
		return numeral(sign + p.advance().text)
	case p.token.kind == numberToken:
		return numeral(p.advance().text)
	case p.token.kind != stringToken:
		return rdf.Value{}
	}
	literal := rdf.NewLiteral(p.advance().text, ns.XSDString)
	if p.token.kind == languageToken {
		if !syntax.IsLanguageTag(p.token.text) {
			p.unexpected("a language tag")
		}
		literal.Datatype = ns.LangString
		literal.Language = p.advance().text
	} else if p.accept("^^") {
		literal.Datatype = p.iri()
	}
	return literal
}

func numeral(text string) rdf.Value {
	switch {
	case strings.ContainsAny(text, "eE"):
		return rdf.NewLiteral(text, ns.XSDDouble)
	case strings.Contains(text, "."):
		return rdf.NewLiteral(text, ns.XSDDecimal)
	}
	return rdf.NewLiteral(text, ns.XSDInteger)
}

func (p *parser) prologue() {
	for {
		switch {
		case p.accept("BASE"):
			p.base = p.fullIRI()
		case p.accept("PREFIX"):
			if p.token.kind != nameToken || p.token.text != "" {
				p.unexpected(`a prefix that ends in ":"`)
			}
			prefix := p.advance().prefix
			p.prefixes[prefix] = p.fullIRI()
		default:
			return
		}
	}
}

func (p *parser) fullIRI() string {
	if p.token.kind != iriToken {
		p.unexpected("an IRI in < >")
	}
	return p.iri()
}

func (p *parser) query() *Query {
	p.token = p.scan(0)
	p.prologue()
	p.scope = &scope{isKnown: map[string]bool{}}
	q := &Query{Form: Select, Base: p.base, Selection: Selection{At: p.token.span(), Limit: -1}}
	isShort := false
	switch {
	case p.accept("ASK"):
		q.Form = Ask
	case p.accept("DESCRIBE"):
		q.Form = Describe
		p.described()
	case p.accept("CONSTRUCT"):
		q.Form = Construct
		isShort = !p.is("{")
		if !isShort {
			q.Template = p.template()
		}
	default:
		p.projection(&q.Selection)
	}
	for p.is("FROM") {
		q.From = append(q.From, p.advance().span())
		p.accept("NAMED")
		p.iri()
	}
	switch {
	case isShort:
		p.expect("WHERE")
		q.Template = p.template()
		for _, t := range q.Template {
			q.Where = append(q.Where, t)
		}
	case p.accept("WHERE") || q.Form != Describe || p.is("{"):
		q.Where = p.group()
	}
	p.modifiers(&q.Selection)
	if p.token.kind != endOfQuery {
		p.unexpected("the end of the query")
	}
	return q
}

func (p *parser) described() {
	for hasMore := !p.accept("*"); hasMore; hasMore = p.token.kind == variableToken || p.startsIRI() {
		p.variableOrIRI()
	}
}

// template reads the triples of a CONSTRUCT.
func (p *parser) template() []Triple {
	var g Group
	p.expect("{")
	for hasMore := true; hasMore && !p.is("}"); hasMore = p.accept(".") {
		p.triples(&g)
	}
	p.expect("}")
	clear(p.labels)
	triples := make([]Triple, len(g))
	for i := range g {
		triples[i], _ = g[i].(Triple)
		if triples[i].Verb.Form != PredicatePath {
			Fail(triples[i].Subject.At, "CONSTRUCT builds statements with one property each, and takes no path")
		}
	}
	return triples
}
