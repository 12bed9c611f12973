// Package meaning works out what a graph was meant to say.
//
// One slip must give one finding, and one model has several spellings. So the built-in rules see a
// second graph, in which misspelt terms, namespaces and references are corrected, each link has
// one name and one direction, and implied types are stated. Its statement n is a reading of the
// written statement n, so findings still point at what was written.
package meaning

import (
	"context"
	"slices"
	"sort"
	"sync"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Setting is what a reading depends on besides the graph.
type Setting struct {
	Vocabulary *vocab.Vocabulary
	// EDTFLevel, if set, is the highest level allowed.
	EDTFLevel *int
	RoleWords []string
	// HasNestedSyntax is set for RDF/XML, where a class in a property's place may only lack an element around it.
	HasNestedSyntax bool
	// Sources are the documents that the graph was made of, in order.
	Sources []Source
}

// Source is one document of a graph.
type Source struct {
	First rdf.Statement
	// Base is the IRI against which its relative IRIs were resolved.
	Base     string
	Prefixes []rdf.Prefix
	Comments []rdf.Span
	Text     []byte
}

// Reading is a graph with its meaning. It is safe for concurrent use.
type Reading struct {
	Setting
	Written *rdf.Graph

	context context.Context
	rdfType rdf.Term

	surveyed      sync.Once
	uses          []use
	firstSubject  []rdf.Statement
	typedLiterals []rdf.Statement

	meant    *rdf.Graph
	verdicts map[occurrence]*verdict
	slips    [slipKinds][]Slip
	turned   map[rdf.Term]bool // the written predicates that run against their link

	lists
	withListsOnce sync.Once
	withLists     *rdf.Graph

	codesOnce sync.Once
	// listNumbers gives each term the place of its list in codeLists, which starts with nil.
	listNumbers []uint32
	codeLists   []*vocab.CodeList

	usesOnce sync.Once
	byTerm   map[occurrence][]rdf.Statement
}

// use is the set of ways in which a term occurs.
type use uint8

// The positions of a term.
const (
	AsPredicate use = 1 << iota
	asClass
	asObject
	asSubject
	asDatatype
	// judged marks the terms that have a verdict in some position, so that others need no look-up.
	judged
	typedLiteral
	typedNode
)

type occurrence struct {
	term rdf.Term
	as   use
}

// AsWritten returns a reading that takes a graph to mean what it says.
func AsWritten(ctx context.Context, g *rdf.Graph, setting Setting) *Reading {
	return &Reading{Setting: setting, Written: g, context: ctx, rdfType: g.Find(ns.Type), meant: g}
}

// Interpret works out what a graph was meant to say. It interns terms, so nothing else may use the graph meanwhile.
func Interpret(ctx context.Context, g *rdf.Graph, setting Setting) *Reading {
	r := AsWritten(ctx, g, setting)
	r.interpret()
	return r
}

func (r *Reading) survey() {
	g := r.Written
	r.uses = make([]use, g.TermLimit())
	r.firstSubject = make([]rdf.Statement, g.TermLimit())
	for t := rdf.Term(1); t < g.TermLimit(); t++ {
		if g.Kind(t) == rdf.Literal {
			if datatype := g.Datatype(t); datatype != ns.XSDString && datatype != ns.LangString {
				r.uses[t] = typedLiteral
			}
		}
	}
	for s, t := range g.Triples() {
		if r.uses[t.Subject]&asSubject == 0 {
			r.uses[t.Subject] |= asSubject
			r.firstSubject[t.Subject] = rdf.Statement(s)
		}
		r.uses[t.Predicate] |= AsPredicate
		r.uses[t.Object] |= r.positionOf(t)
		if r.uses[t.Object]&typedLiteral != 0 {
			r.typedLiterals = append(r.typedLiterals, rdf.Statement(s))
		}
	}
}

func (r *Reading) positionOf(t rdf.Triple) use {
	if t.Predicate == r.rdfType {
		return asClass
	}
	return asObject
}

func (r *Reading) is(t rdf.Term, how use) bool { return int(t) < len(r.uses) && r.uses[t]&how != 0 }

// Description returns the first statement that has the node as its subject, or NoStatement.
func (r *Reading) Description(node rdf.Term) rdf.Statement {
	r.surveyed.Do(r.survey)
	if !r.is(node, asSubject) {
		return rdf.NoStatement
	}
	return r.firstSubject[node]
}

// TypedLiterals returns the statements whose value is a literal but not a string.
func (r *Reading) TypedLiterals() []rdf.Statement {
	r.surveyed.Do(r.survey)
	return r.typedLiterals
}

// IsWritten reports whether a statement stands in a text, whichever graph it was derived in if it does not.
func (r *Reading) IsWritten(s rdf.Statement) bool { return s >= 0 && int(s) < len(r.Written.Triples()) }

// Meant returns the graph as it was meant.
func (r *Reading) Meant() *rdf.Graph { return r.meant }

// Len is the written graph's Len. Triples that are written alike are meant alike, so it needs no
// index but the meant graph's.
func (r *Reading) Len() int {
	written := r.Written.Triples()
	count, group := len(written), rdf.NoStatement
	var spellings []rdf.Triple
	for first, later := range r.meant.Repeated {
		if !r.IsWritten(later) {
			continue
		}
		if first != group {
			group = first
			spellings = append(spellings[:0], written[first])
		}
		if slices.Contains(spellings, written[later]) {
			count--
		} else {
			spellings = append(spellings, written[later])
		}
	}
	return count
}

// Slips returns the slips of one kind, in the order of their statements.
func (r *Reading) Slips(kind SlipKind) []Slip {
	return r.slips[kind]
}

// Corrected returns the term that was meant, under the name of its first vocabulary.
func (r *Reading) Corrected(t rdf.Term, as use) rdf.Term {
	if r.is(t, judged) {
		if v := r.verdicts[occurrence{t, as}]; v != nil {
			return v.meant
		}
	}
	return t
}

// IsTurned reports whether a statement was written from the other side of its link.
func (r *Reading) IsTurned(s rdf.Statement) bool {
	return r.IsWritten(s) && r.turned[r.Stated(s).Predicate]
}

// Uses returns the statements that use a class or property, slips included, and the part where it stands.
func (r *Reading) Uses(iri string) ([]rdf.Statement, shacl.Part) {
	r.usesOnce.Do(func() {
		r.byTerm = map[occurrence][]rdf.Statement{}
		for s, t := range r.Written.Triples() {
			key := occurrence{r.Corrected(t.Predicate, AsPredicate), AsPredicate}
			if t.Predicate == r.rdfType {
				key = occurrence{r.Corrected(t.Object, asClass), asClass}
			}
			r.byTerm[key] = append(r.byTerm[key], rdf.Statement(s))
		}
	})
	if uses := r.byTerm[occurrence{r.Written.Find(iri), asClass}]; uses != nil {
		return uses, shacl.Object
	}
	return r.byTerm[occurrence{r.Written.Find(iri), AsPredicate}], shacl.Predicate
}

// SourceOf returns the number of the source that holds a statement, or -1.
func (r *Reading) SourceOf(s rdf.Statement) int {
	return sort.Search(len(r.Sources), func(i int) bool { return r.Sources[i].First > s }) - 1
}

// HasMisspeltNamespace reports whether a written term is read in another namespace.
func (r *Reading) HasMisspeltNamespace(t rdf.Term) bool {
	isMended := func(as use) bool {
		v := r.verdicts[occurrence{t, as}]
		return v != nil && v.faulty != ""
	}
	return r.is(t, judged) && (isMended(AsPredicate) || isMended(asObject) || isMended(asClass) || isMended(asSubject))
}
