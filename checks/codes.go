package checks

import (
	"errors"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

const notInList = "{$value} is not in {$list}"

// codes checks the IRIs that lie in the namespace of a list, in the way that its value names.
func codes(d shacl.Declaration) (constraint, error) {
	compile, err := choose(d, map[string]func(shacl.Declaration) (constraint, error){
		"InClosedList":  termCheck{bind: unlistedIn(vocab.Closed), allows: takesAddress, place: withChangeOfLink}.constraint,
		"InGrowingList": termCheck{bind: unlistedIn(vocab.Growing), allows: takesAddress, place: withChangeOfLink}.constraint,
		"Current":       termCheck{bind: deprecatedCode}.constraint,
		"OfTheProperty": func(shacl.Declaration) (constraint, error) { return codesOfProperty, nil },
		"WithOwnLabel":  func(shacl.Declaration) (constraint, error) { return codesWithOwnLabel, nil },
	})
	if err != nil {
		return nil, err
	}
	return compile(d)
}

func unlistedIn(completeness vocab.Completeness) func(*meaning.Reading, *rdf.Graph) termJudge {
	return func(reading *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			list := reading.ListOf(t)
			if list == nil || list.Completeness != completeness || list.Has(g.Text(t)) || isNoCode(reading, g, t, list) {
				return nil
			}
			r := unlisted(g.Value(t), list)
			return &r
		}
	}
}

// isNoCode reports whether an IRI beside the codes of a list is not meant as one, or has a finding of another rule.
func isNoCode(reading *meaning.Reading, g *rdf.Graph, t rdf.Term, list *vocab.CodeList) bool {
	v, name := reading.Vocabulary, g.Text(t)
	if ns.Local(name) == "" || v.Term(name) != nil || v.ListNamed(name) != nil || v.JudgeIRI(name).Cause != "" {
		return true
	}
	// A library may keep its records in the namespace of its own codes.
	return list.IsOwn && slices.ContainsFunc(g.Edges(t), func(e rdf.Edge) bool {
		property := g.Text(e.Predicate)
		return property != ns.Type && !slices.Contains(vocab.LabelProperties, property)
	})
}

func takesAddress(reading *meaning.Reading, property string, _ rdf.Term) bool {
	return reading.Vocabulary.Takes(property, vocab.Page)
}

// withChangeOfLink leaves without a fix a node that is described here, as it would lose its description.
func withChangeOfLink(u termUse, r *shacl.Result) bool {
	if r.Correction != nil && r.Correction.Help == helpWithCode && u.reading.Description(u.term) == rdf.NoStatement {
		withChange(u, r)
	}
	return true
}

// helpWithCode marks a correction with one candidate. Without a label, the advice is that of the shape.
const helpWithCode = "write {$suggestion} ({$label})"

// unlisted is the result for a value that a list lacks, with the codes that it may stand for.
func unlisted(value rdf.Value, list *vocab.CodeList) shacl.Result {
	r := shacl.Result{Message: notInList, Args: []shacl.Arg{text("list", list.Name)}}
	var near []*vocab.Code
	if value.Kind == rdf.IRI {
		near = list.Near(value.Text)
	} else if code := list.Labelled(value.Text); value.Kind == rdf.Literal && code != nil {
		near = []*vocab.Code{code}
	}
	if len(near) == 0 {
		return r
	}
	r.Correction = &shacl.Correction{Suggestion: rdf.NewIRI(near[0].IRI), Help: helpWithCode}
	if len(near) == 1 && near[0].Label != "" && !list.IsOpaque {
		r.Args = append(r.Args, text("label", `"`+near[0].Label+`"`))
	}
	if len(near) > 1 {
		choices := make([]string, len(near))
		for i, code := range near {
			choices[i] = strings.TrimSuffix(code.Local()+` ("`+code.Label+`")`, ` ("")`)
		}
		r.Correction.Help = "the nearest codes are {$choices}"
		r.Args = append(r.Args, text("choices", strings.Join(choices, ", ")))
	}
	return r
}

func deprecatedCode(reading *meaning.Reading, g *rdf.Graph) termJudge {
	return func(t rdf.Term) *shacl.Result {
		list := reading.ListOf(t)
		if list == nil || list.Completeness != vocab.Closed {
			return nil
		}
		if code := list.Code(g.Text(t)); code == nil || code.Status != vocab.Deprecated {
			return nil
		}
		return &shacl.Result{Message: "{$term} is deprecated in {$list}", Args: []shacl.Arg{iri("term", g.Text(t)), text("list", list.Name)}}
	}
}

// inList wants each value to be a code of one list.
func inList(d shacl.Declaration) (constraint, error) {
	name := d.Graph.Text(d.Value)
	if d.Graph.Kind(d.Value) == rdf.Blank {
		return nil, errors.New("takes the IRI of a list, or the name of its table")
	}
	return func(p *pass) shacl.Check {
		list := p.Reading.Vocabulary.ListNamed(name)
		return func(v *shacl.Visit) {
			if list == nil {
				v.Fail(shacl.Result{Unevaluated: true, Message: "no list is called {$inList}"})
				return
			}
			for _, value := range v.Values {
				if p.Graph.Kind(value.Node) == rdf.IRI && list.Code(p.Graph.Text(value.Node)) != nil {
					continue
				}
				r := unlisted(p.Graph.Value(value.Node), list)
				r.Value = value.Node
				r.Marks = shacl.About(value).Marks
				if p.Graph.IsWritten(value.Statement) {
					withChangeOfLink(termUse{reading: p.Reading, term: value.Node, statement: value.Statement}, &r)
				}
				v.Fail(r)
			}
		}
	}, nil
}
