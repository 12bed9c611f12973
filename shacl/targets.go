package shacl

import (
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

type targetKind uint8

const (
	byNode targetKind = iota + 1
	byClass
	bySubject
	byObject
	byOWLClass
	byQuery
	byCaller
)

var targetKinds = map[string]targetKind{
	ns.SH + "targetNode": byNode, ns.SH + "targetClass": byClass, ns.SH + "targetSubjectsOf": bySubject, ns.SH + "targetObjectsOf": byObject,
	ns.SH + "target": byQuery, ns.Lint + "template": byCaller,
}

type target struct {
	kind  targetKind
	value rdf.Value
	query *targetQuery
}

func (r *run) focusNodes(s *Shape) []rdf.Term {
	var nodes []rdf.Term
	var seen *termSet
	add := func(node rdf.Term) {
		if seen == nil {
			seen = newTermSet(r.Graph)
		}
		if seen.add(node) {
			nodes = append(nodes, node)
		}
	}
	for _, t := range s.targets {
		if t.kind != byOWLClass || r.owlClasses {
			r.eachTargeted(t, add)
		}
	}
	return nodes
}

// eachTargeted passes over what only a shared graph speaks of, unless rules are run: that graph gets no results.
func (r *run) eachTargeted(t target, add func(rdf.Term)) {
	g := r.Graph
	isApart := r.own != g && !r.targetsShared
	addIfOwn := add
	if isApart {
		g = r.own
		addIfOwn = func(node rdf.Term) {
			if !r.isOfShared(node) {
				add(node)
			}
		}
	}
	switch t.kind {
	case byNode:
		add(r.Graph.Lookup(t.value))
	case byQuery:
		for _, node := range r.queried[t.query] {
			if !isApart || !r.isOfShared(node) || r.own.Origin(r.mentionOf(node)) != rdf.NoStatement {
				add(node)
			}
		}
	case byCaller:
		for _, node := range r.assigned[t.value.Text] {
			add(node)
		}
	case byClass, byOWLClass:
		class := r.Class(t.value.Text)
		for _, member := range class.members {
			for _, e := range g.In(member, r.rdfType) {
				addIfOwn(e.Node)
			}
		}
		for _, node := range r.describedTwice {
			if class.Has(node) {
				add(node)
			}
		}
	default:
		r.eachLinked(g, t, add, addIfOwn)
	}
}

func (r *run) eachLinked(g *rdf.Graph, t target, add, addIfOwn func(rdf.Term)) {
	predicate := r.Graph.Find(t.value.Text)
	if predicate == rdf.None {
		return
	}
	for subject, e := range g.Matching(predicate) {
		if t.kind == bySubject {
			addIfOwn(subject)
		} else if g == r.Graph || g.Origin(e.Statement) != rdf.NoStatement {
			add(e.Node)
		}
	}
	for _, node := range r.describedTwice {
		if t.kind == bySubject && len(r.Graph.Out(node, predicate)) > 0 {
			add(node)
		}
	}
}

// isOfShared reports whether no written statement describes a node, and the shared graph does or has led to all that does.
func (r *run) isOfShared(node rdf.Term) bool {
	own := r.own.Edges(node)
	if slices.ContainsFunc(own, func(e rdf.Edge) bool { return r.own.IsWritten(e.Statement) }) {
		return false
	}
	followsFromWritten := func(e rdf.Edge) bool { return r.own.Origin(e.Statement) != rdf.NoStatement }
	return len(r.Graph.Edges(node)) > len(own) || !slices.ContainsFunc(own, followsFromWritten)
}

// findDescribedTwice returns the nodes that both a written statement and the shared graph describe.
func (r *run) findDescribedTwice() (nodes []rdf.Term) {
	if r.own == r.Graph {
		return nil
	}
	for node := range r.own.Terms {
		if own := r.own.Edges(node); len(own) > 0 && len(r.Graph.Edges(node)) > len(own) && !r.isOfShared(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// prepareTargets does the part of finding focus nodes that adds terms to the graph. It returns a
// result for each query that was given up.
func (r *run) prepareTargets(s *Shape) (unevaluated []Result) {
	for _, t := range s.targets {
		if t.kind == byNode {
			r.Graph.Intern(t.value)
		}
		if t.kind != byQuery {
			continue
		}
		nodes, err := t.query.nodes(r.Data)
		r.queried[t.query] = nodes
		if err != nil {
			unevaluated = append(unevaluated, Result{Shape: s, Component: &sparqlComponents()[0], Focus: r.Graph.IRI(ns.Lint + "Graph"),
				Unevaluated: true, Message: "the target query of {$currentShape} reached the limit on its work, and was given up"})
		}
	}
	return unevaluated
}
