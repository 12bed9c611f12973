package sparql

import (
	"slices"

	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

type path struct {
	form      ast.PathForm
	predicate slot
	parts     []*path
}

// ends appends the nodes that the path leads to from one, or comes from, each as often as there are ways.
func (p *path) ends(x *executor, from binding, isForward bool, out []binding) []binding {
	if !x.spend(1) {
		return out
	}
	switch p.form {
	case ast.PredicatePath, ast.NegatedPath:
		return p.neighbours(x, from.term, isForward, out)
	case ast.InversePath:
		return p.parts[0].ends(x, from, !isForward, out)
	case ast.SequencePath:
		first, second := p.parts[0], p.parts[1]
		if !isForward {
			first, second = second, first
		}
		for _, between := range first.ends(x, from, isForward, nil) {
			out = second.ends(x, between, isForward, out)
		}
	case ast.AlternativePath:
		for _, part := range p.parts {
			out = part.ends(x, from, isForward, out)
		}
	default:
		return p.closure(x, from, isForward, out)
	}
	return out
}

func (p *path) neighbours(x *executor, from rdf.Term, isForward bool, out []binding) []binding {
	predicate := rdf.None
	if p.form == ast.PredicatePath {
		predicate = x.row[p.predicate].term
	}
	edges := x.active.edges(x, from, predicate, isForward)
	x.spend(len(edges) * 8) // they are kept for a while
	for _, e := range edges {
		if !slices.ContainsFunc(p.parts, func(excluded *path) bool { return x.row[excluded.predicate].term == e.Predicate }) {
			out = append(out, binding{e.Node, e.Statement + 1})
		}
	}
	return out
}

// closure gives each node once.
func (p *path) closure(x *executor, from binding, isForward bool, out []binding) []binding {
	seen := map[rdf.Term]bool{}
	if p.form != ast.OneOrMorePath {
		seen[from.term] = true
		out = append(out, from)
	}
	var found []binding
	for queue := []binding{from}; len(queue) > 0; queue = queue[1:] {
		found = p.parts[0].ends(x, queue[0], isForward, found[:0])
		for _, node := range found {
			if seen[node.term] {
				continue
			}
			seen[node.term] = true
			out = append(out, node)
			if p.form != ast.ZeroOrOnePath {
				queue = append(queue, node)
			}
		}
	}
	return out
}

// walk is the pattern for a path. Only from a fixed end can a path of no steps match a term that the graph lacks.
func walk(subject slot, p *path, object slot, hasFixedEnd bool) pattern {
	run := func(next step) step {
		follow := func(x *executor, start, end slot, isForward bool) bool {
			if !hasFixedEnd && !x.active.hasNode(x.active.find(x, x.row[start].term)) {
				return true
			}
			for _, found := range p.ends(x, x.row[start], isForward, nil) {
				if !x.with(end, found, next) {
					return false
				}
			}
			return x.failure == nil
		}
		forward := func(x *executor) bool { return follow(x, subject, object, true) }
		return func(x *executor) bool {
			if x.row[subject].term != rdf.None {
				return forward(x)
			}
			if x.row[object].term != rdf.None {
				return follow(x, object, subject, false)
			}
			graph := x.active
			for t := range graph.graph.Terms {
				if graph.hasNode(t) && !x.with(subject, binding{term: graph.export(x, t)}, forward) {
					return false
				}
			}
			return true
		}
	}
	slots := setOf(subject, object)
	cost := func(bound slotSet) int { return endsCost(bound[subject], bound[object]) + 1 }
	return pattern{possible: slots, certain: slots, mentioned: slots, cost: cost, plan: func(surroundings) stage { return run }}
}
