package rdfxml

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// newElement returns the element that the current token, a start tag, opens inside another.
func (p *xmlParser) newElement(outer *scope) *element {
	var e *element
	if p.spare == nil {
		kept, _ := spareElements.Get().(*[]*element)
		p.spare = *kept
	}
	if last := len(p.spare) - 1; last >= 0 {
		e = p.spare[last]
		p.spare = p.spare[:last]
	} else {
		e = &element{}
	}
	t := &p.token
	attributes, children := e.attributes[:0], e.children[:0]
	*e = element{}
	e.attributes, e.children = attributes, children
	e.scope = *outer
	e.tag, e.damaged, e.unfinished = t.Span, t.IsDamaged, t.IsUnfinished
	e.written, e.span = p.Text(t.Inner), t.Inner
	for _, a := range t.Attributes {
		e.attributes = append(e.attributes, attribute{name{written: p.Text(a.Name), span: a.Name}, p.decode(a.Value, true), a.Quoted})
	}
	if p.root == nil {
		p.root = e
	}
	p.resolveNames(e)
	return e
}

// recycle keeps the elements of a description that has been read for the next one.
func (p *xmlParser) recycle(e *element) {
	for _, child := range e.children {
		p.recycle(child)
	}
	if e != p.root {
		p.spare = append(p.spare, e)
	}
}

// spareElements passes the elements of one reader on to the next, as a dump has one for each record or part.
var spareElements = sync.Pool{New: func() any { return &[]*element{} }}

func (p *xmlParser) releaseElements() {
	if spare := p.spare; len(spare) > 0 {
		spareElements.Put(&spare)
	}
	p.spare = nil
}

func (p *xmlParser) resolveNames(e *element) {
	e.declared[0] = len(p.Doc.Prefixes)
	p.dropRepeatedAttributes(e)
	kept := 0
	for i := range e.attributes {
		a := &e.attributes[i]
		isOfXML := len(a.written) >= len("xml") && a.written[0]|0x20 == 'x' && strings.EqualFold(a.written[:len("xml")], "xml")
		if isOfXML {
			p.applyToScope(e, *a)
		}
		if !isOfXML || p.literal != nil {
			e.attributes[kept] = *a
			kept++
		}
	}
	e.attributes = e.attributes[:kept]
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

func (p *xmlParser) dropRepeatedAttributes(e *element) {
	if len(e.attributes) < 2 || len(e.attributes) == 2 && e.attributes[0].written != e.attributes[1].written {
		return
	}
	seen := make(map[string]bool, len(e.attributes))
	e.attributes = slices.DeleteFunc(e.attributes, func(a attribute) bool {
		isRepeated := seen[a.written]
		if isRepeated {
			p.Errorf(a.span, "the attribute %s is given twice", a.written)
		}
		seen[a.written] = true
		return isRepeated
	})
}

// applyToScope takes an attribute whose name starts with "xml".
func (p *xmlParser) applyToScope(e *element, a attribute) {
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
			p.Log.Report(problem)
			e.language = cmp.Or(problem.Suggestion, "und")
		}
	case a.written == "xml:base":
		e.base = iri.Resolve(e.base, a.value)
	}
}

func (p *xmlParser) declare(e *element, prefix string, a attribute) {
	e.bindings = &binding{prefix, a.value, e.bindings}
	p.Doc.Prefixes = append(p.Doc.Prefixes, rdf.Prefix{Name: prefix, Namespace: a.value, Bare: prefix == "",
		Declared: a.valueSpan, Scope: rdf.Span{Start: e.tag.Start, End: math.MaxUint32}})
}

func (p *xmlParser) resolve(n *name, bindings *binding) {
	colon := 0
	for colon < len(n.written) && n.written[colon] != ':' { // a prefix is too short for IndexByte to pay
		colon++
	}
	prefix, found := "", colon < len(n.written)
	n.local = n.written
	if found {
		prefix, n.local = n.written[:colon], n.written[colon+1:]
	}
	if b := p.findBinding(bindings, prefix); b != nil {
		n.namespace = b.namespace
		return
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
		p.Log.Report(problem)
		p.undeclared[prefix] = n.namespace
	}
}

// search is one along a chain of bindings, which has twenty links in a record of LC.
type search struct{ from, found *binding }

func (p *xmlParser) findBinding(from *binding, prefix string) *binding {
	last := &p.searches[len(prefix)%len(p.searches)]
	if last.from == from && last.found != nil && last.found.prefix == prefix {
		return last.found
	}
	for b := from; b != nil; b = b.outer {
		if b.prefix == prefix {
			*last = search{from, b}
			return b
		}
	}
	return nil
}

// declaration returns a namespace declaration, and the edit that adds it to the root element.
func declaration(root *element, prefix, namespace string) (string, []rdf.Edit) {
	text := fmt.Sprintf(`xmlns:%s="%s"`, prefix, namespace)
	return text, syntax.Insert(int(root.span.End), " "+text)
}
