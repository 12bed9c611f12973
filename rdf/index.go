package rdf

import (
	"cmp"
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
	repeats [][2]Statement // a triple's first statement and a later one
}

type indexes struct {
	out, in adjacency

	predicatesOnce sync.Once
	predicates     []Term
	byPredicate    map[Term][]Statement

	repeatsOnce sync.Once
	repeats     map[Statement][]Statement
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
	g.repeatsOnce.Do(func() {
		g.Edges(None)
		g.repeats = map[Statement][]Statement{}
		for _, pair := range g.out.repeats {
			g.repeats[pair[0]] = append(g.repeats[pair[0]], pair[1])
		}
	})
	return g.repeats[s]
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
		cursor[p], start = start, end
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
	edges := make([]Edge, len(g.triples))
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
		own := edges[start:end]
		start, ends[node] = end, kept
		sortByPredicate(own)
		run := kept
		for i, e := range own {
			if i > 0 && e.Predicate != edges[kept-1].Predicate {
				run = kept
			}
			if len(own) > 1 {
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
	}
	ends[len(ends)-1] = kept
	a.starts, a.edges = ends, edges[:kept]
}

func sortByPredicate(edges []Edge) {
	const shortEnoughToInsert = 32
	if len(edges) > shortEnoughToInsert {
		slices.SortFunc(edges, func(a, b Edge) int {
			if a.Predicate != b.Predicate {
				return cmp.Compare(a.Predicate, b.Predicate)
			}
			return cmp.Compare(a.Statement, b.Statement)
		})
		return
	}
	for i := 1; i < len(edges); i++ {
		for j := i; j > 0 && edges[j].Predicate < edges[j-1].Predicate; j-- {
			edges[j], edges[j-1] = edges[j-1], edges[j]
		}
	}
}
