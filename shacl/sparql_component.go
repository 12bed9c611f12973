package shacl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// definedComponent is a constraint component that the shapes graph defines.
type definedComponent struct {
	node rdf.Term
	// key is its first parameter that is not optional. Each of its values on a shape is one constraint.
	key rdf.Term
}

func (c *compiler) readDefinedComponents() {
	g := c.graph
	seen := map[rdf.Term]bool{}
	for _, s := range g.Statements(g.Find(ns.SH + "parameter")) {
		t := g.Triples()[s]
		key := g.Object(t.Object, ns.SH+"path")
		isBuiltIn := c.components[key] != nil || strings.HasPrefix(g.Text(t.Subject), ns.SH)
		if !seen[t.Subject] && !c.has(t.Object, ns.SH+"optional", "true") && c.isComponent(t.Subject) {
			seen[t.Subject] = true
			if !isBuiltIn {
				c.defined = append(c.defined, &definedComponent{t.Subject, key})
			}
		}
	}
}

// isComponent also takes a node with a validator for one, so that a missing type cannot switch it off.
func (c *compiler) isComponent(node rdf.Term) bool {
	hasValidator := func(property string) bool { return len(c.values(node, ns.SH+property)) > 0 }
	return c.isInstance(node, ns.SH+"ConstraintComponent") || slices.ContainsFunc([]string{"validator", "nodeValidator", "propertyValidator"}, hasValidator)
}

// parametersOf returns the values that a node gives to the parameters of a component or a type of target.
// It reports false if one that is not optional is missing.
func (c *compiler) parametersOf(definition, node rdf.Term) (parameters []parameter, isComplete bool) {
	for _, e := range c.values(definition, ns.SH+"parameter") {
		property := c.graph.Text(c.graph.Object(e.Node, ns.SH+"path"))
		p := parameter{ns.Local(property), c.graph.Object(node, property)}
		if p.value == rdf.None && !c.has(e.Node, ns.SH+"optional", "true") {
			return nil, false
		}
		parameters = append(parameters, p)
	}
	return parameters, true
}

func (c *compiler) declareDefined(s *Shape) {
	for _, defined := range c.defined {
		for _, e := range c.graph.Out(s.Node, defined.key) {
			parameters, isComplete := c.parametersOf(defined.node, s.Node)
			if !isComplete {
				c.warn(e.Statement, Predicate, "this has no effect without the other parameters of %s", short(c.graph.Text(defined.node)))
				continue
			}
			key := c.graph.Text(defined.key)
			parameters[slices.IndexFunc(parameters, func(p parameter) bool { return p.name == ns.Local(key) })].value = e.Node
			component := &Component{IRI: c.graph.Text(defined.node), Parameter: key, Message: "{$value} does not meet " + ns.Local(key) + " {$" + ns.Local(key) + "}"}
			component.Compile = func(d Declaration) (Constraint, error) { return defined.compile(d, parameters) }
			c.addConstraint(Declaration{Graph: c.graph, Shape: s, Value: e.Node, statement: e.Statement, compiler: c}, component)
		}
	}
}

func (defined *definedComponent) compile(d Declaration, parameters []parameter) (Constraint, error) {
	c := d.compiler
	for _, e := range c.values(defined.node, ns.SH+"parameter") {
		if property := d.Graph.Object(e.Node, ns.SH+"path"); property != defined.key && len(d.Graph.Out(d.Shape.Node, property)) > 1 {
			return nil, fmt.Errorf("goes with one %s, but the shape has several", short(d.Graph.Text(property)))
		}
	}
	fitting := "propertyValidator"
	if d.Shape.Path == nil {
		fitting = "nodeValidator"
	}
	candidates := slices.Concat(c.values(defined.node, ns.SH+fitting), c.values(defined.node, ns.SH+"validator"))
	for _, candidate := range candidates {
		for _, form := range []ast.Form{ast.Select, ast.Ask} {
			if d.Graph.Object(candidate.Node, ns.SH+propertyFor(form)) == rdf.None {
				continue
			}
			v, err := c.validator(d.Shape, candidate.Node, form, parameters)
			if d.Graph.Object(candidate.Node, ns.SH+"message") == rdf.None {
				v.speaker = defined.node
			}
			return v.bind, err
		}
	}
	if len(candidates) > 0 {
		return nil, errors.New("has no validator in SPARQL, and biblint does not run JavaScript")
	}
	c.tolerate(d.statement, oneConstraint, "its component has no sh:validator and no sh:"+fitting)
	return nil, nil
}

// targetQuery is a SPARQL target.
type targetQuery struct {
	query      *sparql.Query
	shapes     *rdf.Graph
	parameters []parameter
}

func compileTarget(d Declaration) (*targetQuery, error) {
	c, t := d.compiler, &targetQuery{shapes: d.Graph}
	definition := d.Value
	for _, class := range c.values(d.Value, ns.Type) {
		if d.Graph.Object(class.Node, ns.SH+"select") != rdf.None && d.Graph.Object(d.Value, ns.SH+"select") == rdf.None {
			definition = class.Node
		}
	}
	if d.Graph.Object(definition, ns.SH+"select") == rdf.None {
		return nil, c.unknownTarget(d.Value)
	}
	var isComplete bool
	t.parameters, isComplete = c.parametersOf(definition, d.Value)
	if !isComplete {
		return nil, fmt.Errorf("lacks a parameter of %s", short(d.Graph.Text(definition)))
	}
	var options sparql.Options
	for _, p := range t.parameters {
		options.PreBound = append(options.PreBound, p.name)
	}
	var err error
	t.query, err = c.query(definition, ast.Select, options)
	if err == nil && !slices.Contains(t.query.Variables, "this") {
		err = errors.New("needs its query to return ?this")
	}
	return t, err
}

func (c *compiler) unknownTarget(target rdf.Term) error {
	class := c.graph.Object(target, ns.Type)
	switch name := c.graph.Text(cmp.Or(class, target)); {
	case c.isJavaScript(target) || c.isJavaScript(class):
		return errors.New("is " + inJavaScript)
	case strings.HasPrefix(name, dash):
		return fmt.Errorf("is %s, a target of DASH; add DASH's own definitions with --shapes", short(name))
	}
	return errors.New("needs one sh:select with the text of a query, or a type of target that has one")
}

// nodes interns the nodes that it computes, so nothing else may use the graph meanwhile.
func (t *targetQuery) nodes(data *Data) ([]rdf.Term, error) {
	var arguments []sparql.Argument
	for _, p := range t.parameters {
		arguments = append(arguments, sparql.Argument{NamedTerm: p.value})
	}
	var nodes []rdf.Term
	var computed []rdf.Value
	column := slices.Index(t.query.Variables, "this")
	bound := newDataset(data, t.shapes).Bind(t.query)
	isFound := newTermSet(data.Graph)
	err := bound.Run(arguments, func(s sparql.Solution) bool {
		switch cell := s.Cell(column); {
		case cell.Term != rdf.None && isFound.add(cell.Term):
			nodes = append(nodes, cell.Term)
		case cell.Term == rdf.None && cell.Value.Kind != 0:
			computed = append(computed, cell.Value)
		}
		return true
	})
	for _, v := range computed {
		nodes = append(nodes, data.Graph.Intern(v))
	}
	return nodes, err
}
