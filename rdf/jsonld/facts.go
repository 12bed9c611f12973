package jsonld

import (
	"slices"

	"github.com/piprate/json-gold/ld"
)

// contextFacts is what one walker has worked out about a context.
type contextFacts struct {
	keys     map[string]*key
	extended map[scopedKey]*ld.Context
	// prefixes holds the terms that are prefixes, in order.
	prefixes       []string
	hasScopedTerms bool
}

func (w *walker) factsOf(context *ld.Context) *contextFacts {
	if facts := w.known[context]; facts != nil {
		return facts
	}
	facts := &contextFacts{keys: map[string]*key{}, extended: map[scopedKey]*ld.Context{}}
	for term, definition := range context.TermDefinitions {
		facts.hasScopedTerms = facts.hasScopedTerms || definition != nil && definition.HasContext
		if isPrefix(definition) {
			facts.prefixes = append(facts.prefixes, term)
		}
	}
	slices.Sort(facts.prefixes)
	if w.known == nil || len(w.known) == maxCachedContexts {
		w.known = map[*ld.Context]*contextFacts{}
	}
	w.known[context] = facts
	return facts
}
