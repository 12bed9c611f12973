package shacl

import (
	"errors"
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

func node(d Declaration) (Constraint, error) {
	inner, err := d.ShapeAt(d.Value)
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if !v.Conforms(inner, value.Node) {
				v.rejectFor(value, inner)
			}
		}
	}), err
}

func not(d Declaration) (Constraint, error) {
	inner, err := d.ShapeAt(d.Value)
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if v.Conforms(inner, value.Node) {
				v.reject(value)
			}
		}
	}), err
}

func and(d Declaration) (Constraint, error) {
	shapes, err := d.shapes()
	return always(func(v *Visit) {
		for _, value := range v.Values {
			failed := slices.IndexFunc(shapes, func(s *Shape) bool { return !v.Conforms(s, value.Node) })
			if failed < 0 {
				continue
			}
			r := About(value)
			if v.explains() {
				r.Causes = make([][]Result, 1)
				for _, s := range shapes[failed:] {
					causes, _ := v.worker.explanation(s, value.Node)
					r.Causes[0] = append(r.Causes[0], causes...)
				}
			}
			v.Fail(r)
		}
	}), err
}

func or(d Declaration) (Constraint, error) {
	shapes, err := d.shapes()
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if !slices.ContainsFunc(shapes, func(s *Shape) bool { return v.Conforms(s, value.Node) }) {
				v.rejectFor(value, shapes...)
			}
		}
	}), err
}

func xone(d Declaration) (Constraint, error) {
	shapes, err := d.shapes()
	return always(func(v *Visit) {
		for _, value := range v.Values {
			count, certain := 0, 0
			for _, s := range shapes {
				if !v.Conforms(s, value.Node) {
					continue
				}
				count++
				if !s.isWeakened {
					certain++
				}
			}
			if count > 0 && certain < 2 {
				continue
			}
			r := About(value)
			r.Args = counted(count)
			for i := 0; count == 0 && v.explains() && i < len(shapes); i++ {
				causes, _ := v.worker.explanation(shapes[i], value.Node)
				r.Causes = append(r.Causes, causes)
			}
			v.Fail(r)
		}
	}), err
}

func property(d Declaration) (Constraint, error) {
	inner, err := d.ShapeAt(d.Value)
	if err != nil {
		return nil, err
	}
	return always(func(v *Visit) {
		w := v.worker
		// Below a path the same nodes can be met again and again, so verdicts are worth remembering.
		mayRevisit := d.Shape.Path != nil || inner.recursive
		for _, value := range v.Values {
			if mayRevisit && w.conforms(inner, value.Node) {
				continue
			}
			if key := (pair{inner, value.Node}); mayRevisit && (v.results == nil || w.reported[key]) {
				v.failed = true
				continue
			} else if inner.recursive {
				w.reported[key] = true
			}
			v.failed = !w.evaluate(inner, value.Node, v.results) || v.failed
		}
	}), nil
}

func qualified(isMinimum bool) func(Declaration) (Constraint, error) {
	return func(d Declaration) (Constraint, error) {
		limit, err := d.Count()
		declared, found := d.Other(ns.SH + "qualifiedValueShape")
		if err != nil || !found {
			if err == nil && !d.compiler.hasMisspelt(d.Shape.Node, "qualifiedValueShape") {
				d.compiler.warn(d.statement, Predicate, "without sh:qualifiedValueShape this count has no effect")
			}
			return nil, err
		}
		inner, err := d.ShapeAt(declared.Value)
		siblings, siblingErr := siblingShapes(declared)
		return always(func(v *Visit) {
			var fitting []rdf.Edge
			count := 0
			for _, value := range v.Values {
				if v.Conforms(inner, value.Node) && !slices.ContainsFunc(siblings, func(s *Shape) bool { return v.Conforms(s, value.Node) }) {
					count++
					if !isMinimum && count > limit {
						fitting = append(fitting, value)
					}
				}
			}
			if isMinimum && count < limit {
				v.Fail(Result{Missing: true, Args: counted(count), Causes: v.nearMisses(inner)})
			} else if fitting != nil {
				v.Fail(Result{Marks: statementsOf(fitting), Args: counted(count)})
			}
		}), errors.Join(err, siblingErr)
	}
}

// nearMisses explains why the first few values do not fit a shape.
func (v *Visit) nearMisses(s *Shape) [][]Result {
	const enough = 20
	var causes [][]Result
	for i := 0; v.explains() && i < len(v.Values) && len(causes) < enough; i++ {
		if value := v.Values[i]; !v.Conforms(s, value.Node) {
			r := About(value)
			r.Shape = v.shape
			r.Component = v.constraint.component
			r.Focus = v.Focus
			r.Path = v.shape.Path
			if inner, _ := v.worker.explanation(s, value.Node); len(inner) > 0 {
				r.Causes = [][]Result{inner}
				causes = append(causes, []Result{r})
			}
		}
	}
	return causes
}

func siblingShapes(d Declaration) ([]*Shape, error) {
	disjoint, _ := d.Other(ns.SH + "qualifiedValueShapesDisjoint")
	if on, _ := disjoint.Bool(); !on {
		return nil, nil
	}
	var siblings []*Shape
	for _, parent := range d.Graph.In(d.Shape.Node, d.Graph.Find(ns.SH+"property")) {
		for _, e := range d.compiler.values(parent.Node, ns.SH+"property") {
			if other := d.Graph.Object(e.Node, ns.SH+"qualifiedValueShape"); other != rdf.None && other != d.Value {
				sibling, err := d.ShapeAt(other)
				if err != nil {
					return nil, err
				}
				siblings = append(siblings, sibling)
			}
		}
	}
	return siblings, nil
}
