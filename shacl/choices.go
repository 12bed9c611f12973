package shacl

import (
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// choices are the values that sh:in or sh:closed allows.
type choices struct {
	values []rdf.Value
	index  func() *spell.Index
}

// wordOf returns the part of a value that people misspell.
func wordOf(v rdf.Value) string {
	if v.Kind == rdf.IRI {
		return ns.Local(v.Text)
	}
	return strings.TrimSpace(v.Text)
}

func newChoices(values []rdf.Value) choices {
	return choices{values, sync.OnceValue(func() *spell.Index {
		words := make([]string, len(values))
		for i, v := range values {
			words[i] = wordOf(v)
		}
		return spell.NewIndex(words, 1)
	})}
}

// correct proposes the nearest choice, and the change to it if no other is as near.
func (c choices) correct(written rdf.Value, at rdf.Statement, part Part) *Correction {
	word := wordOf(written)
	nearest := c.index().Nearest(word, spell.Limit(word))
	if len(nearest) == 0 || written.Kind == rdf.Blank {
		return nil
	}
	correction := &Correction{Suggestion: c.values[nearest[0]]}
	if len(nearest) == 1 && at != rdf.NoStatement {
		change := rdf.Change{Statement: at, Object: correction.Suggestion}
		if part == Predicate {
			change = rdf.Change{Statement: at, Predicate: correction.Suggestion.Text}
		}
		correction.Changes = []rdf.Change{change}
	}
	return correction
}
