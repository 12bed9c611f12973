package sparql

import (
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// Function is one that a query defines: an ASK, or a SELECT of one variable.
type Function struct {
	// IsOptional has a member for each parameter.
	IsOptional []bool
	// Body has the parameters as its pre-bound variables. It may be set after its callers are compiled, as it may be one of them.
	Body *Query
}

// The limits on calls, which docs/input.md states.
const (
	deepestCall  = 200
	stepsPerCall = 64
)

// ErrTooDeep is the error of a function that calls itself without end.
var ErrTooDeep = fmt.Errorf("functions call each other deeper than the limit of %d levels", deepestCall)

// Call returns the value of a function, which is zero if it has none. Arguments that are left out are unbound.
func (d *Dataset) Call(f *Function, arguments []Argument) (Cell, error) {
	result, _, err := d.call(f, arguments, 1)
	return result, err
}

func (d *Dataset) call(f *Function, given []Argument, depth int) (result Cell, steps int, err error) {
	result.Statement = rdf.NoStatement
	arguments := make([]Argument, len(f.IsOptional))
	copy(arguments, given)
	for i, isOptional := range f.IsOptional {
		if !isOptional && arguments[i] == (Argument{}) {
			return result, 0, nil
		}
	}
	if depth > deepestCall {
		return result, 0, ErrTooDeep
	}
	isAsk := f.Body.Form == ast.Ask
	holds := false
	steps, err = d.bodyOf(f).run(arguments, depth, func(s Solution) bool {
		holds = true
		if !isAsk {
			result = s.Cell(0)
		}
		return false
	})
	if isAsk {
		result.Value = boolean(holds).Value
		result.Term = d.graphs[0].graph.Lookup(result.Value)
	}
	return result, steps, err
}

func (d *Dataset) bodyOf(f *Function) *Bound {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.bodies[f] == nil {
		d.bodies[f] = d.Bind(f.Body)
	}
	return d.bodies[f]
}

func (f *Function) call(arguments []expression) expression {
	return combine(func(x *executor) value {
		values := make([]Argument, len(arguments))
		for i := range arguments {
			v := arguments[i].evaluate(x)
			values[i].Value = v.Value
			if v.term < firstComputed {
				values[i].Term = v.term
			}
		}
		if x.failure != nil {
			return value{}
		}
		result, steps, err := x.call(f, values, x.depth+1)
		x.failure = err
		x.spend(stepsPerCall + steps)
		if result.Term != rdf.None {
			return x.valueOf(result.Term)
		}
		return value{Value: result.Value}
	}, arguments...)
}

// Invents reports whether two runs on the same data may differ, as the query or one that it calls makes blank nodes, reads the clock or draws lots.
func (q *Query) Invents() bool {
	queries := []*Query{q}
	for i := 0; i < len(queries); i++ {
		for _, f := range queries[i].calls {
			if f.Body != nil && !slices.Contains(queries, f.Body) {
				queries = append(queries, f.Body)
			}
		}
	}
	return slices.ContainsFunc(queries, func(q *Query) bool { return q.invents })
}
