package ast

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/rdf"
)

var aggregateNames = []string{"COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"}

func operation(mark token, operands ...Expression) Expression {
	return Expression{At: mark.span(), Form: Operation, Name: mark.text, Arguments: operands}
}

func (p *parser) bracketed() Expression {
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

func (p *parser) startsConstraint() bool {
	name := strings.ToUpper(p.token.text)
	_, isFunction := slices.BinarySearch(p.options.Functions, name)
	isCall := isFunction || slices.Contains(aggregateNames, name) || slices.Contains([]string{"BOUND", "IF", "COALESCE", "EXISTS", "NOT"}, name)
	return p.is("(") || p.startsIRI() || p.token.kind == wordToken && isCall
}

// constraint reads what follows FILTER or HAVING.
func (p *parser) constraint() Expression {
	if !p.startsConstraint() {
		p.unexpected(`"(" or a function`)
	}
	if p.startsIRI() {
		return p.callByIRI(p.iriNode())
	}
	return p.primary()
}

func (p *parser) expression() Expression {
	p.descend()
	defer p.ascend()
	return p.junction("||", func() Expression { return p.junction("&&", p.comparison) })
}

// junction reads operands with || or && between them.
func (p *parser) junction(mark string, operand func() Expression) Expression {
	first := operand()
	if !p.is(mark) {
		return first
	}
	e := operation(p.token, first)
	for p.accept(mark) {
		e.Arguments = append(e.Arguments, operand())
	}
	return e
}

func (p *parser) comparison() Expression {
	left := p.sum()
	if slices.ContainsFunc([]string{"=", "!=", "<", "<=", ">", ">="}, p.is) {
		mark := p.advance()
		return operation(mark, left, p.sum())
	}
	e := Expression{At: p.token.span(), Form: Operation, Name: "IN"}
	if p.accept("NOT") {
		e.Name = "NOT IN"
	} else if !p.is("IN") {
		return left
	}
	p.expect("IN")
	e.Arguments = append([]Expression{left}, p.arguments()...)
	return e
}

func (p *parser) sum() Expression {
	return p.series("+-", func() Expression { return p.series("*/", p.unary) })
}

func (p *parser) series(marks string, operand func() Expression) Expression {
	e := operand()
	for p.is(marks[:1]) || p.is(marks[1:]) {
		mark := p.advance()
		e = operation(mark, e, operand())
	}
	return e
}

func (p *parser) unary() Expression {
	if p.startsSignedNumber() || !p.is("!") && !p.is("-") && !p.is("+") {
		return p.primary()
	}
	mark := p.advance()
	return operation(mark, p.primary())
}

func (p *parser) primary() Expression {
	start := p.token
	switch {
	case p.is("("):
		return p.bracketed()
	case start.kind == variableToken:
		return Expression{At: start.span(), Node: p.variable()}
	case start.kind == wordToken && !p.is("true") && !p.is("false"):
		return p.call()
	}
	constant := p.constant("an expression")
	if constant.Value.Kind == rdf.IRI && p.is("(") {
		return p.callByIRI(constant)
	}
	return Expression{At: constant.At, Node: constant}
}

func (p *parser) arguments() []Expression {
	p.expect("(")
	var arguments []Expression
	for hasMore := !p.is(")"); hasMore; hasMore = p.accept(",") {
		arguments = append(arguments, p.expression())
	}
	p.expect(")")
	return arguments
}

func (p *parser) callByIRI(function Node) Expression {
	return Expression{At: function.At, Form: CallByIRI, Name: function.Value.Text, Arguments: p.arguments()}
}

func (p *parser) call() Expression {
	e := Expression{At: p.token.span(), Form: Call, Name: strings.ToUpper(p.token.text)}
	switch {
	case !p.startsConstraint():
		p.unexpected("an expression")
	case p.accept("EXISTS"):
		e.Form = Exists
		e.Group = p.group()
	case p.accept("NOT"):
		p.expect("EXISTS")
		e.Form = NotExists
		e.Group = p.group()
	case slices.Contains(aggregateNames, e.Name):
		p.aggregate(&e)
	case p.accept("BOUND"):
		p.expect("(")
		e.Node = p.variable()
		p.expect(")")
	default:
		p.advance()
		e.Arguments = p.arguments()
	}
	return e
}

func (p *parser) aggregate(e *Expression) {
	if !p.scope.allowsAggregates {
		p.failAt(p.token, "%s can stand only in SELECT, HAVING and ORDER BY, and not inside another aggregate", p.token.text)
	}
	p.advance()
	p.expect("(")
	e.Form = Aggregate
	e.Separator = " "
	e.IsDistinct = p.accept("DISTINCT")
	if e.Name != "COUNT" || !p.accept("*") {
		p.scope.allowsAggregates = false
		e.Arguments = []Expression{p.expression()}
		p.scope.allowsAggregates = true
	}
	if e.Name == "GROUP_CONCAT" && p.accept(";") {
		p.expect("SEPARATOR")
		p.expect("=")
		if p.token.kind != stringToken {
			p.unexpected("a string")
		}
		e.Separator = p.advance().text
	}
	p.expect(")")
}
