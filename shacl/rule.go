package shacl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// rule is a triple rule or a SPARQL rule of one shape.
type rule struct {
	shape *Shape
	// statement is its sh:rule.
	statement rdf.Statement
	// order holds that of the shape, and then its own.
	order      [2]float64
	conditions []*Shape
	// refers holds all the shapes that it depends on.
	refers []*Shape
	// invents is set if it would derive something new each time, such as a blank node.
	invents bool
	bind    func(*rdf.Graph, *sparql.Dataset) deriver
}

// deriver passes on the triples that a rule gives for a focus node, until emit reports false.
type deriver func(w *worker, focus rdf.Term, emit func(t [3]sparql.Cell, from rdf.Statement) bool) error

func declareRule(d Declaration) error {
	c := d.compiler
	switch {
	case c.isDeactivated(d.Value):
		return nil
	case c.isJavaScript(d.Value):
		return errors.New("is " + inJavaScript)
	case !c.settings.Rules:
		return errors.New("derives statements, which is done only if you ask for it with --inference rules")
	}
	r := &rule{shape: d.Shape, statement: d.statement, order: [2]float64{c.order(d.Shape.Node), c.order(d.Value)}}
	earlier := len(d.Shape.refers)
	if err := cmp.Or(r.readConditions(d), r.readHead(d)); err != nil {
		return err
	}
	r.refers = slices.Clip(d.Shape.refers[earlier:])
	d.Shape.rules = append(d.Shape.rules, r)
	return nil
}

// readConditions also takes a list of shapes, as pySHACL does.
func (r *rule) readConditions(d Declaration) error {
	for _, e := range d.compiler.values(d.Value, ns.SH+"condition") {
		members, isList := d.Graph.List(e.Node)
		if !isList {
			members = []rdf.Edge{e}
		}
		for _, member := range members {
			condition, err := d.ShapeAt(member.Node)
			if err != nil {
				return fmt.Errorf("has a sh:condition, which %w", err)
			}
			r.conditions = append(r.conditions, condition)
		}
	}
	return nil
}

func (r *rule) readHead(d Declaration) error {
	if d.Graph.Object(d.Value, ns.SH+"construct") != rdf.None || d.compiler.isInstance(d.Value, ns.SH+"SPARQLRule") {
		return r.readConstruct(d)
	}
	reader := newExpressionReader(d)
	parts := make([]expression, 3)
	for i, property := range []string{"subject", "predicate", "object"} {
		values := d.compiler.values(d.Value, ns.SH+property)
		if len(values) != 1 {
			return fmt.Errorf("needs one sh:%s for a triple rule, or else sh:construct", property)
		}
		var err error
		if parts[i], err = reader.read(values[0].Node); err != nil {
			return err
		}
	}
	r.invents = reader.invents
	r.bind = func(g *rdf.Graph, dataset *sparql.Dataset) deriver {
		evaluate := bindAll(parts, g, dataset)
		return func(w *worker, focus rdf.Term, emit func([3]sparql.Cell, rdf.Statement) bool) error {
			nodes, err := evaluate(w, focus)
			if err != nil {
				return err
			}
			return eachCombination(nodes, func(cells []sparql.Cell) error {
				if t := [3]sparql.Cell(cells); sparql.IsTriple(t) {
					emit(t, originOf(t[2], t[0], t[1]))
				}
				return nil
			})
		}
	}
	return nil
}

func (r *rule) readConstruct(d Declaration) error {
	query, err := d.compiler.query(d.Value, ast.Construct, sparql.Options{PreBound: []string{"this", "shapesGraph", "currentShape"}})
	if err != nil {
		return err
	}
	r.invents = query.Invents()
	r.bind = func(_ *rdf.Graph, dataset *sparql.Dataset) deriver {
		bound := dataset.Bind(query)
		return func(_ *worker, focus rdf.Term, emit func([3]sparql.Cell, rdf.Statement) bool) error {
			arguments := []sparql.Argument{{Term: focus}, {Value: rdf.NewIRI(shapesGraph)}, {NamedTerm: r.shape.Node}}
			return bound.Run(arguments, func(s sparql.Solution) bool {
				for t := range s.Triples {
					if !emit(t, originOf(t[2], t[0], t[1], sparql.Cell{Statement: s.Origin()})) {
						return false
					}
				}
				return true
			})
		}
	}
	return nil
}

// stages groups the rules that have one order, the lowest first.
func stages(shapes []*Shape) (all [][]*rule) {
	var rules []*rule
	for _, s := range shapes {
		if s.HasTargets() {
			rules = append(rules, s.rules...)
		}
	}
	slices.SortStableFunc(rules, func(a, b *rule) int { return slices.Compare(a.order[:], b.order[:]) })
	for i, r := range rules {
		if i == 0 || r.order != rules[i-1].order {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], r)
	}
	return all
}
