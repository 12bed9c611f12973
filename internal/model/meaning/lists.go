package meaning

import (
	"slices"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Values may be kept in order as an RDF list. In the meant graph, the rdf:first statement of each
// member says "subject property member", and the link to the list says only that there is an order.

// inOrder is the predicate that the link to such a list has in the meant graph.
const inOrder = ns.Lint + "inOrder"

type lists struct {
	// members holds, for each link to a list of values, the rdf:first statement of each member.
	members map[rdf.Statement][]rdf.Statement
	// links holds, for each of those statements, the first link to its list.
	links map[rdf.Statement]rdf.Statement
	// listed holds what the meant graph would say in these statements if lists were not read so.
	listed map[rdf.Statement]rdf.Triple
}

// cell is a node of a list.
type cell struct {
	firsts   []rdf.Statement
	rest     rdf.Term
	isFaulty bool
}

func (r *Reading) findCells() map[rdf.Term]*cell {
	g := r.Written
	first, rest := g.Find(ns.First), g.Find(ns.Rest)
	cells := map[rdf.Term]*cell{}
	for s, t := range g.Triples() {
		if t.Predicate != first && t.Predicate != rest {
			continue
		}
		if cells[t.Subject] == nil {
			cells[t.Subject] = &cell{}
		}
		c := cells[t.Subject]
		if t.Predicate == first {
			c.firsts = append(c.firsts, rdf.Statement(s))
			continue
		}
		c.isFaulty = c.isFaulty || c.rest != rdf.None && c.rest != t.Object
		c.rest = t.Object
	}
	return cells
}

// findLists finds the well-formed lists under properties that take single values.
func (r *Reading) findLists() {
	g := r.Written
	end := g.Find(ns.Nil)
	if end == rdf.None {
		return
	}
	cells := r.findCells()
	r.lists = lists{map[rdf.Statement][]rdf.Statement{}, map[rdf.Statement]rdf.Statement{}, map[rdf.Statement]rdf.Triple{}}
	// The budget ends a cycle, and keeps the work linear if many links share a list.
	budget := 4 * len(g.Triples())
	mayBeList := make([]bool, g.TermLimit()) // asking the map for each statement would add a twentieth to a run
	mayBeList[end] = true
	for cell := range cells {
		mayBeList[cell] = true
	}
	for i, t := range g.Triples() {
		link := rdf.Statement(i)
		if !mayBeList[t.Object] || !r.takesSingleValues(r.Property(link)) {
			continue
		}
		var members []rdf.Statement
		node := t.Object
		for steps := 0; cells[node] != nil && !cells[node].isFaulty && steps < len(cells) && budget > 0; steps++ {
			members = append(members, cells[node].firsts...)
			node = cells[node].rest
			budget--
		}
		if node != end {
			continue
		}
		r.members[link] = members
		for _, member := range members {
			if !r.IsMember(member) {
				r.links[member] = link
			}
		}
	}
}

func (r *Reading) takesSingleValues(property string) bool {
	v := r.Vocabulary
	return !v.Takes(property, vocab.List) && (v.Term(property) != nil || v.Takes(property, vocab.Page) || v.Takes(property, vocab.File))
}

// IsMember reports whether a statement gives a member of a list of values.
func (r *Reading) IsMember(s rdf.Statement) bool {
	_, isMember := r.links[s]
	return isMember
}

// Stated returns a written statement's triple. That of a member of a list of values has the subject and the property of the list.
func (r *Reading) Stated(s rdf.Statement) rdf.Triple {
	t := r.Written.Triples()[s]
	if link, isMember := r.links[s]; isMember {
		t.Subject = r.Written.Triples()[link].Subject
		t.Predicate = r.Written.Triples()[link].Predicate
	}
	return t
}

// Property returns the IRI of the property that was meant in Stated.
func (r *Reading) Property(s rdf.Statement) string {
	return r.Written.Text(r.Corrected(r.Stated(s).Predicate, AsPredicate))
}

// Values returns the statements that give the values of a statement: itself, or those of its list's members.
func (r *Reading) Values(s rdf.Statement) []rdf.Statement {
	if members, isList := r.members[s]; isList {
		return members
	}
	return []rdf.Statement{s}
}

// WithLists returns the meant graph with its lists as they are written. Fingerprints name a blank node by the way to it there.
func (r *Reading) WithLists() *rdf.Graph {
	r.withListsOnce.Do(func() {
		r.withLists = r.meant
		if len(r.listed) == 0 {
			return
		}
		triples := slices.Clone(r.meant.Triples()[:len(r.Written.Triples())])
		for s, t := range r.listed {
			triples[s] = t
		}
		r.withLists = r.Written.Derive(triples)
	})
	return r.withLists
}
