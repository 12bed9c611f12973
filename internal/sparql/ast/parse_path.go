package ast

import (
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

func (p *parser) verb() *Path {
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
		substituted.placeAt(current.span())
		return substituted
	}
	return &Path{Predicate: p.variable()}
}

func (p *parser) path() *Path {
	p.descend()
	defer p.ascend()
	branches := []*Path{p.pathSequence()}
	for p.accept("|") {
		branches = append(branches, p.pathSequence())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &Path{Form: AlternativePath, Parts: branches}
}

func (p *parser) pathSequence() *Path {
	p.descend()
	defer p.ascend()
	isInverse := p.accept("^")
	first := p.pathElement()
	if isInverse {
		first = first.within(InversePath)
	}
	if !p.accept("/") {
		return first
	}
	return &Path{Form: SequencePath, Parts: []*Path{first, p.pathSequence()}}
}

func (p *parser) pathElement() *Path {
	var inner *Path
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
		return inner.within(ZeroOrOnePath)
	case p.accept("*"):
		return inner.within(ZeroOrMorePath)
	case !p.startsSignedNumber() && p.accept("+"):
		return inner.within(OneOrMorePath)
	}
	return inner
}

func (p *parser) predicate() *Path {
	if p.isA() {
		return &Path{Predicate: Node{At: p.advance().span(), Value: rdf.NewIRI(ns.Type)}}
	}
	if !p.startsIRI() {
		p.unexpected("a property")
	}
	return &Path{Predicate: p.iriNode()}
}

func (p *parser) negatedSet() *Path {
	forward, backward := &Path{Form: NegatedPath}, &Path{Form: NegatedPath}
	hasBrackets := p.accept("(")
	for hasMore := !hasBrackets || !p.is(")"); hasMore; hasMore = hasBrackets && p.accept("|") {
		set := forward
		if p.accept("^") {
			set = backward
		}
		set.Parts = append(set.Parts, p.predicate())
	}
	if hasBrackets {
		p.expect(")")
	}
	switch {
	case backward.Parts == nil:
		return forward
	case forward.Parts == nil:
		return backward.within(InversePath)
	}
	return &Path{Form: AlternativePath, Parts: []*Path{forward, backward.within(InversePath)}}
}

// placeAt puts the place of $PATH on the path that it stands for.
func (p *Path) placeAt(at Span) {
	p.Predicate.At = at
	for _, part := range p.Parts {
		part.placeAt(at)
	}
}
