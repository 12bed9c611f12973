package sparql

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/rdf"
)

type aggregate struct {
	name       string
	isDistinct bool
	// argument is zero for COUNT(*).
	argument  expression
	separator string
	target    slot
}

// groups holds the solutions of one run, by their keys and in the order in which those first came.
type groups struct {
	byKey map[string]*oneGroup
	all   []*oneGroup
}

type oneGroup struct {
	keys []binding
	// tallies has one for each aggregate.
	tallies []tally
}

// tally is what an aggregate has been given. COUNT keeps no values.
type tally struct {
	distinct register
	count    int
	values   []binding
	hasError bool
}

func (g *groups) of(keys []binding, aggregates int) (found *oneGroup, isNew bool) {
	key := keyOf(keys)
	if found := g.byKey[key]; found != nil {
		return found, false
	}
	found = &oneGroup{keys: slices.Clone(keys), tallies: make([]tally, aggregates)}
	g.byKey[key] = found
	g.all = append(g.all, found)
	return found, true
}

func (s *selection) grouping(solutions stage, bound slotSet, register int) stage {
	var targets []slot
	var keys, arguments []func(*executor) binding
	for _, key := range s.keys {
		keys = append(keys, key.binder(bound))
		targets = append(targets, key.target)
	}
	for _, a := range s.aggregates {
		arguments = append(arguments, a.argument.binder(bound))
		targets = append(targets, a.target)
	}
	collect := solutions(func(x *executor) bool {
		r := &x.registers[register]
		r.saved = r.saved[:0]
		for _, key := range keys {
			r.saved = append(r.saved, key(x))
		}
		g, isNew := r.groups.of(r.saved, len(arguments))
		if isNew {
			x.spend(8 * stepsPerKeptValue * len(targets))
		}
		for i, a := range s.aggregates {
			if a.argument.evaluate == nil {
				a.addRow(x, &g.tallies[i], s.variables)
			} else {
				a.add(x, &g.tallies[i], arguments[i](x))
			}
		}
		return x.failure == nil
	})
	return func(next step) step {
		return func(x *executor) bool {
			found := &groups{byKey: map[string]*oneGroup{}}
			if s.keys == nil { // even no solutions make a group
				found.of(nil, len(arguments))
			}
			x.registers[register].groups = found
			if !collect(x) {
				return false
			}
			for _, g := range found.all {
				values := g.keys
				for i, a := range s.aggregates {
					values = append(values, a.result(x, &g.tallies[i]))
				}
				if !x.withAll(targets, values, next) {
					return false
				}
			}
			return true
		}
	}
}

func (a *aggregate) addRow(x *executor, t *tally, variables []slot) {
	if !a.isDistinct || t.distinct.isNew(keyOf(x.keep(variables))) {
		t.count++
	}
}

func (a *aggregate) add(x *executor, t *tally, b binding) {
	if b.term == rdf.None {
		t.hasError = true
		return
	}
	if a.isDistinct || a.name != "COUNT" {
		x.spend(stepsPerKeptValue)
	}
	if a.isDistinct && !t.distinct.isNew(keyOf([]binding{b})) {
		return
	}
	t.count++
	if a.name != "COUNT" {
		t.values = append(t.values, b)
	}
}

func (a *aggregate) result(x *executor, t *tally) binding {
	byOrder := func(a, b binding) int { return sortOrder(x.valueOf(a.term), x.valueOf(b.term)) }
	var result value
	switch {
	case a.name == "COUNT":
		result = integer(t.count)
	case a.name == "SUM" || a.name == "AVG":
		result = a.total(x, t)
	case a.name == "GROUP_CONCAT":
		result = a.joined(x, t)
	case t.count == 0:
	case a.name == "MIN":
		return slices.MinFunc(t.values, byOrder)
	case a.name == "MAX":
		return slices.MaxFunc(t.values, byOrder)
	default:
		return t.values[0]
	}
	return binding{term: x.termOf(result)}
}

func (a *aggregate) total(x *executor, t *tally) value {
	if t.hasError {
		return value{}
	}
	sum := integer(0)
	for _, b := range t.values {
		sum = arithmetic('+', sum, x.valueOf(b.term))
	}
	if a.name == "AVG" && t.count > 0 {
		return arithmetic('/', sum, integer(t.count))
	}
	return sum
}

func (a *aggregate) joined(x *executor, t *tally) value {
	texts := make([]string, len(t.values))
	for i, b := range t.values {
		v := x.valueOf(b.term)
		if v.Kind == rdf.Blank || !x.spend(len(v.Text)+len(a.separator)) {
			return value{}
		}
		texts[i] = v.Text
	}
	return plain(strings.Join(texts, a.separator))
}
