package shacl

import (
	"context"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Data is a graph under validation.
type Data struct {
	Graph *rdf.Graph
	// Context is the one given to Validate.
	Context context.Context
	// Pass is that of the Options.
	Pass any

	rdfType       rdf.Term
	superclasses  func(class string) []string
	sharedClasses []string

	mutex      sync.Mutex
	subclasses map[string][]string
	classes    map[string]*Class
}

// Class is a class with all its subclasses.
type Class struct {
	data    *Data
	members []rdf.Term
	set     *termSet
}

// termSet is a set of the terms of one graph.
type termSet struct {
	bits []uint64
	// beyond holds those of a graph beside it, whose numbers are high.
	beyond map[rdf.Term]bool
}

func newTermSet(g *rdf.Graph) *termSet { return &termSet{bits: make([]uint64, g.TermLimit()/64+1)} }

func (s *termSet) has(t rdf.Term) bool {
	if int(t/64) < len(s.bits) {
		return s.bits[t/64]&(1<<(t%64)) != 0
	}
	return s.beyond[t]
}

// add reports whether the term is new.
func (s *termSet) add(t rdf.Term) bool {
	isNew := !s.has(t)
	switch {
	case int(t/64) < len(s.bits):
		s.bits[t/64] |= 1 << (t % 64)
	case s.beyond == nil:
		s.beyond = map[rdf.Term]bool{t: true}
	default:
		s.beyond[t] = true
	}
	return isNew
}

// usualClasses is about the number that a record and its shapes have. Maps that start at that size need not grow.
const usualClasses = 56

// Class returns a class by its IRI.
func (d *Data) Class(iri string) *Class {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.classes == nil {
		d.classes = make(map[string]*Class, usualClasses)
		d.readHierarchy()
	}
	if c := d.classes[iri]; c != nil {
		return c
	}
	c := &Class{data: d}
	d.classes[iri] = c
	subClassOf := d.Graph.Find(ns.SubClassOf)
	// The walk is by name for the outside hierarchy, and by term for the graph's own.
	names, seen := []string{iri}, map[string]bool{iri: true}
	visit := func(term rdf.Term, name string) {
		if term != rdf.None {
			if c.set == nil {
				c.set = newTermSet(d.Graph)
			}
			if c.set.add(term) {
				c.members = append(c.members, term)
			}
		}
		for _, sub := range d.subclasses[name] {
			if !seen[sub] {
				seen[sub] = true
				names = append(names, sub)
			}
		}
	}
	for name, member := 0, 0; name < len(names); name++ {
		visit(d.Graph.Find(names[name]), names[name])
		for ; subClassOf != rdf.None && member < len(c.members); member++ {
			for _, sub := range d.Graph.In(c.members[member], subClassOf) {
				visit(sub.Node, d.Graph.Text(sub.Node))
			}
		}
	}
	return c
}

// readHierarchy asks for the outside superclasses of the classes that the graph names, and of theirs.
func (d *Data) readHierarchy() {
	if d.superclasses == nil {
		return
	}
	d.subclasses = make(map[string][]string, usualClasses)
	names := slices.Clone(d.sharedClasses)
	named, seen := newTermSet(d.Graph), make(map[string]bool, usualClasses)
	for _, predicate := range [...]rdf.Term{d.rdfType, d.Graph.Find(ns.SubClassOf)} {
		for _, s := range d.Graph.Statements(predicate) {
			if class := d.Graph.Triples()[s].Object; named.add(class) && d.Graph.Kind(class) == rdf.IRI {
				seen[d.Graph.Text(class)] = true
				names = append(names, d.Graph.Text(class))
			}
		}
	}
	for i := 0; i < len(names); i++ {
		for _, super := range d.superclasses(names[i]) {
			d.subclasses[super] = append(d.subclasses[super], names[i])
			if !seen[super] {
				seen[super] = true
				names = append(names, super)
			}
		}
	}
}

// Has reports whether a node is an instance of the class.
func (c *Class) Has(node rdf.Term) bool {
	if len(c.members) == 0 {
		return false
	}
	for _, e := range c.data.Graph.Out(node, c.data.rdfType) {
		if c.set.has(e.Node) {
			return true
		}
	}
	return false
}

// Includes reports whether a term is the class or one of its subclasses.
func (c *Class) Includes(class rdf.Term) bool { return c.set != nil && c.set.has(class) }
