package meaning

import (
	"math"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// respellings returns the property that a name is in another style: title for hasTitle, partOf for
// isPartOf, hasItem for item. For the name of a class it returns the one property that leads to it.
func respellings(n *vocab.Namespace, local string, as use) []*vocab.Term {
	if as != AsPredicate {
		return nil
	}
	name := "has" + local
	if stem, found := strings.CutPrefix(local, "has"); found && startsWithCapital(stem) {
		name = stem
	} else if stem, found := strings.CutPrefix(local, "is"); found && startsWithCapital(stem) {
		name = stem
	} else if strings.HasSuffix(local, "Of") || strings.HasSuffix(local, "By") {
		name = "is" + local
	}
	if found := near(n, name, as, 0); found != nil {
		return found
	}
	classes := near(n, strings.TrimPrefix(local, "has"), asClass, 0)
	var leading []*vocab.Term
	for t := range n.Terms() {
		if len(classes) == 1 && t.Range == classes[0].Canonical().IRI && t.Status == "" {
			leading = append(leading, t)
		}
	}
	if len(leading) != 1 {
		return nil
	}
	return leading
}

func startsWithCapital(name string) bool { return name != "" && name[0] >= 'A' && name[0] <= 'Z' }

// namesAnotherRole reports whether the name of an activity class is that of a role in its own
// right, and so no slip for a class with a near name.
func (r *Reading) namesAnotherRole(local string, class *vocab.Term) bool {
	role, isActivity := strings.CutSuffix(local, "Activity")
	known := strings.TrimSuffix(class.Local, "Activity")
	if !isActivity || role == known+"s" {
		return false
	}
	if relator := r.Vocabulary.Roles().Labelled(role); relator != nil {
		return relator.Local() != class.Relator
	}
	words, knownWords := camelWords(role), camelWords(known)
	if len(words) != len(knownWords) || spell.IsShuffle(strings.ToLower(role), strings.ToLower(known)) {
		return false
	}
	for i, word := range words {
		isFar := len(words) > 1 && spell.Distance(word, knownWords[i], 1) > 1
		if word != knownWords[i] && (isFar || vocab.IsRealWord(word)) {
			return true
		}
	}
	return false
}

func camelWords(name string) []string {
	var words []string
	start := 0
	for i := 1; i <= len(name); i++ {
		if i == len(name) || startsWithCapital(name[i:]) {
			words = append(words, strings.ToLower(name[start:i]))
			start = i
		}
	}
	return words
}

// fitting keeps the properties that best suit the first statement of a misspelt one. An inverse
// takes the place of a property that only fits the other way round.
func (r *Reading) fitting(properties []*vocab.Term, written rdf.Term) []*vocab.Term {
	if len(properties) == 0 || len(r.Written.Statements(written)) == 0 {
		return properties
	}
	statement := r.Written.Triples()[r.Written.Statements(written)[0]]
	var best []*vocab.Term
	fewest := math.MaxInt
	for _, t := range properties {
		if inverse := r.Vocabulary.Term(t.Inverse); inverse != nil && r.misfits(t, statement) > 0 && r.misfits(inverse, statement) == 0 {
			t = inverse
		}
		if count := r.misfits(t, statement); count < fewest {
			best = []*vocab.Term{t}
			fewest = count
		} else if count == fewest && !slices.Contains(best, t) {
			best = append(best, t)
		}
	}
	return best
}

// misfits counts the ways in which a property does not suit a statement's subject and value.
func (r *Reading) misfits(property *vocab.Term, t rdf.Triple) int {
	g := r.Written
	isOutside := func(node rdf.Term, class string) bool {
		return r.NamesKind(class) && !r.Fits(g, []string{class})(g.Out(node, r.rdfType))
	}
	takesOtherKind := property.Kind != vocab.Property && (g.Kind(t.Object) == rdf.Literal) != (property.Kind == vocab.DatatypeProperty)
	count := 0
	for _, misfit := range []bool{takesOtherKind, isOutside(t.Subject, property.Domain), isOutside(t.Object, property.Range)} {
		if misfit {
			count++
		}
	}
	return count
}
