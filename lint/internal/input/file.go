package input

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
)

// fileReading finds the documents of one file.
type fileReading struct {
	reader Reader
	stream *unpack.Stream
	file   *File
	parser *parser
	visit  func(*Document)

	// isFound is set if no one gave this very file by name.
	isFound bool
	// head is the start of the file, in UTF-8.
	head []byte
	// reached is where the reading stands, as far as that is known.
	reached envelope.Position
}

func (r Reader) start(ctx context.Context, source Source, stream *unpack.Stream, visit func(*Document)) *fileReading {
	file := &File{Name: stream.Name, Source: source.Name, Packing: stream.Packing, Background: source.Background}
	file.IsDoubtful = r.Format == "" && filetype.KindOf(stream.Name) != filetype.RDF
	file.LinesBefore = max(0, source.FirstLine-1)
	file.Base = cmp.Or(r.Base, iri.FromPath(stream.Name))
	if strings.HasPrefix(stream.Name, "http://") || strings.HasPrefix(stream.Name, "https://") { // an import
		file.Base = r.Loader.Location(stream.Name)
	}
	root := sync.OnceValue(func() string { return cmp.Or(source.Root, r.Root, projectRoot(source.Name)) })
	options := rdf.Options{Context: ctx, Base: file.Base, Usual: r.Usual, Jobs: r.Jobs, NoPlaces: r.NoPlaces}
	load := func(url string) ([]byte, error) { return r.Loader.LoadJSON(url, root) }
	return &fileReading{
		reader:  r,
		stream:  stream,
		file:    file,
		parser:  &parser{options, jsonld.NewReader(jsonld.Options{Options: options, Load: load, Location: r.Loader.Location})},
		visit:   visit,
		isFound: source.Found || stream.IsMember,
		reached: envelope.Start,
	}
}

// mayPassOver reports whether the file may be skipped for what it holds.
func (f *fileReading) mayPassOver() bool {
	return f.reader.Format == "" && (f.isFound || f.reader.SkipsNamed)
}

// mayBeOther reports whether the file may be JSON or XML that has nothing to do with RDF.
func (f *fileReading) mayBeOther() bool {
	return f.mayPassOver() && filetype.KindOf(f.file.Name) != filetype.RDF
}

func (f *fileReading) skip() error {
	f.file.IsSkipped = true
	f.file.IsMARC = filetype.IsMARC(f.head)
	return nil
}

// isPlainlyOther reports whether the start of a file whose name promises no RDF shows none either.
func (f *fileReading) isPlainlyOther() bool {
	switch {
	case filetype.MayBeRDF(f.head):
		return false
	case f.isFound:
		return true
	case !f.mayPassOver() || filetype.IsMostlyTurtle(f.head):
		return false
	}
	// Standard input that is empty, or a web page, is a download that failed.
	mayHaveFailed := isBlank(f.head) || filetype.IsHTML(f.head) || filetype.IsLFSPointer(f.head) || filetype.Sniff(f.head).IsJSON()
	return !mayHaveFailed || filetype.Extension(f.file.Name) != ""
}

// readMisnamed reads a file whose name says that it is something else, if all of it is sound RDF.
func (f *fileReading) readMisnamed() error {
	raw, err := f.readWhole(nil)
	if err != nil {
		return err
	}
	text := charset.Narrowed(raw)
	format := sniff(text)
	parsed := f.parser.read(text, 0, format)
	if hasErrors(parsed) || len(parsed.Graph.Triples()) == 0 || format == filetype.RDFXML && !bytes.HasSuffix(bytes.TrimSpace(text), []byte("RDF>")) {
		return f.skip()
	}
	f.passWhole(text, format)
	return nil
}

func (f *fileReading) read() error {
	name := f.file.Name
	kind := filetype.KindOf(name)
	if f.isFound && kind.IsNoData() {
		return f.skip()
	}
	isStranger := kind == filetype.Unknown || kind.IsNoData()
	peeked, err := f.stream.Peek()
	if _, isRefused := errors.AsType[*unpack.Refusal](err); isRefused && isStranger && f.isFound && filetype.Extension(name) != "" {
		return f.skip() // such as a backup of a database
	}
	if err != nil {
		return err
	}
	f.head = bytes.Clone(charset.Narrowed(peeked))
	switch {
	case isStranger && f.isPlainlyOther(), f.mayPassOver() && (filetype.IsReport(f.head) || filetype.IsResourceFork(peeked)):
		return f.skip()
	case kind == filetype.Other && f.mayPassOver():
		return f.readMisnamed()
	case filetype.IsLFSPointer(f.head):
		return &unpack.Refusal{Rule: rdf.RuleUnread, Message: "this is a Git LFS pointer, not the data itself; run git lfs pull"}
	case kind == filetype.Unsupported && f.reader.Format == "":
		return &unpack.Refusal{Rule: rdf.RuleUnread, Message: fmt.Sprintf("this is %s, which biblint cannot read", filetype.UnsupportedSyntax(name)),
			Help: "convert it to Turtle or N-Quads, or exclude it"}
	}

	format := cmp.Or(f.reader.Format, filetype.FormatOf(name))
	switch {
	case format == filetype.JSONLines:
		return f.readNarrowLines()
	case !f.reader.KeepsWhole && (format == filetype.RDFXML || format == "" && filetype.StartsAsXML(f.head) && !filetype.IsHTML(f.head)):
		return f.readXML(peeked)
	case f.reader.ByRecord && (format == filetype.NQuads || format == filetype.TriG):
		return f.readGraphs(format)
	case f.reader.LargestText > 0 && (format == filetype.NQuads || format == filetype.NTriples):
		isLarge, err := f.stream.Exceeds(f.reader.LargestText)
		if err != nil {
			return err
		}
		if isLarge {
			return f.readInParts(format)
		}
	}
	raw, err := f.readWhole(nil)
	if err != nil {
		return err
	}
	return f.readText(charset.Narrowed(raw), format)
}

// readWhole returns all of the file, of which the caller has read the given start.
func (f *fileReading) readWhole(start []byte) ([]byte, error) {
	const worthAsking = 16 << 20
	if size := f.stream.Size(); size > worthAsking {
		need := 2 * size // the least that real files have taken
		if f.reader.NoPlaces {
			need = size + size/2
		}
		if err := checkMemory(need); err != nil {
			return nil, err
		}
	}
	if text := f.stream.AllAtOnce(f.reader.Jobs); text != nil {
		return text, nil
	}
	return f.stream.All(start)
}

// checkMemory refuses a graph that needs more than the run can have.
func checkMemory(need int64) error {
	if budget := memory.Budget(); need > budget {
		return &unpack.Refusal{Rule: rdf.RuleLimit, Help: memory.Advice,
			Message: fmt.Sprintf("as one graph this file needs more than %s of memory, and the run can have %s", memory.Show(need), memory.Show(budget))}
	}
	return nil
}

// readText reads a file that is in memory. Its format is "" if only the content can tell.
func (f *fileReading) readText(text []byte, format filetype.Format) error {
	mayBeLines := f.reader.Format == "" && filetype.Extension(f.file.Name) == "json"
	if format == "" || mayBeLines && filetype.Sniff(text) == filetype.JSONLines {
		format = sniff(text)
	}
	switch {
	case f.reader.ByRecord && (format == filetype.NQuads || format == filetype.TriG):
		return f.passGraphs(bytes.NewReader(text), format)
	case format == filetype.JSONLines:
		return f.readLines(bytes.NewReader(text))
	case format == filetype.JSONLD && !f.reader.KeepsWhole:
		return f.readJSON(text)
	}
	f.passWhole(text, format)
	return nil
}

func (f *fileReading) passWhole(text []byte, format filetype.Format) {
	d := f.document(envelope.Record{Body: envelope.Piece{Text: text, At: envelope.Start}}, format)
	d.IsWholeFile = true
	f.visit(d)
}

// passFault passes on a document that stands for something which was not read.
func (f *fileReading) passFault(fault envelope.Fault) {
	d := f.document(envelope.Record{Body: fault.Piece}, filetype.Turtle)
	fault.Problem.Span = syntax.Span(0, len(bytes.TrimRight(d.Text[:textpos.LineLength(d.Text)], " \t\r\n")))
	d.Parsed = nothingBut(fault.Problem)
	f.visit(d)
}

func (f *fileReading) refuse(refusal *unpack.Refusal) {
	f.passFault(envelope.Fault{
		Piece:   envelope.Piece{At: f.reached},
		Problem: rdf.Problem{Rule: refusal.Rule, Message: refusal.Message, Help: refusal.Help},
	})
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
