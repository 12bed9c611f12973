package rdf

import (
	"cmp"
	"iter"
	"slices"
)

// firstShared is added to the number of a term that only the shared graph has.
const firstShared Term = 1 << 30

// beside joins the terms of a graph with those of a shared one. It holds only those that both have.
type beside struct {
	shared   *Graph
	toShared map[Term]Term
	toOwn    map[Term]Term
}

// Beside returns a view of the graph in which queries also find the triples of another, at a cost that does not
// depend on that one's size. Many graphs may share it, and it must not change. Its edges have NoStatement.
// Triples, Statements, Predicates and Len still tell of this graph alone.
func (g *Graph) Beside(shared *Graph) *Graph {
	b := &beside{shared: shared, toShared: map[Term]Term{}, toOwn: map[Term]Term{}}
	for t := Term(1); t < g.TermLimit(); t++ {
		if kind := g.Kind(t); kind == IRI || kind == Literal {
			b.join(t, shared.Lookup(g.Value(t)))
		}
	}
	g.terms.shared = shared.terms
	view := *g
	view.beside = b
	return &view
}

// Own returns the graph without what is Beside it.
func (g *Graph) Own() *Graph {
	if g.beside == nil {
		return g
	}
	own := *g
	own.beside = nil
	return &own
}

func (b *beside) join(own, shared Term) {
	if shared != None {
		b.toShared[own] = shared
		b.toOwn[shared] = own
	}
}

// here returns the view's term for one of the shared graph.
func (b *beside) here(shared Term) Term {
	if own, isKnown := b.toOwn[shared]; isKnown {
		return own
	}
	return firstShared + shared
}

// there is the reverse of here. It returns None for a term that the shared graph lacks.
func (b *beside) there(t Term) Term {
	if t >= firstShared {
		return t - firstShared
	}
	return b.toShared[t]
}

// adopt gives a term of the shared graph a number of the graph's own, as a statement needs.
func (g *Graph) adopt(t Term) Term {
	if t < firstShared {
		return t
	}
	shared := t - firstShared
	if _, isKnown := g.beside.toOwn[shared]; !isKnown && g.Kind(t) == Blank {
		g.beside.join(g.NewBlank(), shared)
	} else if !isKnown {
		g.beside.join(g.terms.internValue(g.Value(t)), shared)
	}
	return g.beside.toOwn[shared]
}

// links returns a node's edges by one predicate or, if that is None, by any. Those of the shared graph come first.
func (b *beside) links(own []Edge, node, predicate Term, all func(*Graph, Term) []Edge) []Edge {
	node = b.there(node)
	if node == None {
		return own
	}
	theirs := all(b.shared, node)
	if predicate != None {
		theirs = only(theirs, b.there(predicate))
	}
	if len(theirs) == 0 {
		return own
	}
	isOwn := make(map[Edge]bool, len(own))
	for _, e := range own {
		isOwn[Edge{e.Predicate, e.Node, NoStatement}] = true
	}
	edges := make([]Edge, 0, len(theirs)+len(own))
	for _, e := range theirs {
		if e = (Edge{b.here(e.Predicate), b.here(e.Node), NoStatement}); !isOwn[e] {
			edges = append(edges, e)
		}
	}
	edges = append(edges, own...)
	if predicate == None {
		slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(a.Predicate, b.Predicate) })
	}
	return edges
}

// Matching yields each triple once, as its subject and the edge from it: those with one predicate or, if that is None, all.
func (g *Graph) Matching(predicate Term) iter.Seq2[Term, Edge] {
	return func(yield func(Term, Edge) bool) {
		if g.eachOwn(predicate, yield) && g.beside != nil {
			g.eachShared(predicate, yield)
		}
	}
}

func (g *Graph) eachOwn(predicate Term, yield func(Term, Edge) bool) bool {
	predicates := []Term{predicate}
	if predicate == None {
		predicates = g.Predicates()
	}
	repeated := g.repeated()
	for _, p := range predicates {
		for _, s := range g.Statements(p) {
			if t := g.triples[s]; repeated[s/64]&(1<<(s%64)) == 0 && !yield(t.Subject, Edge{p, t.Object, s}) {
				return false
			}
		}
	}
	return true
}

func (g *Graph) eachShared(predicate Term, yield func(Term, Edge) bool) {
	b := g.beside
	if predicate != None && b.there(predicate) == None {
		return
	}
	b.shared.eachOwn(b.there(predicate), func(subject Term, e Edge) bool {
		subject, e = b.here(subject), Edge{b.here(e.Predicate), b.here(e.Node), NoStatement}
		isOwn := slices.ContainsFunc(only(g.ownEdges(subject), e.Predicate), func(own Edge) bool { return own.Node == e.Node })
		return isOwn || yield(subject, e)
	})
}

// Terms yields every term, also those that stand in no triple.
func (g *Graph) Terms(yield func(Term) bool) {
	for t := Term(1); t < g.TermLimit(); t++ {
		if g.Kind(t) != languageTag && !yield(t) {
			return
		}
	}
	if g.beside == nil {
		return
	}
	for t := range g.beside.shared.Terms {
		if t = g.beside.here(t); t >= firstShared && !yield(t) {
			return
		}
	}
}

func (g *Graph) statementCount() int {
	if g.beside == nil {
		return len(g.triples)
	}
	return len(g.triples) + len(g.beside.shared.triples)
}
