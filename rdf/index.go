package rdf

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"
)

// Edge is a triple seen from one of its ends.
type Edge struct {
	Predicate Term
	Node      Term      // the other end
	Statement Statement // the first that states the triple
}

// adjacency lists each node's edges, ordered by predicate and then by statement.
type adjacency struct {
	once    sync.Once
	starts  []uint32
	edges   []Edge
	repeats [][2]Statement // a triple's first statement and a later one, ordered by subject, predicate and then by these
}

type indexes struct {
	// Few ask what links to a literal, so those links have an index of their own.
	out, in, toLiterals adjacency

	predicatesOnce sync.Once
	predicates     []Term
	byPredicate    map[Term][]Statement

	repeatsOnce sync.Once
	repeatBits  []uint64
}

// Edges returns all links from a subject, ordered by predicate.
func (g *Graph) Edges(subject Term) []Edge {
	if g.beside != nil {
		return g.beside.links(g.ownEdges(subject), subject, None, (*Graph).ownEdges)
	}
	return g.ownEdges(subject)
}

// Referrers returns all links to an object, ordered by predicate.
func (g *Graph) Referrers(object Term) []Edge {
	if g.beside != nil {
		return g.beside.links(g.ownReferrers(object), object, None, (*Graph).ownReferrers)
	}
	return g.ownReferrers(object)
}

// Out returns the links from a subject by one predicate, in the order of reading.
func (g *Graph) Out(subject, predicate Term) []Edge {
	own := only(g.ownEdges(subject), predicate)
	if g.beside != nil && predicate != None {
		return g.beside.links(own, subject, predicate, (*Graph).ownEdges)
	}
	return own
}

// In returns the links to an object by one predicate, in the order of reading.
func (g *Graph) In(object, predicate Term) []Edge {
	own := only(g.ownReferrers(object), predicate)
	if g.beside != nil && predicate != None {
		return g.beside.links(own, object, predicate, (*Graph).ownReferrers)
	}
	return own
}

func (g *Graph) ownEdges(subject Term) []Edge {
	g.out.once.Do(func() { g.out.build(g, outward) })
	return g.out.of(subject)
}

func (g *Graph) ownReferrers(object Term) []Edge {
	if object < g.TermLimit() && g.Kind(object) == Literal {
		g.toLiterals.once.Do(func() { g.toLiterals.build(g, inwardToLiterals) })
		return g.toLiterals.of(object)
	}
	g.in.once.Do(func() { g.in.build(g, inward) })
	return g.in.of(object)
}

// Len returns the number of distinct triples.
func (g *Graph) Len() int {
	g.Edges(None)
	return len(g.out.edges)
}

// Repeats returns the later statements of the triple that s states first.
func (g *Graph) Repeats(s Statement) []Statement {
	if s == NoStatement {
		return nil
	}
	g.Edges(None)
	pairs, wanted := g.out.repeats, g.triples[s]
	pairs = pairs[sort.Search(len(pairs), func(i int) bool {
		t := g.triples[pairs[i][0]]
		return cmp.Or(cmp.Compare(t.Subject, wanted.Subject), cmp.Compare(t.Predicate, wanted.Predicate), cmp.Compare(pairs[i][0], s)) >= 0
	}):]
	var later []Statement
	for ; len(pairs) > 0 && pairs[0][0] == s; pairs = pairs[1:] {
		later = append(later, pairs[0][1])
	}
	return later
}

// Repeated yields each statement that repeats a triple, after the first statement of that triple.
// The repeats of one triple come together.
func (g *Graph) Repeated(yield func(first, later Statement) bool) {
	g.Edges(None)
	for _, pair := range g.out.repeats {
		if !yield(pair[0], pair[1]) {
			return
		}
	}
}

// repeated returns a bit for each statement, which is set if it repeats an earlier one.
func (g *Graph) repeated() []uint64 {
	g.repeatsOnce.Do(func() {
		g.repeatBits = make([]uint64, len(g.triples)/64+1)
		for _, later := range g.Repeated {
			g.repeatBits[later/64] |= 1 << (later % 64)
		}
	})
	return g.repeatBits
}

// Predicates returns the distinct predicates, in the order of reading.
func (g *Graph) Predicates() []Term {
	g.predicatesOnce.Do(g.indexPredicates)
	return g.predicates
}

// Statements returns every statement that has the predicate, repeats included.
func (g *Graph) Statements(predicate Term) []Statement {
	g.predicatesOnce.Do(g.indexPredicates)
	return g.byPredicate[predicate]
}

func (g *Graph) indexPredicates() {
	cursor := make([]uint32, g.TermLimit())
	for _, t := range g.triples {
		if cursor[t.Predicate] == 0 {
			g.predicates = append(g.predicates, t.Predicate)
		}
		cursor[t.Predicate]++
	}
	all := make([]Statement, len(g.triples))
	g.byPredicate = make(map[Term][]Statement, len(g.predicates))
	start := uint32(0)
	for _, p := range g.predicates {
		end := start + cursor[p]
		g.byPredicate[p] = all[start:end:end]
		cursor[p] = start
		start = end
	}
	for s, t := range g.triples {
		all[cursor[t.Predicate]] = Statement(s)
		cursor[t.Predicate]++
	}
}

func (a *adjacency) of(node Term) []Edge {
	if int(node)+1 >= len(a.starts) {
		return nil // interned after the index was built
	}
	return a.edges[a.starts[node]:a.starts[node+1]]
}

func only(edges []Edge, predicate Term) []Edge {
	const shortEnoughToScan = 24
	if len(edges) > shortEnoughToScan {
		edges = edges[sort.Search(len(edges), func(i int) bool { return edges[i].Predicate >= predicate }):]
		return edges[:sort.Search(len(edges), func(i int) bool { return edges[i].Predicate > predicate })]
	}
	start := 0
	for start < len(edges) && edges[start].Predicate < predicate {
		start++
	}
	end := start
	for end < len(edges) && edges[end].Predicate == predicate {
		end++
	}
	return edges[start:end]
}

// direction says which triples an index holds, and from which end.
type direction uint8

const (
	outward direction = iota
	inward
	inwardToLiterals
)

// build is a counting sort by node, followed by a pass that orders each node's edges.
func (a *adjacency) build(g *Graph, way direction) {
	const leftOut = math.MaxUint32
	ends := make([]uint32, int(g.TermLimit())+1)
	lastPredicate := None
	for _, t := range g.triples {
		lastPredicate = max(lastPredicate, t.Predicate)
		if way == outward {
			ends[t.Subject]++
		} else {
			ends[t.Object]++
		}
	}
	total := uint32(0)
	for node := range g.TermLimit() {
		count := ends[node]
		ends[node] = leftOut
		if way == outward || (g.Kind(node) == Literal) == (way == inwardToLiterals) {
			ends[node] = total
			total += count
		}
	}
	a.edges = make([]Edge, int(total))
	for s, t := range g.triples {
		from, to := t.Subject, t.Object
		if way != outward {
			from, to = to, from
		}
		if at := ends[from]; at != leftOut {
			a.edges[at] = Edge{t.Predicate, to, Statement(s)}
			ends[from] = at + 1
		}
	}

	lastKept := make([]uint32, len(ends))
	counts := make([]uint32, lastPredicate+1)
	var start, kept uint32
	for node, end := range ends[:len(ends)-1] {
		ends[node] = kept
		if end != leftOut && end > start {
			sortByPredicate(a.edges[start:end], counts)
			kept = a.keepDistinct(a.edges[start:end], kept, lastKept, way)
			start = end
		}
	}
	ends[len(ends)-1] = kept
	a.starts = ends
	a.edges = a.edges[:kept]
}

// keepDistinct moves one node's ordered edges up to a position, each only once. It returns their new end.
// lastKept holds, for each node, 1 more than the position of the latest edge to it.
func (a *adjacency) keepDistinct(edges []Edge, kept uint32, lastKept []uint32, way direction) uint32 {
	if len(edges) == 1 {
		a.edges[kept] = edges[0]
		return kept + 1
	}
	run, earlierRepeats := kept, len(a.repeats)
	for i, e := range edges {
		if i > 0 && e.Predicate != a.edges[kept-1].Predicate {
			run = kept
			sortRepeats(a.repeats[earlierRepeats:])
			earlierRepeats = len(a.repeats)
		}
		if earlier := lastKept[e.Node]; earlier <= run {
			a.edges[kept] = e
			kept++
			lastKept[e.Node] = kept
		} else if way == outward {
			a.repeats = append(grow(a.repeats, 1), [2]Statement{a.edges[earlier-1].Statement, e.Statement})
		}
	}
	sortRepeats(a.repeats[earlierRepeats:])
	return kept
}

func sortRepeats(repeats [][2]Statement) {
	if len(repeats) > 1 {
		slices.SortFunc(repeats, compareRepeats)
	}
}

func compareRepeats(a, b [2]Statement) int {
	if a[0] != b[0] {
		return int(a[0] - b[0])
	}
	return int(a[1] - b[1])
}

// sortByPredicate keeps the order of the edges of one predicate.
func sortByPredicate(edges []Edge, counts []uint32) {
	const shortEnoughToInsert = 32
	sorted := 1
	for sorted < len(edges) && edges[sorted-1].Predicate <= edges[sorted].Predicate {
		sorted++
	}
	if len(edges) > shortEnoughToInsert && sorted < len(edges) {
		distribute(edges, counts)
		return
	}
	for i := sorted; i < len(edges); i++ {
		edge, at := edges[i], i
		for ; at > 0 && edge.Predicate < edges[at-1].Predicate; at-- {
			edges[at] = edges[at-1]
		}
		edges[at] = edge
	}
}

// distribute is a counting sort, for a node that many records link to or describe again. It counts in
// next, which holds a zero for each predicate, and leaves that as it was.
func distribute(edges []Edge, next []uint32) {
	var predicates []Term
	for _, e := range edges {
		if next[e.Predicate] == 0 {
			predicates = append(predicates, e.Predicate)
		}
		next[e.Predicate]++
	}
	slices.Sort(predicates)
	start := uint32(0)
	for _, predicate := range predicates {
		count := next[predicate]
		next[predicate] = start
		start += count
	}
	for _, e := range slices.Clone(edges) {
		edges[next[e.Predicate]] = e
		next[e.Predicate]++
	}
	for _, predicate := range predicates {
		next[predicate] = 0
	}
}
