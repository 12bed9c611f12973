package jsonld

import (
	"math"
	"sort"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/rdf"
)

// site is how one statement was written. Its entry is zero where lists, maps or reverse
// properties leave no key that stands for this statement alone.
type site struct {
	entry
	whole      *jsontree.Node // the value, with any object around it
	text       *jsontree.Node // the string that names the value or gives its text
	valueScope *scope
}

// storedSite is a site without pointers, so that a large document need not keep its tree, and the
// collector has nothing to scan. Nodes are given by their offsets, and scopes by their numbers.
// The statement's place gives the rest.
type storedSite struct{ owner, whole, scope, valueScope uint32 }

const nowhere = math.MaxUint32

// sites holds one site for each statement that a walker has made.
type sites struct {
	stored []storedSite
	scopes []*scope
}

func (s *sites) add(written *entry, object node) {
	stored := storedSite{owner: nowhere, whole: startOf(object.whole), valueScope: s.numberOf(object.scope)}
	if written != nil {
		stored.owner = written.owner.Span.Start
		stored.scope = s.numberOf(written.scope)
	}
	s.stored = append(s.stored, stored)
}

func (s *sites) numberOf(in *scope) uint32 {
	if in == nil {
		return 0
	}
	if in.number == 0 {
		s.scopes = append(s.scopes, in)
		in.number = uint32(len(s.scopes))
	}
	return in.number
}

func (s *sites) scope(number uint32) *scope {
	if number == 0 {
		return nil
	}
	return s.scopes[number-1]
}

// forgetKeys frees the caches of the scopes, which the editor fills again as far as it needs them.
func (s *sites) forgetKeys() {
	for _, in := range s.scopes {
		for ; in != nil; in = in.parent {
			in.keys = nil
		}
	}
}

func startOf(n *jsontree.Node) uint32 {
	if n == nil {
		return nowhere
	}
	return n.Span.Start
}

type sitesOfPart struct {
	first rdf.Statement
	sites
}

func (w *walker) site(s rdf.Statement) site {
	part := sitesOfPart{0, w.sites}
	if w.parts != nil {
		part = w.parts[sort.Search(len(w.parts), func(i int) bool { return w.parts[i].first > s })-1]
	}
	nodeAt := func(offset uint32) *jsontree.Node {
		if offset == nowhere {
			return nil
		}
		return w.nodeAt(offset)
	}
	stored := part.stored[s-part.first]
	owner := nodeAt(stored.owner)
	at := site{whole: nodeAt(stored.whole), valueScope: part.scope(stored.valueScope)}
	place := w.graph.Place(s)
	if at.whole != nil {
		value := nodeAt(place.Object.Start)
		if value.Kind == jsontree.String || w.graph.Kind(w.graph.Triples()[s].Object) == rdf.Literal {
			at.text = value
		}
	}
	if owner != nil {
		members, in := owner.Children, part.scope(stored.scope)
		i := sort.Search(len(members), func(i int) bool { return members[i].KeySpan.Start >= place.Predicate.Start })
		at.entry = entry{&members[i], owner, in.key(members[i].Key), in}
	}
	return at
}
