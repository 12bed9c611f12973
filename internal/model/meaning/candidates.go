package meaning

import (
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
)

func (r *Reading) draft(n *vocab.Namespace, local string, as use) []*vocab.Term {
	published := r.Vocabulary.Draft(local)
	if published == "" || n.Family != "library" || n.Coverage == vocab.Part {
		return nil
	}
	for _, t := range [...]*vocab.Term{r.Vocabulary.Term(published), n.Term(published)} {
		if t != nil && fits(t.Kind, as) && (n.Coverage == vocab.Whole || r.usesListedTerms(n)) {
			return []*vocab.Term{t}
		}
	}
	if n.Coverage == vocab.Listed || r.siblings(n, local, as) != nil {
		return nil
	}
	return r.siblings(n, published, as)
}

// candidates returns the terms that an unknown name most likely stands for.
func (r *Reading) candidates(n *vocab.Namespace, local string, as use) []*vocab.Term {
	if n.IsNumber(local) { // one wrong digit is just another term
		return near(n, local, as, 0)
	}
	if n.Coverage != vocab.Whole {
		const distinctive = 12
		if n.Coverage == vocab.Listed && len(local) < distinctive && !r.usesListedTerms(n) {
			return nil
		}
		return nilIfEmpty(slices.DeleteFunc(near(n, local, as, 1), func(t *vocab.Term) bool { return couldBeAnotherTerm(local, t.Local) }))
	}
	if _, rest, found := strings.Cut(local, ":"); found && rest != "" { // dc:terms:date
		if t := r.Vocabulary.Term(strings.Join(r.Vocabulary.Usual.Namespaces[n.Prefix+strings.TrimSuffix(local, ":"+rest)], "") + rest); t != nil {
			return []*vocab.Term{t}
		}
		local = rest
	}
	if found := near(n, local, as, 0); found != nil {
		return found
	}
	siblings := r.siblings(n, local, as)
	respelt := respellings(n, local, as)
	if siblings != nil && (respelt == nil || r.usesListedTerms(siblings[0].Namespace)) {
		return siblings
	}
	if respelt != nil {
		return respelt
	}
	// A shared ending or beginning says little, so only the rest earns a second slip.
	const longStem = 10
	limit := 1
	if len(strings.TrimPrefix(strings.TrimSuffix(local, "Activity"), "has")) >= longStem {
		limit = 2
	}
	found := slices.DeleteFunc(near(n, local, as, limit), func(t *vocab.Term) bool { return r.namesAnotherRole(local, t) })
	if as == AsPredicate {
		found = r.fitting(found, r.Written.Find(n.IRI+local))
	}
	return nilIfEmpty(found)
}

func nilIfEmpty(terms []*vocab.Term) []*vocab.Term {
	if len(terms) == 0 {
		return nil
	}
	return terms
}

// couldBeAnotherTerm reports whether a name in a vocabulary that we hold in part may well be a term of its own.
func couldBeAnotherTerm(written, known string) bool {
	const shortestChanged = 7
	written = strings.ToLower(written)
	known = strings.ToLower(known)
	stem := func(name string) string { return strings.TrimRight(name, "s0123456789") }
	return !spell.IsShuffle(written, known) && (stem(written) == stem(known) || len(known) < shortestChanged && len(written) == len(known) ||
		written[0] != known[0] && len(written) == len(known))
}

// near returns the nearest terms of a namespace that suit the position, ordered by name.
func near(n *vocab.Namespace, local string, as use, limit int) []*vocab.Term {
	return slices.Clone(n.Near.Of(fmt.Sprint(as, limit, " ", local), func(string) []*vocab.Term { return findNear(n, local, as, limit) }))
}

func findNear(n *vocab.Namespace, local string, as use, limit int) []*vocab.Term {
	const shortWord = 5
	var found []*vocab.Term
	for _, name := range spell.Nearest(local, func(yield func(string) bool) {
		for t := range n.Terms() {
			// In a short word another first letter makes another word: bf:rate is not bf:date.
			otherWord := len(local) <= shortWord && len(local) == len(t.Local) && local[1:] == t.Local[1:] && !strings.EqualFold(local, t.Local)
			if fits(t.Kind, as) && t.Status != "removed" && !otherWord && !yield(t.Local) {
				return
			}
		}
	}, min(limit, spell.Limit(local))) {
		found = append(found, n.Term(name))
	}
	return found
}

// siblings returns the terms with this very name in the other namespaces of the family. Of
// several it prefers those whose namespace the graph uses, and then those of the same ontology.
func (r *Reading) siblings(n *vocab.Namespace, local string, as use) []*vocab.Term {
	var all, inUse []*vocab.Term
	for _, other := range r.Vocabulary.Namespaces() {
		if other == n || n.Family == "" || other.Family != n.Family {
			continue
		}
		t := other.Term(local)
		if t == nil || !fits(t.Kind, as) || t.Status == "removed" {
			continue
		}
		if other.Prefix != "" && other.Coverage != vocab.Listed {
			all = append(all, t)
		}
		if other.Coverage != vocab.Listed && r.usesListedTerms(other) {
			inUse = append(inUse, t)
		}
	}
	if inUse != nil {
		all = inUse
	}
	maker, _, _ := strings.Cut(n.Name, " ")
	if ofFamily := slices.DeleteFunc(slices.Clone(all), func(t *vocab.Term) bool { return !strings.HasPrefix(t.Namespace.Name, maker) }); len(ofFamily) > 0 {
		return ofFamily
	}
	return all
}

// usesListedTerms reports whether the graph uses a term that the tables list for a namespace.
func (r *Reading) usesListedTerms(n *vocab.Namespace) bool {
	for t := range n.Terms() {
		if r.is(r.Written.Find(t.IRI), AsPredicate|asClass) {
			return true
		}
	}
	return false
}
