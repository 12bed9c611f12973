package rdf

import (
	"hash/maphash"
	"strconv"
	"unsafe"

	"github.com/biblint/biblint/internal/ns"
)

var seed = maphash.MakeSeed()

type entry struct {
	offset, length uint32
	qualifier      Term // a literal's datatype or language
	kind           Kind
}

// termTable interns terms by open addressing. A slot holds a hash above a term, so that
// a probe seldom touches the text.
type termTable struct {
	text    []byte
	entries []entry
	slots   []uint64
	hashed  int
	// shared spells out the terms from firstShared on.
	shared *termTable
}

func newTermTable(sourceSize int) *termTable {
	slots := 64
	// A large text repeats its terms, and a table that is larger than it must be misses the cache.
	for slots < min(max(sourceSize/64, min(sourceSize/16, 1<<10)), 1<<16) {
		slots *= 2
	}
	// A small text has few repeats, and names in full what it writes with prefixes.
	small := min(sourceSize, 16<<10)
	return &termTable{
		text:    make([]byte, 0, sourceSize/4+small/2+64),
		entries: make([]entry, 1, sourceSize/80+small/80+16),
		slots:   make([]uint64, slots),
	}
}

func (t *termTable) textOf(term Term) string {
	e := &t.entries[term]
	if e.length == 0 {
		return ""
	}
	// The text is only ever appended to, so a string can share it.
	return unsafe.String(&t.text[e.offset], e.length)
}

func hashOf(kind Kind, text string, qualifier Term) uint32 {
	return uint32(maphash.String(seed, text)) ^ saltOf(kind, qualifier)
}

func saltOf(kind Kind, qualifier Term) uint32 {
	return (uint32(qualifier)<<3 | uint32(kind)) * 0x9e3779b1
}

func (t *termTable) find(hash uint32, kind Kind, text string, qualifier Term) (Term, uint32) {
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			return None, i
		}
		if uint32(slot>>32) == hash {
			term := Term(slot)
			if e := &t.entries[term]; e.kind == kind && e.qualifier == qualifier && t.textOf(term) == text {
				return term, i
			}
		}
	}
}

func (t *termTable) lookup(kind Kind, text string, qualifier Term) Term {
	term, _ := t.find(hashOf(kind, text, qualifier), kind, text, qualifier)
	return term
}

func (t *termTable) intern(kind Kind, text string, qualifier Term) Term {
	return t.internHashed(hashOf(kind, text, qualifier), kind, text, qualifier)
}

func (t *termTable) internHashed(hash uint32, kind Kind, text string, qualifier Term) Term {
	term, slot := t.find(hash, kind, text, qualifier)
	if term != None {
		return term
	}
	term = Term(len(t.entries))
	t.entries = append(t.entries, entry{uint32(len(t.text)), uint32(len(text)), qualifier, kind})
	t.text = append(t.text, text...)
	t.slots[slot] = uint64(hash)<<32 | uint64(term)
	t.hashed++
	if t.hashed*2 > len(t.slots) {
		t.rehash(2*len(t.slots), nil)
	}
	return term
}

// rehash takes a power of two. If keeps is set, it chooses the terms that can still be found.
func (t *termTable) rehash(size int, keeps func(Term) bool) {
	slots := make([]uint64, size)
	mask := uint32(len(slots) - 1)
	for _, slot := range t.slots {
		if slot != 0 && (keeps == nil || keeps(Term(slot))) {
			i := uint32(slot>>32) & mask
			for slots[i] != 0 {
				i = (i + 1) & mask
			}
			slots[i] = slot
		}
	}
	t.slots = slots
}

// IRI interns an IRI. Like the other interning methods it copies the text, and must not run
// while another goroutine uses the graph.
func (g *Graph) IRI(iri string) Term {
	if g.beside != nil {
		return g.Intern(NewIRI(iri))
	}
	return g.terms.intern(IRI, iri, None)
}

// Literal interns a literal of the given datatype.
func (g *Graph) Literal(text string, datatype Term) Term {
	if g.beside != nil {
		return g.Intern(NewLiteral(text, g.Text(datatype)))
	}
	return g.terms.intern(Literal, text, datatype)
}

// NewBlank returns a blank node that differs from all others.
func (g *Graph) NewBlank() Term { return g.terms.newBlank() }

func (t *termTable) newBlank() Term {
	t.entries = append(t.entries, entry{kind: Blank})
	return Term(len(t.entries) - 1)
}

// Intern returns the term for a value, adding it if it is new. Blank nodes with one label are one node.
func (g *Graph) Intern(v Value) Term {
	if g.beside != nil {
		if t := g.Lookup(v); t != None {
			return t
		}
	}
	return g.terms.internValue(v)
}

func (t *termTable) internValue(v Value) Term {
	switch {
	case v.Kind != Literal:
		return t.intern(v.Kind, v.Text, None)
	case v.Language != "":
		return t.intern(Literal, v.Text, t.intern(languageTag, v.Language, None))
	}
	return t.intern(Literal, v.Text, t.intern(IRI, v.Datatype, None))
}

// Find returns the term for an IRI, or None.
func (g *Graph) Find(iri string) Term {
	if g.beside != nil {
		return g.Lookup(NewIRI(iri))
	}
	return g.terms.lookup(IRI, iri, None)
}

// Lookup returns the term for an IRI or a literal, or None. A blank node is never found.
func (g *Graph) Lookup(v Value) Term {
	if g.beside != nil {
		if t := g.terms.shared.lookupValue(v); t != None {
			return g.beside.here(t)
		}
	}
	return g.terms.lookupValue(v)
}

func (t *termTable) lookupValue(v Value) Term {
	switch {
	case v.Kind == IRI:
		return t.lookup(IRI, v.Text, None)
	case v.Kind != Literal:
		return None
	case v.Language != "":
		return t.lookup(Literal, v.Text, t.lookup(languageTag, v.Language, None))
	}
	return t.lookup(Literal, v.Text, t.lookup(IRI, v.Datatype, None))
}

// holder returns the table that spells a term out, and its number there.
func (t *termTable) holder(term Term) (*termTable, Term) {
	if term >= firstShared {
		return t.shared, term - firstShared
	}
	return t, term
}

// TermLimit returns a number above every term of the graph, for sizing tables indexed by term.
// The terms that only a graph Beside it has lie beyond.
func (g *Graph) TermLimit() Term { return Term(len(g.terms.entries)) }

// Kind returns the kind of a term.
func (g *Graph) Kind(t Term) Kind {
	table, t := g.terms.holder(t)
	return table.entries[t].kind
}

// Text returns an IRI or a lexical form. The string shares the graph's memory: clone it to keep it.
func (g *Graph) Text(t Term) string {
	table, t := g.terms.holder(t)
	return table.textOf(t)
}

// qualifier returns the datatype or the language of a literal.
func (g *Graph) qualifier(t Term) (text string, isLanguage bool) {
	table, t := g.terms.holder(t)
	qualifier := table.entries[t].qualifier
	return table.textOf(qualifier), table.entries[qualifier].kind == languageTag
}

// Datatype returns the datatype IRI of a literal, and "" for other terms.
func (g *Graph) Datatype(t Term) string {
	if text, isLanguage := g.qualifier(t); !isLanguage {
		return text
	}
	return ns.LangString
}

// Language returns the language tag of a literal, or "".
func (g *Graph) Language(t Term) string {
	if text, isLanguage := g.qualifier(t); isLanguage {
		return text
	}
	return ""
}

// Value spells a term out. Blank nodes get labels of the graph's own making.
func (g *Graph) Value(t Term) Value {
	if g.Kind(t) == Blank {
		return Value{Kind: Blank, Text: "b" + strconv.Itoa(int(t))}
	}
	return Value{Kind: g.Kind(t), Text: g.Text(t), Datatype: g.Datatype(t), Language: g.Language(t)}
}
