package profile

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// shapeSet is the built-in shapes of the profile, and the user's, as one graph.
type shapeSet struct {
	union   *input.Graph
	builtin map[*input.Document]bool
	// tables gives the cell behind each line of the Turtle that a DCTAP table became.
	tables  map[*input.Document][]dctap.Cell
	origins map[rdf.Term]*report.Origin
}

func newShapeSet() *shapeSet {
	return &shapeSet{builtin: map[*input.Document]bool{}, tables: map[*input.Document][]dctap.Cell{}, origins: map[rdf.Term]*report.Origin{}}
}

func (set *shapeSet) place(s rdf.Statement, part shacl.Part) string {
	d := set.union.Locate(s).Open()
	span := set.span(s, part)
	if cells := set.tables[d]; cells != nil {
		return cellPlace(d.File.Name, cells[d.Range(span).Line-1])
	}
	return d.Place(span)
}

func (set *shapeSet) findOrigin(node rdf.Term) *report.Origin {
	edges := set.union.Edges(node)
	if len(edges) == 0 {
		return nil
	}
	first := slices.MinFunc(edges, func(a, b rdf.Edge) int { return cmp.Compare(a.Statement, b.Statement) }).Statement
	d := set.union.Locate(first).Open()
	if set.builtin[d] {
		return nil
	}
	line, _ := d.Position(set.union.Place(first).Subject.Start)
	if cells := set.tables[d]; cells != nil {
		line = cells[line-1].Line
	}
	return &report.Origin{File: d.File.Name, Line: line}
}

// Origin returns the line on which a user's shape starts, or nil for a built-in one.
func (p *Profile) Origin(shape rdf.Term) *report.Origin { return p.shapes.origins[shape] }

// Abbreviate writes an IRI with a prefix of the user's shapes, or returns "".
func (p *Profile) Abbreviate(iri string) string {
	namespace, local := ns.Split(iri)
	for _, d := range p.shapes.union.Documents() {
		if p.shapes.builtin[d] {
			continue
		}
		for _, prefix := range d.Parsed.Prefixes {
			if prefix.Namespace == namespace {
				return prefix.Name + ":" + local
			}
		}
	}
	return ""
}

// NeedsMeaning reports whether any shape looks at the graph as it was meant.
func (p *Profile) NeedsMeaning() bool {
	return p.HasPatterns || p.uses("slips") || p.uses("avoid") || p.uses("inverseAgrees")
}

// NeedsTexts reports whether the results of any shape depend on how the graph was written.
func (p *Profile) NeedsTexts() bool {
	return p.NeedsMeaning() || p.uses("absoluteIRI") || p.Templates != nil
}

func (p *Profile) uses(component string) bool {
	return p.Plan.Graph().Find(ns.Lint+component) != rdf.None
}

// Turtle returns the built-in shapes followed by the user's.
func (p *Profile) Turtle() (string, error) {
	var parts []string
	for i, d := range p.shapes.union.Documents() {
		if d.Format == filetype.Turtle {
			parts = append(parts, string(d.Text))
			continue
		}
		var triples strings.Builder
		if err := d.Parsed.Graph.WriteNQuads(&triples); err != nil {
			return "", err
		}
		label := fmt.Sprintf("_:f%db", i) // the blank nodes of two files must stay apart
		text := strings.NewReplacer(" _:b", " "+label, "\n_:b", "\n"+label).Replace("\n" + triples.String())
		parts = append(parts, text[1:])
	}
	return strings.Join(parts, "\n"), nil
}

// Advice is what a shape says about a term that it avoids.
type Advice struct{ Preferred, Text string }

// Advice returns the advice for each avoided term, by its IRI.
func (p *Profile) Advice() map[string]Advice {
	g := p.Plan.Graph()
	all := map[string]Advice{}
	for _, s := range g.Statements(g.Find(ns.Lint + "avoid")) {
		members, _ := g.List(g.Triples()[s].Object)
		if len(members) == 0 {
			continue
		}
		advice := Advice{Text: strings.Join(p.texts(g.Triples()[s].Subject, ns.Lint+"help"), " ")}
		for _, member := range members[1:] {
			if g.Kind(member.Node) == rdf.Literal {
				advice.Text = g.Text(member.Node)
			} else {
				advice.Preferred = g.Text(member.Node)
			}
		}
		name, _ := p.Vocabulary.Abbreviate(advice.Preferred)
		advice.Text = strings.ReplaceAll(advice.Text, "{$suggestion}", name)
		all[g.Text(members[0].Node)] = advice
	}
	return all
}

// placeOf also finds a place inside a query.
func (set *shapeSet) placeOf(p shacl.Problem) string {
	if p.Offset == 0 {
		return set.place(p.Statement, p.Part)
	}
	d := set.union.Locate(p.Statement).Open()
	span := set.span(p.Statement, shacl.Object)
	text := set.union.Text(set.union.Triples()[p.Statement].Object)
	span.Start += uint32(writtenLength(d.Text[span.Start:span.End], text[:min(len(text), p.Offset-1)], d.Format == filetype.RDFXML))
	return d.Place(span)
}

// writtenLength returns how much of a literal's token stands for the start of its text.
func writtenLength(token []byte, start string, isXML bool) int {
	rest := token
	for _, opening := range []string{`"""`, `'''`, `"`, `'`, "<![CDATA["} {
		if after, found := bytes.CutPrefix(token, []byte(opening)); found {
			rest = after
			break
		}
	}
	hasEntities := isXML && !bytes.Contains(token, []byte("<![CDATA["))
	for _, r := range start {
		size := utf8.RuneLen(r)
		switch {
		case hasEntities && bytes.HasPrefix(rest, []byte("&")):
			size = bytes.IndexByte(rest, ';') + 1
		case isXML && bytes.HasPrefix(rest, []byte("\r\n")):
			size = 2
		case !isXML && len(rest) > 1 && rest[0] == '\\':
			size = cmp.Or(map[byte]int{'u': 6, 'U': 10}[rest[1]], 2)
		}
		rest = rest[min(size, len(rest)):]
	}
	return len(token) - len(rest)
}

// namespaceAt returns what a prefix stands for in the file that holds a statement.
func (set *shapeSet) namespaceAt(s rdf.Statement, name string) (string, bool) {
	d := set.union.Locate(s).Open()
	at := set.union.Place(s).Object.Start
	for _, prefix := range slices.Backward(d.Parsed.Prefixes) {
		if prefix.Name == name && prefix.Scope.Start <= at {
			return prefix.Namespace, true
		}
	}
	return "", false
}

// isWrittenByHand reports whether a statement is of the user's SHACL, and not built in or from a table.
func (set *shapeSet) isWrittenByHand(s rdf.Statement) bool {
	d := set.union.Locate(s).Open()
	return !set.builtin[d] && set.tables[d] == nil
}

func (set *shapeSet) span(s rdf.Statement, part shacl.Part) rdf.Span {
	at := set.union.Locate(s)
	return at.Open().Span(at.Statement, part)
}
