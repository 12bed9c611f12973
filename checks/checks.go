// Package checks holds the constraint components for what SHACL Core cannot say, and the
// corrections that go with them. Any shape may use them; docs/components.md is their reference.
//
// They know no library classes: those come from their parameters and from the vocabulary tables.
package checks

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Extension returns the components, for shacl.Compile.
func Extension() shacl.Extension {
	component := func(parameter, message string, compile func(shacl.Declaration) (constraint, error)) shacl.Component {
		name := strings.ToUpper(parameter[:1]) + parameter[1:] + "ConstraintComponent"
		return shacl.Component{IRI: ns.Lint + name, Parameter: ns.Lint + parameter, Message: message, Compile: withPass(compile)}
	}
	extension := shacl.Extension{Components: []shacl.Component{
		component("edtfLevel", notEDTF, edtfLevel),
		component("literals", "{$value} has the datatype {$datatype}", literals),
		component("relator", "{$value} is not a MARC relator", relator),
		component("slips", "", slips),
		component("avoid", "{$term} is not to be used", avoid),
		component("kind", "{$value} is of the class {$found}, but {$path} needs {$kind}", kind),
		component("attached", "{$this} is attached to nothing", attached),
		component("inverseAgrees", "{$owner} links to {$this}, but {$this} names only {$named}", inverseAgrees),
		component("sameOwner", "{$this} and {$value} belong to different things: {$own} and {$other}", sameOwner),
		component("onePerLanguage", "{$this} has more than one {$path} in one language", onePerLanguage),
		component("uniqueRank", "{$earlier} already has the rank {$value}", uniqueRank),
		component("acyclic", "this link closes a cycle: {$cycle}", acyclic),
		component("orderedBy", "{$earlier} precedes {$later}, but their values of {$orderedBy} say otherwise: {$first} and {$second}", orderedBy),
		component("languageTag", "the language tag {$tag} {$cause}", languageTag),
		component("currentLanguageTag", "the language tag {$tag} {$cause}", currentLanguageTag),
		component("authorityIRI", "{$iri} is not the IRI that its authority publishes: {$cause}", authorityIRI),
		component("codes", notInList, codes),
		component("inList", notInList, inList),
		component("realYears", "{$value} has the year 9999, which is MARC's mark for a resource that is still appearing", realYears),
		component("absoluteIRI", "{$written} is no IRI, so it becomes a link to a file on this computer", absoluteIRI),
		component("nonEmpty", "{$path} has an empty value", nonEmpty),
		component("tidyText", "{$value} {$cause}", tidyText),
		component("avoidIRI", "{$iri} is not to be used", avoidIRI),
		component("identifier", "{$value} is not a valid {$scheme}: {$cause}", identifier),
		component("fitsOntology", "", fitsOntology),
		component("notKindOf", "{$this} may not be typed {$value}", notKindOf),
	}}
	for name := range strings.FieldsSeq("copyrightSign except unlessSubject whenValue perClass mutual sequence suggest use among") {
		extension.Terms = append(extension.Terms, ns.Lint+name)
	}
	return extension
}

// choose returns what a declaration's value, one of biblint's own terms, stands for.
func choose[T any](d shacl.Declaration, options map[string]T) (T, error) {
	option, known := options[strings.TrimPrefix(d.Graph.Text(d.Value), ns.Lint)]
	if !known {
		return option, fmt.Errorf("takes one of lint:%s", strings.Join(slices.Sorted(maps.Keys(options)), ", lint:"))
	}
	return option, nil
}

// iris returns the value, or its members if it is a list.
func iris(d shacl.Declaration) ([]string, error) {
	members, err := d.List()
	if err != nil {
		members = []rdf.Term{d.Value}
	}
	names := make([]string, len(members))
	for i, member := range members {
		d.Value = member
		names[i], err = d.IRI()
		if err != nil {
			return nil, err
		}
	}
	return names, nil
}

// otherIRIs is iris for an optional parameter of the same shape.
func otherIRIs(d shacl.Declaration, parameter string) ([]string, error) {
	if other, found := d.Other(ns.Lint + parameter); found {
		names, err := iris(other)
		if err != nil {
			err = fmt.Errorf("has a lint:%s that %w", parameter, err)
		}
		return names, err
	}
	return nil, nil
}

// isSwitchedOn reads a parameter that takes true.
func isSwitchedOn(d shacl.Declaration, check constraint) (constraint, error) {
	if on, err := d.Bool(); !on {
		return nil, err
	}
	return check, nil
}

// aboutStatement returns a result that blames a statement, for a check of the whole graph.
func aboutStatement(g *rdf.Graph, s rdf.Statement, part shacl.Part) shacl.Result {
	t := g.Triples()[s]
	return shacl.Result{Focus: t.Subject, Value: t.Object, Marks: []rdf.Statement{s}, Part: part}
}

func text(name, value string) shacl.Arg { return shacl.Arg{Name: name, Text: value} }

func iri(name, value string) shacl.Arg { return shacl.Arg{Name: name, IRI: value} }

func nodes(name string, terms ...rdf.Term) shacl.Arg { return shacl.Arg{Name: name, Nodes: terms} }

func ends(edges []rdf.Edge) []rdf.Term {
	terms := make([]rdf.Term, len(edges))
	for i, e := range edges {
		terms[i] = e.Node
	}
	return terms
}

// replacing proposes another value for a statement's object.
func replacing(s rdf.Statement, value rdf.Value, safe bool) *shacl.Correction {
	correction := &shacl.Correction{Suggestion: value, Safe: safe}
	if s != rdf.NoStatement {
		correction.Changes = []rdf.Change{{Statement: s, Object: value}}
	}
	return correction
}
