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
	whole, text *jsontree.Node
	valueScope  *scope
}

// storedSite is a site with offsets in place of nodes, so that a large document need not keep its tree.
type storedSite struct {
	owner, key, whole, text uint32
	scope, valueScope       *scope
}

const nowhere = math.MaxUint32

func storeSite(written *entry, object node) storedSite {
	stored := storedSite{owner: nowhere, whole: startOf(object.whole), text: startOf(object.text), valueScope: object.scope}
	if written != nil {
		stored.owner = written.owner.Span.Start
		stored.key = written.KeySpan.Start
		stored.scope = written.scope
	}
	return stored
}

func startOf(n *jsontree.Node) uint32 {
	if n == nil {
		return nowhere
	}
	return n.Span.Start
}

func (w *walker) site(s rdf.Statement) site {
	nodeAt := func(offset uint32) *jsontree.Node {
		if offset == nowhere {
			return nil
		}
		return w.nodeAt(offset)
	}
	stored := w.sites[s]
	at := site{whole: nodeAt(stored.whole), text: nodeAt(stored.text), valueScope: stored.valueScope}
	if owner := nodeAt(stored.owner); owner != nil {
		members := owner.Children
		i := sort.Search(len(members), func(i int) bool { return members[i].KeySpan.Start >= stored.key })
		at.entry = entry{&members[i], owner, stored.scope.key(members[i].Key), stored.scope}
	}
	return at
}
