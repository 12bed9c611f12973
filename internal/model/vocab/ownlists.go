package vocab

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// OwnList is a user's closed list.
type OwnList struct {
	// Name is the IRI of a concept scheme, or the name of a table.
	Name, Title string
	IsScheme    bool
	Codes       []*Code
}

// addOwnLists also closes the namespaces that the lists own. Several lists may share one.
func (v *Vocabulary) addOwnLists(lists []OwnList) {
	byNamespace := map[string]*CodeList{}
	var closed []*CodeList
	for _, own := range lists {
		named := v.namedLists[own.Name]
		if named == nil {
			named = &CodeList{Name: "the list " + own.Title, Completeness: Closed}
			v.namedLists[own.Name] = named
		}
		named.codes = append(named.codes, own.Codes...)
		for _, code := range own.Codes {
			namespace, _ := ns.Split(code.IRI)
			if !v.isOwnedBy(own, code.IRI) {
				continue
			}
			l := byNamespace[namespace]
			if l == nil {
				l = &CodeList{Namespace: namespace, Name: named.Name, Completeness: Closed, IsOwn: true}
				byNamespace[namespace] = l
				closed = append(closed, l)
			}
			l.codes = append(l.codes, code)
		}
	}
	for _, l := range closed {
		v.addList(l)
	}
}

// isOwnedBy reports whether a list is all of a code's namespace, and does not just pick from another's.
func (v *Vocabulary) isOwnedBy(own OwnList, iri string) bool {
	namespace, _ := ns.Split(iri)
	isPublishedList := v.listAt[namespace] != nil || v.IsListCode(iri)
	switch {
	case own.IsScheme && (isPublishedList || v.IsAuthority(namespace)):
		return strings.TrimRight(own.Name, "/#") == strings.TrimRight(namespace, "/#")
	case isPublishedList:
		return true
	}
	n := v.byIRI[namespace]
	return !v.IsAuthority(namespace) && (n == nil || n.Added || n.Coverage == Listed)
}

const (
	skos = "http://www.w3.org/2004/02/skos/core#"
	mads = "http://www.loc.gov/mads/rdf/v1#"
)

var (
	schemeClasses = []string{skos + "ConceptScheme", mads + "MADSScheme"}
	linksToScheme = []string{skos + "inScheme", skos + "topConceptOf", mads + "isMemberOfMADSScheme", mads + "isTopMemberOfMADSScheme"}
	linksToMember = []string{skos + "hasTopConcept", mads + "hasMADSSchemeMember", mads + "hasTopMemberOfMADSScheme"}
	// LabelProperties give the name of a code, the best first.
	LabelProperties = []string{skos + "prefLabel", mads + "authoritativeLabel", ns.Label}
)

// Schemes returns the concept schemes of a graph that have members.
func Schemes(g *rdf.Graph) []OwnList {
	var schemes []rdf.Term
	for _, class := range schemeClasses {
		schemes = append(schemes, ends(g.In(g.Find(class), g.Find(ns.Type)))...)
	}
	if schemes == nil { // a file may only name its scheme
		for _, s := range g.Statements(g.Find(linksToScheme[0])) {
			schemes = append(schemes, g.Triples()[s].Object)
		}
	}
	schemes = slices.Compact(slices.Sorted(slices.Values(schemes)))
	var lists []OwnList
	for _, scheme := range schemes {
		list := OwnList{Name: g.Text(scheme), Title: "<" + g.Text(scheme) + ">", IsScheme: true}
		if label := codeOf(g, scheme).Label; label != "" {
			list.Title = `"` + label + `"`
		}
		for _, member := range membersOf(g, scheme, len(schemes) == 1) {
			if g.Kind(member) == rdf.IRI {
				list.Codes = append(list.Codes, codeOf(g, member))
			}
		}
		if list.Codes != nil {
			lists = append(lists, list)
		}
	}
	return lists
}

// membersOf counts, for the only scheme of a file, the concepts that name none as well.
func membersOf(g *rdf.Graph, scheme rdf.Term, isOnly bool) (members []rdf.Term) {
	for _, link := range linksToScheme {
		members = append(members, ends(g.In(scheme, g.Find(link)))...)
	}
	for _, link := range linksToMember {
		members = append(members, ends(g.Out(scheme, g.Find(link)))...)
	}
	for _, concept := range ends(g.In(g.Find(skos+"Concept"), g.Find(ns.Type))) {
		if isOnly && g.Object(concept, linksToScheme[0]) == rdf.None {
			members = append(members, concept)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(members)))
}

func ends(edges []rdf.Edge) (nodes []rdf.Term) {
	for _, e := range edges {
		nodes = append(nodes, e.Node)
	}
	return nodes
}

// codeOf prefers a label in English, as messages are.
func codeOf(g *rdf.Graph, node rdf.Term) *Code {
	code := &Code{IRI: g.Text(node)}
	var english, others []string
	for _, property := range append(slices.Clip(LabelProperties), skos+"altLabel") {
		for _, label := range ends(g.Out(node, g.Find(property))) {
			if IsEnglish(g.Language(label)) && property != skos+"altLabel" {
				english = append(english, g.Text(label))
			} else {
				others = append(others, g.Text(label))
			}
		}
	}
	if labels := slices.Concat(english, others); len(labels) > 0 {
		code.Label = labels[0]
		code.OtherLabels = labels[1:]
	}
	if g.Text(g.Object(node, ns.OWL+"deprecated")) == "true" {
		code.Status = Deprecated
	}
	return code
}

// IsEnglish reports whether a text with this language tag, or with none, may be English.
func IsEnglish(tag string) bool {
	return tag == "" || strings.HasPrefix(strings.ToLower(tag)+"-", "en-")
}
