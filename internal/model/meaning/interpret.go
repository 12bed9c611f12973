package meaning

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// SlipKind classifies slips.
type SlipKind uint8

// The kinds of slip. The outdated ones were right in an earlier version of the vocabulary.
const (
	noSlip SlipKind = iota
	MisspeltTerm
	UnknownTerm
	DeprecatedTerm
	MisplacedTerm
	MisspeltNamespace
	MisspeltReference
	TextForResource
	OutdatedText
	ResourceForText
	OutdatedResource
	slipKinds
)

var outdatedTwin = [slipKinds]SlipKind{TextForResource: OutdatedText, ResourceForText: OutdatedResource}

// Slip is a place where the written graph differs from the meant one, or from its vocabulary.
type Slip struct {
	Statement  rdf.Statement
	Part       shacl.Part
	Message    string
	Args       []shacl.Arg
	Key        []rdf.Term
	Correction *shacl.Correction
}

// verdict says how a term is read in one position.
type verdict struct {
	meant rdf.Term
	// known is the term that was meant, if a vocabulary has it.
	known *vocab.Term
	// faulty and mended are set if the namespace has a slip.
	faulty, mended string
	// retired is set if the whole vocabulary has been replaced.
	retired *vocab.Namespace

	kind    SlipKind
	message string
	args    []shacl.Arg
	help    string
	// suggestion is what to write; it is also the repair if certain is set.
	suggestion    rdf.Value
	certain, safe bool
}

// predicate is all that the main loop needs to know of a written predicate.
type predicate struct {
	*verdict
	link    rdf.Term
	model   *vocab.Term // the link's own term, if it is one of the model's
	turned  bool
	implies rdf.Term
	// isAtFault is set if the predicate or its namespace has a slip.
	isAtFault                  bool
	takesOnlyText, takesNoText bool
}

// interpreter holds what it takes to read the statements of one graph.
type interpreter struct {
	*Reading
	references *references
	namespaces namespaceSlips
	// predicates is indexed by slots, which holds 0 for a term that has not been met as a predicate.
	predicates []predicate
	slots      []uint32
	// implied holds the types that links imply, which a node may have already.
	implied []impliedType
}

type impliedType struct {
	rdf.Triple
	link rdf.Statement
}

// usualPredicates is about the number that a record has.
const usualPredicates = 100

func (r *Reading) interpret() {
	r.surveyed.Do(r.survey)
	r.verdicts = make(map[occurrence]*verdict, usualPredicates)
	r.turned = map[rdf.Term]bool{}
	g := r.Written
	r.rdfType = g.IRI(ns.Type)
	r.judgeTerms()
	r.findLists()
	in := interpreter{Reading: r, references: r.newReferences(), namespaces: namespaceSlips{}, predicates: make([]predicate, 1, usualPredicates), slots: make([]uint32, len(r.uses))}

	written := g.Triples()
	const roomForImpliedTypes = 64
	triples := make([]rdf.Triple, len(written), len(written)+len(written)/roomForImpliedTypes)
	for i, t := range written {
		triples[i] = in.read(rdf.Statement(i), t)
	}
	r.meant = g.Derive(triples)
	for _, link := range slices.Sorted(maps.Keys(r.members)) {
		in.shareList(link)
	}
	for _, t := range in.implied {
		if !r.is(t.Subject, typedNode) {
			r.meant.AddDerived(t.Triple, t.link)
		}
	}
}

func (in *interpreter) predicateOf(written rdf.Term) *predicate {
	if in.slots[written] == 0 {
		in.slots[written] = uint32(len(in.predicates))
		in.predicates = append(in.predicates, in.predicate(written))
	}
	return &in.predicates[in.slots[written]]
}

// read records the slips of a written statement, and returns what it was meant to say.
func (in *interpreter) read(s rdf.Statement, t rdf.Triple) rdf.Triple {
	p := in.predicateOf(t.Predicate)
	if p.isAtFault {
		in.record(p.verdict, s, shacl.Predicate, in.namespaces)
	}
	if in.is(t.Subject, judged) {
		t.Subject = in.apply(occurrence{t.Subject, asSubject}, s, shacl.Subject, in.namespaces)
	}
	if len(in.members) == 0 {
		return in.readValue(s, t, p)
	}
	if _, isList := in.members[s]; isList {
		in.listed[s] = p.state(t.Subject, t.Object)
		return rdf.Triple{Subject: t.Subject, Predicate: in.Written.IRI(inOrder), Object: t.Object}
	}
	if in.IsMember(s) {
		in.listed[s] = t
		t = in.Stated(s)
		t.Subject = in.Corrected(t.Subject, asSubject)
		p = in.predicateOf(t.Predicate)
	}
	return in.readValue(s, t, p)
}

func (in *interpreter) readValue(s rdf.Statement, t rdf.Triple, p *predicate) rdf.Triple {
	isTyping := p.link == in.rdfType
	if in.is(t.Object, judged) && !in.isAddress(s) {
		at := occurrence{t.Object, in.positionOf(t)}
		isTyping = isTyping && (in.verdicts[at] == nil || in.verdicts[at].kind != UnknownTerm)
		t.Object = in.apply(at, s, shacl.Object, in.namespaces)
	}
	if in.references.has(t.Object) {
		t.Object = in.references.resolve(s, t, p)
	}
	if isText := in.Written.Kind(t.Object) == rdf.Literal; isText && p.takesNoText || !isText && p.takesOnlyText {
		t.Object = in.misfit(s, t, p)
	}
	if isTyping && in.is(t.Subject, asSubject) {
		in.uses[t.Subject] |= typedNode
	}
	meant := p.state(t.Subject, t.Object)
	if p.implies != rdf.None && in.is(meant.Object, asSubject) {
		in.implied = append(in.implied, impliedType{rdf.Triple{Subject: meant.Object, Predicate: in.rdfType, Object: p.implies}, s})
	}
	return meant
}

// shareList gives a link the members that an earlier link has taken.
func (in *interpreter) shareList(link rdf.Statement) {
	written := in.Written.Triples()
	p := in.predicateOf(written[link].Predicate)
	for _, member := range in.members[link] {
		if in.links[member] != link {
			in.meant.AddDerived(p.state(in.Corrected(written[link].Subject, asSubject), written[member].Object), link)
		}
	}
}

// state returns a statement with the predicate's link, in that link's direction.
func (p *predicate) state(subject, object rdf.Term) rdf.Triple {
	if p.turned {
		return rdf.Triple{Subject: object, Predicate: p.link, Object: subject}
	}
	return rdf.Triple{Subject: subject, Predicate: p.link, Object: object}
}

// isAddress reports whether the value of a statement is a web page or a file, so that no other spelling of it is right.
func (r *Reading) isAddress(s rdf.Statement) bool {
	value := r.Written.Triples()[s].Object
	if r.Written.Kind(value) != rdf.IRI {
		return false
	}
	property := r.Property(s)
	isFile := strings.Contains(ns.Local(r.Written.Text(value)), ".")
	return r.Vocabulary.Takes(property, vocab.Page) || isFile && r.Vocabulary.Takes(property, vocab.File)
}

func (r *Reading) predicate(written rdf.Term) predicate {
	p := predicate{verdict: r.verdicts[occurrence{written, AsPredicate}]}
	if p.verdict == nil {
		p.verdict = &verdict{meant: written}
	}
	p.link = p.meant
	p.isAtFault = p.kind != noSlip || p.faulty != ""
	if p.known == nil || !p.known.Kind.IsProperty() {
		p.known = nil
		return p
	}
	p.takesOnlyText = p.known.Kind == vocab.DatatypeProperty
	p.takesNoText = p.known.Kind == vocab.ObjectProperty
	if link := r.Vocabulary.LinkOf(p.known); link != nil {
		p.link = r.Written.IRI(link.Link)
		p.model = r.Vocabulary.Term(link.Link)
		p.turned = link.Back
		r.turned[written] = link.Back
		if p.model.Implies != "" {
			p.implies = r.Written.IRI(p.model.Implies)
		}
	}
	return p
}

func (r *Reading) apply(at occurrence, s rdf.Statement, part shacl.Part, namespaces namespaceSlips) rdf.Term {
	v := r.verdicts[at]
	if v == nil {
		return at.term
	}
	r.record(v, s, part, namespaces)
	return v.meant
}

func (r *Reading) record(v *verdict, s rdf.Statement, part shacl.Part, namespaces namespaceSlips) {
	if v.faulty != "" {
		r.recordNamespace(v, s, part, namespaces)
	}
	if v.retired != nil {
		r.recordRetired(v.retired, s, part, namespaces)
		return
	}
	if v.kind == noSlip {
		return
	}
	correction := &shacl.Correction{Suggestion: v.suggestion, Help: v.help, Safe: v.safe}
	if v.certain {
		correction.Changes = r.change(s, part, v.suggestion.Text)
	}
	r.slips[v.kind] = append(r.slips[v.kind], Slip{Statement: s, Part: part, Message: v.message, Args: v.args, Correction: correction})
}

// change puts an IRI in a statement's predicate, its object, or the datatype of its object.
func (r *Reading) change(s rdf.Statement, part shacl.Part, iri string) []rdf.Change {
	switch old := r.Written.Value(r.Written.Triples()[s].Object); {
	case part == shacl.Predicate:
		return []rdf.Change{{Statement: s, Predicate: iri}}
	case part == shacl.Subject:
		return nil
	case old.Kind == rdf.Literal:
		return []rdf.Change{{Statement: s, Object: rdf.NewLiteral(old.Text, iri)}}
	}
	return []rdf.Change{{Statement: s, Object: rdf.NewIRI(iri)}}
}

// misfit records a literal where the property takes a resource, or the reverse. It returns the
// value to read on with.
func (r *Reading) misfit(s rdf.Statement, t rdf.Triple, p *predicate) rdf.Term {
	g := r.Written
	slip := Slip{Statement: s, Correction: &shacl.Correction{}}
	kind := ResourceForText
	if g.Kind(t.Object) == rdf.Literal {
		kind = TextForResource
		text := strings.TrimSpace(g.Text(t.Object))
		switch named := r.namedBy(text, t.Subject); {
		case p.model != nil && p.model.ForNumbers != "" && text != "" && strings.Trim(text, "0123456789") == "":
			slip.Correction.Suggestion = rdf.NewIRI(p.model.ForNumbers)
			slip.Correction.Help = "link to the neighbour in the sequence; a position in a list is {$suggestion}"
		case named != "":
			slip.Correction.Suggestion = rdf.NewIRI(named)
			slip.Correction.Help = "write {$suggestion} as a resource, and not as text"
			slip.Correction.Changes = []rdf.Change{{Statement: s, Object: rdf.NewIRI(named)}}
			if p.model != nil {
				t.Object = g.IRI(named)
			}
		case !p.turned && r.Vocabulary.Term(p.known.Range) != nil && !strings.HasPrefix(p.known.Range, "http://www.w3.org/"):
			slip.Args = []shacl.Arg{{Name: "range", IRI: p.known.Range}}
			slip.Correction.Help = "link to a node of the class {$range}, and give the text as its label"
		}
	}
	if p.known.FormerKind != "" {
		kind = outdatedTwin[kind]
	}
	r.slips[kind] = append(r.slips[kind], slip)
	return t.Object
}

// namedBy returns the IRI that a text spells out, or that of a described neighbour with that name.
func (r *Reading) namedBy(text string, subject rdf.Term) string {
	g := r.Written
	if strings.HasPrefix(text, "http") && strings.Contains(text, "://") && iri.IsAbsolute(text) && !strings.ContainsAny(text, " <>\"{}|^`\\\n\t") {
		return strings.Clone(text)
	}
	local := text[strings.IndexByte(text, ':')+1:]
	namespace, _ := ns.Split(g.Text(subject))
	candidates := []string{text, namespace + local}
	for i := 0; len(r.Sources) == 1 && i < min(len(r.Sources[0].Prefixes), 64); i++ {
		candidates = append(candidates, r.Sources[0].Prefixes[i].Namespace+local)
	}
	for _, candidate := range candidates {
		if node := g.Find(candidate); r.is(node, asSubject) && node != subject && syntax.IsLocalName(ns.Local(candidate)) {
			return g.Text(node)
		}
	}
	return ""
}
