package lint

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/rdf"
)

var errForeign = errors.New("it is not RDF")

// open calls use with a stream of the source.
func open(ctx context.Context, s Source, use func(*source.Stream) error) error {
	switch {
	case s.Text != nil:
		return use(source.NewStream(ctx, bytes.NewReader(s.Text), int64(len(s.Text))))
	case s.Reader != nil:
		return use(source.NewStream(ctx, s.Reader, 0))
	}
	f, err := os.Open(s.Name)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // only read from
	info, err := f.Stat()
	if err != nil {
		return err
	}
	return use(source.NewStream(ctx, f, info.Size()))
}

// fileError names the file once.
func fileError(name string, err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// reading says how to read a source.
type reading struct {
	// format, if set, overrides the name and the content.
	format source.Format
	usual  rdf.UsualPrefixes
	// skipForeign gives errForeign for JSON and XML that is not RDF.
	skipForeign bool
}

func (l *Linter) asData() reading { return reading{l.format, l.vocabulary.Usual, l.format == ""} }

// read returns the units of a source. A fault of its content is a problem of a unit, not an error.
func (l *Linter) read(ctx context.Context, s Source, how reading) (units []*unit, err error) {
	err = open(ctx, s, func(stream *source.Stream) error {
		raw, err := stream.All()
		if refusal := (*source.Refusal)(nil); errors.As(err, &refusal) {
			units = []*unit{l.newFile(ctx, s, source.Turtle, how.usual).refused(refusal, 1)}
			return nil
		} else if err != nil {
			return err
		}
		text := source.Decode(raw)
		if how.skipForeign && source.IsForeign(s.Name, text.Bytes) {
			return errForeign
		}
		format := cmp.Or(how.format, source.FormatOf(s.Name))
		if format == "" || how.format == "" && source.Extension(s.Name) == "json" && source.Sniff(text.Bytes) == source.JSONLines {
			format = source.Sniff(text.Bytes)
		}
		f := l.newFile(ctx, s, format, how.usual)
		if f.compressed = stream.Compressed; format != source.JSONLines {
			units = []*unit{f.unit(text, 1)}
			return nil
		}
		if refusal := source.NotOneToALine(text.Bytes); refusal != nil {
			units = []*unit{f.refused(refusal, 1)}
			return nil
		}
		if text.Problem != nil { // decoded line by line, the warning gets its place
			text.Bytes = raw
		}
		for i, line := range source.SplitLines(text.Bytes) {
			units = append(units, f.unit(source.Decode(line), i+1))
		}
		if units == nil {
			units = []*unit{f.unit(text, 1)}
		}
		return nil
	})
	if err != nil {
		err = fileError(s.Name, err)
	}
	return units, err
}

type cachedUnits struct {
	modified time.Time
	size     int64
	units    []*unit
}

func (l *Linter) readData(ctx context.Context, s Source) ([]*unit, error) {
	if !s.Background || s.Text != nil || s.Reader != nil {
		return l.read(ctx, s, l.asData())
	}
	info, err := os.Stat(s.Name)
	if err != nil {
		return nil, fileError(s.Name, err)
	}
	entry, _ := l.backgrounds.Load(s.Name)
	if cached, found := entry.(cachedUnits); found && cached.modified.Equal(info.ModTime()) && cached.size == info.Size() {
		return cached.units, nil
	}
	units, err := l.read(ctx, s, l.asData())
	if err == nil && ctx.Err() == nil {
		l.backgrounds.Store(s.Name, cachedUnits{info.ModTime(), info.Size(), units})
	}
	return units, err
}

// readAll reads sources on all cores, and notes in the result which were read and which skipped.
func (l *Linter) readAll(sources []Source, result *Result, read func(Source) ([]*unit, error)) ([]*unit, error) {
	bySource, errs := make([][]*unit, len(sources)), make([]error, len(sources))
	parallel.Each(l.options.Jobs, len(sources), func(i int) { bySource[i], errs[i] = read(sources[i]) })
	var units []*unit
	for i, s := range sources {
		isForeign := errors.Is(errs[i], errForeign)
		switch units = append(units, bySource[i]...); {
		case s.Background:
		case isForeign:
			result.Skipped = append(result.Skipped, s.Name)
		case errs[i] == nil:
			result.Files = append(result.Files, s.Name)
		}
		if isForeign {
			errs[i] = nil
		}
	}
	return units, errors.Join(errs...)
}
