package checks

import (
	"cmp"
	"html"
	"regexp"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
	"golang.org/x/text/unicode/norm"
)

func nonEmpty(d shacl.Declaration) (constraint, error) {
	bind := func(reading *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			switch g.Kind(t) {
			case rdf.Literal:
				if strings.TrimSpace(g.Text(t)) == "" {
					return &shacl.Result{}
				}
			case rdf.Blank:
				if isEmptyNode(reading, g, t) {
					return &shacl.Result{Message: "{$path} leads to a node that says nothing"}
				}
			}
			return nil
		}
	}
	place := func(u termUse, r *shacl.Result) bool {
		if u.reading.Written.Kind(u.term) == rdf.Blank { // what it says may have been lost to a syntax error
			r.Focus = u.term
			r.Missing = true
		}
		return true
	}
	return termCheck{bind: bind, place: place}.whenOn(d)
}

// isEmptyNode reports whether a node's only statement is the type that the one link to it implies.
func isEmptyNode(reading *meaning.Reading, g *rdf.Graph, node rdf.Term) bool {
	edges := g.Edges(node)
	if len(edges) != 1 || g.Text(edges[0].Predicate) != ns.Type || len(g.Referrers(node)) != 1 {
		return false
	}
	if s := edges[0].Statement; !reading.Meant().IsWritten(s) || reading.Written.Triples()[s] != g.Triples()[s] {
		return false // its type has a finding of its own
	}
	property := reading.Vocabulary.Term(g.Text(g.Referrers(node)[0].Predicate))
	class := g.Text(edges[0].Node)
	return property != nil && property.Implies == "" && (class == property.Range || strings.EqualFold(class, property.IRI))
}

func tidyText(d shacl.Declaration) (constraint, error) {
	bind := func(_ *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			if datatype := g.Datatype(t); datatype != ns.XSDString && datatype != ns.LangString {
				return nil
			}
			meant := g.Value(t)
			var cause string
			meant.Text, cause = tidied(meant.Text)
			if cause == "" || meant.Text == "" {
				return nil
			}
			return &shacl.Result{Args: []shacl.Arg{text("cause", cause)}, Correction: &shacl.Correction{Suggestion: meant}}
		}
	}
	return termCheck{bind: bind, place: withChange}.whenOn(d)
}

var characterEntity = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z]{2,8});`)
})

// tidied returns a text without what has strayed into it, and names the first such thing.
func tidied(written string) (text, cause string) {
	text = written
	step := func(next, what string) {
		if next != text {
			text = next
			cause = cmp.Or(cause, what)
		}
	}
	if strings.Contains(text, "&") {
		step(characterEntity().ReplaceAllStringFunc(text, html.UnescapeString), "holds a character entity, which is shown as it is written")
	}
	step(strings.TrimSpace(text), "has spaces around it")
	for _, mark := range [...]string{" ;", " :", " /", " =", ","} {
		step(strings.TrimSpace(strings.TrimSuffix(text, mark)), "ends in ISBD punctuation")
	}
	step(norm.NFC.String(text), "is not in Unicode's composed form (NFC)")
	return text, cause
}
