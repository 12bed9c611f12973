// Package input is the stage that turns sources into graphs. Every file that it meets ends as
// skipped, or as graphs; what cannot be read is a graph whose document holds only that problem.
package input

import (
	"bytes"
	"context"
	"errors"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Settings are what the user has said about reading.
type Settings struct {
	// Format, if set, overrides a file's name and content.
	Format filetype.Format
	// Base, if set, takes the place of a file's location.
	Base string
	// Root is where local contexts may lie, unless a source has its own.
	Root   string
	Loader *remote.Loader
	Usual  rdf.UsualPrefixes
	// Jobs is the number of goroutines for one source.
	Jobs int
}

// Reader reads sources for one purpose. It is safe for concurrent use.
type Reader struct {
	settings Settings
	mode     Mode
}

// For returns a reader.
func (s Settings) For(mode Mode) Reader { return Reader{s, mode} }

// unparsed is a graph that has been found in a file. Parsing it is left to any core.
type unparsed struct {
	// text is most of it, and is nil if it needs no more work.
	text     []byte
	isRecord bool
	parse    func() *Graph
}

// Each calls work with each graph of a source, on several cores, and passes the results to collect in order.
// Only a few graphs are in memory at a time. A fault of the content is no error, but a problem of a document.
func Each[T any](ctx context.Context, r Reader, source Source, work func(*Graph) T, collect func(T)) (files []*File, err error) {
	// A batch is worth a goroutine. One that is huge is done before more is read.
	const batchSize, hugeSize = 64 << 10, 16 << 20
	type batch struct {
		graphs []unparsed
		size   int
		done   chan struct{}
	}
	type outcome struct {
		result  T
		withIDs *Document
	}
	process := func(b batch) []outcome {
		defer close(b.done)
		outcomes := make([]outcome, len(b.graphs))
		for i, found := range b.graphs {
			g := found.parse()
			outcomes[i] = outcome{work(g), g.sharingIDs}
		}
		return outcomes
	}
	ids := usedIDs{}
	collectAll := func(outcomes []outcome) bool {
		for _, o := range outcomes {
			collect(o.result)
			if repeats := ids.add(o.withIDs); repeats != nil {
				collect(work(GraphOf(repeats)))
			}
		}
		return true
	}
	next := batch{done: make(chan struct{})}
	batches := func(yield func(batch) bool) {
		files, err = r.find(ctx, source, func(found unparsed) {
			if next.size >= batchSize {
				yield(next)
				if next.size >= hugeSize {
					<-next.done
				}
				next = batch{done: make(chan struct{})}
			}
			next.graphs = append(next.graphs, found)
			next.size += len(found.text) + 1
		})
	}
	parallel.Ordered(r.settings.Jobs, batches, process, collectAll)
	collectAll(process(next))
	return files, err
}

// usedIDs holds the IRIs that rdf:ID has given in the records of dumps, which no one reader sees together.
type usedIDs map[usedID]bool

type usedID struct {
	file *File
	iri  string
}

// add returns a document that has a problem for each ID which an earlier record has used, or else nil.
func (used usedIDs) add(d *Document) *Document {
	if d == nil {
		return nil
	}
	var problems []rdf.Problem
	for iri, at := range d.Parsed.IDs {
		if used[usedID{d.File, iri}] {
			problems = append(problems, syntax.RepeatedID(iri, at))
		}
		used[usedID{d.File, iri}] = true
	}
	if problems == nil {
		return nil
	}
	return newDocument(d.decoded, &rdf.Document{Graph: rdf.NewGraph(0), Problems: problems})
}

// RecordsWith passes to visit the records of a source that are not all of their file, and hold a word.
func (r Reader) RecordsWith(ctx context.Context, source Source, word string, visit func(*Document)) ([]*File, error) {
	return r.find(ctx, source, func(found unparsed) {
		if found.isRecord && bytes.Contains(found.text, []byte(word)) {
			visit(found.parse().Documents()[0])
		}
	})
}

// Contents is all that some sources hold.
type Contents struct {
	Files  []*File
	Graphs []*Graph
}

// Documents returns those of all the graphs.
func (c Contents) Documents() []*Document {
	var documents []*Document
	for _, g := range c.Graphs {
		documents = append(documents, g.Documents()...)
	}
	return documents
}

// All reads a source.
func (r Reader) All(ctx context.Context, source Source) (Contents, error) {
	var graphs []*Graph
	files, err := Each(ctx, r, source, func(g *Graph) *Graph { return g }, func(g *Graph) { graphs = append(graphs, g) })
	if err != nil {
		return Contents{}, err
	}
	return Contents{files, graphs}, nil
}

// Gather calls read for each source, on several cores, and joins what they hold in their order.
func Gather(jobs int, sources []Source, read func(Source) (Contents, error)) (Contents, error) {
	parts := make([]Contents, len(sources))
	errs := make([]error, len(sources))
	parallel.Each(jobs, len(sources), func(i int) { parts[i], errs[i] = read(sources[i]) })
	var all Contents
	for _, part := range parts {
		all.Files = append(all.Files, part.Files...)
		all.Graphs = append(all.Graphs, part.Graphs...)
	}
	return all, errors.Join(errs...)
}
