package rdf

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"sync"

	"github.com/biblint/biblint/internal/bulk"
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
	repeats [][2]Statement // a triple's first statement and a later one, ordered by subject and then by these
}

type indexes struct {
	out, in adjacency

	predicatesOnce sync.Once
	predicates     []Term
	byPredicate    map[Term][]Statement
}

// Edges returns all links from a subject, ordered by predicate.
func (g *Graph) Edges(subject Term) []Edge {
	g.out.once.Do(func() { g.out.build(g, false) })
	return g.out.of(subject)
}

// Referrers returns all links to an object, ordered by predicate.
func (g *Graph) Referrers(object Term) []Edge {
	g.in.once.Do(func() { g.in.build(g, true) })
	return g.in.of(object)
}

// Out returns the links from a subject by one predicate, in the order of reading.
func (g *Graph) Out(subject, predicate Term) []Edge { return only(g.Edges(subject), predicate) }

// In returns the links to an object by one predicate, in the order of reading.
func (g *Graph) In(object, predicate Term) []Edge { return only(g.Referrers(object), predicate) }

// Len returns the number of distinct triples.
func (g *Graph) Len() int {
	g.Edges(None)
	return len(g.out.edges)
}

// Repeats returns the later statements of the triple that s states first.
func (g *Graph) Repeats(s Statement) []Statement {
	g.Edges(None)
	pairs, subject := g.out.repeats, g.triples[s].Subject
	pairs = pairs[sort.Search(len(pairs), func(i int) bool {
		return cmp.Or(cmp.Compare(g.triples[pairs[i][0]].Subject, subject), cmp.Compare(pairs[i][0], s)) >= 0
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
	all := bulk.Make[Statement](len(g.triples), len(g.triples))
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

// build is a counting sort by node, followed by a pass that orders each node's edges.
func (a *adjacency) build(g *Graph, inward bool) {
	ends := make([]uint32, g.TermLimit()+1)
	for _, t := range g.triples {
		if inward {
			ends[t.Object+1]++
		} else {
			ends[t.Subject+1]++
		}
	}
	for node := 1; node < len(ends); node++ {
		ends[node] += ends[node-1]
	}
	edges := bulk.Make[Edge](len(g.triples), len(g.triples))
	for s, t := range g.triples {
		from, to := t.Subject, t.Object
		if inward {
			from, to = to, from
		}
		edges[ends[from]] = Edge{t.Predicate, to, Statement(s)}
		ends[from]++
	}

	lastKept := make([]uint32, g.TermLimit()) // 1 + the position of the latest edge to each node
	var start, kept uint32
	for node, end := range ends[:len(ends)-1] {
		ofNode := edges[start:end]
		start = end
		ends[node] = kept
		sortByPredicate(ofNode)
		run, earlierRepeats := kept, len(a.repeats)
		for i, e := range ofNode {
			if i > 0 && e.Predicate != edges[kept-1].Predicate {
				run = kept
			}
			if len(ofNode) > 1 {
				if earlier := lastKept[e.Node]; earlier > run {
					if !inward {
						a.repeats = append(a.repeats, [2]Statement{edges[earlier-1].Statement, e.Statement})
					}
					continue
				}
				lastKept[e.Node] = kept + 1
			}
			edges[kept] = e
			kept++
		}
		if ofNode := a.repeats[earlierRepeats:]; len(ofNode) > 1 {
			slices.SortFunc(ofNode, func(a, b [2]Statement) int { return int(cmp.Or(a[0]-b[0], a[1]-b[1])) })
		}
	}
	ends[len(ends)-1] = kept
	a.starts = ends
	a.edges = edges[:kept]
}

// sortByPredicate keeps the order of the edges of one predicate.
func sortByPredicate(edges []Edge) {
	const shortEnoughToInsert = 32
	sorted := 1
	for sorted < len(edges) && edges[sorted-1].Predicate <= edges[sorted].Predicate {
		sorted++
	}
	if len(edges) > shortEnoughToInsert && sorted < len(edges) {
		distribute(edges)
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

// distribute is a counting sort, for a node that many records link to or describe again.
func distribute(edges []Edge) {
	next := map[Term]int{}
	for _, e := range edges {
		next[e.Predicate]++
	}
	start := 0
	for _, predicate := range slices.Sorted(maps.Keys(next)) {
		count := next[predicate]
		next[predicate] = start
		start += count
	}
	for _, e := range slices.Clone(edges) {
		edges[next[e.Predicate]] = e
		next[e.Predicate]++
	}
}
