package jsonld

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// node is a term and the way it was written. Its term is None if JSON-LD drops it.
type node struct {
	term  rdf.Term
	span  rdf.Span
	whole *jsontree.Node // the value, with any object around it
	scope *scope
}

// graphName is the graph that statements go to.
type graphName struct {
	term    rdf.Term
	dropped bool
}

// position is all that decides what a value means.
type position struct {
	scope *scope
	key   *key // the active property, in whichever scope
	graph graphName
	// link makes a value the object of the active property. It is nil outside any property.
	link func(node)
	// id and describe carry the key of an @id, @type or @index map to its values.
	id       *node
	describe func(node)

	isDocument, fromMap, inList, reversed bool
	// asGraph is set under a graph container; unlessGraph keeps what is a graph already.
	asGraph, unlessGraph bool
}

// entry is a member of an object, or of one nested in it with @nest.
type entry struct {
	*jsontree.Node
	owner *jsontree.Node
	key   *key
	scope *scope
}

// object is a JSON object with its contexts applied.
type object struct {
	*jsontree.Node
	scope     *scope
	typeScope *scope // without the contexts of its own types
	entries   []entry
	keywords  keywords
}

func (w *walker) emit(at graphName, subject, predicate, object node, written *entry) {
	if subject.term == rdf.None || predicate.term == rdf.None || object.term == rdf.None {
		w.Doubt(subject.term, rdf.Dropped)
		w.Doubt(object.term, rdf.Dropped)
	} else if !at.dropped {
		w.graph.Add(rdf.Triple{Subject: subject.term, Predicate: predicate.term, Object: object.term},
			rdf.Place{Subject: subject.span, Predicate: predicate.span, Object: object.span}, at.term)
		if !w.reader.options.NoPlaces {
			w.sites.add(written, object)
		}
	}
}

func (w *walker) element(n *jsontree.Node, at position) {
	switch {
	case n.Kind == jsontree.Null || w.Stopped():
	case n.Kind == jsontree.Array && at.inList && at.key.in(at.scope).holds("@list"):
		w.list(n, at)
	case n.Kind == jsontree.Array:
		at.isDocument = false
		for i := range n.Children {
			w.element(&n.Children[i], at)
		}
	case n.Kind == jsontree.Object:
		mark := len(w.entries)
		if o, ok := w.open(n, at); ok {
			w.object(&o, at)
		} else if at.link != nil {
			at.link(node{})
		}
		w.entries = w.entries[:mark]
	case at.link == nil:
		w.dropFloating(n)
	default:
		if s := w.termScoped(at.scope, at.key.in(at.scope).definition, false, n.Span); s != nil {
			w.deliver(w.scalar(n, s, at.key.in(s)), at)
		}
	}
}

func (w *walker) dropFloating(n *jsontree.Node) {
	w.Report(rdf.Problem{Rule: rdf.RuleDroppedKey, Span: n.Head(), Message: "this value belongs to no property, so JSON-LD drops it"})
}

// deliver hands a value that has no properties of its own to the active property.
func (w *walker) deliver(value node, at position) {
	isLiteral := w.graph.Kind(value.term) == rdf.Literal
	switch {
	case isLiteral && at.reversed:
		w.Errorf(value.span, "a reverse property needs a node, not text")
	case isLiteral && (at.describe != nil || at.id != nil && !at.asGraph):
		w.Errorf(value.span, "the values of this map must be nodes")
	case at.asGraph:
		w.wrapInGraph(value.whole, &at)
	default:
		at.link(value)
		if at.describe != nil {
			at.describe(value)
		}
	}
}

// open applies an object's contexts and expands its keys.
func (w *walker) open(n *jsontree.Node, at position) (object, bool) {
	s := at.scope
	if s.previous != nil && !at.fromMap && !keepsScope(s, n) {
		s = s.previous
	}
	if at.link != nil {
		s = w.termScoped(s, at.key.in(at.scope).definition, false, n.Head())
	}
	if context := n.Member("@context"); context != nil && s != nil {
		s = w.inline(s, context, n.Span)
	}
	if s == nil {
		return object{}, false
	}
	o := object{Node: n, scope: s, typeScope: s}
	var scopedTypes []string
	for i := 0; i < len(n.Children) && !s.lacksScopedTerms; i++ {
		if member := &n.Children[i]; w.key(s, member.Key).keyword == atType {
			first := len(scopedTypes)
			for _, name := range member.Items() {
				if d := s.term(name.Text); d != nil && d.HasContext {
					scopedTypes = append(scopedTypes, name.Text)
				}
			}
			slices.Sort(scopedTypes[first:])
		}
	}
	for _, name := range scopedTypes {
		o.scope = w.termScoped(o.scope, s.term(name), true, n.Head())
		if o.scope == nil {
			return object{}, false
		}
	}
	mark := len(w.entries)
	w.collect(n, o.scope)
	o.entries = w.entries[mark:]
	isSound := w.noteKeywords(&o)
	return o, isSound
}

// keepsScope reports whether an object is a value or a bare reference, which a type's context still reaches.
func keepsScope(s *scope, n *jsontree.Node) bool {
	for i := range n.Children {
		if keyword := s.key(n.Children[i].Key).keyword; keyword == atValue || keyword == atID && len(n.Children) == 1 {
			return true
		}
	}
	return false
}

func (w *walker) collect(n *jsontree.Node, s *scope) {
	for i := range n.Children {
		member := &n.Children[i]
		switch k := w.key(s, member.Key); k.keyword {
		case atContext:
		case atNest:
			items := member.Items()
			for j := range items {
				nested := w.termScoped(s, k.definition, false, member.KeySpan)
				if items[j].Kind != jsontree.Object || slices.ContainsFunc(items[j].Children, func(c jsontree.Node) bool { return s.key(c.Key).keyword == atValue }) {
					w.Errorf(items[j].Head(), "@nest takes objects that hold properties")
				} else if nested != nil {
					w.collect(&items[j], nested)
				}
			}
		default:
			w.entries = append(w.entries, entry{member, n, k, s})
		}
	}
}

func (w *walker) object(o *object, at position) {
	list, set := o.keyword(atList), o.keyword(atSet)
	switch {
	case o.keyword(atValue) != nil:
		if value, ok := w.valueObject(o); ok && at.link == nil {
			w.dropFloating(o.Node)
		} else if ok {
			w.deliver(value, at)
		}
	case list != nil && at.link == nil:
		w.dropFloating(o.Node)
	case list != nil && !o.hasOnly(atList|atIndex), set != nil && !o.hasOnly(atSet|atIndex):
		w.Errorf(o.Head(), "an object with @list or @set can hold nothing else but @index")
	case list != nil:
		at.scope = o.scope
		w.list(list, at)
	case set != nil:
		at.scope = o.scope
		at.isDocument = false
		w.element(set, at)
	case o.keyword(atLanguage) != nil && o.hasOnly(atLanguage):
		if !w.reportDropped(o) {
			w.Report(rdf.Problem{Rule: rdf.RuleDroppedKey, Span: o.Head(), Message: "this object has a language but no @value, so JSON-LD drops it"})
		}
	default:
		w.nodeObject(o, at)
	}
}

// reportDropped reports the keys that mean nothing, and whether one of them is likely a slip.
func (w *walker) reportDropped(o *object) bool {
	slip := false
	for _, e := range o.entries {
		if !e.key.isKeyword && !e.key.isProperty && w.reportUndefined(e.scope, "key", e.Key, e.KeySpan, e.owner) {
			slip = true
		}
	}
	return slip
}

func (w *walker) list(items *jsontree.Node, at position) {
	if at.reversed || at.inList && w.reader.options.Version10 {
		w.Errorf(items.Head(), "a list cannot stand here")
		return
	}
	link := at.link
	inside := position{scope: at.scope, key: at.key, graph: at.graph, inList: true}
	inside.link = func(member node) {
		cell := node{term: w.graph.NewBlank(), span: member.span}
		link(cell)
		w.emit(at.graph, cell, node{term: w.graph.IRI(ns.First), span: member.span}, member, nil)
		link = func(next node) {
			w.emit(at.graph, cell, node{term: w.graph.IRI(ns.Rest), span: next.span}, next, nil)
		}
	}
	members := items.Items()
	for i := range members {
		w.element(&members[i], inside)
	}
	link(node{term: w.graph.IRI(ns.Nil), span: items.Head()})
}

// wrapInGraph links a new graph in place of a value, and moves the position into that graph.
func (w *walker) wrapInGraph(value *jsontree.Node, at *position) {
	name := node{span: value.Head()}
	if at.id != nil {
		name = *at.id
	} else {
		name.term = w.graph.NewBlank()
	}
	at.link(name)
	if at.describe != nil {
		at.describe(name)
	}
	*at = position{graph: graphName{name.term, name.term == rdf.None}}
}

func (w *walker) nodeObject(o *object, at position) {
	graph := o.keyword(atGraph)
	if at.isDocument && graph != nil && o.hasOnly(atGraph) {
		w.reportDropped(o)
		w.graphMembers(graph, o.scope, at.graph)
		return
	}
	if at.asGraph && (!at.unlessGraph || graph == nil || !o.hasOnly(atGraph|atID|atIndex)) {
		w.wrapInGraph(o.Node, &at)
	}
	subject := node{span: o.Head(), whole: o.Node, scope: o.scope}
	switch id := o.keyword(atID); {
	case id != nil && id.Kind == jsontree.String:
		subject.term = w.resource(o.scope, id.Text, id.Span, false)
		subject.span = id.Span
	case at.id != nil:
		subject = *at.id
	default:
		subject.term = w.graph.NewBlank()
	}
	if at.link != nil {
		at.link(subject)
	}
	if at.describe != nil {
		at.describe(subject)
	}
	if w.reportDropped(o) {
		w.Doubt(subject.term, rdf.Dropped)
	}
	if o.Damaged {
		w.Doubt(subject.term, rdf.CutShort)
	}
	for i := range o.entries {
		switch e := &o.entries[i]; {
		case e.key.isProperty:
			w.property(subject, e, at.graph, e.key.definition.Reverse)
		case e.key.keyword == atType:
			w.types(subject, e, o.typeScope, at.graph)
		case e.key.keyword == atGraph:
			w.graphMembers(e.Node, e.scope, graphName{subject.term, subject.term == rdf.None})
		case e.key.keyword == atIncluded && !w.reader.options.Version10:
			w.included(e, at.graph)
		case e.key.keyword == atReverse:
			w.reverse(subject, e, at.graph)
		}
	}
}

func (w *walker) graphMembers(members *jsontree.Node, s *scope, name graphName) {
	w.element(members, position{scope: s, graph: name})
}

func (w *walker) types(subject node, e *entry, s *scope, graph graphName) {
	names := e.Children
	if e.Kind != jsontree.Array {
		names = e.Items()
	}
	for i := range names {
		name := &names[i]
		if name.Kind != jsontree.String {
			w.Doubt(subject.term, rdf.CutShort)
			if !name.Damaged {
				w.Errorf(name.Head(), "@type takes a string or an array of strings")
			}
			continue
		}
		k := w.key(s, name.Text)
		// With no vocabulary, a plain word would name a class beside the file.
		if s.Values.Vocab == nil && k.definition == undefined && !strings.ContainsAny(name.Text, ":/#") &&
			s.Values.Base == w.reader.options.Base && w.reader.options.Usual.Namespaces != nil {
			w.reportUndefined(s, "type", name.Text, name.Span, nil)
			w.Doubt(subject.term, rdf.Dropped)
			continue
		}
		if k.class == rdf.None {
			k.class = w.resource(s, name.Text, name.Span, true)
		}
		class := node{term: k.class, span: name.Span, whole: name, scope: s}
		w.emit(graph, subject, node{term: w.rdfType, span: e.KeySpan}, class, e)
	}
}

func (w *walker) included(e *entry, graph graphName) {
	for _, item := range e.Items() {
		if item.Kind != jsontree.Object || item.Member("@value") != nil || item.Member("@list") != nil {
			w.Errorf(item.Head(), "@included takes nodes")
			return
		}
	}
	w.graphMembers(e.Node, e.scope, graph)
}

func (w *walker) reverse(subject node, e *entry, graph graphName) {
	if e.Kind != jsontree.Object {
		w.Errorf(e.Head(), "@reverse takes an object")
		return
	}
	o, ok := w.open(e.Node, position{scope: e.scope, fromMap: true})
	if !ok {
		return
	}
	w.reportDropped(&o)
	for i := range o.entries {
		if inner := &o.entries[i]; inner.key.isKeyword {
			w.Errorf(inner.KeySpan, "@reverse holds properties, not %s", syntax.Show(inner.key.iri))
		} else if inner.key.isProperty {
			w.property(subject, inner, graph, !inner.key.definition.Reverse)
		}
	}
}
