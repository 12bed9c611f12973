// Package derive adds to a graph the statements that follow from it.
package derive

import (
	"slices"

	"github.com/biblint/biblint/rdf"
)

// Set collects statements that a graph lacks.
type Set struct {
	graph      *rdf.Graph
	statements []statement
	isKnown    map[rdf.Triple]bool
	// isLoaded holds the subjects and predicates whose many values have been put in isKnown.
	isLoaded map[[2]rdf.Term]bool
}

type statement struct {
	rdf.Triple
	from rdf.Statement
}

// NewSet returns an empty set.
func NewSet(g *rdf.Graph) *Set {
	return &Set{graph: g, isKnown: map[rdf.Triple]bool{}, isLoaded: map[[2]rdf.Term]bool{}}
}

// Limit returns the most statements that may be derived from a graph. docs/inference.md states it.
func Limit(g *rdf.Graph) int { return 5_000_000 + 50*len(g.Triples()) }

// Add takes a triple and the graph's statement that it follows from, unless the graph or the set has it.
func (s *Set) Add(t rdf.Triple, from rdf.Statement) {
	if !s.has(t) {
		s.isKnown[t] = true
		s.statements = append(s.statements, statement{t, from})
	}
}

func (s *Set) has(t rdf.Triple) bool {
	const fewEnoughToScan = 32
	values := s.graph.Out(t.Subject, t.Predicate)
	if len(values) <= fewEnoughToScan {
		return slices.ContainsFunc(values, func(e rdf.Edge) bool { return e.Node == t.Object }) || s.isKnown[t]
	}
	if key := [2]rdf.Term{t.Subject, t.Predicate}; !s.isLoaded[key] {
		s.isLoaded[key] = true
		for _, e := range values {
			s.isKnown[rdf.Triple{Subject: t.Subject, Predicate: t.Predicate, Object: e.Node}] = true
		}
	}
	return s.isKnown[t]
}

// Len returns the number of statements in the set.
func (s *Set) Len() int { return len(s.statements) }

// Graph returns the graph with the set's statements after its own. It takes the place of the one that the set was made for.
func (s *Set) Graph() *rdf.Graph {
	if len(s.statements) == 0 {
		return s.graph
	}
	g := s.graph.Extend(len(s.statements))
	for _, derived := range s.statements {
		g.AddDerived(derived.Triple, derived.from)
	}
	return g
}
