package checks

import (
	"slices"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// codesOfProperty reports a code under a property that takes other lists. A list that no property is known to take may stand anywhere.
func codesOfProperty(p *pass) shacl.Check {
	reading, g := p.Reading, p.Reading.Written
	return func(v *shacl.Visit) {
		isPlaced := make([]bool, g.TermLimit())
		for t := rdf.Term(1); t < g.TermLimit(); t++ {
			list := reading.ListOf(t)
			isPlaced[t] = list != nil && reading.Vocabulary.HasPlace(list)
		}
		for i, t := range g.Triples() {
			if !isPlaced[t.Object] {
				continue
			}
			s := rdf.Statement(i)
			list := reading.ListOf(t.Object)
			if taken, isKnown := reading.Vocabulary.ListsFor(reading.Property(s)); isKnown && !slices.Contains(taken, list) {
				v.Fail(misplacedCode(g, s, list, taken))
			}
		}
	}
}

func misplacedCode(g *rdf.Graph, s rdf.Statement, list *vocab.CodeList, taken []*vocab.CodeList) shacl.Result {
	r := aboutStatement(g, s, shacl.Object)
	r.Args = []shacl.Arg{text("list", list.Name)}
	if len(taken) == 0 {
		r.Message = "{$value} is from {$list}, but {$path} takes no code"
		return r
	}
	r.Message = "{$value} is from {$list}, but {$path} takes {$taken}"
	r.Args = append(r.Args, text("taken", taken[0].Name))
	if code := list.Code(g.Text(r.Value)); code != nil && taken[0].Labelled(code.Label) != nil {
		r.Correction = replacing(s, rdf.NewIRI(taken[0].Labelled(code.Label).IRI), false)
	}
	return r
}

// codesWithOwnLabel reports a code that bears the label of another in its list, or its own IRI.
func codesWithOwnLabel(p *pass) shacl.Check {
	reading, g := p.Reading, p.Reading.Written
	return func(v *shacl.Visit) {
		var labelling []rdf.Term
		for _, property := range vocab.LabelProperties {
			labelling = append(labelling, g.Find(property))
		}
		for i, t := range g.Triples() {
			if !slices.Contains(labelling, t.Predicate) || g.Kind(t.Object) != rdf.Literal {
				continue
			}
			if r, isWrong := judgeLabel(reading, rdf.Statement(i)); isWrong {
				v.Fail(r)
			}
		}
	}
}

func judgeLabel(reading *meaning.Reading, s rdf.Statement) (r shacl.Result, isWrong bool) {
	g := reading.Written
	subject, label := g.Triples()[s].Subject, g.Value(g.Triples()[s].Object)
	list := reading.ListOf(subject)
	if list == nil {
		return r, false
	}
	code := list.Code(g.Text(subject))
	if code == nil || code.Label == "" || code.HasLabel(label.Text) || vocab.Fold(label.Text) == vocab.Fold(code.Local()) {
		return r, false
	}
	r = aboutStatement(g, s, shacl.Object)
	switch other := list.Labelled(label.Text); {
	case label.Text == code.IRI:
		r.Message = "the label of {$this} is its own IRI"
	case other != nil && other.Status == "" && code.Status == "" && vocab.IsEnglish(label.Language):
		r.Message = "{$this} stands for {$meant}, but {$value} is the label of {$other}"
		r.Args = []shacl.Arg{text("meant", `"`+code.Label+`"`), iri("other", other.IRI)}
		r.Correction = &shacl.Correction{Suggestion: rdf.NewLiteral(code.Label, ns.XSDString), Help: "write the label {$suggestion}, or link to {$other}"}
		return r, true
	default:
		return r, false
	}
	r.Correction = replacing(s, rdf.NewLiteral(code.Label, ns.XSDString), false)
	return r, true
}
