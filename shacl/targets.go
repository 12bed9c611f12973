package shacl

import (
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
	d, g := r.Data, r.Graph
	var nodes []rdf.Term
	var seen termSet
	add := func(node rdf.Term) {
		if seen == nil {
			seen = newTermSet(g)
		}
		if seen.add(node) {
			nodes = append(nodes, node)
		}
	}
	for _, t := range s.targets {
		switch t.kind {
		case byNode:
			add(g.Lookup(t.value))
		case byQuery:
			for _, node := range r.queried[t.query] {
				add(node)
			}
		case byCaller:
			for _, node := range r.assigned[t.value.Text] {
				add(node)
			}
		case byClass, byOWLClass:
			if t.kind == byOWLClass && !r.owlClasses {
				continue
			}
			for _, class := range d.Class(t.value.Text).members {
				for _, e := range g.In(class, d.rdfType) {
					add(e.Node)
				}
			}
		default:
			for _, statement := range g.Statements(g.Find(t.value.Text)) {
				if triple := g.Triples()[statement]; t.kind == bySubject {
					add(triple.Subject)
				} else {
					add(triple.Object)
				}
			}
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
