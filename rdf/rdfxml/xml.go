package rdfxml

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// name is the name of an element or attribute.
type name struct {
	written          string
	namespace, local string
	span             rdf.Span
}

type attribute struct {
	name
	value     string
	valueSpan rdf.Span // with its quotes
}

// binding is a link in the chain of namespace declarations in force.
type binding struct {
	prefix, namespace string
	outer             *binding
}

type element struct {
	name
	tag        rdf.Span // the start tag
	inner      rdf.Span
	closing    rdf.Span // the name in the end tag; empty if there is none
	end        int
	attributes []attribute // without xmlns and xml:*
	children   []*element
	text       string
	firstText  rdf.Span // the first text that is not white space
	damaged    bool
	unfinished bool // its start tag has no ">"
	// holdsDescriptions is set for rdf:RDF, whose children are read as they come and are not kept.
	holdsDescriptions bool

	scope
	declared [2]int // the range of Doc.Prefixes that this element declares
}

// scope is what an element inherits from those around it.
type scope struct {
	bindings       *binding
	base, language string
	// languageAt is inside the quotes of the xml:lang that applies.
	languageAt rdf.Span
}

// parent gives the names in the two tags of an element.
type parent struct{ opening, closing rdf.Span }

// quickToReadAgain is a size in bytes.
const quickToReadAgain = 2048

// xmlParser builds elements from tokens, and mends their nesting.
type xmlParser struct {
	syntax.Log
	xmltoken.Scanner
	token    xmltoken.Token
	usual    rdf.UsualPrefixes
	open     []*element
	entities entities
	// root is where missing namespace declarations go.
	root       *element
	undeclared map[string]string
	spare      []*element
	// searches holds the last that succeeded for each length of prefix.
	searches [8]search
	// parents lists the large or damaged elements that hold others, which the editor would otherwise read again and again.
	parents []parent
	// descriptions, if set, takes the place of content for rdf:RDF.
	descriptions func(*element) bool
	// literal, if set, receives the canonical form of all content.
	literal *literalWriter
}

func newXMLParser(src []byte, log syntax.Log, usual rdf.UsualPrefixes) *xmlParser {
	p := &xmlParser{Log: log, usual: usual, undeclared: map[string]string{}}
	p.Scanner = xmltoken.Scanner{Src: src, Report: p.Log.Report}
	return p
}

// content reads what starts inside e before an offset, and passes each child to visit. It reports whether
// it has met an end tag, which is then the current token.
func (p *xmlParser) content(e *element, end int, visit func(*element)) bool {
	var text strings.Builder
	for t := &p.token; p.At < end && !p.Stopped(); {
		p.Expected = e.written
		p.Next(t)
		switch t.Kind {
		case xmltoken.StartTag:
			p.element(&e.scope, visit)
		case xmltoken.EndTag:
			if !p.skipStrayEndTag(e) {
				return true
			}
		case xmltoken.Space:
			if len(e.children) == 0 || p.literal != nil {
				p.addText(e, &text, p.decode(t.Inner, false))
			}
		case xmltoken.Text:
			p.addText(e, &text, p.decode(t.Inner, false))
		case xmltoken.CData:
			p.addText(e, &text, withUnixLineEnds(p.Text(t.Inner)))
		default:
			p.otherMarkup(e)
		}
	}
	return false
}

// addText adds the current token's text to an element. joined holds the element's text once it has several parts.
func (p *xmlParser) addText(e *element, joined *strings.Builder, more string) {
	if p.literal != nil {
		p.literal.text(more)
	}
	if t := &p.token; e.firstText.End == 0 && t.Kind != xmltoken.Space && strings.ContainsFunc(more, func(r rune) bool { return r > ' ' }) {
		e.firstText = t.Span
		for xmltoken.IsSpace(p.Src[e.firstText.Start]) {
			e.firstText.Start++
		}
		for xmltoken.IsSpace(p.Src[e.firstText.End-1]) {
			e.firstText.End--
		}
	}
	switch {
	case e.text == "":
		e.text = more
	case len(e.children) == 0 && !e.holdsDescriptions:
		if joined.Len() == 0 {
			joined.WriteString(e.text)
		}
		joined.WriteString(more)
		e.text = joined.String()
	}
}

func (p *xmlParser) otherMarkup(e *element) {
	t := &p.token
	if t.Kind == xmltoken.Comment {
		p.Doc.Comments = append(p.Doc.Comments, t.Span)
	}
	switch {
	case t.Kind == xmltoken.Doctype && len(p.open) == 0 && !e.holdsDescriptions:
		p.declareEntities(t.Attributes)
	case t.Kind == xmltoken.Doctype:
		p.Log.Report(xmltoken.NoMarkup(int(t.Span.Start)))
	case t.Kind != xmltoken.Junk && p.literal != nil:
		p.literal.WriteString(p.Text(t.Span))
	}
}

// element reads the element that the current token starts. If that was never closed, it also passes on the siblings it swallowed.
func (p *xmlParser) element(outer *scope, visit func(*element)) {
	isClosed := p.token.IsEmpty
	e := p.newElement(outer)
	if len(p.open) == syntax.MaxDepth {
		p.RefuseDepth(e.tag)
	}
	outerLiteral := p.literal
	if outerLiteral != nil {
		p.literal.open(e)
	} else if parseType := e.rdfAttribute("parseType"); parseType != nil && parseType.value != "Resource" && parseType.value != "Collection" {
		p.literal = &literalWriter{}
	}
	e.inner = syntax.Span(p.At, p.At)
	if !isClosed {
		isClosed = p.inside(e)
	}
	e.end = p.At
	if outerLiteral != nil {
		p.literal.close(e)
	} else if p.literal != nil {
		e.text = p.literal.String()
		e.children = nil
		p.literal = nil
	}
	for i := e.declared[0]; i < e.declared[1]; i++ {
		p.Doc.Prefixes[i].Scope.End = uint32(e.end)
	}
	var swallowed []*element
	if !isClosed {
		swallowed = p.releaseSiblings(e)
	} else if len(e.children) > 0 && (e.end-int(e.tag.Start) > quickToReadAgain || e.damaged) {
		p.parents = append(p.parents, parent{e.span, e.closing})
	}
	visit(e)
	for _, sibling := range swallowed {
		visit(sibling)
	}
}

// inside reads an element's content and its end tag, and reports whether it has one.
func (p *xmlParser) inside(e *element) bool {
	p.open = append(p.open, e)
	var hasEndTag bool
	e.holdsDescriptions = len(p.open) == 1 && e.isRDF("RDF") && p.descriptions != nil && p.literal == nil
	if e.holdsDescriptions {
		hasEndTag = p.descriptions(e)
	} else {
		hasEndTag = p.content(e, len(p.Src), func(child *element) { e.children = append(e.children, child) })
	}
	e.inner.End = uint32(p.At)
	if hasEndTag {
		e.inner.End = p.token.Span.Start
	}
	isClosed := hasEndTag && p.takeEndTag(e)
	p.open = p.open[:len(p.open)-1]
	if isClosed {
		return true
	}
	if !p.IsCutOff {
		p.Log.Report(rdf.Problem{Span: e.tag, Message: fmt.Sprintf("<%s> is never closed", e.written), Help: fmt.Sprintf("add </%s>", e.written)})
	}
	p.IsCutOff = p.At == len(p.Src)
	return false
}

// releaseSiblings takes from an element that was never closed the children which seem to follow it.
func (p *xmlParser) releaseSiblings(e *element) []*element {
	e.damaged = true
	first := slices.IndexFunc(e.children, func(child *element) bool {
		return e.firstText.End > 0 && e.firstText.Start < child.tag.Start || e.rdfAttribute("resource") != nil || p.indent(child) >= 0 && p.indent(child) <= p.indent(e)
	})
	if first < 0 {
		return nil
	}
	siblings := slices.Clone(e.children[first:])
	e.children = e.children[:first]
	return siblings
}

// indent returns the offset of an element in its line if it is the first there, else -1.
func (p *xmlParser) indent(e *element) int { return p.indentAt(int(e.tag.Start)) }

func (p *xmlParser) indentAt(offset int) int {
	before := p.Src[:offset]
	line := bytes.TrimRight(before, " \t")
	if len(line) > 0 && !xmltoken.IsSpace(line[len(line)-1]) {
		return -1
	}
	return len(before) - len(line)
}

func (p *xmlParser) isOpen(name string) bool {
	return slices.ContainsFunc(p.open, func(e *element) bool { return e.written == name })
}

// skipStrayEndTag passes over an end tag whose start tag is missing: one that closes no open element,
// and is no slip for the end of e either.
func (p *xmlParser) skipStrayEndTag(e *element) bool {
	start, closing := int(p.token.Span.Start), p.Text(p.token.Inner)
	if len(p.open) > 0 && (closing == e.written || p.isOpen(closing) || p.isSlipForEnd(e, closing)) {
		return false
	}
	p.At = start
	p.Through("</", ">", "end tag")
	p.Errorf(syntax.Span(start, p.At), "this end tag closes nothing")
	e.damaged = true
	return true
}

func (p *xmlParser) isSlipForEnd(e *element, closing string) bool {
	if len(e.children) == 0 && e != p.root && !e.holdsDescriptions || strings.HasPrefix(e.written, closing) {
		return true
	}
	return spell.Distance(closing, e.written, 2) <= 2 && (!strings.EqualFold(closing, e.written) || p.indentAt(int(p.token.Span.Start)) == p.indent(e))
}

// takeEndTag reports whether the current end tag is e's. If it is that of an outer element, it is left to be read again.
func (p *xmlParser) takeEndTag(e *element) bool {
	t := &p.token
	if closing := p.Text(t.Inner); closing != e.written {
		if p.isOpen(closing) {
			p.At = int(t.Span.Start)
			return false
		}
		p.Log.Report(rdf.Problem{Span: t.Inner, Message: fmt.Sprintf("</%s> does not match <%s>", closing, e.written),
			Suggestion: e.written, Edits: syntax.Replace(t.Inner, e.written)})
	}
	e.closing = t.Inner
	if t.IsUnfinished {
		p.MissingBracket(int(t.Inner.End))
	}
	return true
}
