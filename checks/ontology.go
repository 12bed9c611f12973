package checks

import (
	"slices"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// fitsOntology reports each statement whose subject or value is typed, and only outside the property's domain or range.
func fitsOntology(d shacl.Declaration) (constraint, error) {
	return isSwitchedOn(d, func(p *pass) shacl.Check {
		reading := p.Reading
		return func(v *shacl.Visit) {
			for _, predicate := range reading.Written.Predicates() {
				property := reading.Vocabulary.Term(reading.Written.Text(reading.Corrected(predicate, meaning.AsPredicate)))
				if property != nil {
					checkEnds(v, p, predicate, shacl.Predicate, property.Domain)
					checkEnds(v, p, predicate, shacl.Object, property.Range)
				}
			}
		}
	})
}

// checkEnds checks the values of a predicate against a class, or its subjects if the predicate is to be marked.
func checkEnds(v *shacl.Visit, p *pass, predicate rdf.Term, mark shacl.Part, class string) {
	g, reading := p.Graph, p.Reading
	if !reading.NamesKind(class) {
		return
	}
	fits, rdfType := reading.Fits(g, []string{class}), g.Find(ns.Type)
	statements := reading.Written.Statements(predicate)
	if mark == shacl.Object {
		statements = valuesOf(reading, statements)
	}
	for _, s := range statements {
		r := aboutStatement(reading.Written, s, mark)
		node := r.Value
		r.Message = "{$path} takes a value of the class {$class}, but this one is typed {$found}"
		if mark == shacl.Predicate {
			node = r.Focus
			r.Message = "{$path} belongs on a node of the class {$class}, but this one is typed {$found}"
		}
		if types := g.Out(node, rdfType); !fits(types) {
			r.Args = []shacl.Arg{iri("class", class), nodes("found", types[0].Node)}
			v.Fail(r)
		}
	}
}

func valuesOf(reading *meaning.Reading, statements []rdf.Statement) []rdf.Statement {
	var values []rdf.Statement
	for _, s := range statements {
		values = append(values, reading.Values(s)...)
	}
	return values
}

// notKindOf fails a value that is one of some classes, or a subclass of one.
func notKindOf(d shacl.Declaration) (constraint, error) {
	classes, err := iris(d)
	return func(p *pass) shacl.Check {
		vocabulary := p.Reading.Vocabulary
		isListed := func(class string) bool { return slices.Contains(classes, class) }
		return func(v *shacl.Visit) {
			for _, value := range v.Values {
				if slices.ContainsFunc(vocabulary.Ancestors(p.Graph.Text(value.Node)), isListed) {
					v.Fail(shacl.About(value))
				}
			}
		}
	}, err
}
