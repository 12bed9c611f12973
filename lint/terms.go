package lint

import (
	"context"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/vocab"
	"github.com/biblint/biblint/rdf"
)

// Term describes a term of a known vocabulary. Its fields that name terms hold IRIs.
type Term struct {
	IRI string
	// Kind is "class", "object property", "datatype property", "property", "individual", "datatype" or "MARC relator".
	Kind       string
	Vocabulary string
	// Label is that of the MARC relator which the term is, or stands for.
	Label   string
	Parents []string
	Inverse string
	Range   string
	// Outdated is set if the vocabulary has deprecated or removed the term.
	Outdated bool
	// Preferred is the term's successor, or what the profile uses in its place; Advice says how.
	Preferred, Advice string
}

// Terms returns the known terms of a namespace, ordered by IRI.
func (l *Linter) Terms(namespace string) []Term {
	var terms []Term
	n, relators := l.vocabulary.Namespace(namespace), vocab.Relators()
	if n == nil {
		return nil
	}
	for i := 0; namespace == vocab.RelatorNamespace && i < len(relators.All); i++ {
		r := relators.All[i]
		terms = append(terms, Term{IRI: namespace + r.Code, Kind: "MARC relator", Vocabulary: n.Name, Label: r.Label, Outdated: r.Discontinued})
	}
	advice := l.advice()
	for t := range n.Terms() {
		kind := strings.NewReplacer("object", "object property", "literal", "datatype property").Replace(string(t.Kind))
		term := Term{IRI: t.IRI, Kind: kind, Vocabulary: n.Name, Parents: slices.Clone(t.Supers), Inverse: t.Inverse, Range: t.Range, Outdated: t.Status != "", Preferred: t.Successor}
		if r := relators.ByCode[t.Relator]; r != nil {
			term.Label = r.Label
		}
		if preferred, found := advice[t.Canonical().IRI]; found {
			term.Preferred, term.Advice = preferred[0], preferred[1]
		}
		terms = append(terms, term)
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.IRI, b.IRI) })
	return terms
}

// advice returns the replacement and the advice for each term that a shape avoids.
func (l *Linter) advice() map[string][2]string {
	g, advice := l.plan.Graph(), map[string][2]string{}
	for _, s := range g.Statements(g.Find(ns.Lint + "avoid")) {
		members, _ := g.List(g.Triples()[s].Object)
		if len(members) == 0 {
			continue
		}
		own := [2]string{"", strings.Join(l.texts(g, g.Triples()[s].Subject, ns.Lint+"help"), " ")}
		for _, member := range members[1:] {
			own[map[rdf.Kind]int{rdf.Literal: 1}[g.Kind(member.Node)]] = g.Text(member.Node)
		}
		name, _ := l.vocabulary.Abbreviate(own[0])
		own[1] = strings.ReplaceAll(own[1], "{$suggestion}", name)
		advice[g.Text(members[0].Node)] = own
	}
	return advice
}

// Read returns what the readers make of a source: one document, or one to a line.
func (l *Linter) Read(ctx context.Context, s Source) ([]*rdf.Document, error) {
	units, err := l.read(ctx, s, reading{format: l.format, usual: l.vocabulary.Usual})
	documents := make([]*rdf.Document, len(units))
	for i, u := range units {
		documents[i] = u.doc
	}
	return documents, err
}
