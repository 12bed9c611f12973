package shacl

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

func class(d Declaration) (Constraint, error) {
	iri, err := d.IRI()
	return eachValue(func(data *Data) func(rdf.Term) bool { return data.Class(iri).Has }), err
}

func datatype(d Declaration) (Constraint, error) {
	iri, err := d.IRI()
	return always(func(v *Visit) {
		g := v.worker.Graph
		for _, value := range v.Values {
			if g.Datatype(value.Node) != iri {
				v.reject(value)
			} else if fault := xsd.Fault(g.Text(value.Node), iri); fault != "" {
				r := About(value)
				r.Message = "{$value} is not a valid {$datatype}: {$cause}"
				r.Args = []Arg{{Name: "cause", Text: fault}}
				v.Fail(r)
			}
		}
	}), err
}

var nodeKinds = map[string]string{
	"IRI": "an IRI", "BlankNode": "a blank node", "Literal": "text or another literal",
	"BlankNodeOrIRI": "a resource, not text", "BlankNodeOrLiteral": "a blank node or a literal", "IRIOrLiteral": "an IRI or a literal",
}

func nodeKind(d Declaration) (Constraint, error) {
	name := ns.Local(d.Graph.Text(d.Value))
	if d.Graph.Text(d.Value) != ns.SH+name || nodeKinds[name] == "" {
		kinds := slices.Sorted(maps.Keys(nodeKinds))
		return nil, fmt.Errorf("takes one of sh:%s%s", strings.Join(kinds, ", sh:"), spell.DidYouMean(name, kinds))
	}
	allowed := [...]bool{rdf.IRI: strings.Contains(name, "IRI"), rdf.Blank: strings.Contains(name, "Blank"), rdf.Literal: strings.Contains(name, "Literal")}
	args := []Arg{{Name: "kind", Text: nodeKinds[name]}}
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if !allowed[v.worker.Graph.Kind(value.Node)] {
				r := About(value)
				r.Args = args
				v.Fail(r)
			}
		}
	}), nil
}

func bound(accepts func(order int) bool) func(Declaration) (Constraint, error) {
	return func(d Declaration) (Constraint, error) {
		limit := d.Graph.Value(d.Value)
		if limit.Kind != rdf.Literal {
			return nil, errors.New("takes a number, a date or another literal")
		}
		return eachValue(func(data *Data) func(rdf.Term) bool {
			return func(node rdf.Term) bool {
				order, ordered := xsd.Compare(data.Graph.Value(node), limit)
				return ordered && accepts(order)
			}
		}), nil
	}
}

func length(accepts func(size, limit int) bool) func(Declaration) (Constraint, error) {
	return func(d Declaration) (Constraint, error) {
		limit, err := d.Count()
		return eachValue(func(data *Data) func(rdf.Term) bool {
			return func(node rdf.Term) bool {
				text := data.Graph.Text(node)
				// A character takes one to four bytes, which mostly settles it without counting.
				return data.Graph.Kind(node) != rdf.Blank &&
					(accepts(len(text), limit) && accepts((len(text)+3)/4, limit) || accepts(utf8.RuneCountInString(text), limit))
			}
		}), err
	}
}

func pattern(d Declaration) (Constraint, error) {
	if d.Graph.Kind(d.Value) != rdf.Literal {
		return nil, errors.New("takes a regular expression in quotes")
	}
	flags, _ := d.Other(ns.SH + "flags")
	match, err := xpath.Compile(d.Graph.Text(d.Value), d.Graph.Text(flags.Value))
	if err != nil {
		return nil, fmt.Errorf("is not a valid regular expression: %w", err)
	}
	hasWordClass := strings.Contains(d.Graph.Text(d.Value), `\w`)
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if matches, err := match(v.worker.Context, v.worker.Graph.Text(value.Node)); err != nil {
				v.giveUp(About(value), "matching {$value} against the pattern {$pattern} took too long, and was given up")
			} else if !matches || v.worker.Graph.Kind(value.Node) == rdf.Blank {
				if !hasWordClass || !v.explains() || !onlyUnderscoreFails(v, value.Node, match) {
					v.reject(value)
					continue
				}
				r := About(value)
				r.Correction = &Correction{Help: `in SHACL's patterns, which are XPath's, \w leaves out the underscore, though pySHACL and Jena let it pass; write [\w_] in the shape to allow it`}
				v.Fail(r)
			}
		}
	}), nil
}

func onlyUnderscoreFails(v *Visit, node rdf.Term, match func(context.Context, string) (bool, error)) bool {
	text := v.worker.Graph.Text(node)
	if !strings.Contains(text, "_") {
		return false
	}
	matches, _ := match(v.worker.Context, strings.ReplaceAll(text, "_", "ǝ")) // a letter that hardly any pattern names
	return matches
}

func languageIn(d Declaration) (Constraint, error) {
	ranges, err := d.List()
	return eachValue(func(data *Data) func(rdf.Term) bool {
		return func(node rdf.Term) bool {
			tag := strings.ToLower(data.Graph.Language(node))
			return tag != "" && slices.ContainsFunc(ranges, func(r rdf.Term) bool {
				wanted := strings.ToLower(d.Graph.Text(r))
				return wanted == "*" || strings.HasPrefix(tag+"-", wanted+"-")
			})
		}
	}), err
}

func hasValue(d Declaration) (Constraint, error) {
	wanted, message := d.Graph.Value(d.Value), ""
	if d.Shape.Path == nil {
		message = "{$this} must be {$hasValue}"
	}
	return func(data *Data) Check {
		term := data.Graph.Lookup(wanted)
		return func(v *Visit) {
			if !leadsTo(v.Values, term) {
				v.Fail(Result{Missing: d.Shape.Path != nil, Message: message})
			}
		}
	}, nil
}

func in(d Declaration) (Constraint, error) {
	members, err := d.List()
	allowed := make(map[rdf.Value]bool, len(members))
	var values []rdf.Value
	for _, member := range members {
		if value := d.Graph.Value(member); value.Kind != rdf.Blank {
			allowed[value] = true
			values = append(values, value)
		}
	}
	choices := newChoices(values)
	return always(func(v *Visit) {
		for _, value := range v.Values {
			if written := v.worker.Graph.Value(value.Node); !allowed[written] {
				r := About(value)
				if v.explains() {
					r.Correction = choices.correct(written, value.Statement, Object)
				}
				v.Fail(r)
			}
		}
	}), err
}

func singleLine(d Declaration) (Constraint, error) {
	if on, _ := d.Bool(); !on {
		return nil, nil
	}
	return eachValue(func(data *Data) func(rdf.Term) bool {
		return func(node rdf.Term) bool {
			return data.Graph.Kind(node) != rdf.Literal || !strings.ContainsAny(data.Graph.Text(node), "\n\r\f\v")
		}
	}), nil
}
