package lint

import (
	"context"

	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

func inputsOf(sources []Source) []input.Source {
	inputs := make([]input.Source, len(sources))
	for i, s := range sources {
		inputs[i] = input.Source(s)
	}
	return inputs
}

// isOneGraph reports whether sources are joined. A lone source is otherwise one graph to a document.
func (l *Linter) isOneGraph(sources []input.Source) bool {
	return len(sources) != 1 || l.options.OneGraph
}

// readerFor chooses between a mode and its twin for --by-record.
func (l *Linter) readerFor(sources []input.Source, whole, byRecord input.Mode) input.Reader {
	if l.options.ByRecord && !l.isOneGraph(sources) {
		return l.input.For(byRecord)
	}
	return l.input.For(whole)
}

// eachGraph reads sources, and calls work with each graph, on all cores. It passes the results to collect in the order of the input.
func eachGraph[T any](ctx context.Context, l *Linter, reader input.Reader, sources []input.Source,
	work func([]*input.Graph) T, collect func(T)) ([]*input.File, error) {
	if !l.isOneGraph(sources) {
		return input.Each(ctx, reader, sources[0], func(g *input.Graph) T { return work([]*input.Graph{g}) }, collect)
	}
	contents, err := input.Gather(l.options.Jobs, sources, func(s input.Source) (input.Contents, error) {
		return l.backgrounds.All(ctx, reader, s)
	})
	if len(contents.Graphs) > 0 {
		collect(work(contents.Graphs))
	}
	return contents.Files, err
}

// Read returns what the readers make of a source: one document, or one to a line.
func (l *Linter) Read(ctx context.Context, s Source) ([]*rdf.Document, error) {
	contents, err := l.input.For(input.Editing).All(ctx, input.Source(s))
	documents := []*rdf.Document{}
	for _, d := range contents.Documents() {
		documents = append(documents, d.Parsed)
	}
	return documents, err
}
