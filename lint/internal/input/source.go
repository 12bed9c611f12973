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
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/internal/walk"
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
