package checks

import (
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// role is what a value says about a MARC relator.
type role struct {
	// relators are those that it is, or is one slip from.
	relators []*vocab.Code
	exact    bool
	// unlisted is set for a well-formed code that the list lacks, and malformed for any other bad code.
	unlisted, malformed bool
}

func readRole(reading *meaning.Reading, v rdf.Value) role {
	list := reading.Vocabulary.Roles()
	code, isRelator := strings.CutPrefix(v.Text, list.Namespace)
	if v.Kind != rdf.IRI || !isRelator || code == "" {
		if v.Datatype != ns.XSDString && v.Datatype != ns.LangString || !vocab.IsEnglish(v.Language) {
			return role{}
		}
		return readRoleText(reading, v.Text)
	}
	if r := list.Code(v.Text); r != nil {
		return role{relators: []*vocab.Code{r}, exact: true}
	}
	if list.Has(v.Text) {
		return role{}
	}
	if len(code) == 3 && !strings.ContainsFunc(code, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return role{unlisted: true}
	}
	meant := role{relators: readRoleText(reading, code).relators, malformed: true}
	if words := vocab.Words(code); meant.relators == nil && len(words) > 0 && list.Code(list.Namespace+words[0]) != nil {
		meant.relators = []*vocab.Code{list.Code(list.Namespace + words[0])}
	}
	for i := 0; meant.relators == nil && len(code) == 4 && i < len(code); i++ {
		if r := list.Code(list.Namespace + code[:3-i] + code[4-i:]); r != nil {
			meant.relators = []*vocab.Code{r}
		}
	}
	return meant
}

// americanSpelling is that of the relators' labels. Dictionaries lack some of the British forms.
var americanSpelling = strings.NewReplacer("honour", "honor", "colour", "color", "iser", "izer", "draughts", "drafts")

func readRoleText(reading *meaning.Reading, written string) role {
	const shortestCorrected = 4
	list, folded := reading.Vocabulary.Roles(), vocab.Fold(written)
	if r := list.Labelled(folded); r != nil {
		return role{relators: []*vocab.Code{r}, exact: true}
	}
	if r := list.Labelled(americanSpelling.Replace(folded)); r != nil {
		return role{relators: []*vocab.Code{r}, exact: true}
	}
	if len(folded) < shortestCorrected || slices.ContainsFunc(reading.RoleWords, func(word string) bool { return vocab.Fold(word) == folded }) {
		return role{}
	}
	var near role
	for _, label := range list.LabelsNear(folded) {
		if strings.HasPrefix(label, folded) && strings.HasSuffix(strings.TrimRight(written, ",;: "), ".") {
			return role{} // an abbreviation
		}
		if relator := list.Labelled(label); !slices.Contains(near.relators, relator) {
			near.relators = append(near.relators, relator)
		}
	}
	// In a label of several words, two swapped letters are a slip even if they make a word.
	isSwapInPhrase := func(r *vocab.Code) bool {
		return strings.Contains(r.Label, " ") && spell.IsShuffle(folded, vocab.Fold(r.Label))
	}
	if near.relators == nil || !slices.ContainsFunc(vocab.Words(written), isMisspelt) && !slices.ContainsFunc(near.relators, isSwapInPhrase) {
		return role{}
	}
	return near
}

// isMisspelt takes a word with letters that English lacks for one of another language.
func isMisspelt(word string) bool {
	return !vocab.IsRealWord(word) && !strings.ContainsFunc(word, func(r rune) bool { return r > 0x7f })
}

// relator checks roles: lint:Spelling for slips, lint:Listed for codes that the list lacks,
// and lint:Linked for labels in the place of links.
func relator(d shacl.Declaration) (constraint, error) {
	if d.Graph.Text(d.Value) == ns.Lint+"Linked" {
		return linkedRelator, nil
	}
	wantsListed, err := choose(d, map[string]bool{"Spelling": false, "Listed": true, "Linked": false})
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		var known sync.Map // a catalogue repeats a few roles very often
		return func(v *shacl.Visit) {
			for _, value := range v.Values {
				if g.Kind(value.Node) == rdf.Blank {
					continue
				}
				cached, found := known.Load(value.Node)
				if !found {
					cached, _ = known.LoadOrStore(value.Node, readRole(reading, g.Value(value.Node)))
				}
				switch read, _ := cached.(role); {
				case wantsListed && read.unlisted && reading.Vocabulary.Roles().Completeness != vocab.Closed:
					v.Fail(shacl.About(value))
				case !wantsListed && !read.exact && (read.malformed || read.relators != nil):
					v.Fail(misspeltRole(g.Value(value.Node), value, read))
				}
			}
		}
	}, err
}

func linkedRelator(p *pass) shacl.Check {
	g, reading := p.Graph, p.Reading
	return func(v *shacl.Visit) {
		for _, value := range v.Values {
			read := readRole(reading, g.Value(g.Object(value.Node, ns.Label)))
			if g.Kind(value.Node) != rdf.Blank || !read.exact {
				continue
			}
			link := read.relators[0].IRI
			isLink := func(e rdf.Edge) bool { return g.Text(e.Node) == link }
			if !slices.ContainsFunc(v.Values, isLink) && !slices.ContainsFunc(g.Edges(value.Node), isLink) {
				r := shacl.About(value)
				r.Message = "the role {$label} is given only as a label"
				r.Args = []shacl.Arg{nodes("label", g.Object(value.Node, ns.Label))}
				r.Correction = &shacl.Correction{Suggestion: rdf.NewIRI(link)}
				v.Fail(r)
			}
		}
	}
}

func misspeltRole(written rdf.Value, value rdf.Edge, read role) shacl.Result {
	r := shacl.About(value)
	if read.malformed {
		r.Message = "{$value} is not a MARC relator: those end in a code of three letters"
	}
	if read.relators == nil {
		return r
	}
	first := read.relators[0]
	meant := rdf.NewIRI(first.IRI)
	if written.Kind == rdf.Literal {
		meant, meant.Text = written, inStyleOf(written.Text, first.Label)
		r.Message = "the role {$value} looks like a slip for {$relator}"
	}
	labels := make([]string, len(read.relators))
	for i, relator := range read.relators {
		labels[i] = `"` + relator.Label + `"`
	}
	r.Args = []shacl.Arg{text("relator", strings.Join(labels, " or "))}
	r.Correction = replacing(value.Statement, meant, false)
	if len(labels) > 1 {
		r.Correction.Changes = nil
	}
	if written.Kind == rdf.Literal {
		r.Correction.Suggestion.Text = first.Label
	}
	return r
}

// inStyleOf gives a label the capital and the closing punctuation of the text that it replaces.
func inStyleOf(written, label string) string {
	if written[0] >= 'A' && written[0] <= 'Z' {
		label = strings.ToUpper(label[:1]) + label[1:]
	}
	return label + written[len(strings.TrimRight(written, ".,;: ")):]
}
