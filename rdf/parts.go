package rdf

import (
	"math"
	"math/bits"
	"reflect"
	"runtime"
	"sync"
)

// Absorb moves in the statements of a later part of the same text, so that the graph is as if one
// reader had read both: a label names one blank node, and the terms get the same numbers. It returns
// the term that each of the part's terms has here, or nil if the graph would outgrow its numbers.
// The part must not be used again, nor any text that it has returned.
func (g *Graph) Absorb(part *Graph) []Term {
	terms := g.terms
	if int64(len(terms.text))+int64(len(part.terms.text)) > math.MaxUint32 ||
		int64(len(g.triples))+int64(len(part.triples)) > math.MaxInt32/2 ||
		int64(len(terms.entries))+int64(len(part.terms.entries)) > math.MaxInt32/2 {
		return nil
	}
	here := terms.absorb(part.terms)
	if len(part.names) > 0 {
		g.names = grow(g.names, len(g.triples)-len(g.names)+len(part.names))[:len(g.triples)]
		for _, name := range part.names {
			g.names = append(g.names, here[name])
		}
	}
	g.triples = grow(g.triples, len(part.triples))
	for _, t := range part.triples {
		g.triples = append(g.triples, Triple{here[t.Subject], here[t.Predicate], here[t.Object]})
	}
	if !g.dropsPlaces {
		g.places = append(grow(g.places, cap(g.triples)-len(g.places)), part.places...)
	}
	keepSpare(part)
	return here
}

func (t *termTable) absorb(part *termTable) []Term {
	t.text = grow(t.text, len(part.text))
	t.entries = grow(t.entries, len(part.entries))
	here := make([]Term, len(part.entries))
	emptyLabel := part.lookup(Blank, "", None) // JSON-LD allows it
	hashes := part.hashes()
	t.warm(hashes)
	for term := Term(1); int(term) < len(here); term++ {
		if e := &part.entries[term]; e.kind == Blank && e.length == 0 && term != emptyLabel {
			here[term] = t.newBlank()
		} else {
			hash := hashes[term] ^ saltOf(e.kind, e.qualifier) ^ saltOf(e.kind, here[e.qualifier])
			here[term] = t.internHashed(hash, e.kind, part.textOf(term), here[e.qualifier])
		}
	}
	return here
}

// hashes returns that of each term, as the slots hold it.
func (t *termTable) hashes() []uint32 {
	hashes := make([]uint32, len(t.entries))
	for _, slot := range t.slots {
		hashes[Term(slot)] = uint32(slot >> 32)
	}
	return hashes
}

// warm fetches slots into the cache. In a loop without branches the processor waits for many at a time.
func (t *termTable) warm(hashes []uint32) {
	mask := uint32(len(t.slots) - 1)
	var sum uint64
	for _, hash := range hashes {
		sum += t.slots[hash&mask]
	}
	runtime.KeepAlive(sum)
}

// Reserve makes room for a multiple of what the graph holds, which spares a large one its copies as it grows.
func (g *Graph) Reserve(times float64) {
	t := g.terms
	more := func(length int) int { return int(float64(length) * (times - 1)) }
	g.triples = grow(g.triples, more(len(g.triples)))
	t.entries = grow(t.entries, more(len(t.entries)))
	t.text = grow(t.text, more(len(t.text)))
	// The rest of a text repeats many of the first terms, so fewer slots than twice the terms will do.
	if size := 1 << bits.Len(uint(float64(t.hashed)*times)); size > len(t.slots) {
		t.rehash(size, nil)
	}
}

// spares holds absorbed graphs for the parts that follow, which then touch no new memory.
var spares sync.Pool

// The sizes of text for which spare graphs are kept.
const smallestPart, largestPart = 64 << 10, 2 << 20

func keepSpare(g *Graph) {
	if room := cap(g.triples) * bytesPerStatement; room >= smallestPart && room <= largestPart {
		spares.Put(g)
	}
}

func spareGraph(sourceSize int) *Graph {
	if sourceSize < smallestPart || sourceSize > largestPart {
		return nil
	}
	g, isKept := spares.Get().(*Graph)
	if !isKept {
		return nil
	}
	clear(g.terms.slots)
	terms := &termTable{text: g.terms.text[:0], entries: g.terms.entries[:1], slots: g.terms.slots}
	return &Graph{terms: terms, triples: g.triples[:0], places: g.places[:0], indexes: &indexes{}}
}

// DropLabels saves the memory of the blank nodes' labels, once no more of the text is to be read.
func (g *Graph) DropLabels() {
	old := *g.terms
	t := g.terms
	size, count := 0, 0
	for _, e := range t.entries[1:] {
		if e.kind != Blank {
			size += int(e.length)
			count++
		}
	}
	if count > old.hashed-old.hashed/8 {
		return
	}
	const roomForMore = 1 << 16
	t.text = make([]byte, 0, size+roomForMore)
	for term := range t.entries {
		e := &t.entries[term]
		if e.kind == Blank {
			e.length = 0
		}
		t.text = append(t.text, old.textOf(Term(term))...)
		e.offset = uint32(len(t.text)) - e.length
	}
	t.hashed = count
	t.rehash(2<<bits.Len(uint(count)), func(term Term) bool { return t.entries[term].kind != Blank })
}

// grow is slices.Grow, but doubles a slice for longer, as a graph is joined from many parts.
func grow[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	const doubledUpTo = 64 << 20
	capacity := 2 * cap(s)
	if cap(s)*int(reflect.TypeFor[T]().Size()) > doubledUpTo {
		capacity = cap(s) + cap(s)/4
	}
	return append(make([]T, 0, max(capacity, len(s)+more)), s...)
}
