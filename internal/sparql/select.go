package sparql

import "slices"

// selection is a SELECT or an ASK with its modifiers.
type selection struct {
	names   []string
	columns []slot
	// variables holds all the named variables of its scope.
	variables []slot

	where         *group
	values        *pattern
	keys          []assignment
	aggregates    []*aggregate
	having        []expression
	computed      []assignment
	order         []orderKey
	isDistinct    bool
	offset, limit int // the limit is -1 if there is none
}

type orderKey struct {
	expression
	isDescending bool
}

func (s *selection) isGrouped() bool { return s.keys != nil || s.aggregates != nil }

// plan puts the modifiers in the order that SPARQL gives them.
func (s *selection) plan(c *compiler) stage {
	solutions := s.where.plan(surroundings{certain: c.fixed})
	bound := c.fixed.with(s.where.certain)
	if s.isGrouped() {
		solutions = s.grouping(solutions, bound, c.newRegister())
		bound = c.fixed
	}
	stages := []stage{solutions}
	for _, condition := range s.having {
		stages = append(stages, filtering(condition, bound))
	}
	if s.values != nil {
		stages = append(stages, s.values.plan(surroundings{}))
	}
	if s.computed != nil {
		stages = append(stages, forgettingBlanks)
	}
	for _, a := range s.computed {
		stages = append(stages, a.stage(bound))
	}
	solutions = chain(stages)
	if s.order != nil {
		solutions = s.ordering(solutions, bound, c.newRegister())
	}
	if s.isDistinct || s.limit >= 0 || s.offset > 0 {
		solutions = s.slicing(solutions, c.newRegister())
	}
	return solutions
}

// forgettingBlanks starts a new solution, in which BNODE makes other nodes.
func forgettingBlanks(next step) step {
	return func(x *executor) bool {
		clear(x.namedBlanks)
		return next(x)
	}
}

// ordering keeps each solution as its columns, followed by its keys.
func (s *selection) ordering(solutions stage, bound slotSet, register int) stage {
	keys := make([]func(*executor) binding, len(s.order))
	for i, key := range s.order {
		keys[i] = key.binder(bound)
	}
	collect := solutions(func(x *executor) bool {
		row := x.keep(s.columns)
		for _, key := range keys {
			row = append(row, key(x))
		}
		x.registers[register].rows = append(x.registers[register].rows, row)
		return x.spend(stepsPerKeptValue * len(keys))
	})
	return func(next step) step {
		return func(x *executor) bool {
			x.registers[register].rows = nil
			if !collect(x) {
				return false
			}
			rows := x.registers[register].rows
			slices.SortStableFunc(rows, func(a, b []binding) int { return s.compareRows(x, a[len(s.columns):], b[len(s.columns):]) })
			for _, row := range rows {
				if !x.withAll(s.columns, row, next) {
					return false
				}
			}
			return true
		}
	}
}

func (s *selection) compareRows(x *executor, a, b []binding) int {
	for i, key := range s.order {
		order := sortOrder(x.valueOf(a[i].term), x.valueOf(b[i].term))
		if key.isDescending {
			order = -order
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

// slicing applies DISTINCT, OFFSET and LIMIT.
func (s *selection) slicing(solutions stage, register int) stage {
	return func(next step) step {
		run := solutions(func(x *executor) bool {
			r := &x.registers[register]
			if s.isDistinct && !r.isNew(keyOf(x.keep(s.columns))) {
				return x.failure == nil
			}
			r.count++
			if r.count <= s.offset {
				return true
			}
			return next(x) && r.count-s.offset != s.limit
		})
		return func(x *executor) bool {
			x.registers[register].count = 0
			x.registers[register].seen = nil
			return s.limit == 0 || run(x)
		}
	}
}

// isNew notes a key, and reports whether it had not been seen.
func (r *register) isNew(key string) bool {
	if r.seen[key] {
		return false
	}
	if r.seen == nil {
		r.seen = map[string]bool{}
	}
	r.seen[key] = true
	return true
}
