package lint

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/shacl"
)

// SyntaxError is the error of data that a strict processor cannot read. It lists each fault with its place.
type SyntaxError struct{ faults error }

func (e *SyntaxError) Error() string { return e.faults.Error() }

// readStrictly reads sources as one graph, with no repairs. Unless the texts are needed, it keeps only the graph.
func (l *Linter) readStrictly(ctx context.Context, sources []Source, needsTexts bool) (*input.Graph, error) {
	reader := l.input.For(input.Validating)
	if needsTexts {
		reader = l.input.For(input.ValidatingWithPlaces)
	}
	contents, err := input.Gather(l.options.Jobs, inputsOf(sources), func(s input.Source) (input.Contents, error) { return reader.All(ctx, s) })
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	warn := func(place, message string) { l.warn(place + ": warning: " + message) }
	if faults := input.SyntaxErrors(contents.Graphs, warn); faults != nil {
		return nil, &SyntaxError{faults}
	}
	isRead := func(file *input.File) bool { return !file.IsSkipped }
	if len(sources) > 0 && !slices.ContainsFunc(contents.Files, isRead) {
		return nil, errors.New("no data file was given or found")
	}
	written := input.Unite(contents.Graphs)
	if !needsTexts {
		written.ForgetTexts()
	}
	return written, nil
}

// Validate is plain W3C SHACL: it validates the merged sources, as written, against the linter's
// shapes, and writes the validation report in Turtle. It also returns the number of focus nodes.
func (l *Linter) Validate(ctx context.Context, w io.Writer, sources ...Source) (conforms bool, focusNodes int, err error) {
	written, err := l.readStrictly(ctx, sources, l.profile.NeedsTexts())
	if err != nil {
		return false, 0, err
	}
	reading := l.interpret(ctx, written)
	l.warn(l.profile.OWLClassWarning())
	l.warn(l.profile.SchemeWarning(written.Graph))
	options := shacl.Options{Jobs: l.options.Jobs, Superclasses: l.superclasses(), Pass: reading}
	if l.profile.Templates != nil {
		choice := l.profile.Templates.Choose(written, record.Divide(written.Graph, l.profile.Vocabulary, 1)())
		if open := explain.NoTemplate(choice.Open, written, l.profile); open != nil { // the W3C's report has no way to say so
			return false, 0, fmt.Errorf("%s:%d:%d: error: %s; %s", open[0].File, open[0].Line, open[0].Column, open[0].Message, open[0].Help)
		}
		options.Assigned = choice.Nodes
	}
	return l.profile.Plan.ValidateTo(ctx, w, written.Graph, options)
}

// WriteTriples writes what the readers make of the sources as N-Quads. It writes nothing if they have a syntax error.
func (l *Linter) WriteTriples(ctx context.Context, w io.Writer, sources ...Source) error {
	written, err := l.readStrictly(ctx, sources, false)
	if err != nil {
		return err
	}
	return written.WriteNQuads(w)
}
