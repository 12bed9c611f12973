package lint

import (
	"sort"

	"github.com/biblint/biblint/rdf"
)

// union is the graph of several units.
type union struct {
	*rdf.Graph
	units  []*unit
	firsts []rdf.Statement
	doubts map[rdf.Term]rdf.Doubt
}

func unite(units []*unit) *union {
	if len(units) == 1 && !units[0].background { // a background unit is shared, and checking adds terms
		return &union{units[0].doc.Graph, units, []rdf.Statement{0}, units[0].doc.Doubts}
	}
	size := 0
	for _, u := range units {
		size += len(u.text.Bytes)
	}
	all := &union{Graph: rdf.NewGraph(size), units: units, doubts: map[rdf.Term]rdf.Doubt{}}
	for _, u := range units {
		all.firsts = append(all.firsts, rdf.Statement(len(all.Triples())))
		here := all.Append(u.doc.Graph)
		for node, doubt := range u.doc.Doubts {
			all.doubts[here[node]] = max(all.doubts[here[node]], doubt)
		}
	}
	return all
}

// owner returns the unit that holds a statement, and the statement's number there.
func (all *union) owner(s rdf.Statement) (*unit, rdf.Statement) {
	i := sort.Search(len(all.firsts), func(i int) bool { return all.firsts[i] > s }) - 1
	return all.units[i], s - all.firsts[i]
}
