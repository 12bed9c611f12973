package checks

import (
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// termJudge returns the result for a term, without its place, or nil if the term is not at fault.
type termJudge func(rdf.Term) *shacl.Result

// termCheck examines terms: the values of a shape, or, if its focus is lint:Graph, all that the graph uses.
type termCheck struct {
	// bind makes the judge for one graph.
	bind func(*meaning.Reading, *rdf.Graph) termJudge
	// place, if set, completes the result for one use of a term. It reports false to drop it.
	place func(u termUse, r *shacl.Result) bool
	// allows, if set, exempts a value under a property in a check of the whole graph, as lint:except does.
	allows func(reading *meaning.Reading, property string, value rdf.Term) bool
	// predicates and subjects widen a check of the whole graph. A subject counts once, and only if nothing links to it.
	predicates, subjects bool
	unlessSubject        *shacl.Shape
}

// termUse is a place where a term that is at fault was written.
type termUse struct {
	reading   *meaning.Reading
	term      rdf.Term
	statement rdf.Statement
	part      shacl.Part
	isFirst   bool
	// mentions holds the places of the term as a subject or a value, but for the statements in exempt.
	// Both are nil in a check of a shape's values.
	mentions []mention
	exempt   []rdf.Statement
}

type mention struct {
	statement rdf.Statement
	part      shacl.Part
}

// whenOn is constraint for a parameter that takes true.
func (c termCheck) whenOn(d shacl.Declaration) (constraint, error) {
	if on, err := d.Bool(); !on {
		return nil, err
	}
	return c.constraint(d)
}

func (c termCheck) constraint(d shacl.Declaration) (constraint, error) {
	excepted, err := otherIRIs(d, "except")
	if other, found := d.Other(ns.Lint + "unlessSubject"); found && err == nil {
		c.unlessSubject, err = d.ShapeAt(other.Value)
	}
	return func(p *pass) shacl.Check {
		reading := p.Reading
		judge := c.bind(reading, p.Graph)
		return func(v *shacl.Visit) {
			if d.Shape.Path == nil && p.Graph.Text(v.Focus) == ns.Lint+"Graph" {
				c.checkGraph(v, reading, judge, excepted)
			} else {
				c.checkValues(v, reading, judge)
			}
		}
	}, err
}

func (c termCheck) checkValues(v *shacl.Visit, reading *meaning.Reading, judge termJudge) {
	for _, value := range v.Values {
		r := judge(value.Node)
		if r == nil {
			continue
		}
		r.Value = value.Node
		r.Marks = shacl.About(value).Marks
		isWritten := reading.IsWritten(value.Statement)
		if c.place == nil || !isWritten || c.place(termUse{reading: reading, term: value.Node, statement: value.Statement, isFirst: true}, r) {
			v.Fail(*r)
		}
	}
}

// checkGraph judges each term once, and looks at the statements only if some term is at fault.
func (c termCheck) checkGraph(v *shacl.Visit, reading *meaning.Reading, judge termJudge, excepted []string) {
	g := reading.Written
	faults := map[rdf.Term]*shacl.Result{}
	for t := rdf.Term(1); t < g.TermLimit(); t++ {
		if r := judge(t); r != nil {
			faults[t] = r
		}
	}
	if len(faults) == 0 {
		return
	}
	for _, u := range c.usesOf(faults, reading, excepted) {
		r := *faults[u.term]
		r.Focus = g.Triples()[u.statement].Subject
		if c.unlessSubject != nil && v.Conforms(c.unlessSubject, reading.Stated(u.statement).Subject) {
			continue
		}
		r.Value = g.Triples()[u.statement].Object
		if u.part == shacl.Subject {
			r.Key = []rdf.Term{u.term}
		}
		r.Marks = []rdf.Statement{u.statement}
		r.Part = u.part
		if c.place == nil || c.place(u, &r) {
			v.Fail(r)
		}
	}
}

func (c termCheck) usesOf(faults map[rdf.Term]*shacl.Result, reading *meaning.Reading, excepted []string) []termUse {
	g := reading.Written
	isFaulty := make([]bool, g.TermLimit())
	for t := range faults {
		isFaulty[t] = true
	}
	var uses []termUse
	mentions, exempt := map[rdf.Term][]mention{}, map[rdf.Term][]rdf.Statement{}
	isLinked := map[rdf.Term]bool{}
	for i, t := range g.Triples() {
		s := rdf.Statement(i)
		if isFaulty[t.Subject] {
			mentions[t.Subject] = append(mentions[t.Subject], mention{s, shacl.Subject})
		}
		if isFaulty[t.Predicate] && c.predicates {
			uses = append(uses, termUse{term: t.Predicate, statement: s, part: shacl.Predicate})
		}
		if !isFaulty[t.Object] {
			continue
		}
		if property := reading.Property(s); slices.Contains(excepted, property) || c.allows != nil && c.allows(reading, property, t.Object) {
			exempt[t.Object] = append(exempt[t.Object], s)
			continue
		}
		mentions[t.Object] = append(mentions[t.Object], mention{s, shacl.Object})
		uses = append(uses, termUse{term: t.Object, statement: s, isFirst: !isLinked[t.Object]})
		isLinked[t.Object] = true
	}
	for _, t := range slices.Sorted(maps.Keys(mentions)) {
		if c.subjects && !isLinked[t] && exempt[t] == nil {
			uses = append(uses, termUse{term: t, statement: mentions[t][0].statement, part: shacl.Subject, isFirst: true})
		}
	}
	for i := range uses {
		uses[i].reading = reading
		uses[i].mentions = mentions[uses[i].term]
		uses[i].exempt = exempt[uses[i].term]
	}
	return uses
}

// token returns the span and the text that a part of a statement was written as.
func token(reading *meaning.Reading, s rdf.Statement, part shacl.Part) (rdf.Span, []byte) {
	place := reading.Written.Place(s)
	span := [...]rdf.Span{shacl.Object: place.Object, shacl.Predicate: place.Predicate, shacl.Subject: place.Subject}[part]
	if source := reading.SourceOf(s); source >= 0 {
		return span, reading.Sources[source].Text[span.Start:span.End]
	}
	return span, nil
}

// withChange gives a result's correction the change that writes its suggestion as the value of a statement.
func withChange(u termUse, r *shacl.Result) bool {
	if r.Correction != nil && r.Correction.Suggestion.Kind != 0 {
		correction := *r.Correction
		correction.Changes = []rdf.Change{{Statement: u.statement, Object: correction.Suggestion}}
		r.Correction = &correction
	}
	return true
}
