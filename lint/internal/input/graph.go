package input

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sort"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/rdf"
)

// Stored is a text with statements, however it is kept. Opening it may cost as much as reading it did.
type Stored interface{ Open() *Document }

// Graph is the statements of some texts, and knows where each stands.
type Graph struct {
	*rdf.Graph
	Members []Member
	Doubts  map[rdf.Term]rdf.Doubt
	// IsTruncated is set if part of a text was not read, so that nothing can be called missing.
	IsTruncated bool

	texts []text
	// sharingIDs is its document, if that has IDs which the other records of its file may not have.
	sharingIDs *Document
}

// Member is a file or a record in a graph. The Source of a very large file has no text.
type Member struct {
	meaning.Source
	File        *File
	Format      filetype.Format
	Statements  int
	IsTruncated bool
	// Template is the one that its envelope names.
	Template string
}

type text struct {
	stored Stored
	file   *File
	first  rdf.Statement
	// isPlain is set if it is known to have no problem and no ignore comment.
	isPlain bool
}

// GraphOf joins documents.
func GraphOf(documents ...*Document) *Graph {
	graphs := make([]*Graph, len(documents))
	for i, d := range documents {
		p := d.Parsed
		source := meaning.Source{Base: d.File.Base, Prefixes: p.Prefixes, Comments: p.Comments, Text: d.Text}
		graphs[i] = &Graph{Graph: p.Graph, Doubts: p.Doubts, IsTruncated: p.Truncated, texts: []text{{stored: d, file: d.File}},
			Members: []Member{{source, d.File, d.Format, len(p.Graph.Triples()), p.Truncated, d.template}}}
	}
	if len(graphs) == 1 {
		return graphs[0]
	}
	return Unite(graphs)
}

// Unite returns a graph that the caller may add terms to.
func Unite(graphs []*Graph) *Graph {
	if len(graphs) == 1 && !graphs[0].Members[0].File.Background { // those are shared
		return graphs[0]
	}
	size := 0
	for _, g := range graphs {
		size += g.textSize()
	}
	united := &Graph{Graph: rdf.NewGraph(size), Doubts: map[rdf.Term]rdf.Doubt{}}
	if slices.ContainsFunc(graphs, (*Graph).lacksPlaces) {
		united.DropPlaces()
	}
	for _, g := range graphs {
		first := rdf.Statement(len(united.Triples()))
		for _, m := range g.Members {
			m.First += first
			united.Members = append(united.Members, m)
		}
		for _, t := range g.texts {
			t.first += first
			united.texts = append(united.texts, t)
		}
		united.IsTruncated = united.IsTruncated || g.IsTruncated
		united.addDoubts(g.Doubts, united.Append(g.Graph))
	}
	return united
}

func (g *Graph) lacksPlaces() bool {
	_, isCompressed := g.texts[0].stored.(*compressed)
	return isCompressed
}

func (g *Graph) textSize() (size int) {
	for _, m := range g.Members {
		size += len(m.Text)
	}
	return size
}

// addDoubts takes those of another graph, and the term that each of its terms has here.
func (g *Graph) addDoubts(doubts map[rdf.Term]rdf.Doubt, here []rdf.Term) {
	for node, doubt := range doubts {
		g.Doubts[here[node]] = max(g.Doubts[here[node]], doubt)
	}
}

// Location says where a statement stands.
type Location struct {
	Stored
	File *File
	// Statement is its number in the text.
	Statement rdf.Statement
}

// Locate places NoStatement in the first text that gets findings, if there is one.
func (g *Graph) Locate(s rdf.Statement) Location {
	if s == rdf.NoStatement {
		t := g.texts[max(0, slices.IndexFunc(g.texts, func(t text) bool { return !t.file.Background }))]
		return Location{t.stored, t.file, s}
	}
	t := g.texts[sort.Search(len(g.texts), func(i int) bool { return g.texts[i].first > s })-1]
	return Location{t.stored, t.file, s - t.first}
}

// Documents opens all the texts.
func (g *Graph) Documents() []*Document {
	documents := make([]*Document, len(g.texts))
	for i, t := range g.texts {
		documents[i] = t.stored.Open()
	}
	return documents
}

// WithProblemsOrComments opens the texts that get findings and may have either, each with the number of its first statement.
func (g *Graph) WithProblemsOrComments() iter.Seq2[*Document, rdf.Statement] {
	return func(yield func(*Document, rdf.Statement) bool) {
		for _, t := range g.texts {
			if !t.isPlain && !t.file.Background && !yield(t.stored.Open(), t.first) {
				return
			}
		}
	}
}

// SyntaxErrors returns the faults that make graphs unreadable for a strict processor, and passes the other problems to warn.
func SyntaxErrors(graphs []*Graph, warn func(place, message string)) error {
	var errs []error
	for _, g := range graphs {
		for _, t := range g.texts {
			if !t.isPlain {
				errs = append(errs, t.stored.Open().syntaxErrors(warn))
			}
		}
	}
	return errors.Join(errs...)
}

func (d *Document) syntaxErrors(warn func(place, message string)) error {
	var errs []error
	problems := slices.Clone(d.Parsed.Problems)
	slices.SortStableFunc(problems, func(a, b rdf.Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for _, p := range problems {
		if p.IsError() {
			errs = append(errs, fmt.Errorf("%s: error: %s [%s]", d.Place(p.Span), strings.TrimSuffix(p.Message+"; "+p.Help, "; "), p.Rule))
		} else {
			warn(d.Place(p.Span), p.Message)
		}
	}
	return errors.Join(errs...)
}

// ForgetTexts keeps only the statements.
func (g *Graph) ForgetTexts() {
	const worthCollecting = 16 << 20
	size := g.textSize()
	g.Members = nil
	g.texts = nil
	if size > worthCollecting { // the indexes then take the texts' memory
		runtime.GC()
	}
}

// Start returns a place that no other graph of a run starts at.
func (g *Graph) Start() string {
	if d, isOpen := g.texts[0].stored.(*Document); isOpen {
		return d.Place(d.stretches[d.body].span)
	}
	return g.texts[0].file.Name + ":1:1"
}
