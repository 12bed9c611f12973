package fix

import (
	"cmp"
	"slices"

	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/rdf"
)

// unintended says what is wrong with a document after some fixes, or returns "".
func (x Fixer) unintended(before, after *rdf.Document, fixes []*finding.Finding) string {
	known := map[string]int{}
	for _, p := range before.Problems {
		known[p.Message]++
	}
	for _, p := range after.Problems {
		known[p.Message]--
		if known[p.Message] < 0 && p.Rule != rdf.RuleDroppedKey || after.Truncated {
			return "it would cause a syntax error"
		}
	}
	has := func(rule string) bool {
		return slices.ContainsFunc(fixes, func(f *finding.Finding) bool { return f.Rule == rule })
	}
	c := comparison{old: before.Graph, new: after.Graph, blanks: map[rdf.Term]rdf.Term{}, taken: map[rdf.Term]bool{}, newNames: map[string]string{}}
	for _, f := range fixes {
		if f.Renames.New != "" {
			c.newNames[f.Renames.Old] = f.Renames.New
		}
	}
	if has(rdf.RuleNamespaceTypo) {
		c.mend = func(iri string) string {
			mended, _ := x.Vocabulary.Mend(iri)
			return cmp.Or(mended, iri)
		}
	}
	if !c.agrees(fixes, has(rdf.RuleDroppedKey)) {
		return "it would change other triples too"
	}
	return ""
}

// comparison walks two graphs statement by statement, as edits keep the order of the text.
type comparison struct {
	old, new *rdf.Graph
	// mend, if set, makes a namespace equal to the slips for it.
	mend func(iri string) string
	// newNames holds the IRIs that may change wherever they stand. An exempt link keeps the old one.
	newNames map[string]string
	blanks   map[rdf.Term]rdf.Term
	taken    map[rdf.Term]bool
}

// agrees reports whether the new graph is the old with the fixes' changes. mayGrow allows further
// statements, which a key that was dropped before brings along.
func (c *comparison) agrees(fixes []*finding.Finding, mayGrow bool) bool {
	changes := map[rdf.Statement]rdf.Change{}
	renamed := map[rdf.Span]string{} // a predicate's token may serve several statements
	for _, f := range fixes {
		for _, change := range f.Changes {
			earlier := changes[change.Statement]
			if change.Object.Text == "" && change.Predicate != "" {
				renamed[c.old.Place(change.Statement).Predicate] = change.Predicate
			}
			changes[change.Statement] = rdf.Change{Remove: earlier.Remove || change.Remove,
				Predicate: cmp.Or(change.Predicate, earlier.Predicate), Object: cmp.Or(change.Object, earlier.Object)}
		}
	}
	rest := c.new.Triples()
	for s, was := range c.old.Triples() {
		change := changes[rdf.Statement(s)]
		if change.Remove {
			continue
		}
		predicate := rdf.NewIRI(cmp.Or(change.Predicate, renamed[c.old.Place(rdf.Statement(s)).Predicate], c.old.Text(was.Predicate)))
		at := slices.IndexFunc(rest, func(is rdf.Triple) bool {
			return !mayGrow || c.same(predicate, is.Predicate) && c.could(was.Subject, is.Subject) && (change.Object.Kind != 0 || c.could(was.Object, is.Object))
		})
		if at < 0 || !c.same(predicate, rest[at].Predicate) || !c.pair(was.Subject, rest[at].Subject) {
			return false
		}
		if change.Object.Kind != 0 && !c.same(change.Object, rest[at].Object) || change.Object.Kind == 0 && !c.pair(was.Object, rest[at].Object) {
			return false
		}
		rest = rest[at+1:]
	}
	return len(rest) == 0 || mayGrow
}

func (c *comparison) same(want rdf.Value, term rdf.Term) bool {
	got := c.new.Value(term)
	if want.Kind == rdf.IRI && got != want {
		want.Text = cmp.Or(c.newNames[want.Text], want.Text)
	}
	if got != want && c.mend != nil {
		for _, v := range [...]*rdf.Value{&got, &want} {
			v.Datatype = c.mend(v.Datatype)
			if v.Kind == rdf.IRI {
				v.Text = c.mend(v.Text)
			}
		}
	}
	return got == want
}

func (c *comparison) could(was, is rdf.Term) bool {
	if c.old.Kind(was) != rdf.Blank {
		return c.same(c.old.Value(was), is)
	}
	return c.blanks[was] == is || c.blanks[was] == rdf.None && c.new.Kind(is) == rdf.Blank && !c.taken[is]
}

// pair is could, and holds two blank nodes to be the same from then on.
func (c *comparison) pair(was, is rdf.Term) bool {
	ok := c.could(was, is)
	if ok && c.old.Kind(was) == rdf.Blank {
		c.blanks[was] = is
		c.taken[is] = true
	}
	return ok
}
