package jsonld

import (
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// property reads the values of one key.
func (w *walker) property(subject node, e *entry, graph graphName, reversed bool) {
	k := e.key
	predicate := node{term: w.predicate(e.scope, k, e.KeySpan), span: e.KeySpan}
	isPlain := k.definition.Container == nil && !k.definition.HasContext && k.definition.Type != "@json" && !reversed
	if isPlain && e.Kind == jsontree.String { // the commonest case, without the cost of a position
		w.emit(graph, subject, predicate, w.scalar(e.Node, e.scope, k), e)
		return
	}
	l := w.newLinker()
	l.subject = subject
	l.predicate = predicate
	l.graph = graph
	l.written = e
	l.reversed = reversed
	w.values(e, position{scope: e.scope, key: k, graph: graph, link: l.link, reversed: reversed, asGraph: k.holds("@graph")})
	w.spareLinkers = append(w.spareLinkers, l)
}

// linker makes the statements of one property. It is used again, as a closure for each property would be most of the garbage.
type linker struct {
	subject, predicate node
	graph              graphName
	written            *entry
	reversed           bool
	link               func(value node)
}

func (w *walker) newLinker() *linker {
	if last := len(w.spareLinkers) - 1; last >= 0 {
		l := w.spareLinkers[last]
		w.spareLinkers = w.spareLinkers[:last]
		return l
	}
	l := &linker{}
	l.link = func(value node) {
		if l.reversed {
			w.emit(l.graph, value, l.predicate, l.subject, nil)
		} else {
			w.emit(l.graph, l.subject, l.predicate, value, l.written)
		}
	}
	return l
}

// values reads what a key holds, in whichever container its definition names.
func (w *walker) values(e *entry, at position) {
	k := e.key
	isMap := e.Kind == jsontree.Object
	switch {
	case k.definition.Type == "@json":
		w.deliver(w.literal(e.Node, e.Node, e.scope, rdf.NewLiteral(e.Canonical(), ns.RDF+"JSON")), at)
	case isMap && k.holds("@language"):
		w.languageMap(e, at)
	case isMap && (k.holds("@index") || k.holds("@id") || k.holds("@type")):
		at.fromMap = true
		at.unlessGraph = true
		for i := range e.Children {
			w.mapEntry(&e.Children[i], k, at)
		}
	case k.holds("@list") && e.Kind != jsontree.Null && !isListObject(e.scope, e.Node):
		w.list(e.Node, at)
	default:
		at.asGraph = at.asGraph && !k.holds("@index") && !k.holds("@id")
		w.element(e.Node, at)
	}
}

func isListObject(s *scope, n *jsontree.Node) bool {
	for i := 0; n.Kind == jsontree.Object && i < len(n.Children); i++ {
		if s.key(n.Children[i].Key).keyword == atList {
			return true
		}
	}
	return false
}

func (w *walker) languageMap(e *entry, at position) {
	for i := range e.Children {
		language := e.Children[i].Key
		if e.scope.key(language).iri == "@none" {
			language = ""
		}
		texts := e.Children[i].Items()
		for j := range texts {
			if text := &texts[j]; text.Kind == jsontree.String {
				w.deliver(w.literal(text, text, e.scope, rdf.Value{Kind: rdf.Literal, Text: text.Text, Datatype: ns.XSDString, Language: language}), at)
			} else if text.Kind != jsontree.Null {
				w.Errorf(text.Head(), "a language map holds strings")
			}
		}
	}
}

// mapEntry reads one member of an @index, @id or @type map, whose key says something about its values.
func (w *walker) mapEntry(member *jsontree.Node, k *key, at position) {
	s, graph := at.scope, at.graph
	if !k.holds("@index") && s.previous != nil {
		at.scope = s.previous
	}
	if k.holds("@type") {
		at.scope = w.termScoped(at.scope, at.scope.TermDefinitions[member.Key], true, member.KeySpan)
		if at.scope == nil {
			return
		}
	}
	index := &jsontree.Node{Kind: jsontree.String, Span: member.KeySpan, Text: member.Key}
	switch {
	case s.key(member.Key).iri == "@none":
	case k.holds("@id"):
		at.id = &node{term: w.resource(s, member.Key, member.KeySpan, false), span: member.KeySpan}
	case k.holds("@type"):
		class := node{term: w.resource(s, member.Key, member.KeySpan, true), span: member.KeySpan}
		at.describe = func(n node) { w.emit(graph, n, node{term: w.rdfType, span: member.KeySpan}, class, nil) }
	case k.definition.Index != "":
		by := s.key(k.definition.Index)
		predicate, value := node{term: w.predicate(s, by, member.KeySpan), span: member.KeySpan}, w.scalar(index, s, by)
		at.describe = func(n node) { w.emit(graph, n, predicate, value, nil) }
	}
	w.element(member, at)
}
