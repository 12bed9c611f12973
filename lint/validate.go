package lint

import (
	"context"
	"errors"
	"io"

	"github.com/biblint/biblint/internal/meaning"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// SyntaxError is the error of data that a strict processor cannot read. It lists each fault with its place.
type SyntaxError struct{ faults error }

func (e *SyntaxError) Error() string { return e.faults.Error() }

// readGraph reads sources as one graph, with no repairs.
func (l *Linter) readGraph(ctx context.Context, sources []Source) (*rdf.Graph, error) {
	units, err := l.readAll(sources, &Result{}, func(s Source) ([]*unit, error) { return l.read(ctx, s, reading{format: l.format}) })
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	if faults := syntaxErrors(units); faults != nil {
		return nil, &SyntaxError{faults}
	}
	return unite(units).Graph, nil
}

// Validate is plain W3C SHACL: it validates the merged sources, as written, against the linter's
// shapes, and writes the validation report in Turtle. It also returns the number of focus nodes.
func (l *Linter) Validate(ctx context.Context, w io.Writer, sources ...Source) (conforms bool, focusNodes int, err error) {
	g, err := l.readGraph(ctx, sources)
	if err != nil {
		return false, 0, err
	}
	reading := meaning.New(ctx, g, l.setting())
	if l.shapes.usesComponents() {
		reading.Meant()
	}
	options := shacl.Options{Jobs: l.options.Jobs}
	if len(l.options.Vocabularies) > 0 {
		options.Superclasses = l.vocabulary.AddedSuperclasses
	}
	validation, err := l.plan.Validate(reading.Into(ctx), g, options)
	if err != nil {
		return false, 0, err
	}
	for _, count := range validation.FocusNodes {
		focusNodes += count
	}
	return len(validation.Results) == 0, focusNodes, l.plan.WriteReport(w, validation)
}

// WriteTriples writes what the readers make of the sources as N-Quads. It writes nothing if they have a syntax error.
func (l *Linter) WriteTriples(ctx context.Context, w io.Writer, sources ...Source) error {
	g, err := l.readGraph(ctx, sources)
	if err != nil {
		return err
	}
	return g.WriteNQuads(w)
}
