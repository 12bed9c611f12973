package jsonld

import (
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/piprate/json-gold/ld"
)

// json-gold copies every term of a context in order to extend it. Where each node of a document has
// a small @context of its own, that would cost nodes times terms. Such a context is therefore parsed
// on the few terms that it mentions, and lies as a layer on its parent.

// fewTerms is a number of terms that is cheap to copy.
const fewTerms = 64

// lookUp returns a term's definition, which is nil also for a term that is mapped to null.
func (s *scope) lookUp(name string) (definition *ld.TermDefinition, isDefined bool) {
	for ; s != nil && !isDefined; s = s.below {
		definition, isDefined = s.TermDefinitions[name]
	}
	return definition, isDefined
}

func (s *scope) term(name string) *ld.TermDefinition {
	definition, _ := s.lookUp(name)
	return definition
}

// whole returns the context with all its terms.
func (s *scope) whole() *ld.Context {
	if s.below == nil {
		return s.Context
	}
	if s.flattened == nil {
		s.flattened = ld.CopyContext(s.Context)
		for name, definition := range s.below.whole().TermDefinitions {
			if _, isInLayer := s.TermDefinitions[name]; !isInLayer {
				define(s.flattened, name, definition)
			}
		}
	}
	return s.flattened
}

func define(context *ld.Context, name string, definition *ld.TermDefinition) {
	context.TermDefinitions[name] = definition
	if definition != nil && definition.Protected {
		context.Protected[name] = true
	}
}

// parseLayer returns nil if the context must be parsed on all of its parent.
func (r *Reader) parseLayer(parent *scope, n *jsontree.Node) *ld.Context {
	if parent.below == nil && len(parent.TermDefinitions) <= fewTerms || n.Kind != jsontree.Object {
		return nil
	}
	mentioned := *parent.Context
	mentioned.TermDefinitions = map[string]*ld.TermDefinition{}
	mentioned.Protected = map[string]bool{}
	for _, word := range wordsOf(n) {
		if word == "@import" {
			return nil
		}
		prefix, _, _ := strings.Cut(word, ":")
		for _, name := range [...]string{word, prefix} {
			if definition, isDefined := parent.lookUp(name); isDefined {
				define(&mentioned, name, definition)
			}
		}
	}
	layer, err := r.parse(&mentioned, n.Decode())
	if err != nil {
		return nil
	}
	for name := range mentioned.TermDefinitions {
		if _, isKept := layer.TermDefinitions[name]; !isKept { // a layer cannot remove a term
			return nil
		}
	}
	return layer
}

// wordsOf returns all keys and strings inside a value.
func wordsOf(n *jsontree.Node) []string {
	var words []string
	for i := range n.Children {
		child := &n.Children[i]
		words = append(words, child.Key, child.Text)
		words = append(words, wordsOf(child)...)
	}
	return words
}
