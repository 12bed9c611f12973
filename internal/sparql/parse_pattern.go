package sparql

import (
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// group reads a pattern in { }.
func (p *parser) group() *group {
	p.descend()
	defer p.ascend()
	aggregates := p.scope.aggregates
	p.scope.aggregates = nil
	defer func() { p.scope.aggregates = aggregates }()
	p.expect("{")
	g := newGroup(p)
	if p.is("SELECT") {
		g.add(p.subquery())
		p.expect("}")
		return g
	}
	p.startBlock()
	mayStartTriples := true
	for !p.accept("}") {
		block := p.block
		switch {
		case p.accept("FILTER"):
			g.addFilter(p.constraint())
			p.block = block
		case p.otherPattern(g):
			p.startBlock()
		case !mayStartTriples:
			p.unexpected(`"." or "}"`)
		default:
			p.triples(g)
			mayStartTriples = p.accept(".")
			continue
		}
		p.accept(".")
		mayStartTriples = true
	}
	return g
}

func (p *parser) startBlock() {
	p.blocks++
	p.block = p.blocks
}

// otherPattern reads a pattern that is neither triples nor a filter, and reports whether there was one.
func (p *parser) otherPattern(g *group) bool {
	start := p.token
	switch {
	case p.is("{"):
		branches := []*group{p.group()}
		for p.accept("UNION") {
			branches = append(branches, p.group())
		}
		g.add(union(branches))
	case p.accept("OPTIONAL"):
		g.add(optional(p.group(), p.newRegister()))
	case p.accept("MINUS"):
		p.refuseWithPreBinding(start, "MINUS", "write FILTER NOT EXISTS")
		g.add(minus(p.group(), p.newRegister()))
	case p.accept("BIND"):
		p.expect("(")
		e := p.expression()
		p.expect("AS")
		g.add(assignment{p.assignedVariable(g.possible), e}.pattern())
		p.expect(")")
	case p.is("VALUES"):
		g.add(p.values())
	case p.accept("GRAPH"):
		if only := p.options.OnlyGraph; only != "" && (p.token.kind != variableToken || p.token.text != only) {
			p.refuse(p.token, "only $%s can follow GRAPH: the named graphs of the data are checked as their union", only)
		}
		name := p.variableOrIRI()
		g.add(inGraph(name, p.group(), p.newRegister()))
	case p.accept("SERVICE"):
		p.refuse(start, "SERVICE cannot be used: a query never reaches the network")
		p.accept("SILENT")
		p.variableOrIRI()
		p.group()
	default:
		return false
	}
	return true
}

func (p *parser) variableOrIRI() slot {
	if p.token.kind == variableToken {
		return p.variable()
	}
	return p.constant(rdf.NewIRI(p.iri()))
}

func (p *parser) subquery() pattern {
	s := p.selection(false)
	outer := make([]slot, len(s.names))
	for i, name := range s.names {
		outer[i] = p.variableNamed(name)
	}
	return subquery(s.plan(p), s.columns, outer, p.newRegister())
}

func (p *parser) values() pattern {
	p.refuseWithPreBinding(p.advance(), "VALUES", "write FILTER with IN")
	var variables []slot
	hasBrackets := p.accept("(")
	for hasBrackets && !p.accept(")") || !hasBrackets && variables == nil {
		variables = append(variables, p.variable())
	}
	p.expect("{")
	var rows [][]rdf.Value
	for !p.accept("}") {
		if hasBrackets {
			p.expect("(")
		}
		row := make([]rdf.Value, len(variables))
		for i := range row {
			if !p.accept("UNDEF") {
				row[i] = p.requiredTerm("a value")
			}
		}
		if hasBrackets {
			p.expect(")")
		}
		rows = append(rows, row)
	}
	return table(variables, rows)
}

func (p *parser) requiredTerm(expected string) rdf.Value {
	v := p.term()
	if v.Kind == 0 {
		p.unexpected(expected)
	}
	return v
}

func (p *parser) triples(g *group) {
	before := len(g.parts)
	subject := p.node(g, "a pattern")
	saysSomething := len(g.parts) > before
	if !saysSomething || p.startsVerb() {
		p.properties(g, subject)
	}
}

func (p *parser) isA() bool { return p.token.kind == wordToken && p.token.text == "a" }

func (p *parser) startsVerb() bool {
	return p.token.kind == variableToken || p.startsIRI() || p.isA() || p.is("(") || p.is("^") || p.is("!")
}

func (p *parser) properties(g *group, subject slot) {
	for {
		verb := p.verb()
		for hasMore := true; hasMore; hasMore = p.accept(",") {
			p.link(g, subject, verb, p.node(g, "a value"))
		}
		if !p.is(";") {
			return
		}
		for p.is(";") {
			p.advance()
		}
		if !p.startsVerb() {
			return
		}
	}
}

// link adds a path as triples where it can, so that they take part in the ordering of joins.
func (p *parser) link(g *group, subject slot, verb *path, object slot) {
	switch verb.form {
	case predicatePath:
		g.add(triple(subject, verb.predicate, object))
	case inversePath:
		p.link(g, object, verb.parts[0], subject)
	case sequencePath:
		between := p.newSlot()
		p.link(g, subject, verb.parts[0], between)
		p.link(g, between, verb.parts[1], object)
	default:
		g.add(walk(subject, verb, object, p.fixed[subject] || p.fixed[object]))
	}
}

func (p *parser) node(g *group, expected string) slot {
	p.descend()
	defer p.ascend()
	switch {
	case p.token.kind == variableToken:
		return p.variable()
	case p.token.kind == blankToken:
		return p.labelled()
	case p.accept("["):
		node := p.newSlot()
		if !p.is("]") {
			p.properties(g, node)
		}
		p.expect("]")
		return node
	case p.accept("("):
		return p.list(g)
	}
	return p.constant(p.requiredTerm(expected))
}

func (p *parser) labelled() slot {
	t := p.advance()
	known, isKnown := p.labels[t.text]
	if !isKnown {
		known = label{p.newSlot(), p.block}
		p.labels[t.text] = known
	}
	if known.block != p.block {
		p.failAt(t, "_:%s is used in another part of the query too; write a variable", t.text)
	}
	return known.slot
}

// list reads the rest of a ( ), and returns its head.
func (p *parser) list(g *group) slot {
	var members []slot
	for !p.accept(")") {
		members = append(members, p.node(g, `a value or ")"`))
	}
	rest := p.constant(rdf.NewIRI(ns.Nil))
	for _, member := range slices.Backward(members) {
		cell := p.newSlot()
		g.add(triple(cell, p.constant(rdf.NewIRI(ns.First)), member))
		g.add(triple(cell, p.constant(rdf.NewIRI(ns.Rest)), rest))
		rest = cell
	}
	return rest
}

func (p *parser) verb() *path {
	switch {
	case p.token.kind != variableToken:
		return p.path()
	case p.token.text == "PATH" && p.options.Path != "":
		text, current := p.text, p.token
		p.text = p.options.Path
		p.token = p.scan(0)
		substituted := p.path()
		p.text = text
		p.token = p.scan(current.end)
		return substituted
	case p.token.text == "PATH" && len(p.preBound) > 0:
		p.refuse(p.token, "$PATH stands for a shape's sh:path, and this shape has none")
	}
	return &path{predicate: p.variable()}
}

func (p *parser) path() *path {
	p.descend()
	defer p.ascend()
	branches := []*path{p.pathSequence()}
	for p.accept("|") {
		branches = append(branches, p.pathSequence())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &path{form: alternativePath, parts: branches}
}

func (p *parser) pathSequence() *path {
	p.descend()
	defer p.ascend()
	isInverse := p.accept("^")
	first := p.pathElement()
	if isInverse {
		first = first.within(inversePath)
	}
	if !p.accept("/") {
		return first
	}
	return &path{form: sequencePath, parts: []*path{first, p.pathSequence()}}
}

func (p *parser) pathElement() *path {
	var inner *path
	switch {
	case p.accept("("):
		inner = p.path()
		p.expect(")")
	case p.accept("!"):
		inner = p.negatedSet()
	default:
		inner = p.predicate()
	}
	switch {
	case p.accept("?"):
		return inner.within(zeroOrOnePath)
	case p.accept("*"):
		return inner.within(zeroOrMorePath)
	case !p.startsSignedNumber() && p.accept("+"):
		return inner.within(oneOrMorePath)
	}
	return inner
}

func (p *parser) predicate() *path {
	if p.isA() {
		p.advance()
		return &path{predicate: p.constant(rdf.NewIRI(ns.Type))}
	}
	if !p.startsIRI() {
		p.unexpected("a property")
	}
	return &path{predicate: p.constant(rdf.NewIRI(p.iri()))}
}

func (p *parser) negatedSet() *path {
	forward, backward := &path{form: negatedPath}, &path{form: negatedPath}
	hasBrackets := p.accept("(")
	for hasMore := !hasBrackets || !p.is(")"); hasMore; hasMore = hasBrackets && p.accept("|") {
		set := forward
		if p.accept("^") {
			set = backward
		}
		set.parts = append(set.parts, p.predicate())
	}
	if hasBrackets {
		p.expect(")")
	}
	switch {
	case backward.parts == nil:
		return forward
	case forward.parts == nil:
		return backward.within(inversePath)
	}
	return &path{form: alternativePath, parts: []*path{forward, backward.within(inversePath)}}
}
