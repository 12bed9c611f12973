package meaning

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// namespaceSlips holds, for each misspelt namespace in each source, the correction of its one slip.
type namespaceSlips map[namespaceInSource]*shacl.Correction

type namespaceInSource struct {
	source int
	faulty string
}

// recordNamespace reports a namespace once in a source: at its declaration, or else at its first use.
// The repair covers every use.
func (r *Reading) recordNamespace(v *verdict, s rdf.Statement, part shacl.Part, seen namespaceSlips) {
	key := namespaceInSource{r.SourceOf(s), v.faulty}
	correction := seen[key]
	if correction == nil {
		correction = &shacl.Correction{Suggestion: rdf.NewLiteral(v.mended, ""), Safe: true}
		seen[key] = correction
		if key.source >= 0 {
			r.repairNamespace(correction, key.source, v.faulty, v.mended)
		}
		r.slips[MisspeltNamespace] = append(r.slips[MisspeltNamespace], Slip{Statement: s, Part: part, Correction: correction,
			Key:     []rdf.Term{r.Written.IRI(v.faulty)},
			Message: "<{$written}> is a slip for the namespace <{$meant}>: {$cause}",
			Args:    []shacl.Arg{{Name: "written", Text: v.faulty}, {Name: "meant", Text: v.mended}, {Name: "cause", Text: namespaceFault(v.faulty, v.mended)}}})
	}
}

// repairNamespace edits the namespace wherever an IRI outside comments, literals and addresses starts with it.
// That covers declarations, entities, JSON-LD terms and IRIs written in full alike.
func (r *Reading) repairNamespace(correction *shacl.Correction, number int, faulty, mended string) {
	source, g := r.Sources[number], r.Written
	kept := slices.Clone(source.Comments)
	end := rdf.Statement(len(g.Triples()))
	if number+1 < len(r.Sources) {
		end = r.Sources[number+1].First
	}
	// What no one has published may be described under this name in a file that the run does not see.
	mayBeOwn := func(node rdf.Term) bool {
		local, isInNamespace := strings.CutPrefix(g.Text(node), faulty)
		return isInNamespace && g.Kind(node) == rdf.IRI && !strings.HasPrefix(g.Text(node), mended) && !r.Vocabulary.IsPublished(mended+local)
	}
	for s := source.First; s < end; s++ {
		t, at := g.Triples()[s], g.Place(s).Object
		holdsSlip := strings.Contains(g.Text(t.Object), faulty)
		switch {
		case holdsSlip && g.Kind(t.Object) == rdf.Literal:
			kept = append(kept, at)
		case holdsSlip && r.isAddress(s):
			kept = append(kept, at)
			isInFull := int(at.End) <= len(source.Text) && bytes.Contains(source.Text[at.Start:at.End], []byte(faulty))
			correction.Safe = correction.Safe && isInFull && !r.is(t.Object, asSubject)
		case t.Predicate != r.rdfType && mayBeOwn(t.Object):
			correction.Safe = false
		}
		correction.Safe = correction.Safe && !mayBeOwn(t.Subject)
	}
	slices.SortFunc(kept, func(a, b rdf.Span) int { return cmp.Compare(a.Start, b.Start) })
	for _, prefix := range source.Prefixes {
		if prefix.Namespace == faulty && correction.Span.End == 0 {
			correction.Span = prefix.Declared
		}
	}
	for at := 0; ; at += len(faulty) {
		found := bytes.Index(source.Text[at:], []byte(faulty))
		if found < 0 {
			return
		}
		at += found
		rest := source.Text[at+len(faulty):]
		startsIRI := at > 0 && strings.IndexByte(`<"'`, source.Text[at-1]) >= 0
		isRight := bytes.HasPrefix(source.Text[at:], []byte(mended))
		for len(kept) > 0 && int(kept[0].End) <= at {
			kept = kept[1:]
		}
		if startsIRI && !isRight && isName(rest) && (len(kept) == 0 || int(kept[0].Start) > at) {
			correction.Edits = append(correction.Edits, rdf.Edit{Span: syntax.Span(at, at+len(faulty)), Text: mended})
		}
	}
}

// isName reports whether a text is a local name, or nothing, up to the end of its IRI.
func isName(text []byte) bool {
	end := bytes.IndexAny(text, `>"'/# `)
	return end >= 0 && strings.IndexByte(`>"'`, text[end]) >= 0
}

func namespaceFault(written, meant string) string {
	scheme, _, _ := strings.Cut(meant, "://")
	switch end := meant[len(meant)-1:]; {
	case !strings.HasPrefix(written, scheme+"://"):
		return "it starts with " + scheme
	case !strings.HasSuffix(written, end):
		return `it ends in "` + end + `"`
	case strings.Contains(meant, "www."):
		return `it has "www."`
	case strings.Contains(written, "www."):
		return `it has no "www."`
	}
	return `it ends in one "` + meant[len(meant)-1:] + `"`
}

// recordRetired reports a vocabulary that has been replaced, once in a source.
func (r *Reading) recordRetired(n *vocab.Namespace, s rdf.Statement, part shacl.Part, seen namespaceSlips) {
	key := namespaceInSource{r.SourceOf(s), n.IRI}
	if seen[key] != nil {
		return
	}
	correction := &shacl.Correction{Help: "convert the data to the current version; its terms are not checked"}
	seen[key] = correction
	for i := 0; key.source >= 0 && i < len(r.Sources[key.source].Prefixes); i++ {
		if prefix := r.Sources[key.source].Prefixes[i]; prefix.Namespace == n.IRI && correction.Span.End == 0 {
			correction.Span = prefix.Declared
		}
	}
	r.slips[DeprecatedTerm] = append(r.slips[DeprecatedTerm], Slip{Statement: s, Part: part, Correction: correction,
		Key: []rdf.Term{r.Written.IRI(n.IRI)}, Message: "this is the namespace of " + n.Name + ", which has been replaced"})
}
