package lint

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"sync"
	"time"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/report"
)

// unit is one document: a file, or one line of a line-delimited file.
type unit struct {
	*file
	text      source.Text
	firstLine int
	doc       *rdf.Document

	lines   *source.Lines
	names   *syntax.Names
	editing sync.Mutex // an editor is not safe for concurrent use
}

// file is what the units of one source share.
type file struct {
	name, base      string
	parser          *source.Parser
	background      bool
	compressed      bool
	expectsFindings bool
}

var errForeign = errors.New("it is not RDF")

func (l *Linter) newFile(ctx context.Context, s Source, format source.Format, usual rdf.UsualPrefixes) *file {
	f := &file{name: s.Name, base: cmp.Or(l.options.Base, iri.FromPath(s.Name)), background: s.Background,
		expectsFindings: usual.Namespaces != nil && !s.Background}
	root := sync.OnceValue(func() string { return cmp.Or(l.options.Root, projectRoot(s.Name)) })
	f.parser = source.NewParser(format, jsonld.Options{
		Options: rdf.Options{Context: ctx, Base: f.base, Usual: usual},
		Load:    func(url string) ([]byte, error) { return l.loader.Load(url, root) },
	})
	return f
}

func projectRoot(name string) string {
	path, _ := filepath.Abs(name)
	if root := walk.RepositoryRoot(filepath.Dir(path)); root != "" {
		return root
	}
	if here, err := os.Getwd(); err == nil && here != filepath.Dir(here) {
		if _, inside := walk.Inside(here, path); inside {
			return here
		}
	}
	return filepath.Dir(path)
}

func (f *file) unit(text source.Text, firstLine int) *unit {
	u := &unit{file: f, text: text, firstLine: firstLine}
	var indexing sync.WaitGroup
	if f.expectsFindings && len(text.Bytes) > 1<<20 { // parsing leaves the other cores idle
		indexing.Go(u.index().Complete)
	}
	u.doc = f.parser.Parse(text.Bytes)
	indexing.Wait()
	if text.Problem != nil && !u.doc.Truncated {
		u.doc.Problems = append(u.doc.Problems, *text.Problem)
	}
	for i := range u.doc.Problems {
		if p := &u.doc.Problems[i]; p.Rule == rdf.RuleUnresolvedContext {
			p.Help = "map it to a local copy with --context URL=FILE"
			if strings.HasSuffix(p.Message, remote.ErrOffline.Error()) {
				p.Message += "; use --context URL=FILE or --allow-remote"
				p.Help += ", or let --allow-remote fetch and keep it"
			}
		}
	}
	return u
}

func (f *file) refused(refusal *source.Refusal, line int) *unit {
	return &unit{file: f, firstLine: line, doc: source.Unread(rdf.Problem{Rule: refusal.Rule, Message: refusal.Message})}
}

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

func (u *unit) index() *source.Lines {
	if u.lines == nil {
		u.lines = source.NewLines(u.text.Bytes, u.firstLine)
	}
	return u.lines
}

func (u *unit) rangeOf(span rdf.Span) (r report.Range) {
	r.Line, r.Column = u.index().Position(span.Start)
	r.EndLine, r.EndColumn = u.index().Position(span.End)
	return r
}

func (u *unit) place(span rdf.Span) string {
	r := u.rangeOf(span)
	return fmt.Sprintf("%s:%d:%d", u.name, r.Line, r.Column)
}

// syntaxErrors returns the faults that make the units unreadable for a strict processor.
func syntaxErrors(units []*unit) error {
	var errs []error
	for _, u := range units {
		sort.SliceStable(u.doc.Problems, func(i, j int) bool { return u.doc.Problems[i].Span.Start < u.doc.Problems[j].Span.Start })
		for _, p := range u.doc.Problems {
			if p.IsError() {
				errs = append(errs, fmt.Errorf("%s: error: %s [%s]", u.place(p.Span), strings.TrimSuffix(p.Message+"; "+p.Help, "; "), p.Rule))
			}
		}
	}
	return errors.Join(errs...)
}

// union is the graph of several units.
type union struct {
	*rdf.Graph
	units  []*unit
	firsts []rdf.Statement
	doubts map[rdf.Term]rdf.Doubt
}

func unite(units []*unit) *union {
	if len(units) == 1 && !units[0].background { // a background unit is shared, and checking adds terms
		return &union{units[0].doc.Graph, units, []rdf.Statement{0}, units[0].doc.Doubts}
	}
	size := 0
	for _, u := range units {
		size += len(u.text.Bytes)
	}
	all := &union{Graph: rdf.NewGraph(size), units: units, doubts: map[rdf.Term]rdf.Doubt{}}
	for _, u := range units {
		all.firsts = append(all.firsts, rdf.Statement(len(all.Triples())))
		here := all.Append(u.doc.Graph)
		for node, doubt := range u.doc.Doubts {
			all.doubts[here[node]] = max(all.doubts[here[node]], doubt)
		}
	}
	return all
}

// owner returns the unit that holds a statement, and the statement's number there.
func (all *union) owner(s rdf.Statement) (*unit, rdf.Statement) {
	i := sort.Search(len(all.firsts), func(i int) bool { return all.firsts[i] > s }) - 1
	return all.units[i], s - all.firsts[i]
}
