package checks

import (
	"bytes"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

func authorityIRI(d shacl.Declaration) (constraint, error) {
	bind := func(reading *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			if g.Kind(t) != rdf.IRI {
				return nil
			}
			fault := reading.Vocabulary.JudgeIRI(g.Text(t))
			if fault.Cause == "" || reading.HasMisspeltNamespace(t) {
				return nil
			}
			r := &shacl.Result{Args: []shacl.Arg{iri("iri", g.Text(t)), text("cause", fault.Cause)}}
			if fault.Published != "" {
				// Anything but a code may be described under its wrong name in a file that this run does not see.
				isSafe := fault.IsSame && reading.Vocabulary.IsListCode(fault.Published)
				r.Correction = &shacl.Correction{Suggestion: rdf.NewIRI(fault.Published), Safe: isSafe}
			}
			return r
		}
	}
	return termCheck{bind: bind, allows: allowsAddress, place: rename, predicates: true, subjects: true}.whenOn(d)
}

// allowsAddress reports whether a property takes the page, file or whole vocabulary that an IRI is the address of.
func allowsAddress(reading *meaning.Reading, property string, value rdf.Term) bool {
	v := reading.Vocabulary
	term := v.Term(property)
	switch fault := v.JudgeIRI(reading.Written.Text(value)); {
	case v.Takes(property, vocab.Page):
		return true
	case fault.IsSearch:
		return v.Takes(property, vocab.File) || !namesThing(term)
	case fault.IsFile:
		return v.Takes(property, vocab.File)
	case fault.IsScheme:
		return v.Takes(property, vocab.Scheme) || term == nil || term.Namespace.IsForeign
	}
	return false
}

// namesThing reports whether the value of a property is known to be the thing itself. Under any other, a search may be meant as one.
func namesThing(property *vocab.Term) bool {
	if property == nil {
		return false
	}
	isMatch := property.IRI == ns.OWL+"sameAs" || property.Namespace.Prefix == "skos" && strings.HasSuffix(property.Local, "Match")
	return isMatch || property.Namespace.Family == "library" && property.Kind == vocab.ObjectProperty
}

// rename adds the repair to a link. A node that is described here must get its new name everywhere,
// or it would lose its description: so the first link's repair covers the other places.
func rename(u termUse, r *shacl.Result) bool {
	isFile := u.reading.Vocabulary.JudgeIRI(u.reading.Written.Text(u.term)).IsFile
	if u.part == shacl.Subject && (r.Correction == nil || !r.Correction.Safe || isFile) {
		return false // a description alone is renamed only to follow the safe fixes of links in other files
	}
	if r.Correction == nil {
		return true
	}
	correction := *r.Correction
	r.Correction = &correction
	if isFile && !isLibraryProperty(u.reading, u.statement) { // any other may mean the file
		correction.Safe = false
	}
	switch {
	case u.part == shacl.Predicate:
		correction.Changes = []rdf.Change{{Statement: u.statement, Predicate: correction.Suggestion.Text}}
	case u.reading.Description(u.term) == rdf.NoStatement:
		withChange(u, r)
	case u.isFirst:
		correction.Edits = renamingEdits(u, correction.Suggestion.Text)
		correction.Safe = correction.Safe && len(u.exempt) == 0 // those keep the old name, and lose the description
	}
	return true
}

func isLibraryProperty(reading *meaning.Reading, s rdf.Statement) bool {
	property := reading.Vocabulary.Term(reading.Property(s))
	return property != nil && property.Namespace.Family == "library"
}

// renamingEdits returns nil unless every mention of the term is written in full, in one source, and apart from the exempt ones.
func renamingEdits(u termUse, name string) []rdf.Edit {
	g := u.reading.Written
	old := []byte(g.Text(u.term))
	var edits []rdf.Edit
	for _, m := range u.mentions {
		span, written := token(u.reading, m.statement, m.part)
		if bytes.Count(written, old) != 1 || u.reading.SourceOf(m.statement) != u.reading.SourceOf(u.statement) {
			return nil
		}
		start := int(span.Start) + bytes.Index(written, old)
		edit := rdf.Edit{Span: syntax.Span(start, start+len(old)), Text: name}
		holdsEdit := func(s rdf.Statement) bool {
			value := g.Place(s).Object
			return value.Start <= edit.Span.Start && edit.Span.End <= value.End
		}
		if slices.ContainsFunc(u.exempt, holdsEdit) {
			return nil
		}
		edits = append(edits, edit)
	}
	return edits
}
