package rdf

import (
	"bufio"
	"io"

	"github.com/biblint/biblint/internal/ns"
)

// Triple is a subject, a predicate and an object.
type Triple struct{ Subject, Predicate, Object Term }

// Span is a range of bytes in a source text. The end is exclusive.
type Span struct{ Start, End uint32 }

// Place says where the parts of a triple were written.
type Place struct{ Subject, Predicate, Object Span }

// Statement numbers one writing of a triple, in the order of reading. A triple that is
// written twice has two statements, but counts once in Out and In.
type Statement int32

// NoStatement stands for no statement.
const NoStatement Statement = -1

// Graph is a list of statements with indexes that are built on first use. Add all statements
// first; after that any number of goroutines may query it.
type Graph struct {
	terms   *termTable
	triples []Triple
	places  []Place
	names   []Term // the named graph of each statement; shorter when the rest have none
	// origins holds, for each of the last statements, which no one wrote, the written one that it follows from.
	origins []Statement
	// dropsPlaces is set if places stays empty.
	dropsPlaces bool
	*indexes
	// beside is set for a graph that Beside made.
	beside *beside
}

// bytesPerStatement is what the densest real Turtle needs.
const bytesPerStatement = 36

// NewGraph returns an empty graph with room for a source text of about the given size.
func NewGraph(sourceSize int) *Graph {
	if g := spareGraph(sourceSize); g != nil {
		return g
	}
	return &Graph{terms: newTermTable(sourceSize), triples: make([]Triple, 0, sourceSize/bytesPerStatement+8), indexes: &indexes{}}
}

// DropPlaces forgets the places of all statements, also of those that are added later.
func (g *Graph) DropPlaces() {
	g.dropsPlaces = true
	g.places = g.places[:0]
}

// Add appends a statement to the named graph, or to the default graph if name is None.
// Queries see the union of all graphs.
func (g *Graph) Add(t Triple, at Place, name Term) {
	if name != None {
		g.names = append(g.names, make([]Term, len(g.triples)-len(g.names))...)
		g.names = append(g.names, name)
	}
	g.triples = append(g.triples, t)
	if !g.dropsPlaces {
		if g.places == nil {
			g.places = make([]Place, 0, cap(g.triples))
		}
		g.places = append(g.places, at)
	}
}

// Triples returns the triple of every statement. The caller must not change them.
func (g *Graph) Triples() []Triple { return g.triples }

// Place returns where a statement was written; the zero Place if it was derived.
func (g *Graph) Place(s Statement) Place {
	if s < 0 || int(s) >= len(g.places) {
		return Place{}
	}
	return g.places[s]
}

// Derive returns a graph of other triples that shares this graph's terms and places, so that
// its statement n is a reading of this graph's statement n.
func (g *Graph) Derive(triples []Triple) *Graph {
	return &Graph{terms: g.terms, triples: triples, places: g.places, indexes: &indexes{}}
}

// Extend returns a graph that has this one's statements, and takes derived ones after them. This one must not be
// queried again if it has a graph Beside it.
func (g *Graph) Extend(more int) *Graph {
	triples := append(make([]Triple, 0, len(g.triples)+more), g.triples...)
	origins := append(make([]Statement, 0, len(g.origins)+more), g.origins...)
	return &Graph{terms: g.terms, triples: triples, places: g.places, origins: origins, indexes: &indexes{}, beside: g.beside}
}

// AddDerived appends a statement that follows from another, or from NoStatement. No written statement may be added after it.
func (g *Graph) AddDerived(t Triple, from Statement) {
	if g.beside != nil {
		t = Triple{g.adopt(t.Subject), g.adopt(t.Predicate), g.adopt(t.Object)}
	}
	origin := g.Origin(from)
	g.origins = append(g.origins, origin)
	g.triples = append(g.triples, t)
}

// Origin returns the written statement that a derived one follows from, and any other statement itself.
func (g *Graph) Origin(s Statement) Statement {
	if firstDerived := len(g.triples) - len(g.origins); int(s) >= firstDerived {
		return g.origins[int(s)-firstDerived]
	}
	return s
}

// IsWritten reports whether a statement stands in a text. NoStatement does not.
func (g *Graph) IsWritten(s Statement) bool { return s != NoStatement && g.Origin(s) == s }

// Append adds the statements of another graph, keeping its blank nodes apart. It returns
// the term that each of the other graph's terms has here.
func (g *Graph) Append(other *Graph) []Term {
	here := make([]Term, other.TermLimit())
	for t := Term(1); t < other.TermLimit(); t++ {
		if e := other.terms.entries[t]; e.kind == Blank {
			here[t] = g.NewBlank()
		} else {
			here[t] = g.terms.intern(e.kind, other.Text(t), here[e.qualifier])
		}
	}
	for s, t := range other.triples {
		g.Add(Triple{here[t.Subject], here[t.Predicate], here[t.Object]}, other.Place(Statement(s)), here[other.name(s)])
	}
	return here
}

func (g *Graph) name(statement int) Term {
	if statement < len(g.names) {
		return g.names[statement]
	}
	return None
}

// Object returns the first value that a subject has for a predicate, or None.
func (g *Graph) Object(subject Term, predicate string) Term {
	if edges := g.Out(subject, g.Find(predicate)); len(edges) > 0 {
		return edges[0].Node
	}
	return None
}

// List returns the rdf:first links of an rdf:List. It reports false if the list is cyclic,
// forks or does not end in rdf:nil.
func (g *Graph) List(head Term) ([]Edge, bool) {
	first, rest, end := g.Find(ns.First), g.Find(ns.Rest), g.Find(ns.Nil)
	var members []Edge
	for head != end || head == None {
		member, next := g.Out(head, first), g.Out(head, rest)
		if len(member) != 1 || len(next) != 1 || len(members) > g.statementCount() {
			return nil, false
		}
		members = append(members, member[0])
		head = next[0].Node
	}
	return members, true
}

// WriteNQuads writes each distinct statement on a line, in the order of reading.
func (g *Graph) WriteNQuads(w io.Writer) error {
	out := bufio.NewWriter(w)
	seen := make(map[[4]Term]struct{}, len(g.triples))
	for s, t := range g.triples {
		quad := [4]Term{t.Subject, t.Predicate, t.Object, g.name(s)}
		if _, repeated := seen[quad]; repeated {
			continue
		}
		seen[quad] = struct{}{}
		for _, term := range quad {
			if term != None {
				_, _ = out.WriteString(g.Value(term).String()) // Flush reports the first failure
				_ = out.WriteByte(' ')
			}
		}
		_, _ = out.WriteString(".\n")
	}
	return out.Flush()
}

// Snapshot returns the graph as it is now, for one goroutine to read its triples and their terms while another interns more.
// It cannot look a term up by its text.
func (g *Graph) Snapshot() *Graph {
	return &Graph{terms: &termTable{text: g.terms.text, entries: g.terms.entries}, triples: g.triples, indexes: &indexes{}}
}
