package shacl

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// function compiles the SHACL function of a name. It returns nil if the shapes define none.
func (c *compiler) function(name string) (*sparql.Function, error) {
	node := c.graph.Find(name)
	form := ast.Select
	switch {
	case c.functions[name] != nil:
		return c.functions[name], nil
	case c.graph.Object(node, ns.SH+"ask") != rdf.None:
		form = ast.Ask
	case c.graph.Object(node, ns.SH+"select") != rdf.None:
	case c.isJavaScript(node):
		return nil, fmt.Errorf("calls <%s>, a function %s", name, inJavaScript)
	default:
		return nil, nil
	}
	f := &sparql.Function{}
	var options sparql.Options
	for _, parameter := range c.orderedParameters(node) {
		options.PreBound = append(options.PreBound, c.parameterName(parameter))
		f.IsOptional = append(f.IsOptional, c.has(parameter, ns.SH+"optional", "true"))
	}
	first := len(c.functionNames)
	c.functionNames = append(c.functionNames, name)
	c.functions[name] = f
	var err error
	f.Body, err = c.query(node, form, options)
	if err == nil && form == ast.Select && len(f.Body.Variables) != 1 {
		err = fmt.Errorf("calls <%s>, whose query must return exactly one variable", name)
	}
	if err != nil { // those that were compiled meanwhile may call it
		for _, later := range c.functionNames[first:] {
			delete(c.functions, later)
		}
		return nil, err
	}
	return f, nil
}

func (c *compiler) parameterName(parameter rdf.Term) string {
	return ns.Local(c.graph.Text(c.graph.Object(parameter, ns.SH+"path")))
}

// orderedParameters sorts them by sh:order, and those of one order by their names.
func (c *compiler) orderedParameters(function rdf.Term) []rdf.Term {
	var parameters []rdf.Term
	for _, e := range c.values(function, ns.SH+"parameter") {
		parameters = append(parameters, e.Node)
	}
	slices.SortStableFunc(parameters, func(a, b rdf.Term) int {
		return cmp.Or(cmp.Compare(c.order(a), c.order(b)), strings.Compare(c.parameterName(a), c.parameterName(b)))
	})
	return parameters
}

// order returns the sh:order of a shape, a rule or a parameter.
func (c *compiler) order(node rdf.Term) float64 {
	orders := c.values(node, ns.SH+"order")
	if len(orders) == 0 {
		return 0
	}
	order, err := strconv.ParseFloat(c.graph.Text(orders[0].Node), 64)
	if err != nil || math.IsNaN(order) {
		c.warnOnce(orders[0].Statement, "sh:order takes a number, so this one counts as 0")
		return 0
	}
	return order
}

const inJavaScript = "in JavaScript, which biblint does not run"

func (c *compiler) isJavaScript(node rdf.Term) bool {
	isOfJavaScript := func(e rdf.Edge) bool { return strings.HasPrefix(c.graph.Text(e.Node), ns.SH+"JS") }
	return c.graph.Object(node, ns.SH+"jsFunctionName") != rdf.None || slices.ContainsFunc(c.values(node, ns.Type), isOfJavaScript)
}
