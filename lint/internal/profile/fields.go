package profile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// labelOf returns the name of the nearest property shape.
func (p *Profile) labelOf(s *shacl.Shape) string {
	for s.Path == nil && s.Parent != nil && p.Plan.Graph().Kind(s.Node) == rdf.Blank {
		s = s.Parent
	}
	if s.Path == nil {
		return ""
	}
	return cmp.Or(p.texts(s.Node, ns.SH+"name")...)
}

func (p *Profile) noteLabel(s *shacl.Shape, label string) {
	if s.Path == nil || label == "" {
		return
	}
	property := s.Path.Format(func(iri string) string { return iri })
	if earlier, isKnown := p.labels[property]; isKnown && earlier != label {
		label = ""
	}
	p.labels[property] = label
}

// Label returns what the user's shapes call a property, or "".
func (p *Profile) Label(property string) string { return p.labels[property] }

// Name writes an IRI with its usual prefix, if it has one.
func (p *Profile) Name(iri string) string {
	name, _ := p.Vocabulary.Abbreviate(iri)
	return name
}

// Expected returns the properties of the user's shapes by class, with no counts. The class is "" where a shape does not tell it.
func (p *Profile) Expected() (uses []report.Use) {
	g := p.Plan.Graph()
	for _, s := range p.Plan.Shapes() {
		if p.rules[s].Origin == nil || s.Path != nil {
			continue
		}
		classes := p.classesOf(s)
		for _, class := range classes {
			uses = append(uses, report.Use{Class: class, Profile: report.Allowed})
		}
		if classes == nil {
			classes = append(p.rangeOf(s), "")
		}
		for _, e := range g.Out(s.Node, g.Find(ns.SH+"property")) {
			for _, class := range classes {
				uses = append(uses, p.expectedOf(e.Node, class)...)
			}
		}
	}
	return uses
}

// classesOf returns the classes that a shape targets or demands, or else those of the shape that it is a part of.
func (p *Profile) classesOf(s *shacl.Shape) (classes []string) {
	g := p.Plan.Graph()
	for ; s != nil && classes == nil; s = s.Parent {
		for _, e := range slices.Concat(g.Out(s.Node, g.Find(ns.SH+"targetClass")), g.Out(s.Node, g.Find(ns.SH+"class")), g.Out(s.Node, g.Find(ns.Lint+"templateClass"))) {
			classes = append(classes, p.Name(g.Text(e.Node)))
		}
		if s.Path != nil {
			break
		}
	}
	return classes
}

// rangeOf returns the class that the ontology gives the values which a shape is for, if it does.
func (p *Profile) rangeOf(s *shacl.Shape) []string {
	for s != nil && s.Path == nil {
		s = s.Parent
	}
	if s == nil {
		return nil
	}
	property := p.Vocabulary.Term(s.Path.Format(func(iri string) string { return iri }))
	if property == nil || property.Range == "" {
		return nil
	}
	return []string{p.Name(property.Range)}
}

func (p *Profile) expectedOf(propertyShape rdf.Term, class string) (uses []report.Use) {
	g := p.Plan.Graph()
	path := g.Object(propertyShape, ns.SH+"path")
	isAboveZero := func(parameter string) bool {
		return strings.Trim(g.Text(g.Object(propertyShape, ns.SH+parameter)), "+0") != ""
	}
	if g.Kind(path) == rdf.IRI && g.Text(path) != ns.Type {
		use := report.Use{Class: class, Property: p.Name(g.Text(path)), Profile: report.Allowed}
		if isAboveZero("minCount") || isAboveZero("qualifiedMinCount") {
			use.Profile = report.Required
		}
		return []report.Use{use}
	}
	members, isSequence := g.List(path)
	if isSequence {
		members = members[:min(1, len(members))]
	} else {
		members, _ = g.List(g.Object(path, ns.SH+"alternativePath"))
	}
	for _, member := range members {
		if g.Kind(member.Node) == rdf.IRI {
			uses = append(uses, report.Use{Class: class, Property: p.Name(g.Text(member.Node)), Profile: report.Allowed})
		}
	}
	return uses
}
