package lint

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"sync"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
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

// Verdict sums up a validation.
type Verdict struct {
	// Gravest is the highest severity among the results, and "" if the data conforms.
	Gravest    report.Severity
	FocusNodes int
}

// Validate is Judge for a caller that only asks whether the data conforms.
func (l *Linter) Validate(ctx context.Context, w io.Writer, sources ...Source) (conforms bool, focusNodes int, err error) {
	verdict, err := l.Judge(ctx, w, sources...)
	return err == nil && verdict.Gravest == "", verdict.FocusNodes, err
}

// Judge is plain W3C SHACL: it validates the merged sources, as written and with what is inferred,
// against the linter's shapes, and writes the validation report in Turtle.
func (l *Linter) Judge(ctx context.Context, w io.Writer, sources ...Source) (verdict Verdict, err error) {
	g, options, err := l.readAndInfer(ctx, sources)
	if err != nil {
		return verdict, err
	}
	var mutex sync.Mutex
	options.Found = func(severity string) {
		mutex.Lock()
		defer mutex.Unlock()
		if found := profile.SeverityOf(severity); !verdict.Gravest.AtLeast(found) {
			verdict.Gravest = found
		}
	}
	_, verdict.FocusNodes, err = l.profile.Plan.ValidateTo(ctx, w, g, options)
	return verdict, err
}

// WriteInferred writes, as N-Triples, the statements that Options.Inference derives from the merged sources.
func (l *Linter) WriteInferred(ctx context.Context, w io.Writer, sources ...Source) error {
	g, _, err := l.readAndInfer(ctx, sources)
	if err != nil {
		return err
	}
	first := sort.Search(len(g.Triples()), func(s int) bool { return !g.IsWritten(rdf.Statement(s)) })
	return g.Derive(g.Triples()[first:]).WriteNQuads(w)
}

// readAndInfer returns the graph for plain SHACL, and how to validate it.
func (l *Linter) readAndInfer(ctx context.Context, sources []Source) (*rdf.Graph, shacl.Options, error) {
	options := shacl.Options{Jobs: l.options.Jobs, Superclasses: l.superclasses(), SharedClasses: l.profile.OntologyClasses}
	written, err := l.readStrictly(ctx, sources, l.profile.NeedsTexts())
	if err != nil {
		return nil, options, err
	}
	options.Pass = l.interpret(ctx, written)
	l.warn(l.profile.OWLClassWarning())
	l.warn(l.profile.WarningsAbout(written.Graph)...)
	if l.profile.Templates != nil {
		choice := l.profile.Templates.Choose(written, record.Divide(written.Graph, l.profile.Vocabulary, 1)())
		if open := explain.NoTemplate(choice.Open, written, l.profile); open != nil { // the W3C's report has no way to say so
			return nil, options, fmt.Errorf("%s:%d:%d: error: %s; %s", open[0].File, open[0].Line, open[0].Column, open[0].Message, open[0].Help)
		}
		options.Assigned = choice.Nodes
	}
	inferred, err := l.profile.Infer(ctx, written.Graph, options)
	return inferred.Graph, options, err
}

// WriteTriples writes what the readers make of the sources as N-Quads. It writes nothing if they have a syntax error.
func (l *Linter) WriteTriples(ctx context.Context, w io.Writer, sources ...Source) error {
	written, err := l.readStrictly(ctx, sources, false)
	if err != nil {
		return err
	}
	return written.WriteNQuads(w)
}
