package record

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Way returns the labels from the top of its record down to a described node. label names a property of a node.
func (d *Division) Way(t rdf.Term, label func(node rdf.Term, property string) string) []string {
	const longest, farthest = 8, 100
	var steps []string
	n := d.node(t)
	for hops := 0; n.via != rdf.NoStatement; hops++ {
		if len(steps) == longest || hops == farthest {
			steps = append(steps, "…")
			break
		}
		link := d.g.Triples()[n.via]
		if link.Subject == n.term { // it leads to the record, and not from it
			steps = append(steps, d.Heading(n.term))
			n = d.node(link.Object)
			continue
		}
		if property := d.g.Text(link.Predicate); !IsOfList(property) {
			steps = append(steps, label(link.Subject, property))
		}
		n = d.node(link.Subject)
	}
	steps = append(steps, d.Heading(n.part))
	slices.Reverse(steps)
	return steps
}

// IsOfList reports whether a property only holds a list together.
func IsOfList(property string) bool { return property == ns.First || property == ns.Rest }

// Heading says what a node is: its level, or else its first class.
func (d *Division) Heading(t rdf.Term) string {
	if level := d.node(t).level; level != 0 {
		return known().levels[level]
	}
	statements := d.Statements(t)
	const mostSearched = 32
	for _, s := range statements[:min(len(statements), mostSearched)] {
		if triple := d.g.Triples()[s]; triple.Predicate == d.typeTerm && d.g.Kind(triple.Object) == rdf.IRI {
			return Label(d.g.Text(triple.Object), d.vocabulary)
		}
	}
	return "Resource"
}

// Holds reports whether a statement is the one by which its value hangs in the record.
func (d *Division) Holds(s rdf.Statement) bool {
	value := d.node(d.g.Triples()[s].Object)
	return value.term != rdf.None && value.via == s && value.term != d.g.Triples()[s].Subject
}

// StandsAlone reports whether a node is a part of its record, or leads to one without hanging from any.
func (d *Division) StandsAlone(t rdf.Term) bool {
	via := d.node(t).via
	return via == rdf.NoStatement || d.g.Triples()[via].Subject == t
}

// Use is a class with a property that its nodes have. Either is None for the nodes without a class, or for the class itself.
type Use struct{ Class, Property rdf.Term }

// Count says in how many records a use occurs, and how often.
type Count struct {
	Records, Values int
	last            int
}

// Coverage counts the uses in the records that counts accepts.
func (d *Division) Coverage(counts func(record int) bool) map[Use]*Count {
	all := map[Use]*Count{}
	for i, record := range d.Records {
		if !counts(i) {
			continue
		}
		add := func(use Use) {
			if all[use] == nil {
				all[use] = &Count{last: -1}
			}
			c := all[use]
			c.Values++
			if c.last != i {
				c.Records++
				c.last = i
			}
		}
		for _, t := range record.Nodes {
			classes := d.g.Out(t, d.typeTerm)
			if len(classes) == 0 {
				classes = []rdf.Edge{{}}
			}
			for _, class := range classes {
				add(Use{Class: class.Node})
				for _, e := range d.g.Edges(t) {
					if e.Predicate != d.typeTerm {
						add(Use{class.Node, e.Predicate})
					}
				}
			}
		}
	}
	return all
}

// Rank orders the labels of fields as a catalogue card does. Those that the table lacks share a place in the middle.
func Rank(label string) int {
	first := strings.ToLower(strings.ReplaceAll(label, " ", "_"))
	if at := slices.Index(known().terms("order"), first); at >= 0 {
		return at
	}
	return slices.Index(known().terms("order"), "*")
}

// Top returns the part that a described node hangs from, and the first statement on the way down to it. That is NoStatement for the part itself.
func (d *Division) Top(t rdf.Term) (part rdf.Term, first rdf.Statement) {
	const farthest = 100
	n := d.node(t)
	first = rdf.NoStatement
	for hops := 0; !d.StandsAlone(n.term) && hops < farthest; hops++ {
		first = n.via
		n = d.node(d.g.Triples()[n.via].Subject)
	}
	return n.term, first
}
