package sparql

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/biblint/biblint/rdf"
)

// source is a graph that patterns match. A named graph has terms of its own, which are translated at this edge.
type source struct {
	graph *rdf.Graph
	name  string
	// blankPrefix starts the labels that stand for a named graph's blank nodes. It is "" for the default graph.
	blankPrefix string
}

func newSource(g *rdf.Graph, name string, number int) *source {
	s := &source{graph: g, name: name}
	if number > 0 {
		s.blankPrefix = fmt.Sprintf("graph%d-", number)
	}
	return s
}

func (s *source) isDefault() bool { return s.blankPrefix == "" }

// find returns the graph's own term for one of the row, or None.
func (s *source) find(x *executor, t rdf.Term) rdf.Term {
	if s.isDefault() {
		if t >= firstComputed {
			return rdf.None
		}
		return t
	}
	v := x.valueOf(t)
	if label, isOurs := strings.CutPrefix(v.Text, s.blankPrefix); isOurs && v.Kind == rdf.Blank {
		number, _ := strconv.Atoi(label)
		return rdf.Term(number)
	}
	return s.graph.Lookup(v.Value)
}

// export is the reverse of find.
func (s *source) export(x *executor, t rdf.Term) rdf.Term {
	if s.isDefault() {
		return t
	}
	v := s.graph.Value(t)
	if v.Kind == rdf.Blank {
		v.Text = s.blankPrefix + strconv.Itoa(int(t))
	}
	return x.termOf(value{Value: v})
}

// edges returns the links from a node, or to it, by one predicate or, if that is None, by any.
func (s *source) edges(x *executor, node, predicate rdf.Term, isForward bool) []rdf.Edge {
	node = s.find(x, node)
	var edges []rdf.Edge
	switch {
	case predicate == rdf.None && isForward:
		edges = s.graph.Edges(node)
	case predicate == rdf.None:
		edges = s.graph.Referrers(node)
	case isForward:
		edges = s.graph.Out(node, s.find(x, predicate))
	default:
		edges = s.graph.In(node, s.find(x, predicate))
	}
	if s.isDefault() {
		return edges
	}
	exported := make([]rdf.Edge, len(edges))
	for i, e := range edges {
		exported[i] = rdf.Edge{Predicate: s.export(x, e.Predicate), Node: s.export(x, e.Node), Statement: rdf.NoStatement}
	}
	return exported
}

// triples yields each triple once, with one predicate or, if that is None, with any.
func (s *source) triples(x *executor, predicate rdf.Term) iter.Seq2[rdf.Term, rdf.Edge] {
	return func(yield func(rdf.Term, rdf.Edge) bool) {
		own := s.find(x, predicate)
		if own == rdf.None && predicate != rdf.None {
			return
		}
		for subject, e := range s.graph.Matching(own) {
			if !s.isDefault() {
				e = rdf.Edge{Predicate: s.export(x, e.Predicate), Node: s.export(x, e.Node), Statement: rdf.NoStatement}
			}
			if !yield(s.export(x, subject), e) {
				return
			}
		}
	}
}

// hasNode reports whether a term of the graph is a subject or an object.
func (s *source) hasNode(t rdf.Term) bool {
	return len(s.graph.Edges(t)) > 0 || len(s.graph.Referrers(t)) > 0
}
