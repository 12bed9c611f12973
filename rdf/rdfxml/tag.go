package rdfxml

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

func (p *xmlParser) missingBracket(at int) {
	p.Report(rdf.Problem{Span: syntax.Span(at, at), Message: `a ">" is missing at the end of this tag`, Suggestion: ">"})
	p.cutOff = p.at == len(p.src)
}

// startTag reads a start tag and reports whether it is also the end.
func (p *xmlParser) startTag(e *element) (isEmpty bool) {
	start := p.at
	p.at++
	e.name = p.name()
	if p.root == nil {
		p.root = e
	}
	for done := false; !done; {
		end := p.at
		p.skipSpace()
		switch c := p.peek(0); {
		case c == '>':
			p.at++
			done = true
		case c == '/' && p.peek(1) == '>':
			p.at += 2
			done = true
			isEmpty = true
		case c == '<' || p.at == len(p.src):
			p.missingBracket(end)
			e.unfinished = true
			done = true
			isEmpty = p.src[end-1] == '/' || p.peek(1) == '/' && end < p.at && len(e.attributes) > 0
		case isNameStart(c) && syntax.CurlyQuote(p.src[p.at:]) == 0:
			p.attribute(e)
		case c == '/':
			p.at++
		default:
			p.skipInTag(e, p.at, fmt.Sprintf("expected an attribute in <%s>, but found", e.written))
		}
	}
	e.tag = syntax.Span(start, p.at)
	p.resolveNames(e)
	return isEmpty
}

func (p *xmlParser) skipInTag(e *element, start int, complaint string) {
	for p.at < len(p.src) && p.peek(0) != '>' && p.peek(0) != '<' && !p.follows("/>") {
		p.at++
	}
	found := bytes.TrimRight(p.src[start:p.at], " \t\r\n")
	p.Errorf(syntax.Span(start, start+len(found)), "%s %s", complaint, syntax.Show(string(found)))
	e.damaged = true
}

func (p *xmlParser) attribute(e *element) {
	a := attribute{name: p.name()}
	p.skipSpace()
	if p.peek(0) != '=' {
		p.skipInTag(e, int(a.span.Start), `a name cannot contain a space, and an attribute needs ="…":`)
		return
	}
	p.at++
	p.skipSpace()
	start := p.at
	inner := start + max(1, syntax.CurlyQuote(p.src[start:]))
	quote, isCurly := p.peek(0), inner > start+1
	if quote != '"' && quote != '\'' && !isCurly {
		p.skipInTag(e, start, "the value of an attribute needs quotes:")
		return
	}
	end, curlyEnd := inner, 0
	for ; end < len(p.src) && p.src[end] != '<' && (p.src[end] != quote || isCurly) && (p.src[end] != '"' || !isCurly); end++ {
		if p.src[end] == 0xE2 && curlyEnd == 0 && syntax.CurlyQuote(p.src[end:]) > 0 && end+3 < len(p.src) && strings.IndexByte("/> \t\r\n", p.src[end+3]) >= 0 {
			curlyEnd = end
			if isCurly {
				break
			}
		}
	}
	// A quote that follows "=" on a later line opens another attribute.
	if lineEnd := bytes.IndexAny(p.src[inner:end], "\r\n"); lineEnd >= 0 && p.src[end-1] == '=' && end+1 < len(p.src) && isNameByte(p.src[end+1]) {
		p.at = inner + lineEnd
		e.damaged = true
		p.Errorf(syntax.Span(start, p.at), "this value has no closing quote")
		return
	}
	p.at = end + 1
	if ranOff := end == len(p.src) || p.src[end] == '<'; curlyEnd > 0 && (ranOff || isCurly) {
		end = curlyEnd
		p.at = curlyEnd + 3
		isCurly = true
	} else if ranOff {
		p.at = start
		p.skipInTag(e, start, "this value has no closing quote:")
		return
	}
	a.value = p.decode(inner, end, true)
	a.valueSpan = syntax.Span(start, p.at)
	if isCurly {
		p.Report(syntax.Straighten(p.src, a.valueSpan, syntax.Span(inner, end)))
	}
	e.attributes = append(e.attributes, a)
}

func (p *xmlParser) resolveNames(e *element) {
	e.declared[0] = len(p.Doc.Prefixes)
	var seen map[string]bool
	if len(e.attributes) > 1 {
		seen = make(map[string]bool, len(e.attributes))
	}
	e.attributes = slices.DeleteFunc(e.attributes, func(a attribute) bool {
		if seen[a.written] {
			p.Errorf(a.span, "the attribute %s is given twice", a.written)
			return true
		} else if seen != nil {
			seen[a.written] = true
		}
		switch prefix, isDeclaration := strings.CutPrefix(a.written, "xmlns:"); {
		case isDeclaration:
			p.declare(e, prefix, a)
		case a.written == "xmlns":
			p.declare(e, "", a)
		case a.written == "xml:lang":
			e.language = a.value
			e.languageAt = rdf.Span{Start: a.valueSpan.Start + 1, End: max(a.valueSpan.Start+1, a.valueSpan.End-1)}
			if a.value != "" && !syntax.IsLanguageTag(a.value) {
				problem := syntax.BadLanguageTag(a.value, a.valueSpan, e.languageAt)
				p.Report(problem)
				e.language = cmp.Or(problem.Suggestion, "und")
			}
		case a.written == "xml:base":
			e.base = iri.Resolve(e.base, a.value)
		}
		return len(a.written) >= 3 && strings.EqualFold(a.written[:3], "xml") && p.literal == nil
	})
	e.declared[1] = len(p.Doc.Prefixes)
	p.resolve(&e.name, e.bindings)
	for i := range e.attributes {
		if a := &e.attributes[i]; strings.Contains(a.written, ":") {
			p.resolve(&a.name, e.bindings)
		} else {
			a.local = a.written
		}
	}
}

func (p *xmlParser) declare(e *element, prefix string, a attribute) {
	e.bindings = &binding{prefix, a.value, e.bindings}
	p.Doc.Prefixes = append(p.Doc.Prefixes, rdf.Prefix{Name: prefix, Namespace: a.value, Bare: prefix == "",
		Declared: a.valueSpan, Scope: rdf.Span{Start: e.tag.Start, End: math.MaxUint32}})
}

func (p *xmlParser) resolve(n *name, bindings *binding) {
	prefix, local, found := strings.Cut(n.written, ":")
	if !found {
		prefix, local = "", prefix
	}
	n.local = local
	for b := bindings; b != nil; b = b.outer {
		if b.prefix == prefix {
			n.namespace = b.namespace
			return
		}
	}
	if prefix == "xml" || prefix == "xmlns" {
		n.namespace = xmlNamespace
		return
	}
	n.namespace = p.undeclared[prefix]
	if n.namespace == "" && found {
		var problem rdf.Problem
		problem, n.namespace = syntax.UndeclaredPrefix(prefix, n.span, p.usual.Namespaces[prefix], func(namespace string) (string, []rdf.Edit) {
			return declaration(p.root, prefix, namespace)
		})
		p.Report(problem)
		p.undeclared[prefix] = n.namespace
	}
}

// declaration returns a namespace declaration, and the edit that adds it to the root element.
func declaration(root *element, prefix, namespace string) (string, []rdf.Edit) {
	text := fmt.Sprintf(`xmlns:%s="%s"`, prefix, namespace)
	return text, syntax.Insert(int(root.span.End), " "+text)
}
