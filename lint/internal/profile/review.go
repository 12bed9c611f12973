package profile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// checkVocabularyTerms warns of the classes and properties in the user's shapes that their vocabulary lacks.
func (l *loader) checkVocabularyTerms() {
	g, set := l.profile.Plan.Graph(), l.profile.shapes
	// Each term is put to use in a graph of its own, and read as data would be.
	uses := rdf.NewGraph(0)
	var origins []rdf.Statement
	var use func(e rdf.Edge, isClass bool, depth int)
	use = func(e rdf.Edge, isClass bool, depth int) {
		const deepestPath = 8
		switch {
		case g.Kind(e.Node) == rdf.IRI && g.Text(e.Node) != ns.Nil:
			t := rdf.Triple{Subject: uses.NewBlank(), Predicate: uses.IRI(g.Text(e.Node)), Object: uses.NewBlank()}
			if isClass {
				t = rdf.Triple{Subject: t.Subject, Predicate: uses.IRI(ns.Type), Object: t.Predicate}
			}
			uses.Add(t, rdf.Place{}, rdf.None)
			origins = append(origins, e.Statement)
		case g.Kind(e.Node) == rdf.Blank && depth < deepestPath:
			for _, inner := range g.Edges(e.Node) {
				use(inner, isClass, depth+1)
			}
		}
	}
	for _, parameter := range []string{"targetClass", "class", "targetSubjectsOf", "targetObjectsOf", "path"} {
		for _, s := range g.Statements(g.Find(ns.SH + parameter)) {
			if set.isWrittenByHand(s) {
				use(rdf.Edge{Node: g.Triples()[s].Object, Statement: s}, strings.HasSuffix(parameter, "lass"), 0)
			}
		}
	}
	reading := meaning.Interpret(context.Background(), uses, meaning.Setting{Vocabulary: l.profile.Vocabulary})
	for _, kind := range []meaning.SlipKind{meaning.MisspeltNamespace, meaning.MisspeltTerm, meaning.MisplacedTerm, meaning.UnknownTerm} {
		for _, slip := range reading.Slips(kind) {
			l.warn(set.place(origins[slip.Statement], shacl.Object), l.describeSlip(slip))
		}
	}
}

func (l *loader) describeSlip(slip meaning.Slip) string {
	message := slip.Message
	for _, arg := range slip.Args {
		name, _ := l.profile.Vocabulary.Abbreviate(arg.IRI)
		message = strings.ReplaceAll(message, "{$"+arg.Name+"}", arg.Text+name)
	}
	if meant := slip.Correction.Suggestion; meant.Kind == rdf.IRI {
		name, _ := l.profile.Vocabulary.Abbreviate(meant.Text)
		message += "; did you mean " + name + "?"
	}
	return message
}

// checkEmptyShapes warns of the property shapes that constrain nothing. In a closed shape they allow their property.
func (l *loader) checkEmptyShapes() {
	g, set := l.profile.Plan.Graph(), l.profile.shapes
	isValidating := func(e rdf.Edge) bool {
		namespace, local := ns.Split(g.Text(e.Predicate))
		return namespace == ns.SH && !slices.Contains(describingTerms, local)
	}
	var places []string
	for _, s := range l.profile.Plan.Shapes() {
		paths := g.Out(s.Node, g.Find(ns.SH+"path"))
		isListed := slices.ContainsFunc(g.In(s.Node, g.Find(ns.SH+"property")), func(outer rdf.Edge) bool { return g.Object(outer.Node, ns.SH+"closed") == rdf.None })
		if len(paths) > 0 && isListed && s.Constraints() == 0 && set.isWrittenByHand(paths[0].Statement) && !slices.ContainsFunc(g.Edges(s.Node), isValidating) {
			places = append(places, set.place(paths[0].Statement, shacl.Object))
		}
	}
	const mostNamed = 3 // the profile of a form may have hundreds
	for i, place := range places[:min(len(places), mostNamed)] {
		message := "this property shape constrains nothing"
		if i == mostNamed-1 && len(places) > mostNamed {
			message += fmt.Sprintf(", and neither do %d more", len(places)-mostNamed)
		}
		l.warn(place, message)
	}
}

var describingTerms = strings.Fields("path name description order group defaultValue message severity")

// OWLClassWarning says that plain SHACL passes over the shapes that are an owl:Class, or is "".
func (p *Profile) OWLClassWarning() string {
	var first *Rule
	count := 0
	for _, s := range p.Plan.Shapes() {
		if s.IsOWLClass() && s.Constraints() > 0 {
			first = cmp.Or(first, p.rules[s])
			count++
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d: warning: this shape is an owl:Class (%d in all), whose instances SHACL does not target; biblint check does, or add rdfs:Class or sh:targetClass",
		first.Origin.File, first.Origin.Line, count)
}

// ShapesWithTargets returns the titles of the user's shapes that have a target.
func (p *Profile) ShapesWithTargets() []string {
	var titles []string
	for _, s := range p.Plan.Shapes() {
		if title := p.rules[s].Title; title != "" {
			titles = append(titles, title)
		}
	}
	return titles
}

// WarningsAbout says why the user's shapes may miss what they were meant to find in a graph.
func (p *Profile) WarningsAbout(data *rdf.Graph) (warnings []string) {
	if scheme := p.schemeWarning(data); scheme != "" {
		warnings = append(warnings, scheme)
	}
	if shape := data.Find(ns.SH + "shape"); shape != rdf.None && len(p.Inputs) > 0 && len(data.Statements(shape)) > 0 {
		warnings = append(warnings, "warning: the data names shapes with sh:shape, a target of SHACL 1.2, which biblint does not follow; give those shapes a target")
	}
	return warnings
}

// schemeWarning says that the shapes and a graph have schema.org under different schemes, or is "".
func (p *Profile) schemeWarning(data *rdf.Graph) string {
	const plain, secure = "http://schema.org/", "https://schema.org/"
	if p.schemaNamespaces[plain] == p.schemaNamespaces[secure] {
		return ""
	}
	ours, other := plain, secure
	if p.schemaNamespaces[secure] {
		ours, other = secure, plain
	}
	inData := schemaNamespacesOf(data, typesAndPredicates(data))
	if inData[ours] || !inData[other] {
		return ""
	}
	return fmt.Sprintf("warning: your shapes use <%s> but the data uses <%s>, so they do not meet; use one of the two in both", ours, other)
}

// schemaNamespacesOf returns those of schema.org that some terms are in.
func schemaNamespacesOf(g *rdf.Graph, terms []rdf.Term) map[string]bool {
	found := map[string]bool{}
	for _, t := range terms {
		if namespace, local := ns.Split(g.Text(t)); local != "" && strings.HasSuffix(namespace, "://schema.org/") {
			found[namespace] = true
		}
	}
	return found
}

func (l *loader) noteSchemaNamespaces() {
	g := l.profile.Plan.Graph()
	var terms []rdf.Term
	for s, t := range g.Triples() {
		if d := l.profile.shapes.union.Locate(rdf.Statement(s)).Open(); !l.profile.shapes.builtin[d] {
			terms = append(terms, t.Object)
		}
	}
	l.profile.schemaNamespaces = schemaNamespacesOf(g, terms)
}

func typesAndPredicates(g *rdf.Graph) []rdf.Term {
	terms := slices.Clone(g.Predicates())
	if typings := g.Statements(g.Find(ns.Type)); len(typings) > 0 {
		terms = append(terms, g.Triples()[typings[0]].Object)
	}
	return terms
}
