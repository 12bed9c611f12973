package lint

import (
	"context"

	"github.com/biblint/biblint/internal/parallel"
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

// eachGraph reads sources, and calls work with the parsed documents of each graph, on all cores.
// It passes the results to collect in the order of the input. Several sources are one graph; a lone
// source is one graph to a document, of which only a few are in memory at a time.
func eachGraph[T any](ctx context.Context, l *Linter, reader input.Reader, sources []input.Source,
	work func([]*input.Document) T, collect func(T)) ([]*input.File, error) {
	if len(sources) != 1 || l.options.OneGraph {
		reader.ByRecord = false
		contents, err := input.Gather(l.options.Jobs, sources, func(s input.Source) (input.Contents, error) {
			return l.backgrounds.All(ctx, reader, s)
		})
		if len(contents.Documents) > 0 {
			collect(work(contents.Documents))
		}
		return contents.Files, err
	}
	return reader.Batches(ctx, sources[0], func(batch []*input.Document) {
		results := make([]T, len(batch))
		parallel.Each(l.options.Jobs, len(batch), func(i int) {
			batch[i].Parse()
			results[i] = work(batch[i : i+1])
		})
		for _, result := range results {
			collect(result)
		}
	})
}

// Read returns what the readers make of a source: one document, or one to a line.
func (l *Linter) Read(ctx context.Context, s Source) ([]*rdf.Document, error) {
	reader := l.reader
	reader.SkipsNamed = false
	reader.KeepsWhole = true
	reader.ByRecord = false
	reader.LargestText = 0
	contents, err := reader.All(ctx, input.Source(s))
	documents := make([]*rdf.Document, len(contents.Documents))
	for i, d := range contents.Documents {
		documents[i] = d.Parsed
	}
	return documents, err
}
