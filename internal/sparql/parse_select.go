package sparql

import (
	"errors"
	"maps"
	"slices"
	"strconv"
)

// selection reads a query or a subquery, in a scope of its own.
func (p *parser) selection(isOutermost bool) *selection {
	outer := p.scope
	p.scope = &scope{variables: map[string]slot{}}
	defer func() { p.scope = outer }()
	s := &selection{limit: -1}
	start := p.token
	var targets []token
	takesAll := false
	if !isOutermost || !p.accept("ASK") {
		p.expect("SELECT")
		s.isDistinct = p.accept("DISTINCT") || p.accept("REDUCED")
		takesAll = p.accept("*")
		if !takesAll {
			targets = p.projection(s)
		}
	}
	for isOutermost && p.is("FROM") {
		p.refuse(p.advance(), "FROM cannot be used: a query sees only the data that is being checked")
		p.accept("NAMED")
		p.iri()
	}
	p.accept("WHERE")
	s.where = p.group()
	p.modifiers(s)
	if p.is("VALUES") {
		values := p.values()
		s.values = &values
	}
	if takesAll {
		p.projectAll(s, start)
	}
	p.checkProjection(s, targets)
	for _, name := range p.scope.names {
		s.variables = append(s.variables, p.scope.variables[name])
	}
	for _, name := range p.options.MustProject {
		_, isMentioned := p.scope.variables[name]
		if !isOutermost && !slices.Contains(s.names, name) && (isMentioned || name == p.options.MustProject[0]) {
			p.refuseWithPreBinding(start, "a subquery that does not return $"+name, "add it after SELECT")
		}
	}
	return s
}

// projection returns the token of each column's variable.
func (p *parser) projection(s *selection) []token {
	var targets []token
	for p.token.kind == variableToken || p.is("(") || targets == nil {
		var column slot
		if p.accept("(") {
			e := p.withAggregates(s, p.expression)
			p.expect("AS")
			targets = append(targets, p.token)
			column = p.assignedVariable(setOf(s.columns...))
			p.expect(")")
			s.computed = append(s.computed, assignment{column, e})
		} else {
			targets = append(targets, p.token)
			column = p.variable()
		}
		s.columns = append(s.columns, column)
		s.names = append(s.names, targets[len(targets)-1].text)
	}
	return targets
}

func (p *parser) projectAll(s *selection, at token) {
	if s.keys != nil {
		p.failAt(at, "SELECT * cannot go with GROUP BY")
	}
	for _, name := range p.scope.names {
		if column := p.scope.variables[name]; s.where.possible[column] || s.values != nil && s.values.possible[column] {
			s.names = append(s.names, name)
			s.columns = append(s.columns, column)
		}
	}
}

func (p *parser) checkProjection(s *selection, targets []token) {
	known := maps.Clone(p.fixed)
	for _, key := range s.keys {
		known[key.target] = true
	}
	for i, t := range targets {
		column := s.columns[i]
		needs := setOf(column)
		if at := slices.IndexFunc(s.computed, func(a assignment) bool { return a.target == column }); at >= 0 {
			needs = s.computed[at].outsideAggregates
			if s.where.possible[column] && !p.fixed[column] {
				p.failAt(t, "?%s has a value already, and cannot be given another", t.text)
			}
		}
		if s.isGrouped() && !known.holdsAll(needs) {
			p.failAt(t, "?%s rests on a variable that is neither in GROUP BY nor inside an aggregate", t.text)
		}
		known[column] = true
	}
}

func (p *parser) withAggregates(s *selection, parse func() expression) expression {
	p.scope.aggregates = &s.aggregates
	e := parse()
	p.scope.aggregates = nil
	return e
}

func (p *parser) modifiers(s *selection) {
	if p.accept("GROUP") {
		p.expect("BY")
		for s.keys == nil || p.token.kind == variableToken || p.startsConstraint() {
			s.keys = append(s.keys, p.groupKey())
		}
	}
	if p.accept("HAVING") {
		for s.having == nil || p.startsConstraint() {
			s.having = append(s.having, p.withAggregates(s, p.constraint))
		}
	}
	if p.accept("ORDER") {
		p.expect("BY")
		for s.order == nil || p.token.kind == variableToken || p.is("ASC") || p.is("DESC") || p.startsConstraint() {
			s.order = append(s.order, p.orderKey(s))
		}
	}
	if p.accept("LIMIT") {
		s.limit = p.count()
	}
	if p.accept("OFFSET") {
		s.offset = p.count()
	}
	if s.limit < 0 && p.accept("LIMIT") {
		s.limit = p.count()
	}
}

func (p *parser) count() int {
	count, err := strconv.ParseUint(p.token.text, 10, 31)
	if p.token.kind != numberToken || errors.Is(err, strconv.ErrSyntax) {
		p.unexpected("a whole number")
	}
	p.advance()
	return int(count)
}

func (p *parser) groupKey() assignment {
	var e expression
	switch {
	case p.token.kind == variableToken:
		e = p.primary()
	case p.accept("("):
		e = p.expression()
		if p.accept("AS") {
			target := p.assignedVariable(nil)
			p.expect(")")
			return assignment{target, e}
		}
		p.expect(")")
	default:
		e = p.constraint()
	}
	if e.isVariable {
		return assignment{e.mentioned.sorted()[0], e}
	}
	return assignment{p.newSlot(), e}
}

func (p *parser) orderKey(s *selection) orderKey {
	key := orderKey{isDescending: p.is("DESC")}
	switch {
	case p.accept("ASC") || p.accept("DESC"):
		key.expression = p.withAggregates(s, p.bracketed)
	case p.token.kind == variableToken:
		key.expression = p.primary()
	default:
		key.expression = p.withAggregates(s, p.constraint)
	}
	return key
}
