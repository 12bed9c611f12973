package shacl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/rdf"
)

// expression is a node expression of the Advanced Features, which is bound to a graph before it is evaluated.
type expression func(*rdf.Graph, *sparql.Dataset) evaluator

// evaluator returns distinct nodes, each with the statement that gave it.
type evaluator func(w *worker, focus rdf.Term) ([]sparql.Cell, error)

func cellOf(g *rdf.Graph, node rdf.Term, from rdf.Statement) sparql.Cell {
	return sparql.Cell{Value: g.Value(node), Term: node, Statement: from}
}

func distinctCells(cells []sparql.Cell) []sparql.Cell {
	if len(cells) < 2 {
		return cells
	}
	seen := make(map[rdf.Value]bool, len(cells))
	return slices.DeleteFunc(cells, func(cell sparql.Cell) bool {
		isRepeat := seen[cell.Value]
		seen[cell.Value] = true
		return isRepeat
	})
}

// expressionReader compiles the node expressions of one declaration.
type expressionReader struct {
	Declaration
	open map[rdf.Term]bool
	size int
	// invents is set if a function gives other values each time.
	invents bool
}

func newExpressionReader(d Declaration) *expressionReader {
	return &expressionReader{Declaration: d, open: map[rdf.Term]bool{}}
}

func (r *expressionReader) read(node rdf.Term) (expression, error) {
	r.size++
	if r.open[node] || r.size > maxShapeDepth {
		return nil, errors.New("has a node expression that contains itself, or is too large")
	}
	r.open[node] = true
	defer delete(r.open, node)
	g := r.Graph
	has := func(property string) bool { return g.Object(node, ns.SH+property) != rdf.None }
	edges := slices.DeleteFunc(slices.Clone(g.Edges(node)), r.describes)
	switch hasInput := has("nodes"); {
	case node == g.Find(ns.SH+"this"):
		return focusNode, nil
	case g.Kind(node) != rdf.Blank:
		r.compiler.constants = append(r.compiler.constants, g.Value(node))
		return constant(g.Value(node)), nil
	case has("path") && (len(edges) == 1 || len(edges) == 2 && hasInput):
		return r.path(node)
	case has("filterShape") && (len(edges) == 1 || len(edges) == 2 && hasInput):
		return r.filter(node)
	case len(edges) == 1 && has("union"):
		return r.combined(edges[0].Node, union)
	case len(edges) == 1 && has("intersection"):
		return r.combined(edges[0].Node, intersection)
	case len(edges) == 1 && !strings.HasPrefix(g.Text(edges[0].Predicate), ns.SH) && g.Text(edges[0].Predicate) != ns.First:
		return r.call(edges[0])
	}
	var names []string
	for _, e := range edges {
		names = append(names, short(g.Text(e.Predicate)))
	}
	return nil, fmt.Errorf("has a node expression [ %s ], which is none of sh:path, sh:filterShape, sh:union, sh:intersection or a function's call; "+
		"the further ones of SHACL 1.2 are not evaluated", strings.Join(names, " ; "))
}

// describes reports whether a statement about an expression has no bearing on its value.
func (r *expressionReader) describes(e rdf.Edge) bool {
	property := r.Graph.Text(e.Predicate)
	return property == ns.SH+"message" || property == ns.SH+"severity" || property == ns.Type || strings.HasPrefix(property, ns.RDFS)
}

func focusNode(g *rdf.Graph, _ *sparql.Dataset) evaluator {
	return func(_ *worker, focus rdf.Term) ([]sparql.Cell, error) {
		return []sparql.Cell{cellOf(g, focus, rdf.NoStatement)}, nil
	}
}

func constant(v rdf.Value) expression {
	return func(g *rdf.Graph, _ *sparql.Dataset) evaluator {
		cell := sparql.Cell{Value: v, Term: g.Lookup(v), Statement: rdf.NoStatement}
		return func(*worker, rdf.Term) ([]sparql.Cell, error) { return []sparql.Cell{cell}, nil }
	}
}

// input reads sh:nodes, which is the focus node if it is absent.
func (r *expressionReader) input(node rdf.Term) (expression, error) {
	if nodes := r.Graph.Object(node, ns.SH+"nodes"); nodes != rdf.None {
		return r.read(nodes)
	}
	return focusNode, nil
}

func (r *expressionReader) path(node rdf.Term) (expression, error) {
	path, err := parsePath(r.Graph, r.Graph.Object(node, ns.SH+"path"), map[rdf.Term]bool{}, new(int))
	if err != nil {
		return nil, fmt.Errorf("has a node expression in which %w", err)
	}
	input, err := r.input(node)
	return func(g *rdf.Graph, dataset *sparql.Dataset) evaluator {
		starts, follow := input(g, dataset), path.bind(g)
		return func(w *worker, focus rdf.Term) ([]sparql.Cell, error) {
			from, err := starts(w, focus)
			var ends []sparql.Cell
			var buffer []rdf.Edge
			for _, start := range from {
				for _, e := range follow(start.Term, &buffer) {
					end := start // after no step
					if e.Node != start.Term || e.Statement != rdf.NoStatement {
						end = cellOf(g, e.Node, e.Statement)
					}
					ends = append(ends, end)
				}
			}
			if len(from) > 1 {
				ends = distinctCells(ends)
			}
			return ends, err
		}
	}, err
}

func (r *expressionReader) filter(node rdf.Term) (expression, error) {
	shape, shapeErr := r.ShapeAt(r.Graph.Object(node, ns.SH+"filterShape"))
	input, err := r.input(node)
	return func(g *rdf.Graph, dataset *sparql.Dataset) evaluator {
		candidates := input(g, dataset)
		return func(w *worker, focus rdf.Term) ([]sparql.Cell, error) {
			cells, err := candidates(w, focus)
			return slices.DeleteFunc(cells, func(cell sparql.Cell) bool { return !w.cellConforms(shape, cell, focus) }), err
		}
	}, cmp.Or(shapeErr, err)
}

// cellConforms judges a value that the graph lacks in a graph of its own, as the shared one cannot take a term now.
func (w *worker) cellConforms(s *Shape, cell sparql.Cell, focus rdf.Term) bool {
	if cell.Term != rdf.None {
		return w.conforms(s, cell.Term)
	}
	g := rdf.NewGraph(0)
	node := g.Intern(cell.Value)
	alone := &worker{run: w.plan.newRun(w.Context, g, Options{Pass: w.Pass})}
	conforms := alone.conforms(s, node)
	for _, r := range alone.unevaluated {
		w.unevaluated = append(w.unevaluated, Result{Shape: r.Shape, Component: r.Component, Argument: r.Argument, Focus: focus, Unevaluated: true, Message: r.Message})
	}
	w.doubts += alone.doubts
	return conforms
}

// combination makes the nodes of an expression from those of its members.
type combination func(dataset *sparql.Dataset, members [][]sparql.Cell) ([]sparql.Cell, error)

func (r *expressionReader) combined(list rdf.Term, combine combination) (expression, error) {
	members, isList := r.Graph.List(list)
	if !isList {
		return nil, errors.New("has a node expression that needs a list in ( parentheses )")
	}
	parts := make([]expression, len(members))
	for i, member := range members {
		var err error
		if parts[i], err = r.read(member.Node); err != nil {
			return nil, err
		}
	}
	return func(g *rdf.Graph, dataset *sparql.Dataset) evaluator {
		all := bindAll(parts, g, dataset)
		return func(w *worker, focus rdf.Term) ([]sparql.Cell, error) {
			nodes, err := all(w, focus)
			if err != nil {
				return nil, err
			}
			return combine(dataset, nodes)
		}
	}, nil
}

// bindAll returns the function that gives the nodes of each expression.
func bindAll(parts []expression, g *rdf.Graph, dataset *sparql.Dataset) func(*worker, rdf.Term) ([][]sparql.Cell, error) {
	evaluators := make([]evaluator, len(parts))
	for i, part := range parts {
		evaluators[i] = part(g, dataset)
	}
	return func(w *worker, focus rdf.Term) (nodes [][]sparql.Cell, err error) {
		nodes = make([][]sparql.Cell, len(parts))
		for i := 0; i < len(parts) && err == nil; i++ {
			nodes[i], err = evaluators[i](w, focus)
		}
		return nodes, err
	}
}

func union(_ *sparql.Dataset, members [][]sparql.Cell) ([]sparql.Cell, error) {
	return distinctCells(slices.Concat(members...)), nil
}

func intersection(_ *sparql.Dataset, members [][]sparql.Cell) ([]sparql.Cell, error) {
	counts := map[rdf.Value]int{}
	all := slices.Concat(members...)
	for _, cell := range all {
		counts[cell.Value]++
	}
	return distinctCells(slices.DeleteFunc(all, func(cell sparql.Cell) bool { return counts[cell.Value] < len(members) })), nil
}

func (r *expressionReader) call(e rdf.Edge) (expression, error) {
	name := r.Graph.Text(e.Predicate)
	function, err := r.compiler.function(name)
	arguments, _ := r.Graph.List(e.Node)
	switch {
	case err != nil:
		return nil, err
	case function == nil:
		return nil, fmt.Errorf("calls the function <%s>, which the shapes do not define", name)
	case len(arguments) > len(function.IsOptional):
		return nil, fmt.Errorf("calls the function <%s>, which cannot take %d arguments", name, len(arguments))
	}
	r.invents = r.invents || function.Body.Invents()
	return r.combined(e.Node, func(dataset *sparql.Dataset, members [][]sparql.Cell) ([]sparql.Cell, error) {
		for i := range members {
			if len(members[i]) == 0 { // the function then sees the argument as unbound
				members[i] = []sparql.Cell{{Statement: rdf.NoStatement}}
			}
		}
		var results []sparql.Cell
		err := eachCombination(members, func(cells []sparql.Cell) error {
			arguments := make([]sparql.Argument, len(cells))
			for i, cell := range cells {
				arguments[i] = sparql.Argument{Term: cell.Term, Value: cell.Value}
			}
			result, err := dataset.Call(function, arguments)
			if result.Value.Kind != 0 {
				result.Statement = originOf(append([]sparql.Cell{result}, cells...)...)
				results = append(results, result)
			}
			return err
		})
		return distinctCells(results), err
	})
}

// originOf returns the first statement that some cells have.
func originOf(cells ...sparql.Cell) rdf.Statement {
	for _, cell := range cells {
		if cell.Statement != rdf.NoStatement {
			return cell.Statement
		}
	}
	return rdf.NoStatement
}

// eachCombination passes every way to take one node of each member, until use fails.
func eachCombination(members [][]sparql.Cell, use func([]sparql.Cell) error) error {
	const most = 1_000_000
	total := 1
	for _, member := range members {
		total = min(total*len(member), most+1)
	}
	if total > most {
		return fmt.Errorf("a node expression has more than the limit of %d combinations", most)
	}
	chosen := make([]sparql.Cell, len(members))
	for n := range total {
		for i, member := range slices.Backward(members) {
			chosen[i] = member[n%len(member)]
			n /= len(member)
		}
		if err := use(chosen); err != nil {
			return err
		}
	}
	return nil
}

func expressionConstraint(d Declaration) (Constraint, error) {
	e, err := newExpressionReader(d).read(d.Value)
	d.compiler.noteSeverity(d.Value)
	return func(data *Data) Check {
		evaluate := e(data.Graph, newDataset(data, d.Graph))
		return func(v *Visit) {
			for _, value := range v.Values {
				r := About(value)
				r.Query = d.Value
				switch cells, err := evaluate(v.worker, value.Node); {
				case err != nil:
					v.giveUp(r, "the expression for {$value} was given up: "+err.Error())
				case len(cells) != 1 || cells[0].Value != rdf.NewLiteral("true", ns.XSDBoolean):
					v.Fail(r)
				}
			}
		}
	}, err
}
