package derive

import (
	"context"
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// RDFS returns the graph with all that its subclasses, subproperties, domains and ranges imply. A graph Beside
// it must have been through RDFS itself. The errors are that of the limit, and that of a context that is done.
func RDFS(ctx context.Context, g *rdf.Graph) (*rdf.Graph, error) {
	limit := Limit(g)
	for left := limit; ; {
		r := newRound(g)
		for s, t := range g.Triples() {
			r.follow(statement{t, rdf.Statement(s)})
			if r.isSchema(t.Predicate) {
				r.applyToShared(statement{t, rdf.Statement(s)})
			}
			if r.Len() > left {
				break
			}
		}
		for i := 0; i < r.Len() && r.Len() <= left; i++ {
			if i%4096 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			r.follow(r.statements[i])
		}
		if left -= r.Len(); left < 0 {
			return nil, fmt.Errorf("RDFS inference reached its limit of %d statements, and was given up", limit)
		}
		// A superproperty may be a blank node, whose domain counts but which no triple can have.
		r.statements = slices.DeleteFunc(r.statements, func(s statement) bool { return g.Kind(s.Predicate) != rdf.IRI })
		g = r.Graph()
		if !r.changesSchema {
			return g, nil
		}
	}
}

// round applies the schema that a graph states.
type round struct {
	*Set
	rdfType, subClassOf, subPropertyOf, domain, valueRange rdf.Term

	properties   map[rdf.Term]*property
	superclasses map[rdf.Term][]rdf.Edge
	// changesSchema is set once a subproperty of one of the schema's own properties has added to it.
	changesSchema bool
}

type property struct{ supers, domains, ranges []rdf.Edge }

func newRound(g *rdf.Graph) *round {
	return &round{Set: NewSet(g), rdfType: g.IRI(ns.Type), subClassOf: g.Find(ns.SubClassOf), subPropertyOf: g.Find(ns.RDFS + "subPropertyOf"),
		domain: g.Find(ns.RDFS + "domain"), valueRange: g.Find(ns.RDFS + "range"), properties: map[rdf.Term]*property{}, superclasses: map[rdf.Term][]rdf.Edge{}}
}

func (r *round) isSchema(predicate rdf.Term) bool {
	return predicate == r.subClassOf || predicate == r.subPropertyOf || predicate == r.domain || predicate == r.valueRange
}

func (r *round) property(predicate rdf.Term) *property {
	p := r.properties[predicate]
	if p == nil {
		g := r.graph
		p = &property{g.Out(predicate, r.subPropertyOf), g.Out(predicate, r.domain), g.Out(predicate, r.valueRange)}
		r.properties[predicate] = p
	}
	return p
}

// follow adds what one statement implies in one step.
func (r *round) follow(s statement) {
	add := func(subject, predicate rdf.Term, objects []rdf.Edge) {
		for _, e := range objects {
			r.Add(rdf.Triple{Subject: subject, Predicate: predicate, Object: e.Node}, s.from)
		}
	}
	p := r.property(s.Predicate)
	for _, super := range p.supers {
		before := r.Len()
		r.Add(rdf.Triple{Subject: s.Subject, Predicate: super.Node, Object: s.Object}, s.from)
		r.changesSchema = r.changesSchema || r.Len() > before && r.isSchema(super.Node)
	}
	add(s.Subject, r.rdfType, p.domains)
	if r.graph.Kind(s.Object) == rdf.Literal {
		return
	}
	add(s.Object, r.rdfType, p.ranges)
	switch s.Predicate {
	case r.rdfType, r.subClassOf:
		add(s.Subject, s.Predicate, r.superclassesOf(s.Object))
	case r.subPropertyOf:
		add(s.Subject, s.Predicate, r.graph.Out(s.Object, r.subPropertyOf))
	}
}

func (r *round) superclassesOf(class rdf.Term) []rdf.Edge {
	supers, isKnown := r.superclasses[class]
	if !isKnown {
		supers = r.graph.Out(class, r.subClassOf)
		r.superclasses[class] = supers
	}
	return supers
}

// applyToShared follows those statements of a shared graph that a statement of the graph's own schema bears on.
func (r *round) applyToShared(schema statement) {
	g, term := r.graph, schema.Subject
	if g.Own() == g {
		return
	}
	follow := func(t rdf.Triple, e rdf.Edge) {
		if e.Statement == rdf.NoStatement {
			r.follow(statement{t, schema.from})
		}
	}
	for _, predicate := range []rdf.Term{r.rdfType, r.subClassOf, r.subPropertyOf} {
		for _, e := range g.In(term, predicate) {
			follow(rdf.Triple{Subject: e.Node, Predicate: predicate, Object: term}, e)
		}
	}
	for subject, e := range g.Matching(term) {
		follow(rdf.Triple{Subject: subject, Predicate: term, Object: e.Node}, e)
	}
}
