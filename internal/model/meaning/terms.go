package meaning

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// judgeTerms gives a verdict to each term of a known vocabulary, in each position where it occurs.
func (r *Reading) judgeTerms() {
	g := r.Written
	concerns := map[string]bool{}
	lastNamespace, lastConcerns := "", false
	datatypes := map[string]*verdict{}
	for t := rdf.Term(1); int(t) < len(r.uses); t++ {
		if r.is(t, typedLiteral) {
			r.judgeLiteral(t, datatypes)
		}
		if g.Kind(t) != rdf.IRI {
			continue
		}
		if namespace, _ := ns.Split(g.Text(t)); namespace != lastNamespace {
			var known bool
			lastConcerns, known = concerns[namespace]
			if !known {
				lastConcerns = r.Vocabulary.Namespace(namespace) != nil || r.Vocabulary.Suspects(namespace) != nil
				if len(concerns) < 1<<12 {
					concerns[namespace] = lastConcerns
				}
			}
			lastNamespace = namespace
		}
		for as := AsPredicate; lastConcerns && as <= asSubject; as <<= 1 {
			if !r.is(t, as) {
				continue
			}
			if v := r.judge(g.Text(t), as); as == AsPredicate || v.meant != t || v.kind != noSlip {
				r.verdicts[occurrence{t, as}] = new(v)
				r.uses[t] |= judged
			}
		}
	}
}

func (r *Reading) judgeLiteral(t rdf.Term, datatypes map[string]*verdict) {
	g := r.Written
	datatype := g.Datatype(t)
	if datatypes[datatype] == nil {
		datatypes[datatype] = new(r.judge(datatype, asDatatype))
	}
	if known := datatypes[datatype]; known.kind != noSlip || known.faulty != "" {
		v := *known
		v.meant = g.Literal(g.Text(t), v.meant)
		r.verdicts[occurrence{t, asObject}] = &v
		r.uses[t] |= judged
	}
}

func fits(kind vocab.Kind, as use) bool {
	switch as {
	case AsPredicate:
		return kind.IsProperty()
	case asClass:
		return kind == vocab.Class
	case asDatatype:
		return kind == vocab.Datatype
	}
	return true
}

var positionNames = map[use]string{AsPredicate: "property", asClass: "class", asDatatype: "datatype", asObject: "term"}

func (r *Reading) judge(written string, as use) (v verdict) {
	if mended, faulty := r.Vocabulary.Mend(written); mended != "" {
		v.faulty = faulty
		v.mended = strings.TrimSuffix(mended, written[len(faulty):])
		written = mended
	}
	namespace, local := ns.Split(written)
	n := r.Vocabulary.Namespace(namespace)
	v.known = n.Term(local)
	switch {
	case n == nil || n.Coverage == vocab.None || n.Coverage == vocab.Names || as == asSubject || local == "":
	case n.Coverage == vocab.Retired:
		v.kind = DeprecatedTerm
		v.retired = n
	case v.known == nil:
		r.judgeUnknown(&v, n, local, as)
	case as == AsPredicate && v.known.Kind == vocab.Class, as == asClass && v.known.Kind.IsProperty():
		r.judgeMisplaced(&v, as)
	case v.known.Status != "" && (as != asObject || v.known.Kind == vocab.Individual):
		v.kind = DeprecatedTerm
		v.message = "{$vocabulary} has " + v.known.Status + " {$term}"
		if successor := r.Vocabulary.Term(v.known.Successor); successor != nil {
			if sibling := n.Term(successor.Local); sibling != nil && sibling.Status == "" {
				successor = sibling
			}
			v.suggestion = rdf.NewIRI(successor.IRI)
			// A successor of another kind or name may need other values too.
			v.certain = successor.Kind == v.known.Kind && (successor.Kind == vocab.Class || spell.Distance(local, successor.Local, 2) <= 2)
		}
	}
	if v.kind != noSlip {
		v.args = append(v.args, shacl.Arg{Name: "term", IRI: written}, shacl.Arg{Name: "vocabulary", Text: n.Name})
	}
	if v.known != nil {
		written = v.known.Canonical().IRI
	}
	v.meant = r.Written.IRI(written)
	return v
}

func (v *verdict) propose(written string, candidates []*vocab.Term) {
	if len(candidates) == 0 {
		return
	}
	v.known = candidates[0]
	v.suggestion = rdf.NewIRI(candidates[0].IRI)
	v.certain = len(candidates) == 1
	// In a namespace that others use too, the user may have defined the other spelling.
	v.safe = v.certain && strings.EqualFold(written, candidates[0].IRI) && candidates[0].Namespace.Coverage != vocab.Listed
	if !v.certain {
		v.help = "write {$suggestion} or {$other}"
		v.args = []shacl.Arg{{Name: "other", IRI: candidates[1].IRI}}
	}
}

func (r *Reading) judgeMisplaced(v *verdict, as use) {
	written, n := v.known, v.known.Namespace
	v.kind = MisplacedTerm
	v.message = "{$term} is a class, but stands where a property belongs"
	names := []string{written.Local, "has" + written.Local}
	if as == asClass {
		v.message = "{$term} is a property, but stands where a class belongs"
		names[1] = strings.TrimPrefix(written.Local, "has")
	}
	for _, name := range names {
		if candidates := near(n, name, as, 0); len(candidates) > 0 {
			v.propose(written.IRI, candidates)
			v.safe = v.safe && !r.HasNestedSyntax
			return
		}
	}
}

func (r *Reading) judgeUnknown(v *verdict, n *vocab.Namespace, local string, as use) {
	isMember := n.IRI == ns.RDF && local[0] == '_'
	if isMember || n.MayBeAlias(local) || as == asObject && (n.Added || n.Coverage != vocab.Whole || strings.Contains(local, ".")) {
		return
	}
	candidates := r.draft(n, local, as)
	if candidates == nil && r.isDefinedHere(n.IRI+local) {
		return
	}
	if candidates == nil {
		candidates = r.candidates(n, local, as)
	}
	v.message = "{$vocabulary} has no " + positionNames[as] + " {$term}"
	v.propose(n.IRI+local, candidates)
	if candidates != nil {
		v.kind = MisspeltTerm
	} else if n.Coverage == vocab.Whole {
		v.kind = UnknownTerm
	}
}

// isDefinedHere reports whether the graph itself makes a term of the IRI, as an ontology does.
func (r *Reading) isDefinedHere(iri string) bool {
	g := r.Written
	return r.is(g.Find(iri), asSubject) && slices.ContainsFunc(g.Edges(g.Find(iri)), func(e rdf.Edge) bool {
		predicate := g.Text(e.Predicate)
		return predicate == ns.Type || strings.HasPrefix(predicate, ns.RDFS+"sub")
	})
}
