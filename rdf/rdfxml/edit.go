package rdfxml

import (
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

type editor struct {
	doc   *rdf.Document
	src   []byte
	root  *element
	usual rdf.UsualPrefixes
	names *syntax.Names

	parents   []parent
	closings  map[rdf.Span]rdf.Span
	tagged    []taggedText
	languages map[rdf.Span]rdf.Span
}

// elementNamedAt reads again the element whose name is at a span. It returns nil for an attribute's name.
func (ed *editor) elementNamedAt(at rdf.Span) *element {
	if at.Start == 0 || ed.src[at.Start-1] != '<' {
		return nil
	}
	if ed.closings == nil {
		ed.closings = make(map[rdf.Span]rdf.Span, len(ed.parents))
		for _, p := range ed.parents {
			ed.closings[p.opening] = p.closing
		}
	}
	if closing, isParent := ed.closings[at]; isParent { // it can be renamed, and no more
		return &element{closing: closing, children: make([]*element, 1)}
	}
	p := newXMLParser(ed.src, syntax.Log{Doc: &rdf.Document{}}, ed.usual)
	p.At = int(at.Start) - 1
	p.root = ed.root
	p.Next(&p.token)
	var found []*element
	p.element(&scope{}, func(e *element) { found = append(found, e) })
	if len(found[0].children) > 0 && found[0].closing.End > 0 {
		return &element{closing: found[0].closing, children: found[0].children}
	}
	if found[0].damaged {
		return nil
	}
	return found[0]
}

// taggedText gives the place of a literal, and that of its language tag.
type taggedText struct{ text, language rdf.Span }

func (ed *editor) languageOf(text rdf.Span) rdf.Span {
	if ed.languages == nil {
		ed.languages = make(map[rdf.Span]rdf.Span, len(ed.tagged))
		for _, t := range ed.tagged {
			ed.languages[t.text] = t.language
		}
	}
	return ed.languages[text]
}

// qualifiedName returns a name for an IRI, with the edit that declares its prefix if none is.
func (ed *editor) qualifiedName(iri string, at uint32, forAttribute bool) (string, []rdf.Edit) {
	if ed.names == nil {
		ed.names = syntax.NewNames(ed.doc.Prefixes)
	}
	if name, ok := ed.names.Compact(iri, at, func(p rdf.Prefix) bool { return !p.Bare || !forAttribute }); ok {
		return name, nil
	}
	namespace, local := ns.Split(iri)
	prefix := ed.usual.Prefixes[namespace]
	if prefix == "" || ed.names.Declares(prefix) || !isNCName(local) {
		return "", nil
	}
	_, declare := declaration(ed.root, prefix, namespace)
	return prefix + ":" + local, declare
}

func (ed *editor) rename(at rdf.Span, e *element, iri string) []rdf.Edit {
	name, edits := ed.qualifiedName(iri, at.Start, e == nil)
	if name == "" {
		return nil
	}
	edits = append(edits, rdf.Edit{Span: at, Text: name})
	if e != nil && e.closing.End > 0 {
		edits = append(edits, rdf.Edit{Span: e.closing, Text: name})
	}
	return edits
}

func (ed *editor) Rewrite(c rdf.Change) []rdf.Edit {
	g := ed.doc.Graph
	at, old := g.Place(c.Statement), g.Value(g.Triples()[c.Statement].Object)
	if syntax.ChangesOnlyLanguage(c, old) {
		return syntax.Replace(ed.languageOf(at.Object), c.Object.Language)
	}
	isElement := at.Predicate.Start > 0 && ed.src[at.Predicate.Start-1] == '<'
	e := ed.elementNamedAt(at.Predicate)
	isTypedNode := at.Predicate == at.Object
	switch {
	case isElement && e == nil, isTypedNode && (e == nil || c.Remove || c.Predicate != ""):
		return nil
	case isTypedNode:
		return ed.rename(at.Object, e, c.Object.Text)
	case c.Remove && e == nil:
		return syntax.Replace(syntax.Deletion(ed.src, int(at.Predicate.Start), int(at.Object.End)), "")
	case c.Remove && len(e.children) == 0:
		return syntax.Replace(syntax.Deletion(ed.src, int(e.tag.Start), e.end), "")
	case c.Remove:
		return nil
	case c.Object.Text == "":
		return ed.rename(at.Predicate, e, c.Predicate)
	case c.Predicate == "" && c.Object.Kind == old.Kind && c.Object.Datatype == old.Datatype && c.Object.Language == old.Language:
		return ed.replaceText(at.Object, e, old.Text, c.Object)
	case e == nil || len(e.children) > 0:
		return nil
	}
	return ed.replaceElement(e, c)
}

func (ed *editor) replaceText(at rdf.Span, e *element, old string, v rdf.Value) []rdf.Edit {
	if e != nil && at == e.inner {
		return syntax.Replace(at, escapeText(v.Text))
	}
	quote := ed.src[at.Start]
	if quote != '"' && quote != '\'' {
		return nil
	}
	inner := rdf.Span{Start: at.Start + 1, End: at.End - 1}
	text := v.Text
	if relative, ok := syntax.LikeRelative(string(ed.src[inner.Start:inner.End]), old, text); ok && v.Kind == rdf.IRI {
		text = relative
	}
	return syntax.Replace(inner, strings.ReplaceAll(escapeAttribute(text), "'", "&apos;"))
}

// replaceElement writes a property element anew, for a value of another kind.
func (ed *editor) replaceElement(e *element, c rdf.Change) []rdf.Edit {
	name, edits := e.written, []rdf.Edit(nil)
	if c.Predicate != "" {
		name, edits = ed.qualifiedName(c.Predicate, e.tag.Start, false)
	}
	local, value, rest := "resource", c.Object.Text, "/>"
	if c.Object.Kind == rdf.Literal {
		local = "datatype"
		value = c.Object.Datatype
		rest = ">" + escapeText(c.Object.Text) + "</" + name + ">"
	}
	attribute, declare := ed.qualifiedName(ns.RDF+local, e.tag.Start, true)
	if name == "" || attribute == "" || e.declared[0] != e.declared[1] {
		return nil
	}
	text := "<" + name + " " + attribute + `="` + escapeAttribute(value) + `"` + rest
	return append(append(edits, declare...), rdf.Edit{Span: syntax.Span(int(e.tag.Start), e.end), Text: text})
}
