package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/dctap"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// shapeSet is the built-in shapes of the profile, and the user's, as one graph.
type shapeSet struct {
	*union
	builtin map[*unit]bool
	tables  map[*unit][]dctap.Cell
	origins map[rdf.Term]*report.Origin
	// ontologies holds the names that owl:imports finds among the files read.
	ontologies map[string]bool
}

func (set *shapeSet) noteOntologies(u *unit) {
	g := u.doc.Graph
	names := []string{u.base}
	for _, t := range g.Triples() {
		if g.Text(t.Object) == ns.OWL+"Ontology" || g.Text(t.Predicate) == ns.OWL+"imports" {
			names = append(names, g.Text(t.Subject))
		} else if g.Text(t.Predicate) == ns.OWL+"versionIRI" {
			names = append(names, g.Text(t.Object))
		}
	}
	for _, name := range names {
		set.ontologies[strings.TrimRight(name, "/#")] = true
	}
}

func spanOf(at rdf.Place, part shacl.Part) rdf.Span {
	return [...]rdf.Span{shacl.Object: at.Object, shacl.Predicate: at.Predicate, shacl.Subject: at.Subject}[part]
}

func (set *shapeSet) place(s rdf.Statement, part shacl.Part) string {
	u, _ := set.owner(s)
	span := spanOf(set.Place(s), part)
	if cells := set.tables[u]; cells != nil {
		return cellPlace(u.name, cells[u.rangeOf(span).Line-1])
	}
	return u.place(span)
}

// origin returns the line on which a user's shape starts, or nil for a built-in one.
func (set *shapeSet) origin(node rdf.Term) *report.Origin {
	edges := set.Edges(node)
	if len(edges) == 0 {
		return nil
	}
	first := slices.MinFunc(edges, func(a, b rdf.Edge) int { return cmp.Compare(a.Statement, b.Statement) }).Statement
	u, _ := set.owner(first)
	if set.builtin[u] {
		return nil
	}
	line := u.rangeOf(set.Place(first).Subject).Line
	if cells := set.tables[u]; cells != nil {
		line = cells[line-1].Line
	}
	return &report.Origin{File: u.name, Line: line}
}

// Shapes returns, in Turtle, the built-in shapes of the profile followed by the user's. A DCTAP
// table is given as the SHACL that it stands for.
func (l *Linter) Shapes() (string, error) {
	var parts []string
	for _, u := range l.shapes.units {
		text := string(u.text.Bytes)
		if u.parser.Format != source.Turtle {
			var triples strings.Builder
			if err := u.doc.Graph.WriteNQuads(&triples); err != nil {
				return "", err
			}
			text = strings.ReplaceAll("\n"+triples.String(), " _:b", fmt.Sprintf(" _:f%db", len(parts)))
			text = strings.ReplaceAll(text, "\n_:b", fmt.Sprintf("\n_:f%db", len(parts)))[1:]
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "\n"), nil
}
