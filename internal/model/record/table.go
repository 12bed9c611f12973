package record

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/biblint/biblint/internal/memo"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
)

// level is the place of a part in a record, counted from 1 at the top. It is 0 for any other node.
type level uint8

// fact is what the table says of one class or property.
type fact struct {
	// iri is the term as the table would write it.
	iri                   string
	level                 level
	leadsDown, leadsUp    bool
	isSaved, isVariant    bool
	label                 string
	isControl, isStandard bool
}

type table struct {
	facts  map[string]fact
	levels []string
	// above gives the level that a link leads up to.
	above map[level]level
	rows  map[string][]vocab.RecordRow
}

var known = sync.OnceValue(func() *table {
	t := &table{facts: map[string]fact{}, levels: []string{""}, above: map[level]level{}, rows: map[string][]vocab.RecordRow{}}
	for _, row := range vocab.Builtin().Records {
		t.rows[row.What] = append(t.rows[row.What], row)
		if row.What == "level" {
			t.levels = append(t.levels, row.Label)
		}
		if row.What == "above" {
			t.above[t.levelNamed(row.Label)] = t.levelNamed(row.Terms[0])
		}
		for _, term := range row.Terms {
			t.facts[term] = t.with(t.facts[term], row)
		}
	}
	return t
})

func (t *table) with(f fact, row vocab.RecordRow) fact {
	switch row.What {
	case "level", "down", "up":
		f.level = t.levelNamed(row.Label)
		f.leadsDown = row.What == "down"
		f.leadsUp = row.What == "up"
	case "saved":
		f.isSaved = true
	case "variant":
		f.isVariant = true
	case "label", "control", "standard":
		f.label = row.Label
		f.isControl = row.What == "control"
		f.isStandard = row.What == "standard"
	}
	return f
}

func (t *table) levelNamed(name string) level { return level(slices.Index(t.levels, name)) }

func (t *table) terms(what string) []string { return t.rows[what][0].Terms }

// plain returns the IRI that the table would have for a term.
func (t *table) plain(iri string) string {
	namespace, local := ns.Split(iri)
	for _, twin := range t.terms("twin") {
		if shorter, isTwin := strings.CutSuffix(namespace, twin); isTwin {
			return shorter + local
		}
	}
	return iri
}

var builtinFacts memo.Table[*fact]

// fullFactOf remembers what it finds in the built-in vocabulary, as every record has much the same terms.
func fullFactOf(iri string, vocabulary *vocab.Vocabulary) *fact {
	find := func(iri string) *fact {
		f := factOf(iri, vocabulary)
		f.iri = known().plain(iri)
		return &f
	}
	if vocabulary != vocab.Builtin() {
		return find(iri)
	}
	return builtinFacts.Of(iri, find)
}

// factOf lets a class inherit from the first of its ancestors that the table has.
func factOf(iri string, vocabulary *vocab.Vocabulary) fact {
	t := known()
	if f, isKnown := t.facts[t.plain(iri)]; isKnown {
		return f
	}
	term := vocabulary.Term(iri)
	if term != nil && term.Same != nil && term.Namespace.IsOpaque {
		return factOf(term.Same.IRI, vocabulary)
	}
	if term != nil && term.Kind == vocab.Class {
		for _, ancestor := range vocabulary.Ancestors(iri) {
			if f, isKnown := t.facts[ancestor]; isKnown {
				return f
			}
		}
	}
	return fact{}
}

// Label returns a term in words: "Provision activity" for bf:provisionActivity.
func Label(iri string, vocabulary *vocab.Vocabulary) string {
	if label := known().facts[known().plain(iri)].label; label != "" {
		return label
	}
	letters := []rune(cmp.Or(vocabulary.Label(iri), strings.TrimSuffix(ns.Local(iri), ".en"), iri))
	var words []rune
	for i, r := range letters {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(letters[i-1]) {
			words = append(words, ' ')
			if i+1 < len(letters) && unicode.IsLower(letters[i+1]) {
				r = unicode.ToLower(r)
			}
		}
		words = append(words, r)
	}
	label := []rune(strings.TrimPrefix(strings.ReplaceAll(string(words), "_", " "), "has "))
	if len(label) > 0 {
		label[0] = unicode.ToUpper(label[0])
	}
	return string(label)
}
