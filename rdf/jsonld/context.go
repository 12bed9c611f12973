package jsonld

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

const (
	maxContextLoads   = 64 // for one @context; this also ends contexts that include each other
	maxCachedContexts = 256
)

// scope is an active context.
type scope struct {
	// Context holds all terms, or only those of a layer if below is set. flattened then caches them all.
	*ld.Context
	below     *scope
	flattened *ld.Context
	// previous is what applies again in nested nodes, if this context does not propagate.
	previous *scope
	// written is the nearest @context in the text; parent is the scope that this one extends.
	written *jsontree.Node
	parent  *scope
	keys    map[string]*key
	scoped  map[scopedKey]*scope
	// number is 1 more than the scope's position in sites.scopes, or 0.
	number uint32
	// lacksScopedTerms is set if it is known that no term carries a context, so that types need not be looked up for one.
	lacksScopedTerms bool
}

type scopedKey struct {
	definition *ld.TermDefinition
	ofType     bool
}

type contextKey struct {
	parent *ld.Context
	text   string
}

// loader is json-gold's way to remote contexts.
type loader struct {
	load     func(url string) ([]byte, error)
	location func(url string) string
	loads    int
	failed   *loadError
}

type loadError struct {
	url   string
	cause error
}

func (e *loadError) Error() string { return e.cause.Error() }

// LoadDocument decodes afresh each time, as json-gold writes into a context that it imports.
func (l *loader) LoadDocument(url string) (*ld.RemoteDocument, error) {
	document, err := &ld.RemoteDocument{DocumentURL: url}, errors.New("remote contexts are not loaded")
	l.loads++
	if l.loads > maxContextLoads {
		err = fmt.Errorf("it includes itself, or more than %d other contexts", maxContextLoads)
	} else if l.load != nil {
		var text []byte
		text, err = l.load(url)
		if err == nil {
			err = json.Unmarshal(text, &document.Document)
			if err != nil {
				err = fmt.Errorf("it is not JSON: %w", err)
			}
		}
	}
	if err != nil {
		l.failed = &loadError{url, err}
		return nil, err
	}
	if l.location != nil {
		url = l.location(url)
	}
	if members, ok := document.Document.(map[string]any); ok {
		resolveReferences(members, url)
	}
	return document, nil
}

// resolveReferences makes the URLs in a remote context absolute; json-gold would take them as
// relative to the document.
func resolveReferences(context any, base string) {
	items, _ := context.([]any)
	for i, item := range items {
		if url, ok := item.(string); ok {
			items[i] = iri.Resolve(base, url)
		} else {
			resolveReferences(item, base)
		}
	}
	members, _ := context.(map[string]any)
	for name, member := range members {
		if url, ok := member.(string); ok && (name == "@context" || name == "@import") {
			members[name] = iri.Resolve(base, url)
		} else {
			resolveReferences(member, base)
		}
	}
}

func (r *Reader) parse(parent *ld.Context, local any) (context *ld.Context, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer func() {
		if recover() != nil { // json-gold asserts types without checking them
			context = nil
			err = errors.New("a value in it has the wrong type")
		}
	}()
	r.loader.loads = 0
	r.loader.failed = nil
	context, err = parent.Parse(local)
	if r.loader.failed != nil {
		return nil, r.loader.failed
	}
	return context, err
}

func (r *Reader) parseCached(parent *ld.Context, text string, n *jsontree.Node) (*ld.Context, error) {
	r.mutex.Lock()
	context := r.contexts[contextKey{parent, text}]
	r.mutex.Unlock()
	if context != nil {
		return context, nil
	}
	context, err := r.parse(parent, n.Decode())
	if err == nil {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if len(r.contexts) == maxCachedContexts {
			clear(r.contexts)
		}
		r.contexts[contextKey{parent, strings.Clone(text)}] = context
	}
	return context, err
}

// inline applies the @context n of the object at extent. It returns nil if it cannot.
func (w *walker) inline(parent *scope, n *jsontree.Node, extent rdf.Span) *scope {
	if n.Damaged {
		return nil
	}
	n = n.Clone() // the tree may be overwritten
	s := &scope{Context: w.reader.parseLayer(parent, n), below: parent, previous: parent.previous, written: n, parent: parent}
	if s.Context == nil {
		s.Context = w.parseWhole(parent, n)
		s.below = nil
	}
	if s.Context == nil {
		return nil
	}
	if s.below == nil {
		facts := w.factsOf(s.Context)
		s.keys = facts.keys
		s.lacksScopedTerms = !facts.hasScopedTerms
	}
	if items := n.Items(); len(items) > 0 {
		if propagate := items[0].Member("@propagate"); propagate != nil && propagate.Text == "false" && s.previous == nil {
			s.previous = parent
		} else if items[0].Kind == jsontree.Null {
			s.previous = nil
		}
	}
	w.declarePrefixes(s, extent)
	return s
}

func (w *walker) parseWhole(parent *scope, n *jsontree.Node) *ld.Context {
	context, err := w.reader.parseCached(parent.whole(), syntax.View(w.src[n.Span.Start:n.Span.End]), n)
	if err == nil {
		return context
	}
	earlier := len(w.Doc.Problems)
	context = w.blame(parent, n, err)
	for i := earlier; context == nil && i < len(w.Doc.Problems); i++ {
		w.Doc.Problems[i].Unread = true
	}
	return context
}

// termScoped applies the context that a property's or a type's definition carries.
func (w *walker) termScoped(parent *scope, definition *ld.TermDefinition, ofType bool, at rdf.Span) *scope {
	if parent == nil || definition == nil || !definition.HasContext {
		return parent
	}
	if s, known := parent.scoped[scopedKey{definition, ofType}]; known {
		return s
	}
	var s *scope
	if context := w.extend(parent.whole(), definition, ofType, at); context != nil {
		s = &scope{Context: context, previous: parent.previous, written: parent.written, parent: parent.parent}
		if !propagates(definition.Context, !ofType) && s.previous == nil {
			s.previous = parent
		}
	}
	if parent.scoped == nil {
		parent.scoped = map[scopedKey]*scope{}
	}
	parent.scoped[scopedKey{definition, ofType}] = s
	return s
}

// extend returns nil after reporting why a term's context cannot be applied.
func (w *walker) extend(inherited *ld.Context, definition *ld.TermDefinition, ofType bool, at rdf.Span) *ld.Context {
	extended := w.factsOf(inherited).extended
	if context := extended[scopedKey{definition, ofType}]; context != nil {
		return context
	}
	base := inherited
	if !ofType && len(base.Protected) > 0 {
		base = unprotected(base)
	}
	context, err := w.reader.parse(base, definition.Context)
	if err != nil {
		if members, isObject := definition.Context.(map[string]any); isObject {
			if _, faults := w.reader.sortOut(base, members); len(faults) > 0 {
				err = faults[slices.Min(slices.Collect(maps.Keys(faults)))]
			}
		}
		w.reportContext(at, err)
		return nil
	}
	for term := range inherited.Protected {
		if context.TermDefinitions[term] == base.TermDefinitions[term] && context != inherited {
			context.TermDefinitions[term] = inherited.TermDefinitions[term]
			context.Protected[term] = true
		}
	}
	extended[scopedKey{definition, ofType}] = context
	return context
}

// unprotected lets a property's context redefine protected terms, for which json-gold has no switch.
func unprotected(context *ld.Context) *ld.Context {
	open := ld.CopyContext(context)
	for term := range open.Protected {
		if definition := open.TermDefinitions[term]; definition != nil {
			open.TermDefinitions[term] = definition.Copy()
			open.TermDefinitions[term].Protected = false
		}
	}
	clear(open.Protected)
	return open
}

func propagates(local any, byDefault bool) bool {
	if items, ok := local.([]any); ok && len(items) > 0 {
		local = items[0]
	}
	members, _ := local.(map[string]any)
	if stated, ok := members["@propagate"].(bool); ok {
		return stated
	}
	return byDefault
}

// definitionText returns the string in the text that gives a term its IRI, or nil.
func (s *scope) definitionText(term string) *jsontree.Node {
	if s.written == nil {
		return nil
	}
	for _, item := range slices.Backward(s.written.Items()) {
		if n := item.Member(term); n != nil {
			if n.Kind == jsontree.Object {
				return n.Member("@id")
			}
			return n
		}
	}
	return nil
}

func (w *walker) declarePrefixes(s *scope, extent rdf.Span) {
	declare := func(term, namespace string) {
		prefix := rdf.Prefix{Name: term, Namespace: namespace, Scope: extent}
		if term == "@vocab" {
			prefix.Name = ""
			prefix.Bare = true
		}
		if n := s.definitionText(term); n != nil && n.Text == namespace {
			prefix.Declared = n.Span
		}
		w.Doc.Prefixes = append(w.Doc.Prefixes, prefix)
	}
	for _, term := range w.factsOf(s.Context).prefixes {
		if d := s.TermDefinitions[term]; d != s.parent.term(term) {
			declare(term, d.ID)
		}
	}
	if s.Values.Vocab != nil && s.Values.Vocab != s.parent.Values.Vocab {
		declare("@vocab", *s.Values.Vocab)
	}
}

func isPrefix(d *ld.TermDefinition) bool { return d != nil && d.Prefix != nil && *d.Prefix }
