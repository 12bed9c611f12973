package checks

import (
	"errors"
	"slices"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// slips reports what was found while working out what the graph means.
func slips(d shacl.Declaration) (constraint, error) {
	kind, err := choose(d, map[string]meaning.SlipKind{
		"MisspeltTerm": meaning.MisspeltTerm, "UnknownTerm": meaning.UnknownTerm, "DeprecatedTerm": meaning.DeprecatedTerm,
		"MisplacedTerm": meaning.MisplacedTerm, "MisspeltNamespace": meaning.MisspeltNamespace, "MisspeltReference": meaning.MisspeltReference,
		"TextForResource": meaning.TextForResource, "OutdatedText": meaning.OutdatedText,
		"ResourceForText": meaning.ResourceForText, "OutdatedResource": meaning.OutdatedResource,
	})
	excepted, exceptErr := otherIRIs(d, "except")
	return func(p *pass) shacl.Check {
		reading := p.Reading
		return func(v *shacl.Visit) {
			for _, slip := range reading.Slips(kind) {
				if !slices.Contains(excepted, reading.Property(slip.Statement)) {
					r := aboutStatement(reading.Written, slip.Statement, slip.Part)
					r.Message = slip.Message
					r.Args = slip.Args
					r.Key = slip.Key
					r.Correction = slip.Correction
					v.Fail(r)
				}
			}
		}
	}, errors.Join(err, exceptErr)
}

// avoid reports each use of a class or property. Its value is a list of the term, and then in
// any order the term to use instead and a piece of advice.
func avoid(d shacl.Declaration) (constraint, error) {
	members, err := d.List()
	if err != nil || len(members) == 0 || d.Graph.Kind(members[0]) != rdf.IRI {
		return nil, errors.New(`takes a list: ( term replacement "advice" )`)
	}
	term, correction := d.Graph.Text(members[0]), &shacl.Correction{}
	for _, member := range members[1:] {
		if value := d.Graph.Value(member); value.Kind == rdf.IRI {
			correction.Suggestion = value
		} else {
			correction.Help = value.Text
		}
	}
	var guards [2]*shacl.Shape
	for i, parameter := range [...]string{"unlessSubject", "whenValue"} {
		if other, found := d.Other(ns.Lint + parameter); found && err == nil {
			guards[i], err = d.ShapeAt(other.Value)
		}
	}
	return func(p *pass) shacl.Check {
		reading := p.Reading
		uses, part := reading.Uses(term)
		if uses == nil {
			return nil
		}
		return func(v *shacl.Visit) {
			for _, s := range uses {
				r := aboutStatement(reading.Written, s, part)
				isMeant := func(value rdf.Statement) bool { return v.Conforms(guards[1], reading.Written.Triples()[value].Object) }
				if (guards[0] == nil || !v.Conforms(guards[0], r.Focus)) && (guards[1] == nil || slices.ContainsFunc(reading.Values(s), isMeant)) {
					r.Args = []shacl.Arg{iri("term", term)}
					r.Correction = correction
					v.Fail(r)
				}
			}
		}
	}, err
}
