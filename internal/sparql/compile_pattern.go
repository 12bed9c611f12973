package sparql

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/sparql/ast"
)

func (c *compiler) group(tree ast.Group) *group {
	g := newGroup(c)
	for _, part := range tree {
		c.addPattern(g, part)
	}
	return g
}

func (c *compiler) addPattern(g *group, tree ast.Pattern) {
	switch part := tree.(type) {
	case ast.Triple:
		c.link(g, c.node(part.Subject), c.path(part.Verb), c.node(part.Object))
	case ast.Filter:
		g.addFilter(c.expression(part.Expression))
	case ast.Union:
		var branches []*group
		for _, branch := range part {
			branches = append(branches, c.group(branch))
		}
		g.add(union(branches))
	case ast.Optional:
		g.add(optional(c.group(ast.Group(part)), c.newRegister()))
	case ast.Minus:
		g.add(c.minus(part, g))
	case ast.Bind:
		g.add(c.assignment(ast.Column(part), g.possible).pattern())
	case ast.Values:
		g.add(c.values(part))
	case ast.Graph:
		if only := c.options.OnlyGraph; only != "" && part.Name.Variable != only {
			c.refuse(part.Name.At, "only $%s can follow GRAPH: the named graphs of the data are checked as their union", only)
		}
		g.add(inGraph(c.node(part.Name), c.group(part.Group), c.newRegister()))
	case ast.Service:
		c.refuse(part.At, "SERVICE cannot be used: a query never reaches the network")
		c.group(part.Group)
	case ast.Selection:
		g.add(c.subquery(part))
	}
}

// minus counts a pre-bound variable that both sides have as shared, as engines do that bind it first.
func (c *compiler) minus(tree ast.Minus, left *group) pattern {
	right := c.group(tree.Group)
	mayShare := slices.ContainsFunc(c.result.preBound, func(s slot) bool { return right.possible[s] })
	shares := slices.ContainsFunc(c.result.preBound, func(s slot) bool { return right.certain[s] && left.certain[s] })
	if c.options.MustProject != nil || mayShare && !shares {
		c.refuseWithPreBinding(tree.At, "MINUS", "write FILTER NOT EXISTS")
	}
	return minus(right, shares, c.newRegister())
}

func (c *compiler) subquery(tree ast.Selection) pattern {
	around := c.scope
	c.enterScope(tree.Variables)
	s := c.selection(tree)
	for _, name := range c.options.MustProject {
		_, isMentioned := c.scope.variables[name]
		if !slices.Contains(s.names, name) && (isMentioned || name == c.options.MustProject[0]) {
			c.refuseWithPreBinding(tree.At, "a subquery that does not return $"+name, "add it after SELECT")
		}
	}
	c.scope = around
	outer := make([]slot, len(s.names))
	for i, name := range s.names {
		outer[i] = c.variable(name)
	}
	return subquery(s.plan(c), s.columns, outer, c.newRegister())
}

func (c *compiler) values(tree ast.Values) pattern {
	var variables []slot
	for _, variable := range tree.Variables {
		variables = append(variables, c.node(variable))
	}
	if c.options.MustProject != nil || slices.ContainsFunc(variables, func(s slot) bool { return c.fixed[s] }) {
		c.refuseWithPreBinding(tree.At, "VALUES", "write FILTER with IN")
	}
	return table(variables, tree.Rows)
}

// link adds a path as triples where it can, so that they take part in the ordering of joins.
func (c *compiler) link(g *group, subject slot, verb *path, object slot) {
	switch verb.form {
	case ast.PredicatePath:
		g.add(triple(subject, verb.predicate, object))
	case ast.InversePath:
		c.link(g, object, verb.parts[0], subject)
	case ast.SequencePath:
		between := c.newSlot()
		c.link(g, subject, verb.parts[0], between)
		c.link(g, between, verb.parts[1], object)
	default:
		g.add(walk(subject, verb, object, c.fixed[subject] || c.fixed[object]))
	}
}

func (c *compiler) path(tree *ast.Path) *path {
	p := &path{form: tree.Form}
	for _, part := range tree.Parts {
		p.parts = append(p.parts, c.path(part))
	}
	if tree.Form != ast.PredicatePath {
		return p
	}
	predicate := tree.Predicate
	if predicate.Variable == "PATH" && len(c.preBound) > 0 {
		c.refuse(predicate.At, "$PATH stands for a shape's sh:path, and this shape has none")
	}
	if name := predicate.Value.Text; isMagic(name) && c.unsupported == nil {
		message := "<" + name + "> is a magic property, which another engine computes and biblint does not"
		if strings.HasSuffix(name, "/list#member") {
			message += "; write rdf:rest*/rdf:first"
		}
		c.unsupported = &Error{Span: predicate.At, Message: message, IsUnsupported: true, IsForeign: true}
	}
	p.predicate = c.node(predicate)
	return p
}

// magicNamespaces are those of the property functions of Jena and TopBraid. No data states them, so a pattern would match nothing.
var magicNamespaces = []string{"http://jena.apache.org/ARQ/", "http://jena.hpl.hp.com/ARQ/", "http://jena.apache.org/text#",
	"http://jena.apache.org/spatial#", "java:", "http://spinrdf.org/spif#", "http://topbraid.org/tops#"}

func isMagic(property string) bool {
	return slices.ContainsFunc(magicNamespaces, func(namespace string) bool { return strings.HasPrefix(property, namespace) })
}
