package sparql

import (
	"fmt"
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/rdf"
)

// compiler gives the variables and constants of a tree their slots, checks their scopes, and makes the parts that are then planned.
type compiler struct {
	options     Options
	result      *Query
	unsupported *Error

	constants map[rdf.Value]slot
	// fixed holds the slots that are filled before a run starts.
	fixed    slotSet
	preBound map[string]slot
	blanks   map[int]slot
	scope    *scope
	// at is the place that was last worked on.
	at ast.Span
}

// scope holds the variables of one SELECT.
type scope struct {
	variables  map[string]slot
	names      []string // in the order of their first use
	aggregates []*aggregate
}

func newCompiler(options Options) *compiler {
	c := &compiler{options: options, result: &Query{constants: map[slot]rdf.Value{}},
		constants: map[rdf.Value]slot{}, fixed: slotSet{}, preBound: map[string]slot{}, blanks: map[int]slot{}}
	for _, name := range options.PreBound {
		s := c.newSlot()
		c.preBound[name] = s
		c.fixed[s] = true
		c.result.preBound = append(c.result.preBound, s)
	}
	return c
}

func (c *compiler) query(tree *ast.Query) {
	if tree.Form == ast.Describe {
		c.refuse(tree.At, "DESCRIBE cannot be used: SPARQL does not say what it returns")
	}
	for _, at := range tree.From {
		c.refuse(at, "FROM cannot be used: a query sees only the data that is being checked")
	}
	q := c.result
	q.Form = tree.Form
	q.base = tree.Base
	c.enterScope(tree.Variables)
	s := c.selection(tree.Selection)
	if tree.Form == ast.Construct {
		c.template(tree.Template, s)
	}
	q.Variables = s.names
	q.columns = s.columns
	q.run = s.plan(c)(func(x *executor) bool { return x.visit(Solution{x}) && q.Form != ast.Ask })
}

// refuse notes valid SPARQL that cannot be run. Compiling goes on, as a fault in the query matters more.
func (c *compiler) refuse(at ast.Span, format string, args ...any) {
	if c.unsupported == nil || c.unsupported.IsForeign {
		c.unsupported = &Error{Span: at, Message: fmt.Sprintf(format, args...), IsUnsupported: true}
	}
}

// refuseWithPreBinding is refuse for what SHACL does not allow in a constraint.
func (c *compiler) refuseWithPreBinding(at ast.Span, what, instead string) {
	if len(c.preBound) > 0 {
		c.refuse(at, "SHACL does not allow %s in a constraint; %s", what, instead)
	}
}

func (c *compiler) newSlot() slot {
	const maxSlots = 20_000
	if c.result.slots == maxSlots {
		ast.Fail(c.at, "the query has more than the limit of %d terms", maxSlots)
	}
	c.result.slots++
	return slot(c.result.slots - 1)
}

func (c *compiler) newRegister() int {
	c.result.registers++
	return c.result.registers - 1
}

// enterScope gives out slots in the order of the text, on which the origin of a computed value depends.
func (c *compiler) enterScope(names []string) {
	c.scope = &scope{variables: map[string]slot{}}
	for _, name := range names {
		c.variable(name)
	}
}

func (c *compiler) node(n ast.Node) slot {
	c.at = n.At
	switch {
	case n.Variable != "":
		return c.variable(n.Variable)
	case n.Blank == 0:
		return c.constant(n.Value)
	}
	if _, isKnown := c.blanks[n.Blank]; !isKnown {
		c.blanks[n.Blank] = c.newSlot()
	}
	return c.blanks[n.Blank]
}

func (c *compiler) constant(v rdf.Value) slot {
	s, isKnown := c.constants[v]
	if !isKnown {
		s = c.newSlot()
		c.constants[v] = s
		c.result.constants[s] = v
		c.fixed[s] = true
	}
	return s
}

func (c *compiler) variable(name string) slot {
	s, isKnown := c.scope.variables[name]
	if isKnown {
		return s
	}
	s, isKnown = c.preBound[name]
	if !isKnown {
		s = c.newSlot()
	}
	c.scope.variables[name] = s
	c.scope.names = append(c.scope.names, name)
	return s
}

const hasValueAlready = "?%s has a value already, and cannot be given another"

// assignment compiles an expression AS a variable, which must not be in use.
func (c *compiler) assignment(column ast.Column, inUse slotSet) assignment {
	e := c.expression(*column.Expression)
	target := column.Variable
	s := c.node(target)
	if _, isPreBound := c.preBound[target.Variable]; isPreBound {
		c.refuseWithPreBinding(target.At, "AS ?"+target.Variable, "that variable has its value already")
	} else if inUse[s] {
		ast.Fail(target.At, hasValueAlready, target.Variable)
	}
	return assignment{s, e}
}

// selection compiles a query or a subquery, whose scope has been entered.
func (c *compiler) selection(tree ast.Selection) *selection {
	s := &selection{isDistinct: tree.IsDistinct, offset: tree.Offset, limit: tree.Limit}
	for _, column := range tree.Columns {
		if column.Expression != nil {
			s.computed = append(s.computed, c.assignment(column, setOf(s.columns...)))
		}
		s.project(column.Variable.Variable, c.node(column.Variable))
	}
	s.where = c.group(tree.Where)
	for _, key := range tree.Keys {
		s.keys = append(s.keys, c.groupKey(key))
	}
	for _, condition := range tree.Having {
		s.having = append(s.having, c.expression(condition))
	}
	for _, key := range tree.Order {
		s.order = append(s.order, orderKey{c.expression(key.Expression), key.IsDescending})
	}
	if tree.Values != nil {
		values := c.values(*tree.Values)
		s.values = &values
	}
	s.aggregates = c.scope.aggregates
	if tree.TakesAll {
		c.projectAll(s, tree.At)
	}
	c.checkProjection(s, tree.Columns)
	for _, name := range c.scope.names {
		s.variables = append(s.variables, c.scope.variables[name])
	}
	return s
}

func (s *selection) project(name string, column slot) {
	s.names = append(s.names, name)
	s.columns = append(s.columns, column)
}

func (c *compiler) groupKey(key ast.Column) assignment {
	if key.Variable.Variable != "" {
		return c.assignment(key, nil)
	}
	e := c.expression(*key.Expression)
	if key.Expression.Form == ast.Term && key.Expression.Node.Variable != "" {
		return assignment{c.node(key.Expression.Node), e}
	}
	return assignment{c.newSlot(), e}
}

func (c *compiler) projectAll(s *selection, at ast.Span) {
	if s.keys != nil {
		ast.Fail(at, "SELECT * cannot go with GROUP BY")
	}
	for _, name := range c.scope.names {
		if column := c.scope.variables[name]; s.where.possible[column] || s.values != nil && s.values.possible[column] {
			s.project(name, column)
		}
	}
}

func (c *compiler) checkProjection(s *selection, columns []ast.Column) {
	known := maps.Clone(c.fixed)
	for _, key := range s.keys {
		known[key.target] = true
	}
	for i := range columns {
		target, column := columns[i].Variable, s.columns[i]
		needs := setOf(column)
		if at := slices.IndexFunc(s.computed, func(a assignment) bool { return a.target == column }); at >= 0 {
			needs = s.computed[at].outsideAggregates
			if s.where.possible[column] && !c.fixed[column] {
				ast.Fail(target.At, hasValueAlready, target.Variable)
			}
		}
		if s.isGrouped() && !known.holdsAll(needs) {
			ast.Fail(target.At, "?%s rests on a variable that is neither in GROUP BY nor inside an aggregate", target.Variable)
		}
		known[column] = true
	}
}
