package sparql

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/rdf"
)

// slot is the place of a variable or a constant in the row.
type slot int

// binding is the value of a slot. Its zero value is unbound.
type binding struct {
	term rdf.Term
	// origin is 1 more than the statement that gave the value.
	origin rdf.Statement
}

func (b binding) statement() rdf.Statement { return b.origin - 1 }

// step continues from the current row. It reports false if no more solutions are wanted.
type step func(x *executor) bool

// stage is a step that does not know yet what follows it.
type stage func(next step) step

func chain(stages []stage) stage {
	return func(next step) step {
		for _, s := range slices.Backward(stages) {
			next = s(next)
		}
		return next
	}
}

// register is what a step keeps while the steps after it run. No step runs inside itself, so one is enough.
type register struct {
	flag      bool
	count     int
	saved     []binding
	rows      [][]binding
	seen      map[string]bool
	groups    *groups
	graph     *source
	arguments []value
}

// firstComputed is the first of the terms that stand for values which the default graph lacks.
const firstComputed rdf.Term = 1 << 31

// executor is the state of one run. It is reused by later runs.
type executor struct {
	*Bound
	data   *rdf.Graph
	active *source

	row       []binding
	registers []register
	visit     func(Solution) bool
	steps     int
	failure   error
	// runs numbers the current run, from 1.
	runs int
	// depth counts the calls of functions that the run stands in.
	depth int

	computed      []rdf.Value
	computedTerms map[rdf.Value]rdf.Term
	constantCount int // of the computed terms

	patterns map[[2]string]*xpath.Pattern
	// namedBlanks holds what BNODE has made for the current solution.
	namedBlanks map[string]value
}

func newExecutor(b *Bound) *executor {
	g := b.graphs[0].graph
	x := &executor{Bound: b, data: g, active: b.graphs[0], computedTerms: map[rdf.Value]rdf.Term{},
		row: make([]binding, b.query.slots), registers: make([]register, b.query.registers),
		patterns: map[[2]string]*xpath.Pattern{}, namedBlanks: map[string]value{}}
	for s, constant := range b.query.constants {
		x.row[s].term = x.termOf(value{Value: constant})
	}
	x.constantCount = len(x.computed)
	return x
}

func (x *executor) start(arguments []Argument, visit func(Solution) bool) {
	for _, v := range x.computed[x.constantCount:] {
		delete(x.computedTerms, v)
	}
	x.computed = x.computed[:x.constantCount]
	x.visit = visit
	x.steps = 0
	x.failure = nil
	x.runs++
	for i, a := range arguments {
		term := a.Term
		if a.NamedTerm != rdf.None {
			term = x.graphs[1].export(x, a.NamedTerm)
		} else if term == rdf.None {
			term = x.termOf(value{Value: a.Value})
		}
		x.row[x.query.preBound[i]] = binding{term: term}
	}
}

// spend counts work, and reports whether the run may go on.
func (x *executor) spend(steps int) bool {
	x.steps += steps
	if x.steps > freeStepsPerRun {
		if x.stepsLeft.Add(-int64(x.steps)) < 0 {
			x.failure = ErrLimit
		}
		x.failure = cmp.Or(x.failure, x.context.Err())
		x.steps = 0
	}
	return x.failure == nil
}

// with continues with a value in a slot, unless the slot holds another.
func (x *executor) with(s slot, b binding, next step) bool {
	if held := x.row[s].term; held != rdf.None || b.term == rdf.None {
		return held != b.term && b.term != rdf.None || next(x)
	}
	x.row[s] = b
	goesOn := next(x)
	x.row[s] = binding{}
	return goesOn
}

// withAll is with for several slots.
func (x *executor) withAll(slots []slot, values []binding, next step) bool {
	var room [8]slot
	filled := room[:0]
	fits := true
	for i, s := range slots {
		switch held := x.row[s].term; {
		case values[i].term == rdf.None:
		case held == rdf.None:
			x.row[s] = values[i]
			filled = append(filled, s)
		case held != values[i].term:
			fits = false
		}
	}
	goesOn := x.spend(1) && (!fits || next(x))
	for _, s := range filled {
		x.row[s] = binding{}
	}
	return goesOn
}

// keep copies the values of some slots.
func (x *executor) keep(slots []slot) []binding {
	x.spend(stepsPerKeptValue * (1 + len(slots)))
	values := make([]binding, len(slots))
	for i, s := range slots {
		values[i] = x.row[s]
	}
	return values
}

func keyOf(values []binding) string {
	key := make([]byte, 0, 4*len(values))
	for _, b := range values {
		key = binary.LittleEndian.AppendUint32(key, uint32(b.term))
	}
	return string(key)
}

// value is what an expression gives. Its zero value is an error, or unbound.
type value struct {
	rdf.Value
	// term is set if the value came from the row. A blank node of the default graph has nothing else.
	term rdf.Term
}

func (x *executor) valueOf(t rdf.Term) value {
	switch {
	case t == rdf.None:
		return value{}
	case t >= firstComputed:
		return value{x.computed[t-firstComputed], t}
	case x.data.Kind(t) == rdf.Blank:
		return value{rdf.Value{Kind: rdf.Blank}, t}
	}
	return value{x.data.Value(t), t}
}

func (x *executor) termOf(v value) rdf.Term {
	if v.term != rdf.None || v.Kind == 0 {
		return v.term
	}
	if t := x.data.Lookup(v.Value); t != rdf.None {
		return t
	}
	if lower := strings.ToLower(v.Language); lower != v.Language {
		v.Language = lower
		return x.termOf(v)
	}
	t, isKnown := x.computedTerms[v.Value]
	if !isKnown {
		x.spend(4*stepsPerKeptValue + len(v.Text))
		t = firstComputed + rdf.Term(len(x.computed))
		x.computed = append(x.computed, v.Value)
		x.computedTerms[v.Value] = t
	}
	return t
}
