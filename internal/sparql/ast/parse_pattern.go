package ast

import (
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// group reads a pattern in { }.
func (p *parser) group() Group {
	p.descend()
	defer p.ascend()
	allowsAggregates := p.scope.allowsAggregates
	p.scope.allowsAggregates = false
	defer func() { p.scope.allowsAggregates = allowsAggregates }()
	p.expect("{")
	if p.is("SELECT") {
		g := Group{p.subquery()}
		p.expect("}")
		return g
	}
	var g Group
	p.startBlock()
	mayStartTriples := true
	for !p.accept("}") {
		block := p.block
		switch other := p.otherPattern(); {
		case other != nil:
			g = append(g, other)
			p.startBlock()
		case p.accept("FILTER"):
			g = append(g, Filter{p.constraint()})
			p.block = block
		case !mayStartTriples:
			p.unexpected(`"." or "}"`)
		default:
			p.triples(&g)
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

// otherPattern reads a pattern that is neither triples nor a filter, if there is one.
func (p *parser) otherPattern() Pattern {
	start := p.token.span()
	switch {
	case p.is("{"):
		branches := Union{p.group()}
		for p.accept("UNION") {
			branches = append(branches, p.group())
		}
		return branches
	case p.accept("OPTIONAL"):
		return Optional(p.group())
	case p.accept("MINUS"):
		return Minus{start, p.group()}
	case p.accept("BIND"):
		return Bind(p.assignment())
	case p.is("VALUES"):
		return p.values()
	case p.accept("GRAPH"):
		name := p.variableOrIRI()
		return Graph{name, p.group()}
	case p.accept("SERVICE"):
		p.accept("SILENT")
		p.variableOrIRI()
		return Service{start, p.group()}
	}
	return nil
}

func (p *parser) variableOrIRI() Node {
	if p.token.kind == variableToken {
		return p.variable()
	}
	return p.iriNode()
}

func (p *parser) values() Values {
	values := Values{At: p.advance().span()}
	hasBrackets := p.accept("(")
	for hasBrackets && !p.accept(")") || !hasBrackets && values.Variables == nil {
		values.Variables = append(values.Variables, p.variable())
	}
	p.expect("{")
	for !p.accept("}") {
		if hasBrackets {
			p.expect("(")
		}
		row := make([]rdf.Value, len(values.Variables))
		for i := range row {
			if !p.accept("UNDEF") {
				row[i] = p.constant("a value").Value
			}
		}
		if hasBrackets {
			p.expect(")")
		}
		values.Rows = append(values.Rows, row)
	}
	return values
}

func (p *parser) constant(expected string) Node {
	at := p.token.span()
	v := p.term()
	if v.Kind == 0 {
		p.unexpected(expected)
	}
	return Node{At: at, Value: v}
}

func (p *parser) triples(g *Group) {
	before := len(*g)
	subject := p.node(g, "a pattern")
	saysSomething := len(*g) > before
	if !saysSomething || p.startsVerb() {
		p.properties(g, subject)
	}
}

func (p *parser) isA() bool { return p.token.kind == wordToken && p.token.text == "a" }

func (p *parser) startsVerb() bool {
	return p.token.kind == variableToken || p.startsIRI() || p.isA() || p.is("(") || p.is("^") || p.is("!")
}

func (p *parser) properties(g *Group, subject Node) {
	for {
		verb := p.verb()
		for hasMore := true; hasMore; hasMore = p.accept(",") {
			object := p.node(g, "a value")
			*g = append(*g, Triple{subject, verb, object})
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

func (p *parser) node(g *Group, expected string) Node {
	p.descend()
	defer p.ascend()
	switch {
	case p.token.kind == variableToken:
		return p.variable()
	case p.token.kind == blankToken:
		return p.labelled()
	case p.accept("["):
		node := p.newBlank()
		if !p.is("]") {
			p.properties(g, node)
		}
		p.expect("]")
		return node
	case p.accept("("):
		return p.list(g)
	}
	return p.constant(expected)
}

func (p *parser) labelled() Node {
	t := p.advance()
	known, isKnown := p.labels[t.text]
	if !isKnown {
		known = label{p.newBlank().Blank, p.block}
		p.labels[t.text] = known
	}
	if known.block != p.block {
		p.failAt(t, "_:%s is used in another part of the query too; write a variable", t.text)
	}
	return Node{At: t.span(), Blank: known.blank}
}

// list reads the rest of a ( ), and returns its head.
func (p *parser) list(g *Group) Node {
	at := p.token.span()
	named := func(iri string) Node { return Node{At: at, Value: rdf.NewIRI(iri)} }
	var members []Node
	for !p.accept(")") {
		members = append(members, p.node(g, `a value or ")"`))
	}
	rest := named(ns.Nil)
	for _, member := range slices.Backward(members) {
		cell := p.newBlank()
		*g = append(*g, Triple{cell, &Path{Predicate: named(ns.First)}, member}, Triple{cell, &Path{Predicate: named(ns.Rest)}, rest})
		rest = cell
	}
	return rest
}
