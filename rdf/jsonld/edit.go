package jsonld

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// declaration returns a prefix's definition, and the edits that add it to the context in force.
func (w *walker) declaration(s *scope, prefix, namespace string) (string, []rdf.Edit) {
	text := jsontree.Quote(prefix) + ": " + jsontree.Quote(namespace)
	shown := text + " in @context"
	switch n := s.written; {
	case n == nil || n.Span.End == 0 || n.Kind == jsontree.Null,
		slices.ContainsFunc(n.Items(), func(item jsontree.Node) bool { return item.Member(prefix) != nil }): // it would win over a new one
		return shown, nil
	case n.Kind == jsontree.Object:
		return shown, n.Prepend(w.src, text)
	case n.Kind == jsontree.Array:
		return shown, n.Prepend(w.src, "{"+text+"}")
	default:
		return shown, syntax.Replace(n.Span, "[{"+text+"}, "+string(w.src[n.Span.Start:n.Span.End])+"]")
	}
}

func (w *walker) Rewrite(c rdf.Change) []rdf.Edit {
	at := w.site(c.Statement)
	edits := w.rewrite(c, at)
	// Where the context had no name for a new term, declare its usual prefix.
	for _, full := range [...]string{c.Predicate, c.Object.Text} {
		namespace, local := ns.Split(full)
		prefix := w.reader.options.Usual.Prefixes[namespace]
		if prefix == "" || at.scope == nil || at.scope.key(prefix).definition != undefined {
			continue
		}
		_, declare := w.declaration(at.scope, prefix, namespace)
		for i, edit := range edits {
			replaced := string(w.src[edit.Span.Start:edit.Span.End])
			if declare != nil && strings.Contains(edit.Text, jsontree.Quote(full)) && !strings.Contains(replaced, "://") {
				edits[i].Text = strings.Replace(edit.Text, full, prefix+":"+local, 1)
				edits = append(edits, declare...)
			}
		}
	}
	return edits
}

func (w *walker) rewrite(c rdf.Change, at site) []rdf.Edit {
	switch {
	case c.Remove:
		return w.remove(at)
	case c.Predicate == "":
		return w.writeObject(c, at, at.key)
	case at.Node == nil || at.key.isKeyword:
		return nil
	}
	if definition := at.scope.definitionText(at.Key); definition != nil && c.Object.Text == "" {
		// The slip is in the context, and so is the cure.
		return syntax.Replace(definition.Span, jsontree.Quote(at.scope.name(c.Predicate, definition.Text, false)))
	}
	k := at.scope.key(at.scope.name(c.Predicate, at.Key, true))
	if c.Predicate == ns.Type {
		k = at.scope.key(at.scope.alias("@type"))
	}
	if at.owner.Member(k.name) != nil {
		return nil
	}
	rename := syntax.Replace(at.KeySpan, jsontree.Quote(k.name))
	if c.Object.Text == "" {
		return rename
	}
	if object := w.writeObject(c, at, k); object != nil {
		return append(rename, object...)
	}
	return nil
}

func (w *walker) writeObject(c rdf.Change, at site, k *key) []rdf.Edit {
	if at.text == nil {
		return nil
	}
	old, s := w.graph.Value(w.graph.Triples()[c.Statement].Object), at.valueScope
	coercion := ""
	if k != nil {
		coercion = k.definition.Type
		if k.keyword == atType {
			coercion = "@vocab"
		}
	}
	var text string
	switch v := c.Object; {
	case syntax.ChangesOnlyLanguage(c, old):
		return at.retag(old.Language, v.Language)
	case v.Kind == rdf.IRI && old.Kind == rdf.IRI:
		name := s.name(v.Text, at.text.Text, coercion == "@vocab" && at.whole.Kind == jsontree.String)
		if relative, ok := syntax.LikeRelative(at.text.Text, old.Text, v.Text); ok && s.expand(relative, false, true) == v.Text {
			name = relative
		}
		return syntax.Replace(at.text.Span, jsontree.Quote(name))
	case v.Kind == rdf.IRI:
		text = jsontree.Quote(s.name(v.Text, "", coercion == "@vocab"))
		if coercion != "@id" && coercion != "@vocab" {
			text = "{" + jsontree.Quote(s.alias("@id")) + ": " + text + "}"
		}
	case v.Datatype == old.Datatype && v.Language == old.Language && at.text.Kind == jsontree.String:
		return syntax.Replace(at.text.Span, jsontree.Quote(v.Text))
	case v.Datatype == ns.XSDInteger && coercion == "":
		text = v.Text
	case v.Datatype == ns.XSDString && coercion == "" && s.Values.Language == "":
		text = jsontree.Quote(v.Text)
	default:
		text = `{"@value": ` + jsontree.Quote(v.Text) + `, "@type": ` + jsontree.Quote(s.name(v.Datatype, "", true)) + "}"
	}
	if !w.holdsOnlyItsValue(at) {
		return nil
	}
	return syntax.Replace(at.whole.Span, text)
}

// retag replaces a language where it was written: in the value, in the key's definition or in the context.
func (at site) retag(old, tag string) []rdf.Edit {
	holders := []*jsontree.Node{at.whole}
	if written := at.valueScope.written; written != nil && at.whole.Kind != jsontree.Object {
		contexts := written.Items()
		for i := range slices.Backward(contexts) {
			if at.Node != nil {
				holders = append(holders, contexts[i].Member(at.Key))
			}
			holders = append(holders, &contexts[i])
		}
	}
	for _, holder := range holders {
		for i := 0; holder != nil && i < len(holder.Children); i++ {
			member := &holder.Children[i]
			if strings.EqualFold(member.Text, old) && at.valueScope.key(member.Key).keyword == atLanguage {
				return syntax.Replace(member.Span, jsontree.Quote(tag))
			}
		}
	}
	return nil
}

// holdsOnlyItsValue reports whether a value can be replaced or removed whole, and nothing else go with it.
func (w *walker) holdsOnlyItsValue(at site) bool {
	if at.whole.Kind != jsontree.Object {
		return true
	}
	isExtra := func(member jsontree.Node) bool {
		return at.valueScope.key(member.Key).keyword&(atValue|atType|atLanguage|atID) == 0
	}
	return at.valueScope != nil && w.soundUpTo >= at.whole.Span.End && !slices.ContainsFunc(at.whole.Children, isExtra)
}

func (w *walker) remove(at site) []rdf.Edit {
	if at.Node == nil || at.whole == nil || !w.holdsOnlyItsValue(at) {
		return nil
	}
	parent, start := at.owner, at.Span.Start
	if at.Kind == jsontree.Array && len(at.Children) > 1 {
		parent = at.Node
		start = at.whole.Span.Start
	}
	i := slices.IndexFunc(parent.Children, func(n jsontree.Node) bool { return n.Span.Start == start })
	if i < 0 {
		return nil
	}
	return parent.Without(w.src, i)
}

func (s *scope) alias(keyword string) string {
	for _, term := range slices.Sorted(maps.Keys(s.whole().TermDefinitions)) {
		if d := s.term(term); d != nil && d.ID == keyword {
			return term
		}
	}
	return keyword
}

// name returns the shortest way to write an IRI, or the IRI itself if what it replaces was written in full.
func (s *scope) name(iri, replaces string, byVocab bool) string {
	if strings.Contains(replaces, "://") {
		return iri
	}
	best := iri
	try := func(name string) {
		if (len(name) < len(best) || len(name) == len(best) && name < best) && s.expand(name, byVocab, true) == iri {
			best = name
		}
	}
	for term, d := range s.whole().TermDefinitions {
		// A term that coerces its values would change the meaning of those that are not rewritten.
		if d != nil && byVocab && d.ID == iri && !d.Reverse && d.Type == "" && d.Container == nil && !d.HasLanguage && !d.HasContext {
			try(term)
		} else if isPrefix(d) && strings.HasPrefix(iri, d.ID) {
			try(term + ":" + iri[len(d.ID):])
		}
	}
	if vocab := s.Values.Vocab; byVocab && vocab != nil && !strings.Contains(replaces, ":") {
		if bare := strings.TrimPrefix(iri, *vocab); s.term(bare) == nil {
			try(bare)
		}
	}
	return best
}
