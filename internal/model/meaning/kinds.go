package meaning

import (
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// fit is what one type says about whether a node is of some classes.
type fit uint8

const (
	silent fit = iota // a type such as owl:Thing or skos:Concept, which anything may have as well
	agrees
	differs
)

// Fits returns a test of whether a node with the given types could be of one of the classes. It
// could unless a type is known to be of another kind, and none agrees or is unknown.
func (r *Reading) Fits(g *rdf.Graph, classes []string) func(types []rdf.Edge) bool {
	general := sync.OnceValue(func() (all []string) {
		for _, class := range classes {
			all = append(all, r.Vocabulary.Ancestors(class)...)
		}
		return all
	})
	var mutex sync.RWMutex
	known := map[rdf.Term]fit{}
	return func(types []rdf.Edge) bool {
		differing := false
		for _, e := range types {
			mutex.RLock()
			f, found := known[e.Node]
			mutex.RUnlock()
			if !found {
				f = r.fitOf(g, e.Node, classes, general())
				mutex.Lock()
				known[e.Node] = f
				mutex.Unlock()
			}
			if f == agrees {
				return true
			}
			differing = differing || f == differs
		}
		return !differing
	}
}

func (r *Reading) fitOf(g *rdf.Graph, class rdf.Term, wanted, general []string) fit {
	const deepestHierarchy = 16 // beyond it, the type gets the benefit of the doubt
	result, isKnown := silent, false
	queue := []rdf.Term{class}
	for i := 0; i < len(queue); i++ {
		if i == deepestHierarchy || slices.Contains(general, g.Text(class)) {
			return agrees
		}
		for _, ancestor := range r.Vocabulary.Ancestors(g.Text(queue[i])) {
			t := r.Vocabulary.Term(ancestor)
			if slices.Contains(wanted, ancestor) {
				return agrees
			}
			isKnown = isKnown || t != nil && !t.Namespace.Added && !t.Namespace.IsForeign
			if t != nil && t.Kind == vocab.Class && namesKinds(t.Namespace) {
				result = differs
			}
		}
		for _, e := range g.Out(queue[i], g.Find(ns.SubClassOf)) {
			if !slices.Contains(queue, e.Node) {
				queue = append(queue, e.Node)
			}
		}
	}
	if !isKnown {
		return agrees
	}
	return result
}

// namesKinds reports whether a vocabulary's classes say what a thing is, and so what it is not.
func namesKinds(n *vocab.Namespace) bool {
	return n.Coverage == vocab.Whole && !n.Added && (n.Family == "library" || n.Prefix == "foaf")
}

// NamesKind reports whether an IRI is a class that says what a thing is, and so can serve as a domain or range.
func (r *Reading) NamesKind(class string) bool {
	t := r.Vocabulary.Term(class)
	return t != nil && t.Kind == vocab.Class && t.Namespace.Family == "library" && namesKinds(t.Namespace)
}
