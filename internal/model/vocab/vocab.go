// Package vocab answers questions about terms, codes and authorities, from the embedded packs and from what a user adds.
package vocab

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/biblint/biblint/internal/memo"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Kind is what a term is, as the tables spell it.
type Kind string

// The kinds of term.
const (
	Class            Kind = "class"
	ObjectProperty   Kind = "object"
	DatatypeProperty Kind = "literal"
	Property         Kind = "property" // takes resources and literals
	Individual       Kind = "individual"
	Datatype         Kind = "datatype"
)

// IsProperty reports whether a term of this kind can be a predicate.
func (k Kind) IsProperty() bool { return k == ObjectProperty || k == DatatypeProperty || k == Property }

// Coverage says how much of a namespace the tables hold. namespaces.tsv explains the values.
type Coverage string

// The coverages.
const (
	Whole     Coverage = "whole"
	Part      Coverage = "part"
	Listed    Coverage = "listed"
	Names     Coverage = "names"
	Retired   Coverage = "retired"
	Authority Coverage = "authority"
	None      Coverage = "none"
)

// Term holds the facts about one term. Its fields that name terms hold IRIs.
type Term struct {
	IRI, Local    string
	Namespace     *Namespace
	Kind          Kind
	Supers        []string
	Inverse       string
	Domain, Range string
	// Status is "", "deprecated" or "removed".
	Status    string
	Successor string
	// FormerKind is set if an earlier version of the vocabulary gave the term another kind.
	FormerKind Kind
	// Label is given where the name does not say what the term means.
	Label   string
	Relator string // the code of the MARC relator that an activity class stands for

	// Same is the term that this one is another name for.
	Same *Term
	// Link is the property that the rules name in place of this one; Back is set if it runs the other way.
	Link       string
	Back       bool
	Implies    string // the class of an untyped value
	Expects    string // the class that a value should have
	ForNumbers string
	Copyright  bool
	EDTFLevel  int // 1 more than the highest level that a datatype allows; 0 if it is not EDTF
}

// Canonical returns the term under its first name.
func (t *Term) Canonical() *Term {
	for t != nil && t.Same != nil {
		t = t.Same
	}
	return t
}

// Namespace is a vocabulary. Its terms are read when the first is asked for.
type Namespace struct {
	IRI, Prefix, Name, Family string
	Coverage                  Coverage
	// Added is set for a user's namespace, which may hold records as well as terms.
	Added bool
	// IsOpaque is set if its names are numbers. IsForeign is set if its classes say nothing of what a thing is in the library model.
	IsOpaque, IsForeign bool

	vocabulary *Vocabulary
	mirrors    []*Namespace
	source     *source
	relations  []relation

	once   sync.Once
	isRead atomic.Bool
	table  *table
	rows   map[string]*termRow
	// defined holds the terms that no row has.
	defined map[string]*Term
	fault   error

	// Near is for those who look for a name's neighbours, which takes all the terms.
	Near memo.Table[[]*Term]
}

// Vocabulary is a set of namespaces, lists of codes and authorities. It is safe for concurrent use.
type Vocabulary struct {
	Usual rdf.UsualPrefixes
	// Records says what makes a record.
	Records []RecordRow

	editions   []Edition
	namespaces []*Namespace
	byIRI      map[string]*Namespace
	byFolder   map[string][]*Namespace
	drafts     map[string]string
	takes      map[takes]bool
	added      map[string][]string

	hosts       []string
	authorities []*authority
	// starts holds the beginnings of the authorities' IRIs, by their hosts.
	starts map[string][]start

	lists []*CodeList
	// listAt is keyed by namespace, listsIn by the namespace's parent, and namedLists holds those of the user by their names.
	listAt, namedLists map[string]*CodeList
	listsIn            map[string][]*CodeList
	// takenLists gives the namespaces of the lists that each property takes.
	takenLists  map[string][]string
	isListTaken map[string]bool
	rolesAt     string

	// These fill only once the vocabulary is complete.
	ancestors, nativeSuperclasses memo.Table[[]string]
	links                         memo.Table[*Term]
	iriFaults                     memo.Table[IRIFault]
}

// ValueKind is something that a property takes, but no ontology says so. model.tsv explains the kinds.
type ValueKind string

// The kinds of value.
const (
	Page   ValueKind = "page"
	File   ValueKind = "file"
	Scheme ValueKind = "scheme"
	List   ValueKind = "list"
)

type takes struct {
	property string
	kind     ValueKind
}

// Takes reports whether a property, by its IRI, takes values of a kind.
func (v *Vocabulary) Takes(property string, kind ValueKind) bool {
	return v.takes[takes{property, kind}]
}

// IsPublished reports whether an IRI is a known term or a code of a list, and so nothing that a catalogue has named itself.
func (v *Vocabulary) IsPublished(iri string) bool {
	if t := v.Term(iri); t != nil {
		return t.Namespace.Coverage != Listed
	}
	if roles := v.Roles(); ns.Local(iri) != "" && iri == roles.Namespace+ns.Local(iri) {
		return len(ns.Local(iri)) == len("aut")
	}
	return v.IsListCode(iri)
}

// Namespace returns a namespace by its IRI, or nil.
func (v *Vocabulary) Namespace(iri string) *Namespace { return v.byIRI[iri] }

// Namespaces returns all namespaces, in the order of the table.
func (v *Vocabulary) Namespaces() []*Namespace { return v.namespaces }

// Term returns a term by its IRI, or nil.
func (v *Vocabulary) Term(iri string) *Term {
	namespace, local := ns.Split(iri)
	return v.byIRI[namespace].Term(local)
}

// Term returns a term by its local name, or nil.
func (n *Namespace) Term(local string) *Term {
	if n == nil {
		return nil
	}
	n.load()
	return n.find(local)
}

// IsRead reports whether any term of the namespace has been asked for.
func (n *Namespace) IsRead() bool { return n.isRead.Load() }

// IsNumber reports whether a name is an opaque one, so that a near name is just another term.
func (n *Namespace) IsNumber(local string) bool {
	return n.IsOpaque && strings.ContainsAny(local, "0123456789")
}

// MayBeAlias reports whether a name could be a lexical alias in another language or in none. The tables have only the English ones.
func (n *Namespace) MayBeAlias(local string) bool {
	name, language, hasLanguage := strings.Cut(local, ".")
	if !n.IsOpaque || len(name) > 0 && strings.Trim(name[1:], "0123456789") == "" {
		return false
	}
	if hasLanguage {
		return language != "en"
	}
	return n.Term(name+".en") != nil
}

// Label returns the label of a term or code whose name is a number, or "".
func (v *Vocabulary) Label(iri string) string {
	namespace, local := ns.Split(iri)
	if n := v.byIRI[namespace]; n != nil && n.IsNumber(local) && n.Term(local) != nil {
		return n.Term(local).Label
	}
	if l := v.listAt[namespace]; l != nil && l.IsOpaque && l.Code(iri) != nil {
		return l.Code(iri).Label
	}
	return ""
}

// Abbreviate writes an IRI with its usual prefix. It reports false if it has none.
func (v *Vocabulary) Abbreviate(iri string) (string, bool) {
	namespace, local := ns.Split(iri)
	if prefix := v.Usual.Prefixes[namespace]; prefix != "" {
		return prefix + ":" + local, true
	}
	return iri, false
}

// Superclasses returns the direct superclasses of a class.
func (v *Vocabulary) Superclasses(iri string) []string {
	switch t := v.Term(iri); {
	case t == nil:
		return v.added[iri]
	case t.Same != nil:
		return append([]string{t.Same.IRI}, v.added[iri]...)
	default:
		return t.Supers
	}
}

// NativeSuperclasses is Superclasses without the steps into a foreign vocabulary, which would have to be read for nothing.
func (v *Vocabulary) NativeSuperclasses(iri string) []string {
	return v.nativeSuperclasses.Of(iri, v.findNativeSuperclasses)
}

func (v *Vocabulary) findNativeSuperclasses(iri string) []string {
	supers := v.Superclasses(iri)
	if v.isForeign(iri) || !slices.ContainsFunc(supers, v.isForeign) {
		return supers
	}
	return slices.DeleteFunc(slices.Clone(supers), func(super string) bool { return v.isForeign(super) && !slices.Contains(v.added[iri], super) })
}

func (v *Vocabulary) isForeign(iri string) bool {
	namespace, _ := ns.Split(iri)
	return v.byIRI[namespace] != nil && v.byIRI[namespace].IsForeign
}

// AddedSuperclasses returns those direct superclasses of a class that a user's ontology states.
func (v *Vocabulary) AddedSuperclasses(iri string) []string { return v.added[iri] }

// Ancestors returns a term's IRI, followed by those of all that it is a subclass or subproperty of. The caller must not change them.
func (v *Vocabulary) Ancestors(iri string) []string { return v.ancestors.Of(iri, v.findAncestors) }

func (v *Vocabulary) findAncestors(iri string) []string {
	all, seen := []string{iri}, map[string]bool{iri: true}
	for i := 0; i < len(all); i++ {
		for _, super := range v.NativeSuperclasses(all[i]) {
			if !seen[super] {
				seen[super] = true
				all = append(all, super)
			}
		}
	}
	return slices.Clip(all)
}

// LinkOf returns the nearest of a property and its ancestors that is one of the model's links, or nil.
func (v *Vocabulary) LinkOf(property *Term) *Term { return v.links.Of(property.IRI, v.findLink) }

func (v *Vocabulary) findLink(property string) *Term {
	for _, iri := range v.Ancestors(property) {
		if t := v.Term(iri); t != nil && t.Link == "-" {
			return nil
		} else if t != nil && t.Link != "" {
			return t
		}
	}
	return nil
}

// Draft returns the published name for a name from the model documents: a local name, an IRI, or "".
func (v *Vocabulary) Draft(local string) string { return v.drafts[local] }

// IsAuthority reports whether the namespace is on the host of an authority file.
func (v *Vocabulary) IsAuthority(namespace string) bool {
	host := hostOf(withoutScheme(namespace))
	return slices.ContainsFunc(v.hosts, func(authority string) bool { return strings.HasSuffix("."+host, "."+authority) })
}

func withoutScheme(iri string) string {
	if _, rest, found := strings.Cut(iri, "://"); found {
		return strings.TrimPrefix(rest, "www.")
	}
	return iri
}

// folderKey is equal for namespaces that differ in their scheme, a "www." or their last character.
func folderKey(namespace string) string { return strings.TrimRight(withoutScheme(namespace), "/#") }

// Suspects returns the namespaces that an IRI in an unknown namespace could be a slip for.
func (v *Vocabulary) Suspects(namespace string) []*Namespace {
	if !strings.HasPrefix(namespace, "http") {
		return nil
	}
	return v.byFolder[folderKey(namespace)]
}

// Mend returns the IRI that was meant if its namespace is a known one with a slip, and the part
// of the IRI that is at fault. Otherwise it returns "".
func (v *Vocabulary) Mend(iri string) (mended, faulty string) {
	namespace, local := ns.Split(iri)
	if v.byIRI[namespace].Term(local) != nil {
		return "", ""
	}
	for _, n := range v.Suspects(namespace) {
		if folderKey(n.IRI) == folderKey(namespace) {
			isPage := n.IsOpaque && strings.HasSuffix(namespace, "/#") // which JudgeIRI explains
			if n.IRI != namespace && local != "" && v.byIRI[namespace] == nil && !isPage {
				return v.inSchemeOf(namespace, n.IRI) + local, namespace
			}
			continue
		}
		// The last segment of the namespace has run into the local name.
		rest, found := strings.CutPrefix(local, ns.Local(strings.TrimRight(n.IRI, "/#")))
		if found && (n.Term(rest) != nil || n.Coverage == Names && len(rest) > 2 && !strings.ContainsAny(rest, ".-_")) {
			return n.IRI + rest, strings.TrimSuffix(iri, rest)
		}
	}
	return "", ""
}

// inSchemeOf keeps the https of a written namespace, if the one that was meant is published with it too.
func (v *Vocabulary) inSchemeOf(written, meant string) string {
	secure := "https://" + strings.TrimPrefix(meant, "http://")
	if strings.HasPrefix(written, "https:") && v.byIRI[secure] != nil {
		return secure
	}
	return meant
}
