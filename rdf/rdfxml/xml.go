package rdfxml

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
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

	bindings       *binding
	base, language string
	// languageAt is inside the quotes of the xml:lang that applies.
	languageAt rdf.Span
	declared   [2]int // the range of Doc.Prefixes that this element declares
}

// parent gives the names in the two tags of an element.
type parent struct{ opening, closing rdf.Span }

// xmlParser builds elements. encoding/xml would give no offsets for attributes, and stops at the first error.
type xmlParser struct {
	syntax.Log
	src      []byte
	at       int
	usual    rdf.UsualPrefixes
	open     []*element
	entities entities
	// root is where missing namespace declarations go.
	root       *element
	undeclared map[string]string
	cutOff     bool
	// parents lists the elements that hold others, which the editor would otherwise read again and again.
	parents []parent
	// literal, if set, receives the canonical form of all content.
	literal *literalWriter
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func isNameStart(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 }

func isNameByte(c byte) bool {
	return isNameStart(c) || c >= '0' && c <= ':' || c == '-' || c == '.'
}

func (p *xmlParser) peek(ahead int) byte {
	if p.at+ahead < len(p.src) {
		return p.src[p.at+ahead]
	}
	return 0
}

func (p *xmlParser) follows(text string) bool { return bytes.HasPrefix(p.src[p.at:], []byte(text)) }

func (p *xmlParser) skipSpace() {
	for isSpace(p.peek(0)) {
		p.at++
	}
}

func (p *xmlParser) name() name {
	start := p.at
	for isNameByte(p.peek(0)) && (p.peek(0) != 0xE2 || syntax.CurlyQuote(p.src[p.at:]) == 0) {
		p.at++
	}
	return name{written: syntax.View(p.src[start:p.at]), span: syntax.Span(start, p.at)}
}

// through passes over markup and returns what lies between its delimiters.
func (p *xmlParser) through(opener, closer, what string) string {
	start := p.at + len(opener)
	size := bytes.Index(p.src[start:], []byte(closer))
	if size < 0 {
		p.Report(rdf.Problem{Span: syntax.Span(p.at, start), Message: fmt.Sprintf("this %s is never closed with %s", what, closer), Unread: true})
		p.at = len(p.src)
		p.cutOff = true
		return ""
	}
	p.at = start + size + len(closer)
	return syntax.View(p.src[start : start+size])
}

// content reads what lies inside e, up to an end tag or the end of the text. It passes each
// child to visit.
func (p *xmlParser) content(e *element, visit func(*element)) {
	var text strings.Builder
	addText := func(more string, start int) {
		if p.literal != nil {
			p.literal.text(more)
		}
		if e.firstText.End == 0 && strings.ContainsFunc(more, func(r rune) bool { return r > ' ' }) {
			raw := p.src[start:p.at]
			e.firstText = syntax.Span(p.at-len(bytes.TrimLeft(raw, " \t\r\n")), start+len(bytes.TrimRight(raw, " \t\r\n")))
		}
		switch {
		case e.text == "":
			e.text = more
		case len(e.children) == 0 && e != p.root:
			if text.Len() == 0 {
				text.WriteString(e.text)
			}
			text.WriteString(more)
			e.text = text.String()
		}
	}
	for p.at < len(p.src) && !p.Stopped() {
		switch start := p.at; {
		case p.peek(0) != '<' || !isNameStart(p.peek(1)) && !strings.ContainsRune("/!?", rune(p.peek(1))):
			addText(p.characters(), start)
		case p.peek(1) == '/':
			if !p.skipStrayEndTag(e) {
				return
			}
		case isNameStart(p.peek(1)):
			p.element(e, visit)
		case p.follows("<![CDATA["):
			addText(withUnixLineEnds(p.through("<![CDATA[", "]]>", "CDATA section")), start)
		case p.follows("<!--"):
			comment := p.through("<!--", "-->", "comment")
			p.Doc.Comments = append(p.Doc.Comments, syntax.Span(start, p.at))
			if p.literal != nil {
				p.literal.WriteString("<!--" + comment + "-->")
			}
		case p.peek(1) == '?':
			if instruction := p.through("<?", "?>", "instruction"); p.literal != nil {
				p.literal.WriteString("<?" + instruction + "?>")
			}
		case p.follows("<!DOCTYPE") && len(p.open) == 0:
			p.doctype()
		default:
			p.Errorf(syntax.Span(start, start+2), `"<!" starts neither a comment nor a CDATA section here`)
			p.through("<!", ">", "markup")
		}
	}
}

func (p *xmlParser) characters() string {
	start := p.at
	if p.peek(0) == '<' {
		p.at++
		p.Report(rdf.Problem{Span: syntax.Span(start, p.at), Message: `text cannot contain "<"`, Help: "write it as &lt;",
			Suggestion: "&lt;", Edits: syntax.Replace(syntax.Span(start, p.at), "&lt;")})
		return "<"
	}
	if size := bytes.IndexByte(p.src[start:], '<'); size >= 0 {
		p.at += size
	} else {
		p.at = len(p.src)
	}
	return p.decode(start, p.at, false)
}

// element reads one element. If that was never closed, it also passes on the siblings it swallowed.
func (p *xmlParser) element(outer *element, visit func(*element)) {
	e := &element{bindings: outer.bindings, base: outer.base, language: outer.language, languageAt: outer.languageAt}
	isEmpty := p.startTag(e)
	if len(p.open) == syntax.MaxDepth {
		p.RefuseDepth(e.tag)
	}
	outerLiteral := p.literal
	if outerLiteral != nil {
		p.literal.open(e)
	} else if parseType := e.rdfAttribute("parseType"); parseType != nil && parseType.value != "Resource" && parseType.value != "Collection" {
		p.literal = &literalWriter{}
	}
	e.inner = syntax.Span(p.at, p.at)
	closed := isEmpty
	if !isEmpty {
		p.open = append(p.open, e)
		if e == p.root && e.isRDF("RDF") {
			p.content(e, visit) // one record at a time, so that the tree stays small
		} else {
			p.content(e, func(child *element) { e.children = append(e.children, child) })
		}
		e.inner.End = uint32(p.at)
		closed = p.endTag(e)
		p.open = p.open[:len(p.open)-1]
	}
	e.end = p.at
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
	if !closed {
		e.damaged = true
		firstSwallowed := slices.IndexFunc(e.children, func(child *element) bool {
			return e.firstText.End > 0 && e.firstText.Start < child.tag.Start || e.rdfAttribute("resource") != nil || p.indent(child) >= 0 && p.indent(child) <= p.indent(e)
		})
		if firstSwallowed >= 0 {
			e.children, swallowed = e.children[:firstSwallowed], e.children[firstSwallowed:]
		}
	}
	if closed && len(e.children) > 0 {
		p.parents = append(p.parents, parent{e.span, e.closing})
	}
	visit(e)
	for _, sibling := range swallowed {
		visit(sibling)
	}
}

// indent returns the offset of an element in its line if it is the first there, else -1.
func (p *xmlParser) indent(e *element) int { return p.indentAt(int(e.tag.Start)) }

func (p *xmlParser) indentAt(offset int) int {
	before := p.src[:offset]
	line := bytes.TrimRight(before, " \t")
	if len(line) > 0 && !isSpace(line[len(line)-1]) {
		return -1
	}
	return len(before) - len(line)
}

// skipStrayEndTag passes over an end tag whose start tag is missing: one that closes no open element,
// and is no slip for the end of e either.
func (p *xmlParser) skipStrayEndTag(e *element) bool {
	start := p.at
	p.at += 2
	closing := p.name().written
	isSlip := len(e.children) == 0 && e != p.root || strings.HasPrefix(e.written, closing) || spell.Distance(closing, e.written, 2) <= 2 &&
		(!strings.EqualFold(closing, e.written) || p.indentAt(start) == p.indent(e))
	p.at = start
	if len(p.open) > 0 && (isSlip || slices.ContainsFunc(p.open, func(outer *element) bool { return outer.written == closing })) {
		return false
	}
	p.through("</", ">", "end tag")
	p.Errorf(syntax.Span(start, p.at), "this end tag closes nothing")
	e.damaged = true
	return true
}

func (p *xmlParser) endTag(e *element) bool {
	start := p.at
	if p.at < len(p.src) && !p.Doc.Truncated {
		p.at += 2
		closing := p.name()
		closesOuter := func(outer *element) bool { return outer.written == closing.written }
		if closing.written == e.written || !slices.ContainsFunc(p.open, closesOuter) {
			if closing.written != e.written {
				p.Report(rdf.Problem{Span: closing.span, Message: fmt.Sprintf("</%s> does not match <%s>", closing.written, e.written),
					Suggestion: e.written, Edits: syntax.Replace(closing.span, e.written)})
			}
			e.closing = closing.span
			p.skipSpace()
			if p.peek(0) == '>' {
				p.at++
			} else {
				p.missingBracket(int(closing.span.End))
			}
			return true
		}
	}
	p.at = start
	if !p.cutOff {
		p.Report(rdf.Problem{Span: e.tag, Message: fmt.Sprintf("<%s> is never closed", e.written), Help: fmt.Sprintf("add </%s>", e.written)})
	}
	p.cutOff = p.at == len(p.src)
	return false
}
