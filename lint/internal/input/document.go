package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// Document is the text of one graph: a file, a line of one, or a record inside an envelope.
type Document struct {
	File   *File
	Format filetype.Format
	// Text is in UTF-8. It holds the document's pieces, with a line feed between each two.
	Text []byte
	// Parsed is nil until Parse is called.
	Parsed      *rdf.Document
	IsWholeFile bool

	parser *parser
	pieces []piece
	// guess is the problem of an encoding that had to be guessed.
	guess *rdf.Problem

	// parts hold the text of a file that is too large for one document. Parsed then has their statements, without places.
	parts []*Document
	// sleep is set in such a part.
	sleep *sleep

	index   *textpos.Index
	names   *syntax.Names
	editing sync.Mutex // an editor is not safe for concurrent use
}

// piece is a part of a document's text, and the place in the file that it came from.
type piece struct {
	span    rdf.Span
	stored  envelope.Piece
	decoded charset.Text
}

func (p *piece) isMadeUp() bool { return p.stored.At.Line == 0 }

func (f *fileReading) document(record envelope.Record, format filetype.Format) *Document {
	d := &Document{File: f.file, Format: format, parser: f.parser}
	d.decode(record, f.head)
	return d
}

// decode takes the start of the file, which may declare its encoding.
func (d *Document) decode(record envelope.Record, head []byte) {
	for i, stored := range append(slices.Clip(record.Context), record.Body) {
		decoded := charset.DecodePart(stored.Text, head)
		if i == 0 {
			d.Text = slices.Clip(decoded.Bytes)
		} else {
			d.Text = append(append(d.Text, '\n'), decoded.Bytes...)
		}
		span := syntax.Span(len(d.Text)-len(decoded.Bytes), len(d.Text))
		d.pieces = append(d.pieces, piece{span, stored, decoded})
		if decoded.Problem != nil && d.guess == nil {
			d.guess = decoded.Problem
			d.guess.Span.Start += span.Start
			d.guess.Span.End += span.Start
		}
	}
}

// Turtle returns the parsed document of a text that lies in no file, and has no relative IRIs.
func Turtle(name string, text []byte) *Document {
	reading := fileReading{file: &File{Name: name}, parser: &parser{}}
	d := reading.document(envelope.Record{Body: envelope.Piece{Text: text, At: envelope.Start}}, filetype.Turtle)
	d.Parse()
	return d
}

func (d *Document) body() *piece { return &d.pieces[len(d.pieces)-1] }

// Parse fills Parsed, unless that has been done.
func (d *Document) Parse() {
	if d.Parsed != nil {
		return
	}
	const large = 1 << 20
	var indexing sync.WaitGroup
	expectsFindings := d.parser.options.Usual.Namespaces != nil && !d.File.Background
	if expectsFindings && len(d.Text) > large { // parsing leaves the other cores idle
		indexing.Go(d.lines().Complete)
	}
	d.Parsed = d.parser.parse(d.Text, int(d.body().span.Start), d.Format, d.IsWholeFile)
	indexing.Wait()
	if d.guess != nil && !d.Parsed.Truncated {
		d.Parsed.Problems = append(d.Parsed.Problems, *d.guess)
	}
	adviseOnContexts(d.Parsed.Problems)
}

func (d *Document) lines() *textpos.Index {
	if d.index == nil {
		d.index = textpos.NewIndex(d.Text)
	}
	return d.index
}

// Names returns the document's prefixes.
func (d *Document) Names() *syntax.Names {
	if d.names == nil {
		d.names = syntax.NewNames(d.Parsed.Prefixes)
	}
	return d.names
}

// PrepareToShare builds what is otherwise built on first use, so that several goroutines may use the document.
func (d *Document) PrepareToShare() {
	d.lines().Complete()
	d.Names()
}

func (d *Document) pieceAt(offset uint32) *piece {
	next := sort.Search(len(d.pieces), func(i int) bool { return d.pieces[i].span.Start > offset })
	return &d.pieces[next-1]
}

// Position returns the line and column, in the file, of an offset in the text.
func (d *Document) Position(offset uint32) (line, column int) {
	p := d.pieceAt(offset)
	if p.isMadeUp() {
		p = d.body()
		offset = p.span.Start
	}
	firstLine := 1
	if p.span.Start > 0 {
		firstLine, _ = d.lines().Position(p.span.Start)
	}
	line, column = d.lines().Position(offset)
	if line == firstLine {
		column += p.stored.At.Column - 1
	}
	return d.File.LinesBefore + p.stored.At.Line + line - firstLine, column
}

// Range returns the place of a span in the file.
func (d *Document) Range(span rdf.Span) (r report.Range) {
	r.Line, r.Column = d.Position(span.Start)
	r.EndLine, r.EndColumn = d.Position(span.End)
	return r
}

// Place writes the start of a span as FILE:LINE:COLUMN.
func (d *Document) Place(span rdf.Span) string {
	line, column := d.Position(span.Start)
	return fmt.Sprintf("%s:%d:%d", d.File.Name, line, column)
}

// Excerpt returns a span with what stands around it.
func (d *Document) Excerpt(span rdf.Span) (e report.Excerpt) {
	e.Before, e.Token, e.After = d.lines().Excerpt(span)
	return e
}

// SyntaxErrors returns the faults that make documents unreadable for a strict processor.
func SyntaxErrors(documents []*Document) error {
	var errs []error
	for d := range Remarkable(documents...) {
		problems := slices.Clone(d.Parsed.Problems)
		slices.SortStableFunc(problems, func(a, b rdf.Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		for _, p := range problems {
			if p.IsError() {
				errs = append(errs, fmt.Errorf("%s: error: %s [%s]", d.Place(p.Span), strings.TrimSuffix(p.Message+"; "+p.Help, "; "), p.Rule))
			}
		}
	}
	return errors.Join(errs...)
}
