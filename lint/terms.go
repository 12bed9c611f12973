package lint

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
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
	n, relators := l.profile.Vocabulary.Namespace(namespace), vocab.Relators()
	if n == nil {
		return nil
	}
	for i := 0; namespace == vocab.RelatorNamespace && i < len(relators.All); i++ {
		r := relators.All[i]
		terms = append(terms, Term{IRI: namespace + r.Code, Kind: "MARC relator", Vocabulary: n.Name, Label: r.Label, Outdated: r.Discontinued})
	}
	advice := l.profile.Advice()
	for t := range n.Terms() {
		kind := strings.NewReplacer("object", "object property", "literal", "datatype property").Replace(string(t.Kind))
		term := Term{IRI: t.IRI, Kind: kind, Vocabulary: n.Name, Parents: slices.Clone(t.Supers), Inverse: t.Inverse, Range: t.Range, Outdated: t.Status != "", Preferred: t.Successor}
		if r := relators.ByCode[t.Relator]; r != nil {
			term.Label = r.Label
		}
		if preferred, found := advice[t.Canonical().IRI]; found {
			term.Preferred = preferred.Preferred
			term.Advice = preferred.Text
		}
		terms = append(terms, term)
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.IRI, b.IRI) })
	return terms
}
