package input

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
)

// fileReading finds the graphs of one file.
type fileReading struct {
	Reader
	parser *parser
	stored *unpack.Stream
	visit  func(unparsed)
	// isFound is set if no one gave this very file by name.
	isFound bool
	isPiped bool
	// reached is where the last record starts.
	reached piece.Position
}

// find passes the graphs of a source to visit, in order.
func (r Reader) find(ctx context.Context, source Source, visit func(unparsed)) ([]*File, error) {
	var files []*File
	err := source.unpack(ctx, func(stored *unpack.Stream) error {
		f := &fileReading{r, r.newParser(ctx, source, stored), stored, visit, source.Found || stored.IsMember,
			source.Reader != nil && !source.Found && !stored.IsMember, piece.Start}
		err := f.read()
		if refusal, isRefused := errors.AsType[*unpack.Refusal](err); isRefused {
			f.pass(piece.Faulty(piece.Piece{At: f.reached}, rdf.Problem{Rule: refusal.Rule, Message: refusal.Message, Help: refusal.Help}), filetype.Turtle)
			err = nil
		}
		if err == nil {
			files = append(files, f.parser.file)
		}
		return err
	})
	if err != nil {
		return files, FileError(source.Name, err)
	}
	return files, nil
}

func (r Reader) newParser(ctx context.Context, source Source, stored *unpack.Stream) *parser {
	s := r.settings
	file := &File{Name: stored.Name, Source: source.Name, Packing: stored.Packing, Background: source.Background}
	file.IsDoubtful = s.Format == "" && filetype.KindOf(file.Name) != filetype.RDF
	file.LinesBefore = max(0, source.FirstLine-1)
	file.Base = cmp.Or(s.Base, iri.FromPath(file.Name))
	if strings.HasPrefix(file.Name, "http://") || strings.HasPrefix(file.Name, "https://") { // an import
		file.Base = s.Loader.Location(file.Name)
	}
	options := rdf.Options{Context: ctx, Base: file.Base, Jobs: s.Jobs, NoPlaces: r.mode == Validating}
	if !r.mode.isStrict() {
		options.Usual = s.Usual
	}
	root := sync.OnceValue(func() string { return cmp.Or(source.Root, s.Root, projectRoot(source.Name)) })
	load := func(url string) ([]byte, error) { return s.Loader.LoadJSON(url, root) }
	json := sync.OnceValue(func() *jsonld.Reader {
		return jsonld.NewReader(jsonld.Options{Options: options, Load: load, Location: s.Loader.Location})
	})
	return &parser{file: file, options: options, json: json}
}

// mayPassOver reports whether the file may be skipped for what it holds.
func (f *fileReading) mayPassOver() bool {
	return f.settings.Format == "" && (f.isFound || f.mode.skipsNamed())
}

// mayBeOther reports whether the file may be JSON or XML that has nothing to do with RDF.
func (f *fileReading) mayBeOther() bool {
	return f.mayPassOver() && f.parser.file.IsDoubtful && !f.wasMeantAsRDF()
}

// wasMeantAsRDF reports whether the text comes through a pipe with no name to tell its kind. It may be a download that failed.
func (f *fileReading) wasMeantAsRDF() bool {
	return f.isPiped && filetype.Extension(f.parser.file.Name) == "" && !filetype.IsMARC(f.parser.head)
}

func (f *fileReading) skip() error {
	f.parser.file.IsSkipped = true
	f.parser.file.IsMARC = filetype.IsMARC(f.parser.head)
	return nil
}

func (f *fileReading) read() error {
	name := f.parser.file.Name
	kind := filetype.KindOf(name)
	if f.isFound && kind.IsNoData() {
		return f.skip()
	}
	isStranger := kind == filetype.Unknown || kind.IsNoData()
	peeked, err := f.stored.Peek()
	if _, isRefused := errors.AsType[*unpack.Refusal](err); isRefused && isStranger && f.isFound && filetype.Extension(name) != "" {
		return f.skip() // such as a backup of a database
	}
	if err != nil {
		return err
	}
	head := bytes.Clone(charset.Narrowed(peeked))
	f.parser.head = head
	switch {
	case isStranger && f.isPlainlyOther(head), f.mayPassOver() && (filetype.IsReport(head) || filetype.IsResourceFork(peeked)):
		return f.skip()
	case filetype.IsLFSPointer(head):
		return &unpack.Refusal{Rule: rdf.RuleUnread, Message: "this is a Git LFS pointer, not the data itself; run git lfs pull"}
	case kind == filetype.Unsupported && f.settings.Format == "":
		return &unpack.Refusal{Rule: rdf.RuleUnread, Message: fmt.Sprintf("this is %s, which biblint cannot read", filetype.UnsupportedSyntax(name)),
			Help: "convert it to Turtle or N-Quads, or exclude it"}
	}
	content, err := charset.Narrow(f.stored, peeked)
	if err != nil {
		return err
	}
	if kind == filetype.Other && f.mayPassOver() {
		return f.readMisnamed(content)
	}
	return f.readAs(cmp.Or(f.settings.Format, filetype.FormatOf(name)), content)
}

// isPlainlyOther reports whether the start of a file whose name promises no RDF shows none either.
func (f *fileReading) isPlainlyOther(head []byte) bool {
	switch {
	case filetype.MayBeRDF(head) || f.wasMeantAsRDF():
		return false
	case f.isFound:
		return true
	case !f.mayPassOver() || filetype.IsMostlyTurtle(head):
		return false
	}
	// A file without an extension that is empty, or a web page, is a download that failed.
	mayHaveFailed := isBlank(head) || filetype.IsHTML(head) || filetype.IsLFSPointer(head) || filetype.Sniff(head).IsJSON()
	return !mayHaveFailed || filetype.Extension(f.parser.file.Name) != ""
}

// readMisnamed reads a file whose name says that it is something else, if all of it is sound RDF.
func (f *fileReading) readMisnamed(content io.Reader) error {
	text, err := f.readWhole(nil, content)
	if err != nil {
		return err
	}
	format := sniff(text)
	parsed := f.parser.read(text, 0, format)
	if hasErrors(parsed) || len(parsed.Graph.Triples()) == 0 || format == filetype.RDFXML && !bytes.HasSuffix(bytes.TrimSpace(text), []byte("RDF>")) {
		return f.skip()
	}
	f.passWhole(text, format)
	return nil
}

// readWhole returns all of the file, of whose content the caller has read the given start.
func (f *fileReading) readWhole(start []byte, rest io.Reader) ([]byte, error) {
	const worthAsking = 16 << 20
	if size := f.stored.Size(); size > worthAsking {
		need := 2 * size // the least that real files have taken
		if f.mode == Validating {
			need = size + size/2
		}
		if err := checkMemory(need); err != nil {
			return nil, err
		}
	}
	if raw := f.stored.AllAtOnce(f.settings.Jobs); raw != nil {
		return charset.Narrowed(raw), nil
	}
	return f.stored.All(start, rest)
}

// checkMemory refuses a graph that needs more than the run can have.
func checkMemory(need int64) error {
	if budget := memory.Budget(); need > budget {
		return &unpack.Refusal{Rule: rdf.RuleLimit, Help: memory.Advice,
			Message: fmt.Sprintf("as one graph this file needs more than %s of memory, and the run can have %s", memory.Show(need), memory.Show(budget))}
	}
	return nil
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
