package lint

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/report"
)

// FixOptions choose the fixes to apply.
type FixOptions struct {
	// Unsafe adds the fixes that involve a guess.
	Unsafe bool
	// Keep, if set, is asked about each finding that has a fix.
	Keep func(report.Finding) bool
}

// Fixed is a source after its fixes. Fix writes no file.
type Fixed struct {
	Name string
	// Before and After are the source's bytes, in its own encoding.
	Before, After []byte
	// Count is the number of findings fixed.
	Count int
	// Refusals say which fixes were left out, and why.
	Refusals []string
}

// Fix repairs the sources, checked as one graph, until nothing more changes. It reads each result
// again, and leaves out any fix that adds a syntax error or changes a triple that it should not.
func (l *Linter) Fix(ctx context.Context, options FixOptions, sources ...Source) ([]Fixed, error) {
	sources = slices.Clone(sources)
	var loadErrs []error
	for i := range sources {
		loadErrs = append(loadErrs, sources[i].load())
	}
	units, err := l.readAll(sources, &Result{}, func(s Source) ([]*unit, error) { return l.readData(ctx, s) })
	byName := map[string]*Fixed{}
	fixed := make([]Fixed, 0, len(sources))
	for _, s := range sources {
		if !s.Background {
			fixed = append(fixed, Fixed{Name: s.Name, Before: s.Text, After: s.Text})
			byName[s.Name] = &fixed[len(fixed)-1]
		}
	}
	for _, graph := range graphsOf(units, len(sources)) {
		l.fixGraph(ctx, graph, options, byName)
	}
	lines := map[string][]*unit{}
	for _, u := range units {
		lines[u.name] = append(lines[u.name], u)
	}
	for i := range fixed {
		fixed[i].assemble(lines[fixed[i].Name])
	}
	return fixed, errors.Join(errors.Join(loadErrs...), err, ctx.Err())
}

// load reads a source into its Text.
func (s *Source) load() (err error) {
	switch {
	case s.Text != nil || s.Background:
	case s.Reader != nil:
		s.Text, err = io.ReadAll(s.Reader)
	default:
		s.Text, _ = os.ReadFile(s.Name) // reading it as data reports the failure
	}
	return err
}

// assemble joins a source's units and writes them in its encoding.
func (f *Fixed) assemble(units []*unit) {
	if len(units) > 0 && units[0].compressed && f.Count > 0 {
		f.Refusals, f.Count = []string{f.Name + ": not fixed, because it is gzipped"}, 0
	}
	if f.Count == 0 {
		return
	}
	var text []byte
	for _, u := range units {
		text = append(text, u.text.Bytes...)
	}
	after, err := source.Decode(f.Before).Encode(text)
	if err != nil {
		f.Refusals, f.Count = append(f.Refusals, fmt.Sprintf("%s: not fixed, because %v", f.Name, err)), 0
		return
	}
	f.After = after
}
