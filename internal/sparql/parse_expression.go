package sparql

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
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
	tests      []*existence
	isVariable bool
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

func (p *parser) bracketed() expression {
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

func (p *parser) startsConstraint() bool {
	name := strings.ToUpper(p.token.text)
	_, isBuiltin := builtins[name]
	isCall := isBuiltin || slices.Contains(aggregateNames, name) || slices.Contains([]string{"BOUND", "IF", "COALESCE", "EXISTS", "NOT"}, name)
	return p.is("(") || p.startsIRI() || p.token.kind == wordToken && isCall
}

// constraint reads what follows FILTER or HAVING.
func (p *parser) constraint() expression {
	if !p.startsConstraint() {
		p.unexpected(`"(" or a function`)
	}
	if p.startsIRI() {
		name := p.token
		return p.callByIRI(name, p.iri())
	}
	return p.primary()
}

func (p *parser) expression() expression {
	p.descend()
	defer p.ascend()
	return p.junction("||", true, func() expression { return p.junction("&&", false, p.comparison) })
}

// junction reads operands with || or && between them. One that has the deciding value outweighs an error.
func (p *parser) junction(mark string, deciding bool, operand func() expression) expression {
	operands := []expression{operand()}
	for p.accept(mark) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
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

func (p *parser) comparison() expression {
	left := p.sum()
	if operator := comparisons[p.token.text]; operator != nil && p.token.kind == markToken {
		p.advance()
		return applied(operator, left, p.sum())
	}
	isNegated := p.accept("NOT")
	if !isNegated && !p.is("IN") {
		return left
	}
	p.expect("IN")
	members := p.arguments()
	return combine(func(x *executor) value {
		wanted, result := left.evaluate(x), boolean(isNegated)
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
	}, append(members, left)...)
}

func (p *parser) sum() expression {
	return p.series("+-", func() expression { return p.series("*/", p.unary) })
}

func (p *parser) series(marks string, operand func() expression) expression {
	e := operand()
	for p.is(marks[:1]) || p.is(marks[1:]) {
		p.newSlot() // a series nests, so its length counts toward the query's size
		operator := p.advance().text[0]
		e = applied(func(a, b value) value { return arithmetic(operator, a, b) }, e, operand())
	}
	return e
}

func (p *parser) unary() expression {
	var operator func(value) value
	switch {
	case p.startsSignedNumber():
		return p.primary()
	case p.accept("!"):
		operator = not
	case p.accept("-"):
		operator = func(v value) value { return arithmetic('*', integer(-1), v) }
	case p.accept("+"):
		operator = func(v value) value { return arithmetic('*', integer(1), v) }
	default:
		return p.primary()
	}
	operand := p.primary()
	return combine(func(x *executor) value { return operator(operand.evaluate(x)) }, operand)
}

func (p *parser) primary() expression {
	start := p.token
	switch {
	case p.is("("):
		return p.bracketed()
	case start.kind == variableToken:
		s := p.variable()
		evaluate := func(x *executor) value { return x.valueOf(x.row[s].term) }
		return expression{evaluate: evaluate, mentioned: setOf(s), outsideAggregates: setOf(s), isVariable: true}
	case start.kind == wordToken && !p.is("true") && !p.is("false"):
		return p.call()
	}
	constant := p.requiredTerm("an expression")
	if constant.Kind == rdf.IRI && p.is("(") {
		return p.callByIRI(start, constant.Text)
	}
	return expression{evaluate: func(*executor) value { return value{Value: constant} }, constant: constant}
}

func (p *parser) arguments() []expression {
	p.expect("(")
	var arguments []expression
	for hasMore := !p.is(")"); hasMore; hasMore = p.accept(",") {
		arguments = append(arguments, p.expression())
	}
	p.expect(")")
	return slices.Clip(arguments)
}

func (p *parser) callByIRI(name token, function string) expression {
	arguments := p.arguments()
	if !isCast(function) || len(arguments) != 1 {
		p.refuse(name, "the function <%s> is not one of SPARQL's own", function)
	}
	return combine(func(x *executor) value { return cast(arguments[0].evaluate(x), function) }, arguments...)
}

func (p *parser) call() expression {
	start := p.token
	name := strings.ToUpper(start.text)
	switch {
	case !p.startsConstraint():
		p.unexpected("an expression")
	case p.accept("EXISTS"):
		return exists(p.group(), true)
	case p.accept("NOT"):
		p.expect("EXISTS")
		return exists(p.group(), false)
	case slices.Contains(aggregateNames, name):
		return p.aggregate()
	case p.accept("BOUND"):
		p.expect("(")
		s := p.variable()
		p.expect(")")
		return expression{evaluate: func(x *executor) value { return boolean(x.row[s].term != rdf.None) }, mentioned: setOf(s), outsideAggregates: setOf(s)}
	}
	p.advance()
	arguments := p.arguments()
	function := builtins[name]
	switch {
	case name == "COALESCE":
		return coalesce(arguments)
	case name == "IF" && len(arguments) == 3:
		return conditional(arguments[0], arguments[1], arguments[2])
	case function.apply == nil || len(arguments) < function.least || len(arguments) > function.most:
		p.failAt(start, "%s cannot take %d arguments", name, len(arguments))
	case name == "REGEX":
		p.checkPattern(start, arguments[1], arguments[2:])
	case name == "REPLACE":
		p.checkPattern(start, arguments[1], arguments[3:])
	}
	return function.call(arguments, p.newRegister())
}

// checkPattern refuses a pattern that could only ever give an error, which a filter would hide.
func (p *parser) checkPattern(at token, pattern expression, flags []expression) {
	flags = append(slices.Clip(flags), expression{constant: rdf.NewLiteral("", ns.XSDString)})
	if pattern.constant.Kind == 0 || flags[0].constant.Kind == 0 {
		return
	}
	if _, err := xpath.CompilePattern(pattern.constant.Text, flags[0].constant.Text); err != nil {
		p.refuse(at, "%s is not a valid regular expression: %v", syntax.Show(pattern.constant.Text), err)
	}
}

func (p *parser) aggregate() expression {
	list := p.scope.aggregates
	if list == nil {
		p.failAt(p.token, "%s can stand only in SELECT, HAVING and ORDER BY, and not inside another aggregate", p.token.text)
	}
	a := &aggregate{name: strings.ToUpper(p.advance().text), target: p.newSlot(), separator: " "}
	p.expect("(")
	a.isDistinct = p.accept("DISTINCT")
	if a.name != "COUNT" || !p.accept("*") {
		p.scope.aggregates = nil
		a.argument = p.expression()
		p.scope.aggregates = list
	}
	if a.name == "GROUP_CONCAT" && p.accept(";") {
		p.expect("SEPARATOR")
		p.expect("=")
		if p.token.kind != stringToken {
			p.unexpected("a string")
		}
		a.separator = p.advance().text
	}
	p.expect(")")
	*list = append(*list, a)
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
