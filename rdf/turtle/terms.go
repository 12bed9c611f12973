package turtle

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// position is where a term stands, given as the number of terms that must follow it.
type position int

const (
	asObject position = iota
	asPredicate
	asSubject
)

// resource reads an IRI, a prefixed name or a labelled blank node. Its term is None if the
// token is too broken to stand for anything.
func (p *parser) resource(at position) (node, bool) {
	t := &p.token
	n := node{span: t.span()}
	switch t.kind {
	case nameToken:
		return p.prefixedName(at), true
	case iriToken:
		if text, ok := p.iriText(t); ok {
			n.term = p.recent.IRI(p.graph, "", text, nil)
		}
	case blankToken:
		n.term = p.graph.Intern(rdf.Value{Kind: rdf.Blank, Text: p.inner(t)})
	case wordToken:
		return p.nameWithoutColon()
	default:
		return n, false
	}
	p.advance()
	return n, true
}

func (p *parser) predicate() (node, bool) {
	if p.isA(&p.token) {
		a := node{p.rdfType, p.token.span()}
		p.advance()
		return a, true
	}
	if p.token.kind == blankToken {
		return node{}, false
	}
	return p.resource(asPredicate)
}

// value reads a resource or a literal.
func (p *parser) value() (node, bool) {
	var datatype string
	switch p.token.kind {
	case stringToken:
		return p.literal(), true
	case integerToken:
		datatype = ns.XSDInteger
	case decimalToken:
		datatype = ns.XSDDecimal
	case doubleToken:
		datatype = ns.XSDDouble
	case wordToken:
		if word := p.text(&p.token); word != "true" && word != "false" {
			return p.resource(asObject)
		}
		datatype = ns.XSDBoolean
	default:
		return p.resource(asObject)
	}
	n := node{p.graph.Literal(p.text(&p.token), p.graph.IRI(datatype)), p.token.span()}
	p.advance()
	return n, true
}

// content returns the text of a string or IRI without escapes. It is valid until the next call.
func (p *parser) content(t *token) string {
	if !t.escaped {
		return p.inner(t)
	}
	var badAt, badSize int
	p.scratch, badAt, badSize = p.unescape(p.scratch[:0], t)
	if badSize > 0 {
		p.Report(rdf.Problem{Span: syntax.Span(badAt, badAt+badSize),
			Message: fmt.Sprintf("%s is not a valid escape", p.src[badAt:badAt+badSize]),
			Help:    `write a backslash as \\ in a string and as %5C in an IRI; \u takes four hexadecimal digits`})
	}
	return syntax.View(p.scratch)
}

func (p *parser) iriText(t *token) (string, bool) {
	if t.flaw == unclosed {
		p.Errorf(t.span(), `this IRI has no closing ">"`)
		return "", false
	}
	text := p.content(t)
	// N-Triples may escape any character, which lets it carry an IRI that RDF/XML allowed.
	if t.flaw == forbiddenCharacter || t.escaped && !p.dialect.byLine() {
		if i := strings.IndexFunc(text, func(r rune) bool { return r < 0x80 && r != '\\' && byteClass[r]&iriByte == 0 }); i >= 0 {
			what := syntax.Show(text[i : i+1])
			if text[i] == ' ' {
				what = "a space"
			}
			p.Report(rdf.Problem{Span: t.span(), Message: "an IRI cannot contain " + what, Help: syntax.AdviceOnIRI(text, text[i])})
		}
	}
	if iri.IsAbsolute(text) {
		return text, true
	}
	if p.dialect.byLine() {
		p.Errorf(t.span(), "this IRI is relative; N-Triples and N-Quads need absolute ones")
	}
	return p.absolute(text), true
}

func (p *parser) absolute(reference string) string { return iri.Resolve(p.base, reference) }

func (p *parser) literal() node {
	t := p.token
	p.advance()
	n := node{span: t.span()}
	if t.flaw != sound {
		p.reportString(&t)
	}
	switch {
	case p.token.kind == atToken && (p.token.indent < 0 || !p.isDirective(&p.token)):
		tag := p.text(&p.token)[1:]
		if !syntax.IsLanguageTag(tag) {
			problem := syntax.BadLanguageTag(tag, p.token.span(), syntax.Span(p.token.start+1, p.token.end))
			problem.Message = syntax.Show("@"+tag) + " is not a language tag such as @en or @en-GB"
			p.Report(problem)
			tag = cmp.Or(problem.Suggestion, "und")
		}
		n.term = p.graph.Intern(rdf.Value{Kind: rdf.Literal, Text: p.content(&t), Language: tag})
		p.advance()
	case p.token.kind == caretsToken:
		p.advance()
		if p.token.kind != iriToken && (p.token.kind != nameToken || p.dialect.byLine()) {
			p.unexpected(`a datatype after "^^"`)
			return n
		}
		if datatype, _ := p.resource(asObject); datatype.term != rdf.None {
			n.term = p.graph.Literal(p.content(&t), datatype.term)
		}
	default:
		n.term = p.graph.Literal(p.content(&t), p.xsdString)
	}
	n.span.End = uint32(p.previous.end)
	if t.flaw == unclosed {
		n.term = rdf.None
	}
	return n
}

func (p *parser) reportString(t *token) {
	problem := rdf.Problem{Span: t.span()}
	switch t.flaw {
	case curlyQuotes:
		problem = syntax.Straighten(p.src, t.span(), syntax.Span(t.innerStart, t.innerEnd))
	case innerQuote:
		problem.Message = "a quotation mark inside this string ends it too early"
		problem.Help = `write inner quotes as \"`
	case lineBreak:
		problem.Message = "this string runs over a line break"
		problem.Help = `join the lines, or use triple quotes (""")`
	default:
		problem.Message = "this string has no closing quote"
		problem.Unread = bytes.ContainsRune(p.src[t.start:t.end], '\n') // it has swallowed statements
	}
	p.Report(problem)
}
