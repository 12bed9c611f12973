package meaning

import (
	"slices"
	"strings"
	"unicode"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// references pairs the IRIs that the graph does not describe with described ones of nearly the same name.
type references struct {
	*Reading
	near   map[rdf.Term][]rdf.Term
	marked []bool
	fits   map[string]func([]rdf.Edge) bool
}

// group is the names that can be slips of each other: those of one namespace with the same
// numbers and ideographs.
type group struct{ namespace, numbers, ideographs string }

type members struct{ described, dangling []rdf.Term }

func (r *Reading) newReferences() *references {
	g := r.Written
	refs := &references{Reading: r, near: map[rdf.Term][]rdf.Term{}, fits: map[string]func([]rdf.Edge) bool{}}
	groups, skipped := map[group]*members{}, map[string]bool{}
	// The dangling names come first, so that a described name with no counterpart costs one look-up.
	for _, described := range [...]bool{false, true} {
		for t := rdf.Term(1); int(t) < len(r.uses) && (!described || len(groups) > 0); t++ {
			if r.is(t, asSubject) != described || !r.is(t, asSubject|asObject|asClass) || r.is(t, judged) || g.Kind(t) != rdf.IRI {
				continue
			}
			namespace, local := ns.Split(g.Text(t))
			skip, known := skipped[namespace]
			if !known {
				n := r.Vocabulary.Namespace(namespace)
				skip = n != nil && n.Coverage != vocab.Listed && !n.Added || r.Vocabulary.IsAuthority(namespace)
				if len(skipped) < 1<<12 {
					skipped[namespace] = skip
				}
			}
			if skip || isOpaque(local) || r.Vocabulary.Term(g.Text(t)) != nil {
				continue
			}
			key := group{namespace, numbersIn(local), ideographsIn(local)}
			if described {
				if m := groups[key]; m != nil {
					m.described = append(m.described, t)
				}
				refs.pairWithUnnumbered(t, namespace, local)
				continue
			}
			if groups[key] == nil {
				groups[key] = &members{}
			}
			groups[key].dangling = append(groups[key].dangling, t)
		}
	}
	for _, m := range groups {
		if len(m.described) > 0 && r.context.Err() == nil {
			refs.pair(m)
		}
	}
	return refs
}

func (refs *references) add(dangling, described rdf.Term) {
	if refs.marked == nil {
		refs.marked = make([]bool, len(refs.uses))
	}
	refs.marked[dangling] = true
	refs.near[dangling] = append(refs.near[dangling], described)
}

func (refs *references) has(t rdf.Term) bool { return int(t) < len(refs.marked) && refs.marked[t] }

func (refs *references) isUnreferenced(t rdf.Term) bool { return !refs.is(t, asObject|asClass) }

// pairWithUnnumbered finds :note for :note1, if nothing links to :note1.
func (refs *references) pairWithUnnumbered(described rdf.Term, namespace, local string) {
	if stem := strings.TrimRight(local, "0123456789"); stem != local && len(local)-len(stem) == 1 && refs.isUnreferenced(described) {
		if t := refs.Written.Find(namespace + stem); refs.is(t, asObject) && !refs.is(t, asSubject) && numbersIn(stem) == "" {
			refs.add(t, described)
		}
	}
}

// pair indexes the smaller side of a group, and looks up the names of the larger.
func (refs *references) pair(m *members) {
	local := func(t rdf.Term) string { return ns.Local(refs.Written.Text(t)) }
	indexed, probes := m.described, m.dangling
	if len(probes) < len(indexed) {
		indexed, probes = probes, indexed
	}
	names := make([]string, len(indexed))
	for i, t := range indexed {
		names[i] = local(t)
	}
	index := spell.NewIndex(names, len(probes))
	for _, probe := range probes {
		for _, i := range index.Within(local(probe), 1) {
			dangling, described := probe, indexed[i]
			if refs.is(dangling, asSubject) {
				dangling, described = described, dangling
			}
			if e := evidenceOfSlip(local(dangling), local(described)); e == strong || e == weak && refs.isUnreferenced(described) {
				refs.add(dangling, described)
			}
		}
	}
}

func numbersIn(name string) string {
	if !strings.ContainsAny(name, "0123456789") {
		return ""
	}
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r < '0' || r > '9' }), " ")
}

// ideographsIn returns the characters that are words or syllables, so that another one makes another name.
func ideographsIn(name string) string {
	const firstIdeograph = 0x2E80
	var found []rune
	for _, r := range name {
		if r >= firstIdeograph && unicode.In(r, unicode.Han, unicode.Hangul, unicode.Yi) {
			found = append(found, r)
		}
	}
	return string(found)
}

// isOpaque reports whether a name is an identifier rather than words: it has few letters, or
// keeps switching between letters, digits and case.
func isOpaque(name string) bool {
	letters, vowels, numberRuns, capitalRuns := 0, 0, 0, 0
	previous := ' '
	for _, r := range name {
		switch {
		case unicode.IsDigit(r) && !unicode.IsDigit(previous):
			numberRuns++
		case unicode.IsUpper(r) && unicode.IsLower(previous):
			capitalRuns++
		}
		if unicode.IsLetter(r) {
			letters++
		}
		if r > unicode.MaxASCII || strings.IndexByte("aeiouy", byte(r)|0x20) >= 0 {
			vowels++
		}
		previous = r
	}
	return letters == 0 || numberRuns > 2 && letters < 4*numberRuns || capitalRuns > 1 && capitalRuns*3 > letters ||
		letters > 5 && vowels*7 < letters || len(name) >= 8 && strings.Trim(strings.ToLower(name), "0123456789abcdef-") == ""
}

type evidence uint8

const (
	none evidence = iota
	weak          // enough if nothing links to the described name
	strong
)

// evidenceOfSlip weighs two names that are at most one slip apart.
func evidenceOfSlip(a, b string) evidence {
	if len(a) > len(b) {
		a, b = b, a
	}
	start := 0
	for start < len(a) && a[start]|0x20 == b[start]|0x20 {
		start++
	}
	letters := len(b) - len(strings.ReplaceAll(numbersIn(b), " ", ""))
	isSwap := len(a) == len(b) && start+1 < len(a) && !strings.EqualFold(a[start+1:], b[start+1:])
	switch {
	case strings.EqualFold(a, b) && letters > 1:
		return strong
	case strings.EqualFold(a, b), isSwap && letters < 4:
		return weak
	case isEnumerator(b, start) || letters < 4:
		return none
	case isSwap:
		return strong
	case len(a) == len(b) && letters < 7, letters < 5, start == len(a) && b[start] == 's':
		return weak
	}
	return strong
}

// isEnumerator reports whether the letter at an offset numbers the name, as in volumeB, part-c, f12v and bookIII.
func isEnumerator(name string, at int) bool {
	start, end := at, at+1
	isRoman := func(i int) bool { return strings.IndexByte("IVX", name[i]) >= 0 }
	isLower := func(i int) bool { return name[i] >= 'a' && name[i] <= 'z' || name[i] > unicode.MaxASCII }
	if !unicode.IsLetter(rune(name[at])) {
		return false
	}
	for isLower(at) && start > 0 && isLower(start-1) {
		start--
	}
	for end < len(name) && (isLower(end) || isRoman(at) && isRoman(end)) {
		end++
	}
	startsWord := !isLower(at) || start == 0 || name[start-1] < 'A' || name[start-1] > 'Z'
	return startsWord && (end-start == 1 || strings.Trim(name[start:end], "IVX") == "" || strings.Trim(name[start:end], "ivx") == "")
}

// resolve records a slip if a described node fits the link, and returns the node to read on with.
func (refs *references) resolve(s rdf.Statement, t rdf.Triple, p *predicate) rdf.Term {
	g := refs.Written
	written := refs.Stated(s)
	candidates := slices.DeleteFunc(slices.Clone(refs.near[t.Object]), func(node rdf.Term) bool {
		edges, end := g.Out(written.Subject, written.Predicate), node
		if in := g.In(node, written.Predicate); len(in) < len(edges) {
			edges = in
			end = written.Subject
		}
		isLinkedAlready := slices.ContainsFunc(edges, func(e rdf.Edge) bool { return e.Node == end })
		return node == t.Subject || isLinkedAlready && !strings.EqualFold(g.Text(node), g.Text(t.Object)) || !refs.suits(node, p)
	})
	if len(candidates) == 0 {
		return t.Object
	}
	slices.Sort(candidates)
	slip := Slip{Statement: s, Correction: &shacl.Correction{Suggestion: g.Value(candidates[0])},
		Message: "nothing here describes {$value}, but {$meant} is described", Args: []shacl.Arg{{Name: "meant", Nodes: candidates[:1]}}}
	if len(candidates) == 1 {
		slip.Correction.Changes = []rdf.Change{{Statement: s, Object: slip.Correction.Suggestion}}
	}
	refs.slips[MisspeltReference] = append(refs.slips[MisspeltReference], slip)
	return candidates[0]
}

func (refs *references) suits(node rdf.Term, p *predicate) bool {
	if p.known == nil || p.turned {
		return true
	}
	class := p.known.Range
	if p.model != nil && p.model.Expects != "" {
		class = p.model.Expects
	}
	if t := refs.Vocabulary.Term(class); t == nil || !namesKinds(t.Namespace) {
		return p.known.Kind != vocab.DatatypeProperty
	}
	if refs.fits[class] == nil {
		refs.fits[class] = refs.Fits(refs.Written, []string{refs.Vocabulary.Term(class).Canonical().IRI})
	}
	return refs.fits[class](refs.Written.Out(node, refs.rdfType))
}
