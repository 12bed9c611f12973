package lint

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
)

// Term describes a term of a known vocabulary. Its fields that name terms hold IRIs.
type Term struct {
	IRI string
	// Kind is "class", "object property", "datatype property", "property", "individual", "datatype", "MARC relator" or "code".
	Kind       string
	Vocabulary string
	// Label is that of a code or of a term whose name is a number, or that of the MARC relator which a class stands for.
	Label   string
	Parents []string
	Inverse string
	Range   string
	// Outdated is set if the vocabulary has deprecated or removed the term.
	Outdated bool
	// Preferred is the term's successor, or what the profile uses in its place; Advice says how.
	Preferred, Advice string
}

// Terms returns the known terms or codes of a namespace, ordered by IRI.
func (l *Linter) Terms(namespace string) []Term {
	vocabulary := l.profile.Vocabulary
	terms := l.termsOf(vocabulary.Namespace(namespace))
	if list := vocabulary.ListOf(namespace); list != nil && list.Namespace == namespace {
		terms = append(terms, l.codesOf(list)...)
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.IRI, b.IRI) })
	return terms
}

// Codes returns those of the lists that a property takes: by the user's shapes, or else usually.
func (l *Linter) Codes(property string) []Term {
	var codes []Term
	for _, list := range l.profile.ListsFor(property) {
		codes = append(codes, l.codesOf(list)...)
	}
	return codes
}

func (l *Linter) codesOf(list *vocab.CodeList) (terms []Term) {
	kind := "code"
	if list == l.profile.Vocabulary.Roles() {
		kind = "MARC relator"
	}
	for _, code := range list.Codes() {
		isOutdated := code.Status == vocab.Obsolete || code.Status == vocab.Deprecated
		terms = append(terms, Term{IRI: code.IRI, Kind: kind, Vocabulary: list.Name, Label: code.Label, Outdated: isOutdated})
	}
	return terms
}

func (l *Linter) termsOf(n *vocab.Namespace) (terms []Term) {
	if n == nil {
		return nil
	}
	roles := l.profile.Vocabulary.Roles()
	advice := l.profile.Advice()
	for t := range n.Terms() {
		kind := strings.NewReplacer("object", "object property", "literal", "datatype property").Replace(string(t.Kind))
		term := Term{IRI: t.IRI, Kind: kind, Vocabulary: n.Name, Label: t.Label, Parents: slices.Clone(t.Supers), Inverse: t.Inverse, Range: t.Range, Outdated: t.Status != "", Preferred: t.Successor}
		if r := roles.Code(roles.Namespace + t.Relator); r != nil {
			term.Label = r.Label
		}
		if preferred, found := advice[t.Canonical().IRI]; found {
			term.Preferred = preferred.Preferred
			term.Advice = preferred.Text
		}
		terms = append(terms, term)
	}
	return terms
}
