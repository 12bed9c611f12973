package jsonld

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// key is what a scope makes of an object's key.
type key struct {
	name       string
	iri        string // or a keyword; "" if the key is mapped to null
	definition *ld.TermDefinition
	// predicate and class are what the name stands for, once it has been used so.
	predicate, class rdf.Term

	isKeyword, isProperty bool
	// keyword is set for the keywords that expansion asks about.
	keyword keywords
	// context is the one that it was looked up in.
	context *ld.Context
}

var undefined = &ld.TermDefinition{}

func (k *key) holds(container string) bool { return slices.Contains(k.definition.Container, container) }

// in returns what the key's name means in a scope, which is mostly its own.
func (k *key) in(s *scope) *key {
	if k.context == s.Context {
		return k
	}
	return s.key(k.name)
}

func (s *scope) key(name string) *key {
	k := s.keys[name]
	if k == nil {
		k = &key{name: name, iri: s.expand(name, true, false), definition: undefined, context: s.Context}
		k.isKeyword = ld.IsKeyword(k.iri)
		k.keyword = keywordsByName[k.iri]
		k.isProperty = !k.isKeyword && strings.Contains(k.iri, ":")
		if definition := s.term(name); definition != nil {
			k.definition = definition
		}
		if s.keys == nil {
			s.keys = map[string]*key{}
		}
		s.keys[name] = k
	}
	return k
}

// key is the scope's key, found by a hash that is cheaper than a map's.
func (w *walker) key(s *scope, name string) *key {
	if name == "" {
		return s.key(name)
	}
	size := len(name)
	slot := &w.recentKeys[byte(size)*29+name[size-1]*7+name[size/2]]
	if k := *slot; k == nil || k.context != s.Context || k.name != name {
		*slot = s.key(name)
	}
	return *slot
}

func looksLikeKeyword(text string) bool {
	return len(text) > 1 && text[0] == '@' && !strings.ContainsFunc(text[1:], func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' })
}

// expand is the IRI Expansion algorithm. json-gold's own resolves through net/url, which
// re-encodes characters and fails on others.
func (s *scope) expand(text string, byVocab, byBase bool) string {
	if looksLikeKeyword(text) {
		if ld.IsKeyword(text) {
			return text
		}
		return ""
	}
	if byVocab {
		if definition, defined := s.lookUp(text); definition != nil {
			return definition.ID
		} else if defined {
			return ""
		}
	}
	if prefix, rest, found := strings.Cut(text, ":"); found && prefix != "" {
		if prefix == "_" || strings.HasPrefix(rest, "//") {
			return text
		}
		if definition := s.term(prefix); isPrefix(definition) {
			return definition.ID + rest
		}
		if iri.IsAbsolute(text) {
			return text
		}
	}
	switch {
	case byVocab && s.Values.Vocab != nil:
		return *s.Values.Vocab + text
	case byBase:
		return iri.Resolve(s.Values.Base, text)
	}
	return text
}

func isWellFormed(text string) bool {
	return iri.IsAbsolute(text) && iri.FirstForbidden(text) < 0
}

// resource returns the term for a name, or None after reporting that JSON-LD drops it.
func (w *walker) resource(s *scope, written string, at rdf.Span, byVocab bool) rdf.Term {
	expanded := s.expand(written, byVocab, true)
	if label, isBlank := strings.CutPrefix(expanded, "_:"); isBlank {
		return w.graph.Intern(rdf.Value{Kind: rdf.Blank, Text: label})
	}
	if expanded == written {
		expanded = w.withUsualPrefix(s, written, at, byVocab)
	}
	if isWellFormed(expanded) {
		return w.graph.IRI(expanded)
	}
	if problem, isInvalid := syntax.InvalidIRI(expanded); isInvalid && w.isLenient() && iri.IsAbsolute(expanded) {
		problem.Span = at
		problem.Message += ", so JSON-LD drops every statement with it"
		if at := iri.FirstForbidden(written); at >= 0 { // a base would make any text an address
			problem.Help = syntax.AdviceOnIRI(written, written[at])
		}
		w.Report(problem)
	} else if _, mappedToNull := s.lookUp(written); !mappedToNull || !byVocab {
		problem := rdf.Problem{Rule: rdf.RuleDroppedKey, Span: at,
			Message: syntax.Show(written) + " is not an IRI, so JSON-LD drops every statement with it"}
		if strings.Contains(written, " ") {
			problem.Help = syntax.AdviceOnIRI(written, ' ')
		}
		w.Report(problem)
	}
	return rdf.None
}

// opaqueSchemes are the schemes whose IRIs look like prefixed names.
var opaqueSchemes = []string{"urn", "tag", "info", "doi", "ark", "hdl", "mailto", "tel", "geo", "did", "data"}

// withUsualPrefix reports a name such as bf:title whose prefix the context lacks. JSON-LD takes
// it for an IRI of the scheme "bf", which is never what was meant.
func (w *walker) withUsualPrefix(s *scope, written string, at rdf.Span, isTerm bool) string {
	usual := w.reader.options.Usual.Namespaces
	name, rest, found := strings.Cut(written, ":")
	if usual == nil || !found || strings.HasPrefix(rest, "/") || s.term(written) != nil {
		return written
	}
	if len(usual[name]) == 0 && (!isTerm || slices.Contains(opaqueSchemes, name) || !syntax.IsLocalName(rest) || !iri.IsAbsolute(written)) {
		return written
	}
	if definition := s.term(name); definition != nil {
		// A namespace that lost its closing "/" or "#" is not a prefix in JSON-LD 1.1.
		if n := s.definitionText(name); w.firstReport("prefix "+name) && n != nil && n.Kind == jsontree.String {
			w.reportNonPrefix(name, n)
		}
		return w.closedNamespace(definition.ID) + rest
	}
	problem, namespace := syntax.UndeclaredPrefix(name, at, usual[name], func(namespace string) (string, []rdf.Edit) {
		return w.declaration(s, name, namespace)
	})
	if w.firstReport("prefix " + name) {
		w.Report(problem)
	}
	return namespace + rest
}

func (w *walker) closedNamespace(namespace string) string {
	for _, closed := range []string{namespace + "/", namespace + "#"} {
		if w.reader.options.Usual.Prefixes[closed] != "" {
			return closed
		}
	}
	return namespace
}

func (w *walker) reportNonPrefix(name string, n *jsontree.Node) {
	problem := rdf.Problem{Rule: rdf.RuleUndeclaredPrefix, Span: n.Span,
		Message: fmt.Sprintf("%q is used as a prefix, but JSON-LD does not take it for one", name),
		Help:    `define it by a string that ends in "/" or "#", or add "@prefix": true`}
	if closed := w.closedNamespace(n.Text); closed != n.Text {
		problem.Rule = rdf.RuleNamespaceTypo
		problem.Message = fmt.Sprintf("this namespace lacks its final %q", closed[len(n.Text):])
		problem.Help = "write " + closed
		problem.Suggestion = closed
		problem.Edits = syntax.Replace(n.Span, jsontree.Quote(closed))
		problem.Safe = true
	}
	w.Report(problem)
}

func (w *walker) predicate(s *scope, k *key, at rdf.Span) rdf.Term {
	if k.predicate != rdf.None {
		return k.predicate
	}
	if strings.HasPrefix(k.iri, "_:") && !w.reader.options.Generalized {
		w.Report(rdf.Problem{Rule: rdf.RuleDroppedKey, Span: at, Message: "a blank node cannot be a property, so JSON-LD drops this key"})
		return rdf.None
	}
	k.predicate = w.resource(s, k.name, at, true)
	if k.definition != undefined && k.predicate != rdf.None && w.graph.Kind(k.predicate) == rdf.IRI {
		if n := s.definitionText(k.name); n != nil && n.Text == k.iri {
			k.predicate = w.graph.IRI(w.withUsualPrefix(s, k.iri, n.Span, true))
		}
	}
	return k.predicate
}

// termIndex finds the terms of a context that are near a word.
type termIndex struct {
	context *ld.Context
	terms   []string
	*spell.Index
}

func (w *walker) nearTerms(s *scope, word string) (near []string) {
	if w.terms.context != s.Context {
		terms := slices.Sorted(maps.Keys(s.whole().TermDefinitions))
		w.terms = termIndex{s.Context, terms, spell.NewIndex(terms, 1)}
	}
	for _, i := range w.terms.Nearest(word, spell.Limit(word)) {
		near = append(near, w.terms.terms[i])
	}
	return near
}

var commonKeywords = []string{"@context", "@id", "@type", "@value", "@language", "@graph", "@list", "@set", "@reverse"}

// reportUndefined reports a key or type that the context does not define. It reports whether the
// word is likely a slip, rather than one that means nothing in RDF.
func (w *walker) reportUndefined(s *scope, what, word string, at rdf.Span, owner *jsontree.Node) bool {
	if _, mappedToNull := s.lookUp(word); mappedToNull {
		return false
	}
	if word == "@annotation" || word == "@reifies" || word == "@triple" {
		w.Report(syntax.NewerRDF(at, word))
		return true
	}
	if w.reported["key "+word] {
		return true
	}
	problem := rdf.Problem{Rule: rdf.RuleDroppedKey, Span: at,
		Message: fmt.Sprintf("the context does not define the %s %s, so JSON-LD drops it", what, syntax.Show(word)),
		Help:    "define it in @context, or map it to null there if it is not meant as data"}
	near := w.nearTerms(s, word)
	if len(near) == 0 && what == "key" {
		near = spell.Nearest("@"+strings.TrimPrefix(word, "@"), slices.Values(commonKeywords), min(1, spell.Limit(word)))
	}
	if member := owner.Member(word); len(near) == 0 && w.isLenient() && holdsRecord(member) {
		problem.Rule = rdf.RuleUnread
		problem.Message = fmt.Sprintf("the key %s holds JSON-LD, but no context defines it, so that was not read", syntax.Show(word))
		problem.Help = "define it in @context, as @graph if it holds records, or map it to null there if it is not meant as data"
		w.Report(problem)
		return true
	}
	if s.written == nil && word != "" && word[0] != '@' && !slices.Contains(near, "@context") {
		if w.firstReport("no context") {
			problem.Message = fmt.Sprintf("there is no @context, so JSON-LD drops the %s %s and all like it", what, syntax.Show(word))
			problem.Help = "add the @context that defines these terms"
			w.Report(problem)
		}
		return true
	}
	if len(near) > 0 {
		problem.Suggestion = near[0]
		problem.Help = "write " + jsontree.Quote(near[0])
		if len(near) == 1 && owner.Member(near[0]) == nil {
			problem.Edits = syntax.Replace(at, jsontree.Quote(near[0]))
		}
		if near[0] == "@context" {
			w.firstReport("no context")
		}
	}
	w.Report(problem)
	return len(near) > 0
}

// holdsRecord reports whether a value is a document in its own right, or has one inside.
func holdsRecord(n *jsontree.Node) bool {
	if n == nil {
		return false
	}
	return envelope.IsRecord(n) || slices.ContainsFunc(n.Children, func(child jsontree.Node) bool { return holdsRecord(&child) })
}
