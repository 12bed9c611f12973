// Package input is the stage that turns sources into documents. Every file that it meets ends as
// skipped, or as documents; what cannot be read is a document that holds only that problem.
package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/rdf"
)

// Source is a file, or a text that stands for one. lint.Source describes the fields.
type Source struct {
	Name       string
	Text       []byte
	Reader     io.Reader
	Background bool
	Found      bool
	Root       string
	FirstLine  int
}

// File is a source, or a member of one that is an archive.
type File struct {
	// Name is used in findings; Source is the name of the source that holds the file.
	Name, Source string
	// Base resolves relative IRIs.
	Base string
	// Packing says in words how the file is stored, such as "gzipped", or is "".
	Packing    string
	Background bool
	// IsDoubtful is set if neither its name nor the user says that it is RDF.
	IsDoubtful bool

	// LinesBefore is the number of lines that were cut off before the file's first.
	LinesBefore int

	// IsSkipped, IsMARC and Comments are complete only when the whole file has been read.
	IsSkipped, IsMARC bool
	// Comments are those of an envelope, outside its records.
	Comments []envelope.Comment
}

// Reader says how to read. It is safe for concurrent use.
type Reader struct {
	// Format, if set, overrides a file's name and content.
	Format filetype.Format
	// Base, if set, takes the place of a file's location.
	Base string
	// Root is where local contexts may lie, unless a source has its own.
	Root   string
	Loader *remote.Loader
	// Usual makes the parsers lenient. Without it they are strict.
	Usual rdf.UsualPrefixes
	// SkipsNamed skips what is not RDF even if it was given by name.
	SkipsNamed bool
	// KeepsWhole reads a file as one document, or as one to a line, and looks for no envelope.
	KeepsWhole bool
	// NoPlaces says that only the readers' own problems will be placed.
	NoPlaces bool
	// Jobs is the number of goroutines for one text.
	Jobs int
	// ByRecord reads each named graph of N-Quads and TriG, and each top-level description of RDF/XML, as a document.
	ByRecord bool
	// LargestText, if set, is the size beyond which N-Triples and N-Quads are read in parts that keep no text.
	LargestText int64
}

// Each passes a source's documents to visit, in order and not yet parsed, and holds one at a time.
// A fault of the content is no error, but a problem of a document.
func (r Reader) Each(ctx context.Context, source Source, visit func(*Document)) ([]*File, error) {
	var files []*File
	err := source.unpack(ctx, func(stream *unpack.Stream) error {
		reading := r.start(ctx, source, stream, visit)
		err := reading.read()
		if refusal, isRefused := errors.AsType[*unpack.Refusal](err); isRefused {
			reading.refuse(refusal)
			err = nil
		}
		if err == nil {
			files = append(files, reading.file)
		}
		return err
	})
	if err != nil {
		return files, FileError(source.Name, err)
	}
	return files, nil
}

// Contents is all that some sources hold.
type Contents struct {
	Files     []*File
	Documents []*Document
}

// All reads and parses a source.
func (r Reader) All(ctx context.Context, source Source) (Contents, error) {
	var documents []*Document
	files, err := r.Each(ctx, source, func(d *Document) {
		d.Parse()
		documents = append(documents, d)
	})
	if err != nil {
		return Contents{}, err
	}
	return Contents{files, documents}, nil
}

// Gather calls read for each source, on several cores, and joins what they hold in their order.
func Gather(jobs int, sources []Source, read func(Source) (Contents, error)) (Contents, error) {
	parts := make([]Contents, len(sources))
	errs := make([]error, len(sources))
	parallel.Each(jobs, len(sources), func(i int) { parts[i], errs[i] = read(sources[i]) })
	var all Contents
	for _, part := range parts {
		all.Files = append(all.Files, part.Files...)
		all.Documents = append(all.Documents, part.Documents...)
	}
	return all, errors.Join(errs...)
}

// Batches is Each for work on several cores: it passes on a few documents at a time.
func (r Reader) Batches(ctx context.Context, source Source, visit func([]*Document)) ([]*File, error) {
	const mostBytes, mostDocuments = 1 << 20, 512
	var batch []*Document
	size := 0
	files, err := r.Each(ctx, source, func(d *Document) {
		batch = append(batch, d)
		size += len(d.Text)
		if size >= mostBytes || len(batch) == mostDocuments {
			visit(batch)
			batch = nil
			size = 0
		}
	})
	if batch != nil {
		visit(batch)
	}
	return files, err
}

func (s Source) unpack(ctx context.Context, visit func(*unpack.Stream) error) error {
	switch {
	case s.Text != nil:
		return unpack.Each(ctx, s.Name, bytes.NewReader(s.Text), int64(len(s.Text)), visit)
	case s.Reader != nil:
		return unpack.Each(ctx, s.Name, s.Reader, 0, visit)
	}
	file, err := os.Open(s.Name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read from
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return unpack.Each(ctx, s.Name, file, info.Size(), visit)
}

// Bytes returns a source as it is stored. It uses up a Reader.
func (s Source) Bytes() ([]byte, error) {
	switch {
	case s.Text != nil:
		return s.Text, nil
	case s.Reader != nil:
		return io.ReadAll(s.Reader)
	}
	return os.ReadFile(s.Name)
}

// FileError names the file once.
func FileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// projectRoot is the file's repository, else the working directory if it holds the file, else the file's own.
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
