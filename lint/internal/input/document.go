package input

import (
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// Document is a parsed text: a file, a line or a part of one, or a record. It is safe for concurrent use.
type Document struct {
	decoded
	Parsed *rdf.Document
	// Stored is what the document was opened from, and is cheap to keep.
	Stored Stored
	// Names returns its prefixes.
	Names func() *syntax.Names

	editing sync.Mutex // an editor is not safe for concurrent use
}

// decoded is a record in UTF-8.
type decoded struct {
	File   *File
	Format filetype.Format
	// Text holds the record's pieces, with a line feed between each two.
	Text []byte

	template    string
	parser      *parser
	isWholeFile bool
	stretches   []stretch
	// body is the number of the stretch that holds the record's own text.
	body  int
	lines func() *textpos.Index
}

// stretch is a part of a document's text, and the piece of the file that it came from.
type stretch struct {
	span    rdf.Span
	stored  piece.Piece
	decoded charset.Text
}

func (p *parser) decode(record piece.Record, format filetype.Format, isWholeFile bool) decoded {
	d := decoded{File: p.file, Format: format, template: record.Template, parser: p, isWholeFile: isWholeFile, body: len(record.Context)}
	pieces := append(slices.Clip(record.Context), record.Body)
	if record.Closing != "" {
		pieces = append(pieces, piece.MadeUp(record.Closing))
	}
	size := len(pieces)
	for _, stored := range pieces {
		size += len(stored.Text)
	}
	var text []byte
	d.stretches = make([]stretch, 0, len(pieces))
	for i, stored := range pieces {
		part := charset.DecodePart(stored.Text, p.head)
		switch {
		case len(pieces) == 1:
			text = slices.Clip(part.Bytes)
		case i == 0:
			text = append(make([]byte, 0, size), part.Bytes...)
		default:
			text = append(append(text, '\n'), part.Bytes...)
		}
		d.stretches = append(d.stretches, stretch{syntax.Span(len(text)-len(part.Bytes), len(text)), stored, part})
	}
	return d.withText(text)
}

func (d decoded) withText(text []byte) decoded {
	d.Text = text
	d.lines = sync.OnceValue(func() *textpos.Index {
		index := textpos.NewIndex(text)
		index.Complete()
		return index
	})
	return d
}

func newDocument(text decoded, parsed *rdf.Document) *Document {
	d := &Document{decoded: text, Parsed: parsed, Names: sync.OnceValue(func() *syntax.Names { return syntax.NewNames(parsed.Prefixes) })}
	d.Stored = d
	return d
}

// Turtle returns the document of a text that lies in no file, and has no relative IRIs.
func Turtle(name string, text []byte) *Document {
	p := &parser{file: &File{Name: name}}
	return p.parse(piece.Record{Body: piece.Piece{Text: text, At: piece.Start}}, filetype.Turtle, false)
}

// Open makes a document in memory its own Stored.
func (d *Document) Open() *Document { return d }

// Span returns the place of one part of a statement.
func (d *Document) Span(s rdf.Statement, part shacl.Part) rdf.Span {
	at := d.Parsed.Graph.Place(s)
	return [...]rdf.Span{shacl.Object: at.Object, shacl.Predicate: at.Predicate, shacl.Subject: at.Subject}[part]
}

func (d *Document) stretchAt(offset uint32) *stretch {
	next := sort.Search(len(d.stretches), func(i int) bool { return d.stretches[i].span.Start > offset })
	return &d.stretches[next-1]
}

// Position returns the line and column, in the file, of an offset in the text.
func (d *Document) Position(offset uint32) (line, column int) {
	s := d.stretchAt(offset)
	if s.stored.IsMadeUp() {
		s = &d.stretches[d.body]
		offset = min(max(offset, s.span.Start), s.span.End)
	}
	firstLine := 1
	if s.span.Start > 0 {
		firstLine, _ = d.lines().Position(s.span.Start)
	}
	line, column = d.lines().Position(offset)
	if line == firstLine {
		column += s.stored.At.Column - 1
	}
	return d.File.LinesBefore + s.stored.At.Line + line - firstLine, column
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
