package shacl

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

func counted(count int) []Arg { return []Arg{{Name: "count", Text: strconv.Itoa(count)}} }

func statementsOf(values []rdf.Edge) []rdf.Statement {
	var statements []rdf.Statement
	for _, value := range values {
		if value.Statement != rdf.NoStatement {
			statements = append(statements, value.Statement)
		}
	}
	return statements
}

func minCount(d Declaration) (Constraint, error) {
	least, err := d.Count()
	message := ""
	if least == 1 {
		message = "{$this} has no {$path}"
	}
	if err == nil {
		err = d.needsPath()
	}
	return always(func(v *Visit) {
		if len(v.Values) < least {
			v.failed = true
			if v.results != nil {
				v.Fail(Result{Missing: true, Message: message, Args: counted(len(v.Values))})
			}
		}
	}), err
}

func maxCount(d Declaration) (Constraint, error) {
	most, err := d.Count()
	message := map[int]string{0: "{$this} may not have {$path}", 1: "{$this} may have only one {$path}, but has {$count}"}[most]
	if err == nil {
		err = d.needsPath()
	}
	return always(func(v *Visit) {
		if len(v.Values) > most {
			v.Fail(Result{Marks: statementsOf(v.Values[most:]), Message: message, Args: counted(len(v.Values))})
		}
	}), err
}

func uniqueLang(d Declaration) (Constraint, error) {
	if on, err := d.Bool(); !on {
		return nil, err
	}
	return always(func(v *Visit) {
		if len(v.Values) < 2 {
			return
		}
		var repeated []string
		byLanguage := map[string][]rdf.Edge{}
		for _, value := range v.Values {
			if tag := strings.ToLower(v.worker.Graph.Language(value.Node)); tag != "" {
				byLanguage[tag] = append(byLanguage[tag], value)
				if len(byLanguage[tag]) == 2 {
					repeated = append(repeated, tag)
				}
			}
		}
		for _, tag := range repeated {
			v.Fail(Result{Marks: statementsOf(byLanguage[tag][1:]), Args: []Arg{{Name: "language", Text: tag}}})
		}
	}), d.needsPath()
}

// paired makes a constraint that compares the values with those of another property.
func paired(d Declaration, compare func(v *Visit, others []rdf.Edge)) (Constraint, error) {
	if d.Graph.Kind(d.Value) == rdf.Blank {
		return nil, errors.New("takes one property; a path here is SHACL 1.2, which biblint does not evaluate")
	}
	iri, err := d.IRI()
	return func(data *Data) Check {
		other := data.Graph.Find(iri)
		return func(v *Visit) { compare(v, data.Graph.Out(v.Focus, other)) }
	}, err
}

// rejectWhere rejects the values that are, or are not, among the others.
func (v *Visit) rejectWhere(values, others []rdf.Edge, among bool) {
	set := make(map[rdf.Term]bool, len(others))
	for _, other := range others {
		set[other.Node] = true
	}
	for _, value := range values {
		if set[value.Node] == among {
			v.reject(value)
		}
	}
}

func equals(d Declaration) (Constraint, error) {
	return paired(d, func(v *Visit, others []rdf.Edge) {
		v.rejectWhere(v.Values, others, false)
		v.rejectWhere(others, v.Values, false)
	})
}

func disjoint(d Declaration) (Constraint, error) {
	return paired(d, func(v *Visit, others []rdf.Edge) { v.rejectWhere(v.Values, others, true) })
}

func lessThan(orEquals bool) func(Declaration) (Constraint, error) {
	return func(d Declaration) (Constraint, error) {
		if err := d.needsPath(); err != nil {
			return nil, err
		}
		return paired(d, func(v *Visit, others []rdf.Edge) {
			g := v.worker.Graph
			precedes := func(a, b rdf.Edge) bool {
				order, ordered := xsd.Compare(g.Value(a.Node), g.Value(b.Node))
				return ordered && (order < 0 || order == 0 && orEquals)
			}
			least, isOrdered := leastOf(g, others)
			for _, value := range v.Values {
				if isOrdered && precedes(value, least) {
					continue
				}
				for _, other := range others {
					if !precedes(value, other) {
						r := About(value)
						r.Args = []Arg{{Name: "other", Nodes: []rdf.Term{other.Node}}}
						v.Fail(r)
					}
				}
			}
		})
	}
}

// leastOf returns a value that is at most every other, if there is one.
func leastOf(g *rdf.Graph, values []rdf.Edge) (least rdf.Edge, found bool) {
	for i, value := range values {
		order, ordered := xsd.Compare(g.Value(value.Node), g.Value(least.Node))
		if i > 0 && !ordered {
			return least, false
		}
		if i == 0 || order < 0 {
			least = value
		}
	}
	return least, len(values) > 0
}

func closed(d Declaration) (Constraint, error) {
	if on, err := d.Bool(); !on {
		return nil, err
	}
	var properties []rdf.Term
	if ignored, found := d.Other(ns.SH + "ignoredProperties"); found {
		var err error
		properties, err = ignored.List()
		if err != nil {
			return nil, errors.New("needs its sh:ignoredProperties to be a list in ( parentheses )")
		}
	}
	for _, e := range d.compiler.values(d.Shape.Node, ns.SH+"property") {
		properties = append(properties, d.Graph.Object(e.Node, ns.SH+"path"))
	}
	var values []rdf.Value
	for _, property := range properties {
		if value := d.Graph.Value(property); value.Kind == rdf.IRI && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	choices := newChoices(values)
	return func(data *Data) Check {
		g, allowed := data.Graph, newTermSet(data.Graph)
		for _, value := range values {
			allowed.add(g.Find(value.Text))
		}
		return func(v *Visit) {
			for _, value := range v.Values {
				for _, e := range g.Edges(value.Node) {
					if allowed.has(e.Predicate) {
						continue
					}
					r := About(e)
					r.Args = []Arg{{Name: "node", Nodes: []rdf.Term{value.Node}}}
					r.Path = (&Path{iri: g.Text(e.Predicate)})
					r.Part = Predicate
					if v.explains() {
						r.Correction = choices.correct(g.Value(e.Predicate), e.Statement, Predicate)
					}
					v.Fail(r)
				}
			}
		}
	}, nil
}
