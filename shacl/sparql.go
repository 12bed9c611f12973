package shacl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// shapesGraph is the value of $shapesGraph.
const shapesGraph = ns.Lint + "ShapesGraph"

// The pre-bound variables that every constraint has, in the order of their arguments.
const (
	thisArgument = iota
	shapesGraphArgument
	currentShapeArgument
)

func sparqlComponents() []Component {
	return []Component{
		{IRI: ns.SH + "SPARQLConstraintComponent", Parameter: ns.SH + "sparql", Message: queryMessage, Compile: sparqlConstraint},
		{IRI: ns.SH + "ExpressionConstraintComponent", Parameter: ns.SH + "expression", Message: "the expression of {$currentShape} is not true for {$value}", Compile: expressionConstraint},
	}
}

// newDataset has steps of its own, so that one costly constraint cannot stop another.
func newDataset(data *Data, shapes *rdf.Graph) *sparql.Dataset {
	return sparql.NewDataset(data.Context, data.Graph, sparql.NamedGraph{Name: shapesGraph, Graph: shapes})
}

const queryMessage = "{$value} is reported by a query of {$currentShape}"

// queryError is a fault inside the text of a query.
type queryError struct {
	statement rdf.Statement
	cause     *sparql.Error
}

func (e *queryError) Error() string { return e.cause.Message }

// parameter is a pre-bound variable with its value in the shapes graph, which is None if it is optional and absent.
type parameter struct {
	name  string
	value rdf.Term
}

// propertyFor returns the local name of the property that holds a query of one form.
func propertyFor(form ast.Form) string { return strings.ToLower(string(form)) }

// query compiles the sh:select, sh:ask or sh:construct of a node.
func (c *compiler) query(node rdf.Term, form ast.Form, options sparql.Options) (*sparql.Query, error) {
	texts := c.values(node, ns.SH+propertyFor(form))
	if len(texts) != 1 || c.graph.Kind(texts[0].Node) != rdf.Literal {
		return nil, fmt.Errorf("needs one sh:%s with the text of a query", propertyFor(form))
	}
	at := texts[0].Statement
	declared, err := c.declaredPrefixes(node)
	if err != nil {
		return nil, err
	}
	var borrowed []string
	options.OnlyGraph = "shapesGraph"
	options.Namespace = func(prefix string) (string, bool) {
		namespace, found := declared[prefix]
		if !found && c.settings.Namespace != nil {
			namespace, found = c.settings.Namespace(at, prefix)
			declared[prefix] = namespace
			borrowed = append(borrowed, prefix+":")
		}
		return namespace, found
	}
	var calleeErr error
	options.Function = func(name string) (f *sparql.Function) {
		if calleeErr == nil {
			f, calleeErr = c.function(name)
		}
		return f
	}
	compiled, err := sparql.Parse(c.graph.Text(texts[0].Node), options)
	if calleeErr != nil {
		return nil, calleeErr
	}
	if cause, isFaulty := errors.AsType[*sparql.Error](err); isFaulty {
		return nil, &queryError{at, cause}
	}
	if compiled.Form != form {
		return nil, &queryError{at, &sparql.Error{Message: "sh:" + propertyFor(form) + " takes a query that starts with " + string(form)}}
	}
	if borrowed != nil {
		c.warnOnce(at, "this query does not declare "+strings.Join(borrowed, ", ")+" so the file's own prefixes are used; other validators need sh:prefixes or PREFIX")
	}
	c.hasQueries = true
	return compiled, nil
}

func (c *compiler) warnOnce(at rdf.Statement, message string) {
	if problem := (Problem{Statement: at, Part: Predicate, Message: message}); !slices.Contains(c.problems, problem) {
		c.problems = append(c.problems, problem)
	}
}

// declaredPrefixes follows sh:prefixes/owl:imports*/sh:declare.
func (c *compiler) declaredPrefixes(node rdf.Term) (map[string]string, error) {
	g := c.graph
	prefixes := map[string]string{}
	holders := slices.Clone(c.values(node, ns.SH+"prefixes"))
	for i := 0; i < len(holders); i++ {
		for _, imported := range c.values(holders[i].Node, ns.OWL+"imports") {
			if !leadsTo(holders, imported.Node) {
				holders = append(holders, imported)
			}
		}
		for _, e := range c.values(holders[i].Node, ns.SH+"declare") {
			prefix, namespace := g.Text(g.Object(e.Node, ns.SH+"prefix")), g.Text(g.Object(e.Node, ns.SH+"namespace"))
			if earlier, isRepeated := prefixes[prefix]; isRepeated && earlier != namespace {
				return nil, fmt.Errorf("has two namespaces declared for the prefix %s: <%s> and <%s>", prefix, earlier, namespace)
			}
			if namespace != "" {
				prefixes[prefix] = namespace
			}
		}
	}
	return prefixes, nil
}

// validator is a query as one shape uses it.
type validator struct {
	query      *sparql.Query
	shape      *Shape
	shapes     *rdf.Graph
	parameters []parameter
	// speaker is the node whose sh:message applies.
	speaker rdf.Term
}

func (c *compiler) validator(s *Shape, node rdf.Term, form ast.Form, parameters []parameter) (*validator, error) {
	options := sparql.Options{PreBound: []string{"this", "shapesGraph", "currentShape"}, MustProject: []string{"this"}}
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.name
	}
	if form == ast.Ask {
		names = append(names, "value")
	}
	options.PreBound = append(options.PreBound, names...)
	options.MustProject = append(options.MustProject, names...)
	if s.Path != nil {
		options.Path = s.Path.sparql()
	}
	query, err := c.query(node, form, options)
	return &validator{query, s, c.graph, parameters, node}, err
}

func sparqlConstraint(d Declaration) (Constraint, error) {
	if d.compiler.isDeactivated(d.Value) {
		return nil, nil
	}
	d.compiler.noteSeverity(d.Value)
	v, err := d.compiler.validator(d.Shape, d.Value, ast.Select, nil)
	return v.bind, err
}

func (q *validator) bind(data *Data) Check {
	bound := newDataset(data, q.shapes).Bind(q.query)
	arguments := []sparql.Argument{shapesGraphArgument: {Value: rdf.NewIRI(shapesGraph)}, currentShapeArgument: {NamedTerm: q.shape.Node}}
	for _, p := range q.parameters {
		arguments = append(arguments, sparql.Argument{NamedTerm: p.value})
	}
	return func(v *Visit) {
		v.worker.steps += worthRemembering
		v.arguments = append(v.arguments[:0], arguments...)
		v.arguments[thisArgument].Term = v.Focus
		if q.query.Form == ast.Ask {
			q.ask(v, bound)
		} else {
			q.report(v, bound)
		}
	}
}

func queryGivenUp(err error) string {
	if errors.Is(err, sparql.ErrTooDeep) {
		return "the query for {$this} was given up: " + err.Error()
	}
	return "the query for {$this} reached the limit on its work, and was given up"
}

func (q *validator) ask(v *Visit, bound *sparql.Bound) {
	for _, value := range v.Values {
		holds := false
		err := bound.Run(append(v.arguments, sparql.Argument{Term: value.Node}), func(sparql.Solution) bool {
			holds = true
			return false
		})
		r := About(value)
		r.Query = q.speaker
		if err != nil {
			v.giveUp(r, queryGivenUp(err))
		} else if !holds {
			r.Args = q.parameterArgs()
			v.Fail(r)
		}
	}
}

func (q *validator) report(v *Visit, bound *sparql.Bound) {
	var results []Result
	hasFailure := false
	err := bound.Run(v.arguments, func(s sparql.Solution) bool {
		hasFailure = q.cell(s, "failure").Value.Text == "true"
		results = append(results, q.result(v, s))
		return !hasFailure && v.results != nil
	})
	switch {
	case err != nil:
		v.giveUp(Result{}, queryGivenUp(err))
	case hasFailure:
		v.giveUp(Result{}, "the query says with ?failure that it cannot judge {$this}")
	default:
		for _, r := range results {
			v.Fail(r)
		}
	}
}

func (q *validator) cell(s sparql.Solution, name string) sparql.Cell {
	return s.Cell(slices.Index(q.query.Variables, name))
}

func (q *validator) result(v *Visit, s sparql.Solution) Result {
	g := v.worker.Graph
	value, path := q.cell(s, "value"), q.cell(s, "path")
	r := Result{Value: value.Term, Query: q.speaker, Message: q.cell(s, "message").Value.Text, Args: q.parameterArgs()}
	if value.Value.Kind == 0 && q.shape.Path == nil {
		r.Value = v.Focus
	} else if value.Value.Kind != 0 && value.Term == rdf.None {
		r.computed = &value.Value
	}
	if path.Value.Kind == rdf.IRI {
		r.Path = &Path{iri: path.Value.Text}
	}
	switch links := g.Out(v.Focus, path.Term); {
	case value.Statement != rdf.NoStatement:
		r.Marks = []rdf.Statement{value.Statement}
	case path.Statement != rdf.NoStatement:
		r.Marks = []rdf.Statement{path.Statement}
		r.Part = Predicate
	case len(links) > 0:
		r.Marks = []rdf.Statement{links[0].Statement}
		r.Part = Predicate
	}
	for i, name := range q.query.Variables {
		if cell := s.Cell(i); cell.Term != rdf.None && name != "path" {
			r.Args = append(r.Args, Arg{Name: name, Nodes: []rdf.Term{cell.Term}})
		} else if cell.Value.Kind != 0 {
			r.Args = append(r.Args, argOf(name, cell.Value))
		}
	}
	return r
}

func argOf(name string, v rdf.Value) Arg {
	if v.Kind == rdf.IRI {
		return Arg{Name: name, IRI: v.Text}
	}
	return Arg{Name: name, Text: v.Text}
}

func (q *validator) parameterArgs() []Arg {
	var args []Arg
	for _, p := range q.parameters {
		args = append(args, argOf(p.name, q.shapes.Value(p.value)))
	}
	return args
}

// internComputed makes terms of the values that queries have computed. Nothing else may use the graph meanwhile.
func internComputed(g *rdf.Graph, results []Result, isDone map[*Result]bool) {
	if len(results) == 0 || isDone[&results[0]] {
		return
	}
	isDone[&results[0]] = true
	for i := range results {
		if r := &results[i]; r.computed != nil {
			r.Value = g.Intern(*r.computed)
		}
		for _, causes := range results[i].Causes {
			internComputed(g, causes, isDone)
		}
	}
}
