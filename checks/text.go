package checks

import (
	"cmp"
	"html"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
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
	if s := edges[0].Statement; !reading.IsWritten(s) || reading.Written.Triples()[s] != g.Triples()[s] {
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
			if strings.ContainsRune(meant.Text, unicode.ReplacementChar) {
				return &shacl.Result{Args: []shacl.Arg{text("cause", "holds U+FFFD, where a character was lost in a conversion")},
					Correction: &shacl.Correction{Help: "restore the character from the source"}}
			}
			var cause string
			meant.Text, cause = tidied(meant.Text, meant.Language)
			if cause == "" || meant.Text == "" {
				return nil
			}
			return &shacl.Result{Args: []shacl.Arg{text("cause", cause)}, Correction: &shacl.Correction{Suggestion: meant}}
		}
	}
	return termCheck{bind: bind, place: withChange}.whenOn(d)
}

var (
	characterEntity = lazyPattern(`&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z]{2,8});`)
	// Only a short word is taken for an article, as << and >> also stand for guillemets.
	nonSortingMarks = lazyPattern(`^<<(\pL{1,4}['’-]? ?)>>( ?[^ ])`)
	closingTag      = lazyPattern(`@([a-z]{2,3})(-[A-Za-z0-9]{2,8})*$`)
)

// MARC 21 marks the start and end of text that is not sorted with these control characters.
var nonSortingControls = strings.NewReplacer("\u0098", "", "\u009c", "")

// withoutTag drops a language tag from the end of a text. In a text without a tag, only a closing quotation mark tells one from an address.
func withoutTag(text, language string) string {
	if !strings.Contains(text, "@") {
		return text
	}
	tag := closingTag().FindStringSubmatch(text)
	if tag == nil {
		return text
	}
	rest := strings.TrimSuffix(text, tag[0])
	if len(rest) > 2 && rest[0] == '"' && rest[len(rest)-1] == '"' {
		return rest[1 : len(rest)-1]
	}
	isLikely := language == "" && len(tag[1]) == 2 && vocab.IsLanguageSubtag(tag[1]) && strings.ToLower(rest) != rest
	if isLikely || strings.EqualFold(tag[0], "@"+language) {
		return rest
	}
	return text
}

// tidied returns a text without what has strayed into it, and names the first such thing.
func tidied(written, language string) (text, cause string) {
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
	if strings.HasPrefix(text, "<<") {
		step(nonSortingMarks().ReplaceAllString(text, "$1$2"), "holds non-sorting marks")
	}
	if strings.Contains(text, "\u0098") {
		step(nonSortingControls.Replace(text), "holds non-sorting marks")
	}
	step(withoutTag(text, language), "has its language tag inside the text")
	step(strings.TrimSpace(text), "has spaces around it")
	for _, mark := range [...]string{" ;", " :", " /", " =", ","} {
		step(strings.TrimSpace(strings.TrimSuffix(text, mark)), "ends in ISBD punctuation")
	}
	step(norm.NFC.String(text), "is not in Unicode's composed form (NFC)")
	return text, cause
}
