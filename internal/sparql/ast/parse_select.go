package ast

import (
	"errors"
	"strconv"
)

// subquery reads a SELECT in a scope of its own.
func (p *parser) subquery() Selection {
	outer := p.scope
	p.scope = &scope{isKnown: map[string]bool{}}
	s := Selection{At: p.token.span(), Limit: -1}
	p.projection(&s)
	p.accept("WHERE")
	s.Where = p.group()
	p.modifiers(&s)
	p.scope = outer
	for _, column := range s.Columns {
		outer.note(column.Variable.Variable)
	}
	return s
}

func (p *parser) projection(s *Selection) {
	p.expect("SELECT")
	s.IsDistinct = p.accept("DISTINCT") || p.accept("REDUCED")
	s.TakesAll = p.accept("*")
	for !s.TakesAll && (p.token.kind == variableToken || p.is("(") || s.Columns == nil) {
		if p.is("(") {
			p.scope.allowsAggregates = true
			s.Columns = append(s.Columns, p.assignment())
			p.scope.allowsAggregates = false
		} else {
			s.Columns = append(s.Columns, Column{Variable: p.variable()})
		}
	}
}

// assignment reads an expression AS a variable, in brackets.
func (p *parser) assignment() Column {
	p.expect("(")
	e := p.expression()
	p.expect("AS")
	column := Column{Variable: p.variable(), Expression: &e}
	p.expect(")")
	return column
}

// modifiers reads all that follows the pattern.
func (p *parser) modifiers(s *Selection) {
	if p.accept("GROUP") {
		p.expect("BY")
		for s.Keys == nil || p.token.kind == variableToken || p.startsConstraint() {
			s.Keys = append(s.Keys, p.groupKey())
		}
	}
	p.scope.allowsAggregates = true
	if p.accept("HAVING") {
		for s.Having == nil || p.startsConstraint() {
			s.Having = append(s.Having, p.constraint())
		}
	}
	if p.accept("ORDER") {
		p.expect("BY")
		for s.Order == nil || p.token.kind == variableToken || p.is("ASC") || p.is("DESC") || p.startsConstraint() {
			s.Order = append(s.Order, p.orderKey())
		}
	}
	if p.accept("LIMIT") {
		s.Limit = p.count()
	}
	if p.accept("OFFSET") {
		s.Offset = p.count()
	}
	if s.Limit < 0 && p.accept("LIMIT") {
		s.Limit = p.count()
	}
	if p.is("VALUES") {
		values := p.values()
		s.Values = &values
	}
	s.Variables = p.scope.names
}

func (p *parser) count() int {
	count, err := strconv.ParseUint(p.token.text, 10, 31)
	if p.token.kind != numberToken || errors.Is(err, strconv.ErrSyntax) {
		p.unexpected("a whole number")
	}
	p.advance()
	return int(count)
}

func (p *parser) groupKey() Column {
	key := Column{Expression: &Expression{}}
	switch {
	case p.token.kind == variableToken:
		*key.Expression = p.primary()
	case p.accept("("):
		*key.Expression = p.expression()
		if p.accept("AS") {
			key.Variable = p.variable()
		}
		p.expect(")")
	default:
		*key.Expression = p.constraint()
	}
	return key
}

func (p *parser) orderKey() OrderKey {
	key := OrderKey{IsDescending: p.is("DESC")}
	switch {
	case p.accept("ASC") || p.accept("DESC"):
		key.Expression = p.bracketed()
	case p.token.kind == variableToken:
		key.Expression = p.primary()
	default:
		key.Expression = p.constraint()
	}
	return key
}
