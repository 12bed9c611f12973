package checks

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	irisyntax "github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

func absoluteIRI(d shacl.Declaration) (constraint, error) {
	bind := func(_ *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			if g.Kind(t) == rdf.IRI && strings.HasPrefix(g.Text(t), "file:") {
				return &shacl.Result{}
			}
			return nil
		}
	}
	return termCheck{bind: bind, place: placeRelative, subjects: true}.whenOn(d)
}

// placeRelative keeps the result for a word, a host name or a label. A fragment and a path are meant to be relative.
func placeRelative(u termUse, r *shacl.Result) bool {
	source := u.reading.SourceOf(u.statement)
	if source < 0 {
		return false
	}
	base, resolved := u.reading.Sources[source].Base, u.reading.Written.Text(u.term)
	written, isInFolder := strings.CutPrefix(resolved, base[:strings.LastIndexByte(base, '/')+1])
	_, text := token(u.reading, u.statement, u.part)
	isAsWritten := bytes.Contains(text, []byte(written)) && !bytes.Contains(text, []byte("/"+written))
	if !isInFolder || !isAsWritten || written == "" || strings.HasPrefix(resolved, base) || strings.ContainsFunc(written, irisyntax.IsForbidden) {
		return false
	}
	path, _, _ := strings.Cut(written, "#")
	first, _, hasFolders := strings.Cut(path, "/")
	isHost := strings.HasPrefix(first, "www.") || slices.Contains(commonDomains, filetype.Extension(first)) || hasFolders && strings.Contains(first, ".")
	r.Args = []shacl.Arg{{Name: "written", Text: syntax.Show(written)}}
	switch {
	case strings.HasPrefix(written, "_:"):
		r.Correction = &shacl.Correction{Help: "write a blank node as one: with rdf:nodeID in RDF/XML, and without < > in Turtle"}
	case isHost:
		r.Correction = &shacl.Correction{Suggestion: rdf.NewIRI("https://" + written)}
	case hasFolders || filetype.KindOf(path) != filetype.Unknown:
		return false
	}
	return true
}

var commonDomains = strings.Fields("com org net edu gov info eu uk de fr nl ca au")

// avoidIRI reports, once each, the resources whose IRI matches a pattern.
func avoidIRI(d shacl.Declaration) (constraint, error) {
	pattern, err := regexp.Compile(d.Graph.Text(d.Value))
	if err != nil || d.Graph.Kind(d.Value) != rdf.Literal {
		return nil, errors.New("takes a regular expression in quotes")
	}
	bind := func(reading *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			if g.Kind(t) != rdf.IRI || !pattern.MatchString(g.Text(t)) || reading.Vocabulary.Term(g.Text(t)) != nil {
				return nil
			}
			return &shacl.Result{Args: []shacl.Arg{iri("iri", g.Text(t))}}
		}
	}
	return termCheck{bind: bind, place: func(u termUse, _ *shacl.Result) bool { return u.isFirst }, subjects: true}.constraint(d)
}
