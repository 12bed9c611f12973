// Package sparql runs SPARQL 1.1 SELECT, ASK and CONSTRUCT queries on the terms and indexes of an rdf.Graph.
// It never uses the network.
//
// The package ast reads a query into a tree, which compiles once into a chain of steps. Each step extends the one current row, calls the
// next step for each way to do so, and then undoes its change. Variables and constants are slots of that row.
package sparql

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// Options say how to read a query.
type Options struct {
	Base string
	// Namespace, if set, is asked for each prefix that the query does not declare.
	Namespace func(prefix string) (string, bool)
	// PreBound names the variables that get their values from outside, as SHACL defines it. Its
	// restrictions then apply. Subqueries must project those in MustProject; without any, VALUES and MINUS are allowed where they have one reading.
	PreBound, MustProject []string
	// Path, if set, is a property path with full IRIs that stands for $PATH.
	Path string
	// OnlyGraph, if set, is the one variable that may follow GRAPH.
	OnlyGraph string
	// Function, if set, is asked for each function that is called by its IRI. It returns nil for one that it does not know.
	Function func(iri string) *Function
}

// Error is a fault at a place in a query's text.
type Error struct {
	ast.Span
	Message string
	// IsUnsupported is set if the query is valid SPARQL, but cannot be run here.
	IsUnsupported bool
	// IsForeign is set too if it could be run, but would mean less than it does to the engine that it was written for.
	IsForeign bool
}

func (e *Error) Error() string { return e.Message }

// Query is a compiled query. It is safe for concurrent use.
type Query struct {
	Form ast.Form
	// Variables names the columns of a solution.
	Variables []string

	base      string
	slots     int
	registers int
	constants map[slot]rdf.Value
	preBound  []slot
	columns   []slot
	run       step
	template  [][3]templateNode
	calls     []*Function
	invents   bool
}

var builtinNames = sync.OnceValue(func() []string { return slices.Sorted(maps.Keys(builtins)) })

// Parse compiles a query. Its error is an *Error.
func Parse(text string, options Options) (*Query, error) {
	tree, fault := ast.Parse(text, ast.Options{Base: options.Base, Namespace: options.Namespace, Path: options.Path, Functions: builtinNames()})
	c := newCompiler(options)
	if fault == nil {
		fault = ast.Catch(func() { c.query(tree) })
	}
	if fault != nil {
		return nil, &Error{Span: fault.Span, Message: fault.Message}
	}
	if c.unsupported != nil {
		return nil, c.unsupported
	}
	return c.result, nil
}

// NamedGraph is a graph that GRAPH can reach.
type NamedGraph struct {
	Name  string
	Graph *rdf.Graph
}

// The limit on a query's work in one graph, in steps. docs/input.md states it.
const (
	freeStepsPerRun = 10_000
	sharedSteps     = 500_000_000
	stepsPerTriple  = 100
	// stepsPerKeptValue makes the limit one of memory too.
	stepsPerKeptValue = 32
)

// ErrLimit is the error of a query that has used up its steps, or whose pattern took too long.
var ErrLimit = errors.New("the query has reached its limit")

// Dataset is the graphs that queries run on, with the steps that those share. It is safe for concurrent use.
type Dataset struct {
	context   context.Context
	graphs    []*source // the default graph first
	now       rdf.Value
	stepsLeft atomic.Int64
	labels    atomic.Int64

	mutex  sync.Mutex
	bodies map[*Function]*Bound
}

// NewDataset takes graphs that must not change while a run is under way.
func NewDataset(ctx context.Context, g *rdf.Graph, named ...NamedGraph) *Dataset {
	d := &Dataset{context: ctx, graphs: []*source{newSource(g, "", 0)}, bodies: map[*Function]*Bound{}}
	for i, n := range named {
		d.graphs = append(d.graphs, newSource(n.Graph, n.Name, i+1))
	}
	d.now = rdf.NewLiteral(time.Now().UTC().Format(time.RFC3339), xsdDateTime)
	d.stepsLeft.Store(sharedSteps + stepsPerTriple*int64(len(g.Triples())))
	return d
}

// newLabel returns one for a blank node that differs from all others.
func (d *Dataset) newLabel() string { return "made" + strconv.FormatInt(d.labels.Add(1), 10) }

// Bound is a query with its data. It is safe for concurrent use.
type Bound struct {
	*Dataset
	query     *Query
	executors sync.Pool
}

// Bind prepares a query for the dataset.
func (d *Dataset) Bind(q *Query) *Bound {
	b := &Bound{Dataset: d, query: q}
	b.executors.New = func() any { return newExecutor(b) }
	return b
}

// Argument is the value of a pre-bound variable: a term of the default graph, else a term of the
// first named graph, else a value. The zero Argument leaves the variable unbound.
type Argument struct {
	Term, NamedTerm rdf.Term
	Value           rdf.Value
}

// Solution is one row of the result. It is valid during the call that it is passed to.
type Solution struct{ x *executor }

// Cell is the value of one variable. It is zero if that is unbound.
type Cell struct {
	Value rdf.Value
	// Term is the value in the default graph, or None if it does not occur there.
	Term rdf.Term
	// Statement is the one of the default graph that gave the value, or NoStatement.
	Statement rdf.Statement
}

// Cell returns the value in a column. For a negative column it is unbound.
func (s Solution) Cell(column int) Cell {
	if column < 0 {
		return Cell{Statement: rdf.NoStatement}
	}
	return s.x.cellOf(s.x.row[s.x.query.columns[column]])
}

func (x *executor) cellOf(b binding) Cell {
	cell := Cell{Value: x.valueOf(b.term).Value, Statement: b.statement()}
	if b.term < firstComputed {
		cell.Term = b.term
	}
	if cell.Value.Kind == rdf.Blank && cell.Term != rdf.None {
		cell.Value = x.data.Value(b.term)
	}
	return cell
}

// Run passes each solution to visit, until that returns false. An ASK query that holds has a solution
// with no columns. The arguments are in the order of Options.PreBound.
func (b *Bound) Run(arguments []Argument, visit func(Solution) bool) error {
	_, err := b.run(arguments, 0, visit)
	return err
}

// run also returns the steps that it has not yet taken from the shared ones.
func (b *Bound) run(arguments []Argument, depth int, visit func(Solution) bool) (steps int, err error) {
	x, _ := b.executors.Get().(*executor)
	defer b.executors.Put(x)
	x.start(arguments, visit)
	x.depth = depth
	b.query.run(x)
	return x.steps, x.failure
}
