package sparql

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/rdf"
)

// expression is a compiled expression with what planning needs to know of it.
type expression struct {
	evaluate func(x *executor) value
	// mentioned holds all its variables, and outsideAggregates those that grouping must keep.
	mentioned, outsideAggregates slotSet
	// tests are its EXISTS patterns, which are planned once it is known what is bound around them.
	tests []*existence
	// constant is set if the expression is just that.
	constant rdf.Value
}

func combine(evaluate func(x *executor) value, parts ...expression) expression {
	e := expression{evaluate: evaluate, mentioned: slotSet{}, outsideAggregates: slotSet{}}
	for _, part := range parts {
		maps.Copy(e.mentioned, part.mentioned)
		maps.Copy(e.outsideAggregates, part.outsideAggregates)
		e.tests = append(e.tests, part.tests...)
	}
	return e
}

func applied(operator func(a, b value) value, left, right expression) expression {
	a, b := left.evaluate, right.evaluate
	return combine(func(x *executor) value { return operator(a(x), b(x)) }, left, right)
}

func (c *compiler) expression(tree ast.Expression) expression {
	c.at = tree.At
	switch tree.Form {
	case ast.Term:
		return c.term(tree.Node)
	case ast.Operation:
		return c.operation(tree)
	case ast.Call:
		return c.call(tree)
	case ast.CallByIRI:
		return c.callByIRI(tree)
	case ast.Aggregate:
		return c.aggregate(tree)
	default:
		return exists(c.group(tree.Group), tree.Form == ast.Exists)
	}
}

func (c *compiler) expressions(trees []ast.Expression) []expression {
	all := make([]expression, len(trees))
	for i, tree := range trees {
		all[i] = c.expression(tree)
	}
	return all
}

func (c *compiler) term(n ast.Node) expression {
	if n.Variable == "" {
		constant := n.Value
		return expression{evaluate: func(*executor) value { return value{Value: constant} }, constant: constant}
	}
	s := c.node(n)
	return expression{evaluate: func(x *executor) value { return x.valueOf(x.row[s].term) }, mentioned: setOf(s), outsideAggregates: setOf(s)}
}

func (c *compiler) operation(tree ast.Expression) expression {
	mark := tree.Name
	if strings.ContainsAny(mark, "+-*/") {
		c.newSlot() // a series nests, so its length counts toward the query's size
	}
	operands := c.expressions(tree.Arguments)
	switch {
	case mark == "||" || mark == "&&":
		return junction(operands, mark == "||")
	case mark == "IN" || mark == "NOT IN":
		return membership(operands, mark == "NOT IN")
	case comparisons[mark] != nil:
		return applied(comparisons[mark], operands[0], operands[1])
	case len(operands) == 2:
		return applied(func(a, b value) value { return calculate(mark[0], a, b) }, operands[0], operands[1])
	}
	operator := not
	if mark != "!" {
		sign := literal(mark+"1", ns.XSDInteger)
		operator = func(v value) value { return arithmetic('*', sign, v) }
	}
	return combine(func(x *executor) value { return operator(operands[0].evaluate(x)) }, operands...)
}

// junction is || or &&. An operand that has the deciding value outweighs an error.
func junction(operands []expression, deciding bool) expression {
	return combine(func(x *executor) value {
		result := boolean(!deciding)
		for i := range operands {
			truth, isKnown := operands[i].evaluate(x).truth()
			if isKnown && truth == deciding {
				return boolean(deciding)
			}
			if !isKnown {
				result = value{}
			}
		}
		return result
	}, operands...)
}

// membership looks for the first operand among the others.
func membership(operands []expression, isNegated bool) expression {
	members := operands[1:]
	return combine(func(x *executor) value {
		wanted, result := operands[0].evaluate(x), boolean(isNegated)
		for i := range members {
			isEqual, isKnown := equal(wanted, members[i].evaluate(x)).truth()
			if isEqual {
				return boolean(!isNegated)
			}
			if !isKnown {
				result = value{}
			}
		}
		return result
	}, operands...)
}

func (c *compiler) callByIRI(tree ast.Expression) expression {
	arguments, name := c.expressions(tree.Arguments), tree.Name
	var function *Function
	if c.options.Function != nil {
		function = c.options.Function(name)
	}
	switch {
	case function != nil && len(arguments) > len(function.IsOptional):
		ast.Fail(tree.At, "the function <%s> cannot take %d arguments", name, len(arguments))
	case function != nil:
		c.result.calls = append(c.result.calls, function)
		return function.call(arguments)
	case !isCast(name) || len(arguments) != 1:
		c.refuse(tree.At, "the function <%s> is not one of SPARQL's own, and the shapes do not define it", name)
	}
	return combine(func(x *executor) value { return cast(arguments[0].evaluate(x), name) }, arguments...)
}

func (c *compiler) call(tree ast.Expression) expression {
	name := tree.Name
	if name == "BOUND" {
		s := c.node(tree.Node)
		return expression{evaluate: func(x *executor) value { return boolean(x.row[s].term != rdf.None) }, mentioned: setOf(s), outsideAggregates: setOf(s)}
	}
	arguments := c.expressions(tree.Arguments)
	function := builtins[name]
	switch {
	case name == "COALESCE":
		return coalesce(arguments)
	case name == "IF" && len(arguments) == 3:
		return conditional(arguments[0], arguments[1], arguments[2])
	case function.apply == nil || len(arguments) < function.least || len(arguments) > function.most:
		ast.Fail(tree.At, "%s cannot take %d arguments", name, len(arguments))
	case name == "REGEX":
		c.checkPattern(tree.At, arguments[1], arguments[2:])
	case name == "REPLACE":
		c.checkPattern(tree.At, arguments[1], arguments[3:])
	case slices.Contains([]string{"BNODE", "UUID", "STRUUID", "RAND", "NOW"}, name):
		c.result.invents = true
	}
	return function.call(arguments, c.newRegister())
}

// checkPattern refuses a pattern that could only ever give an error, which a filter would hide.
func (c *compiler) checkPattern(at ast.Span, pattern expression, flags []expression) {
	flags = append(slices.Clip(flags), expression{constant: rdf.NewLiteral("", ns.XSDString)})
	if pattern.constant.Kind == 0 || flags[0].constant.Kind == 0 {
		return
	}
	if _, err := xpath.CompilePattern(pattern.constant.Text, flags[0].constant.Text); err != nil {
		c.refuse(at, "%s is not a valid regular expression: %v", syntax.Show(pattern.constant.Text), err)
	}
}

func (c *compiler) aggregate(tree ast.Expression) expression {
	a := &aggregate{name: tree.Name, isDistinct: tree.IsDistinct, separator: tree.Separator, target: c.newSlot()}
	if tree.Arguments != nil {
		a.argument = c.expression(tree.Arguments[0])
	}
	c.scope.aggregates = append(c.scope.aggregates, a)
	return expression{evaluate: func(x *executor) value { return x.valueOf(x.row[a.target].term) }, mentioned: setOf(a.target)}
}

func coalesce(arguments []expression) expression {
	return combine(func(x *executor) value {
		for i := range arguments {
			if v := arguments[i].evaluate(x); v.Kind != 0 {
				return v
			}
		}
		return value{}
	}, arguments...)
}

func conditional(condition, then, otherwise expression) expression {
	return combine(func(x *executor) value {
		switch truth, isKnown := condition.evaluate(x).truth(); {
		case !isKnown:
			return value{}
		case truth:
			return then.evaluate(x)
		}
		return otherwise.evaluate(x)
	}, condition, then, otherwise)
}
