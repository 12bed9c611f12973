package sparql

import (
	"maps"
	"slices"
)

type slotSet map[slot]bool

func setOf(slots ...slot) slotSet {
	set := slotSet{}
	for _, s := range slots {
		set[s] = true
	}
	return set
}

func (set slotSet) with(other slotSet) slotSet {
	all := maps.Clone(set)
	if all == nil {
		all = slotSet{}
	}
	maps.Copy(all, other)
	return all
}

func (set slotSet) where(keeps func(slot) bool) slotSet {
	kept := slotSet{}
	for s := range set {
		if keeps(s) {
			kept[s] = true
		}
	}
	return kept
}

func (set slotSet) holdsAll(other slotSet) bool {
	for s := range other {
		if !set[s] {
			return false
		}
	}
	return true
}

func (set slotSet) sorted() []slot { return slices.Sorted(maps.Keys(set)) }

// surroundings is what is bound where a pattern starts.
type surroundings struct {
	// certain holds the slots that have a value. joined holds the variables that may have one from an
	// earlier pattern; unlike constants and the variables around an EXISTS, they must respect scope.
	certain, joined slotSet
}

// pattern is a part of a group.
type pattern struct {
	// It may bind the possible slots, and does bind the certain ones.
	possible, certain, mentioned slotSet
	// observed holds the variables whose being bound changes its outcome in another way than by a join.
	observed slotSet
	// cost is set for a triple or a path, which may change places with its neighbours.
	cost func(bound slotSet) int
	plan func(surroundings) stage
}

// group is the patterns and filters in one pair of braces.
type group struct {
	parts                        []pattern
	filters                      []expression
	possible, certain, mentioned slotSet
	// observed holds what its parts observe before the group itself has bound it.
	observed slotSet
	fixed    slotSet
	register int
}

func newGroup(c *compiler) *group {
	return &group{possible: slotSet{}, certain: slotSet{}, mentioned: slotSet{}, observed: slotSet{}, fixed: c.fixed, register: c.newRegister()}
}

func (g *group) add(part pattern) {
	g.parts = append(g.parts, part)
	maps.Copy(g.observed, part.observed.where(func(s slot) bool { return !g.certain[s] }))
	maps.Copy(g.possible, part.possible)
	maps.Copy(g.certain, part.certain)
	maps.Copy(g.mentioned, part.mentioned)
}

func (g *group) addFilter(filter expression) {
	g.filters = append(g.filters, filter)
	maps.Copy(g.mentioned, filter.mentioned)
}

// plan returns the group's stage. SPARQL evaluates a group on its own and joins afterwards. Passing
// earlier values in gives the same much sooner, if those that the group must not see are hidden.
func (g *group) plan(around surroundings) stage { return g.planWith(g.filters, around) }

func (g *group) planWith(filters []expression, around surroundings) stage {
	observed := maps.Clone(g.observed)
	for _, filter := range filters {
		maps.Copy(observed, filter.mentioned.where(func(s slot) bool { return !g.certain[s] }))
	}
	hidden := observed.where(func(s slot) bool { return around.joined[s] && !g.fixed[s] })
	isShown := func(s slot) bool { return !hidden[s] }
	inner := g.planParts(filters, surroundings{around.certain.where(isShown), around.joined.where(isShown)})
	if len(hidden) == 0 {
		return inner
	}
	return hiding(hidden.sorted(), inner, g.register)
}

// planParts takes the cheapest triple next, and puts each filter at the first place where its variables are settled.
func (g *group) planParts(filters []expression, around surroundings) stage {
	var stages []stage
	waiting, parts := slices.Clone(filters), slices.Clone(g.parts)
	for {
		waiting = slices.DeleteFunc(waiting, func(filter expression) bool {
			isReady := len(parts) == 0 || len(filter.mentioned) > 0 && around.certain.holdsAll(filter.mentioned.where(func(s slot) bool { return g.possible[s] }))
			if isReady {
				stages = append(stages, filtering(filter, around.certain))
			}
			return isReady
		})
		if len(parts) == 0 {
			return chain(stages)
		}
		next := cheapest(parts, around.certain)
		stages = append(stages, parts[next].plan(around))
		maps.Copy(around.certain, parts[next].certain)
		maps.Copy(around.joined, parts[next].possible)
		parts = slices.Delete(parts, next, next+1)
	}
}

// cheapest chooses among the triples at the start.
func cheapest(parts []pattern, bound slotSet) int {
	const mostCompared = 64
	best := 0
	for i := 0; i < min(len(parts), mostCompared) && parts[i].cost != nil; i++ {
		if parts[i].cost(bound) < parts[best].cost(bound) {
			best = i
		}
	}
	return best
}

// hiding runs a stage without some values, and then joins its solutions with them.
func hiding(slots []slot, inner stage, register int) stage {
	return func(next step) step {
		run := inner(func(x *executor) bool { return x.withAll(slots, x.registers[register].saved, next) })
		return func(x *executor) bool {
			saved := x.takeOut(slots, register)
			goesOn := run(x)
			x.putBack(slots, saved)
			return goesOn
		}
	}
}

// takeOut empties some slots, and keeps their values in a register.
func (x *executor) takeOut(slots []slot, register int) []binding {
	saved := x.registers[register].saved[:0]
	for _, s := range slots {
		saved = append(saved, x.row[s])
		x.row[s] = binding{}
	}
	x.registers[register].saved = saved
	return saved
}

func (x *executor) putBack(slots []slot, saved []binding) {
	for i, s := range slots {
		x.row[s] = saved[i]
	}
}

func filtering(filter expression, bound slotSet) stage {
	filter.prepare(bound)
	return func(next step) step {
		return func(x *executor) bool {
			if holds, _ := filter.evaluate(x).truth(); holds {
				return x.failure == nil && next(x)
			}
			return x.spend(1)
		}
	}
}

// existence is one EXISTS.
type existence struct {
	group *group
	run   step
}

func exists(g *group, isWanted bool) expression {
	test := &existence{group: g}
	evaluate := func(x *executor) value {
		wasStopped := !test.run(x)
		return boolean(wasStopped == isWanted)
	}
	return expression{evaluate: evaluate, mentioned: g.mentioned, tests: []*existence{test}}
}

func stop(*executor) bool { return false }

// prepare plans the expression's EXISTS patterns.
func (e expression) prepare(bound slotSet) {
	for _, test := range e.tests {
		test.run = test.group.plan(surroundings{certain: bound})(stop)
	}
}
