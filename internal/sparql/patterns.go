package sparql

import (
	"cmp"
	"slices"

	"github.com/biblint/biblint/rdf"
)

func triple(subject, predicate, object slot) pattern {
	slots := setOf(subject, predicate, object)
	cost := func(bound slotSet) int {
		total := endsCost(bound[subject], bound[object])
		if !bound[predicate] {
			total++
		}
		return total
	}
	plan := func(surroundings) stage {
		return func(next step) step { return matching(subject, predicate, object, next) }
	}
	return pattern{possible: slots, certain: slots, mentioned: slots, cost: cost, plan: plan}
}

// endsCost rests on this: a node has few values, but a value, such as a class, may have very many subjects.
func endsCost(hasSubject, hasObject bool) int {
	switch {
	case hasSubject && hasObject:
		return 0
	case hasSubject:
		return 2
	case hasObject:
		return 4
	}
	return 6
}

func matching(subject, predicate, object slot, next step) step {
	all := []slot{subject, predicate, object}
	pass := func(x *executor, s, p, o rdf.Term, at rdf.Statement) bool {
		return x.withAll(all, []binding{{s, at + 1}, {p, at + 1}, {o, at + 1}}, next)
	}
	return func(x *executor) bool {
		const fewEnoughToScan = 32
		graph := x.active
		s, p, o := x.row[subject].term, x.row[predicate].term, x.row[object].term
		if s == rdf.None && o == rdf.None {
			for s, e := range graph.triples(x, p) {
				if !pass(x, s, e.Predicate, e.Node, e.Statement) {
					return false
				}
			}
			return x.spend(1)
		}
		isForward := s != rdf.None
		edges := graph.edges(x, cmp.Or(s, o), p, isForward)
		if isForward && o != rdf.None && len(edges) > fewEnoughToScan {
			if backward := graph.edges(x, o, p, false); len(backward) < len(edges) {
				edges = backward
				isForward = false
			}
		}
		for _, e := range edges {
			if isForward && !pass(x, s, e.Predicate, e.Node, e.Statement) || !isForward && !pass(x, e.Node, e.Predicate, o, e.Statement) {
				return false
			}
		}
		return x.spend(1)
	}
}

func union(branches []*group) pattern {
	u := pattern{certain: branches[0].certain}
	for _, branch := range branches {
		u.possible = u.possible.with(branch.possible)
		u.mentioned = u.mentioned.with(branch.mentioned)
		u.certain = u.certain.where(func(s slot) bool { return branch.certain[s] })
	}
	u.plan = func(around surroundings) stage {
		stages := make([]stage, len(branches))
		for i, branch := range branches {
			stages[i] = branch.plan(around)
		}
		return func(next step) step {
			steps := make([]step, len(stages))
			for i := range stages {
				steps[i] = stages[i](next)
			}
			return func(x *executor) bool {
				for _, branch := range steps {
					if !x.spend(1) || !branch(x) {
						return false
					}
				}
				return true
			}
		}
	}
	return u
}

// optional runs the group's own filters last, as they see the values from before the OPTIONAL too.
func optional(g *group, register int) pattern {
	plan := func(around surroundings) stage {
		stages := []stage{g.planWith(nil, around)}
		for _, filter := range g.filters {
			stages = append(stages, filtering(filter, around.certain.with(g.certain)))
		}
		return func(next step) step {
			run := chain(stages)(func(x *executor) bool {
				x.registers[register].flag = true
				return next(x)
			})
			return func(x *executor) bool {
				x.registers[register].flag = false
				return run(x) && (x.registers[register].flag || next(x))
			}
		}
	}
	return pattern{possible: g.possible, mentioned: g.mentioned, observed: g.mentioned, plan: plan}
}

func minus(g *group, sharesPreBound bool, register int) pattern {
	plan := func(around surroundings) stage {
		shared := g.possible.where(func(s slot) bool { return around.joined[s] && !g.fixed[s] })
		alwaysShares := sharesPreBound || len(shared.where(func(s slot) bool { return g.certain[s] && around.certain[s] })) > 0
		var finds step
		if alwaysShares {
			search := g.plan(around)(stop)
			finds = func(x *executor) bool { return !search(x) }
		} else {
			finds = overlapping(g, around, register)
		}
		return func(next step) step {
			return func(x *executor) bool {
				if finds(x) {
					return x.failure == nil
				}
				return next(x)
			}
		}
	}
	return pattern{mentioned: g.mentioned, observed: g.mentioned, plan: plan}
}

// overlapping returns a test of whether a group has a solution that agrees with the row, and shares a variable with it.
func overlapping(g *group, around surroundings, register int) step {
	hidden := g.mentioned.where(func(s slot) bool { return around.joined[s] && !g.fixed[s] })
	slots := hidden.sorted()
	search := g.plan(surroundings{certain: around.certain.where(func(s slot) bool { return !hidden[s] })})(func(x *executor) bool {
		shares := false
		for i, saved := range x.registers[register].saved {
			if found := x.row[slots[i]].term; found != rdf.None && saved.term != rdf.None {
				if found != saved.term {
					return true
				}
				shares = true
			}
		}
		return !shares
	})
	return func(x *executor) bool {
		saved := x.takeOut(slots, register)
		wasStopped := !search(x)
		x.putBack(slots, saved)
		return wasStopped
	}
}

// assignment gives a variable the value of an expression.
type assignment struct {
	target slot
	expression
}

func (a assignment) pattern() pattern {
	plan := func(around surroundings) stage { return a.stage(around.certain) }
	return pattern{possible: setOf(a.target), mentioned: a.mentioned.with(setOf(a.target)), observed: a.mentioned, plan: plan}
}

func (a assignment) stage(bound slotSet) stage {
	compute := a.binder(bound)
	return func(next step) step {
		return func(x *executor) bool {
			b := compute(x)
			return x.spend(1) && x.with(a.target, b, next)
		}
	}
}

// binder returns a function for the expression's value, which takes its origin from the first variable that has one.
func (e expression) binder(bound slotSet) func(x *executor) binding {
	e.prepare(bound)
	variables := e.mentioned.sorted()
	return func(x *executor) binding {
		b := binding{term: x.termOf(e.evaluate(x))}
		for _, s := range variables {
			b.origin = cmp.Or(b.origin, x.row[s].origin)
		}
		return b
	}
}

func table(variables []slot, rows [][]rdf.Value) pattern {
	all := setOf(variables...)
	certain := all.where(func(s slot) bool {
		column := slices.Index(variables, s)
		return !slices.ContainsFunc(rows, func(row []rdf.Value) bool { return row[column].Kind == 0 })
	})
	run := func(next step) step {
		return func(x *executor) bool {
			values := make([]binding, len(variables))
			for _, row := range rows {
				for i := range row {
					values[i].term = x.termOf(value{Value: row[i]})
				}
				if !x.withAll(variables, values, next) {
					return false
				}
			}
			return true
		}
	}
	return pattern{possible: all, certain: certain, mentioned: all, plan: func(surroundings) stage { return run }}
}

func inGraph(name slot, g *group, register int) pattern {
	plan := func(around surroundings) stage {
		inside := g.plan(around)
		return func(next step) step {
			run := inside(func(x *executor) bool {
				inner := x.active
				x.active = x.registers[register].graph
				goesOn := x.with(name, binding{term: x.termOf(value{Value: rdf.NewIRI(inner.name)})}, next)
				x.active = inner
				return goesOn
			})
			return func(x *executor) bool {
				outer, wanted := x.active, x.valueOf(x.row[name].term)
				x.registers[register].graph = outer
				defer func() { x.active = outer }()
				for _, x.active = range x.graphs[1:] {
					if (wanted.Kind == 0 || wanted.Text == x.active.name) && !run(x) {
						return false
					}
				}
				return true
			}
		}
	}
	named := setOf(name)
	return pattern{possible: g.possible.with(named), certain: g.certain.with(named), mentioned: g.mentioned.with(named), plan: plan}
}

// subquery works its solutions out once in a run, and joins them from then on.
func subquery(inner stage, columns, outer []slot, register int) pattern {
	collect := inner(func(x *executor) bool {
		x.registers[register].rows = append(x.registers[register].rows, x.keep(columns))
		return x.failure == nil
	})
	run := func(next step) step {
		return func(x *executor) bool {
			r := &x.registers[register]
			if r.count != x.runs || r.graph != x.active {
				r.rows = nil
				r.count = x.runs
				r.graph = x.active
				collect(x)
			}
			for _, row := range r.rows {
				if !x.withAll(outer, row, next) {
					return false
				}
			}
			return x.failure == nil
		}
	}
	return pattern{possible: setOf(outer...), mentioned: setOf(outer...), plan: func(surroundings) stage { return run }}
}
