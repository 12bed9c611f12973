// Package unpack opens compressed files and archives as streams, under limits on what they expand to.
// It writes nothing to disk.
package unpack

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/rdf"
)

// The limits. docs/input.md states them.
const (
	maxWhole         = 2 << 30
	maxWholeUnpacked = 1 << 30
	// Beyond trustedSize, data may not expand more than so many times. What is read piece by piece
	// costs no memory, and so may expand more.
	trustedSize    = 128 << 20
	maxWholeRatio  = 250
	maxStreamRatio = 900
	maxNesting     = 4
)

// Refusal is the error of a file that can be opened, but whose content cannot be had.
type Refusal struct{ Rule, Message, Help string }

func (r *Refusal) Error() string { return r.Message }

// Stream is the plain content of a file, or of a member of an archive.
type Stream struct {
	// Name is the file's. That of a member follows the archive's, after a slash.
	Name string
	// Packing says in words how the content is stored, such as "gzipped". It is "" for a plain file.
	Packing  string
	IsMember bool

	reader     *bufio.Reader
	size       int64 // 0 if it is unknown
	compressed bool
	account    *account
	// file is set if the content is a plain file, which can be read at any offset.
	file io.ReaderAt
}

// peekSize is the most that Peek returns.
const peekSize = 4096

// Peek returns the start of what is still to be read. The slice is valid until the next read.
func (s *Stream) Peek() ([]byte, error) {
	head, err := s.reader.Peek(peekSize)
	if errors.Is(err, io.EOF) {
		return head, nil
	}
	return head, err
}

func (s *Stream) Read(p []byte) (int, error) { return s.reader.Read(p) }

// Size returns the length of the content, or 0 if it is not known before it is read.
func (s *Stream) Size() int64 { return s.size }

// Progress returns the share of the file on disk that has been read, or 0 if that says nothing of this content.
func (s *Stream) Progress() float64 {
	if s.IsMember || s.account.stored == 0 {
		return 0
	}
	return float64(s.account.packed) / float64(s.account.stored)
}

// Exceeds reports whether the content, which r gives from its start, is longer than a size. As it may
// have to read that far ahead, it returns a reader to take the place of r.
func (s *Stream) Exceeds(size int64, r io.Reader) (bool, io.Reader, error) {
	const largestChunk = 8 << 20
	if s.size > 0 {
		return s.size > size, r, nil
	}
	var ahead []io.Reader
	for total := int64(0); total <= size; {
		chunk := make([]byte, min(largestChunk, total+peekSize))
		n, err := io.ReadFull(r, chunk)
		ahead = append(ahead, bytes.NewReader(chunk[:n]))
		total += int64(n)
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			s.size = total
			return total > size, io.MultiReader(ahead...), nil
		}
		if err := cmp.Or(err, s.CheckExpansion(total)); err != nil {
			return false, nil, err
		}
	}
	return true, io.MultiReader(append(ahead, r)...), nil
}

// CheckExpansion refuses content that has grown to a size too great for its packed size, if all of it is to be one graph.
func (s *Stream) CheckExpansion(size int64) error {
	if s.compressed && size > max(trustedSize, maxWholeRatio*s.account.packed) {
		return &Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("the file expands beyond the limit of 128 MiB and %d times its size", maxWholeRatio)}
	}
	return nil
}

// AllAtOnce is All on several cores, as filling new memory takes longer than reading. It returns nil
// unless the content is a large plain file that keeps its size.
func (s *Stream) AllAtOnce(jobs int) []byte {
	const pieceSize = 4 << 20
	if s.file == nil || jobs < 2 || s.size < 2*pieceSize || s.size > maxWhole {
		return nil
	}
	text := make([]byte, int(s.size))
	pieces := slices.Collect(slices.Chunk(text, pieceSize))
	errs := make([]error, len(pieces))
	parallel.Each(jobs, len(pieces), func(i int) { _, errs[i] = s.file.ReadAt(pieces[i], int64(i)*pieceSize) })
	if beyond, _ := s.file.ReadAt(make([]byte, 1), s.size); beyond > 0 || errors.Join(errs...) != nil {
		return nil
	}
	return text
}

// All returns the whole content, of which the caller has read the given start already. rest reads on from there.
func (s *Stream) All(start []byte, rest io.Reader) ([]byte, error) {
	if s.size > maxWhole {
		return nil, tooLarge("is larger than the limit of 2 GiB")
	}
	// Chunks cost no more memory than was read, should the content prove to be too large.
	const largestChunk = 8 << 20
	var chunks [][]byte
	chunk := append(make([]byte, 0, max(int(s.size), len(start))+bytes.MinRead), start...)
	total := int64(len(start))
	for {
		n, err := rest.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
		total += int64(n)
		if refusal := s.checkWhole(total); refusal != nil {
			return nil, refusal
		}
		switch {
		case errors.Is(err, io.EOF) && chunks == nil:
			return chunk, nil
		case errors.Is(err, io.EOF):
			return bytes.Join(append(chunks, chunk), nil), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			chunks = append(chunks, chunk)
			chunk = make([]byte, 0, min(largestChunk, total))
		}
	}
}

func tooLarge(how string) error {
	return &Refusal{Rule: rdf.RuleLimit, Message: "the file " + how,
		Help: "N-Triples and N-Quads may be of any size, and so may .jsonl; --by-record reads TriG and RDF/XML of any size"}
}

func (s *Stream) checkWhole(size int64) error {
	switch {
	case s.compressed && size > maxWholeUnpacked:
		return tooLarge("expands beyond the limit of 1 GiB")
	case size > maxWhole:
		return tooLarge("is larger than the limit of 2 GiB")
	}
	return s.CheckExpansion(size)
}

// account compares what was read of one file on disk with all that came out of it.
type account struct {
	packed, unpacked int64
	stored           int64 // the file's size, or 0
}

func (a *account) isOverdrawn() bool { return a.unpacked > max(trustedSize, maxStreamRatio*a.packed) }

// storedReader reads the file on disk, until the context is done.
type storedReader struct {
	reader  io.Reader
	context context.Context
	account *account
	// failure is kept, as a reader further on may take it for the end, or for damaged data.
	failure error
}

// errFailed stands for a storedReader's failure, which may be one that also means a short read.
var errFailed = errors.New("the source could not be read")

func (r *storedReader) Read(p []byte) (int, error) {
	if err := r.context.Err(); err != nil {
		return 0, err
	}
	n, err := r.reader.Read(p)
	r.account.packed += int64(n)
	if err != nil && err != io.EOF {
		r.failure = err
		return n, errFailed
	}
	return n, err
}

// unpackedReader reads from a decompressor or an archive, and words its errors as refusals.
type unpackedReader struct {
	reader  io.Reader
	method  string
	account *account
	// failure is kept, as not every decompressor repeats its error.
	failure error
}

func (r *unpackedReader) Read(p []byte) (int, error) {
	if r.failure != nil {
		return 0, r.failure
	}
	n, err := r.reader.Read(p)
	r.account.unpacked += int64(n)
	switch {
	case r.account.isOverdrawn():
		r.failure = &Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("the file expands beyond the limit of 128 MiB and %d times its size", maxStreamRatio)}
	case err == io.EOF:
		r.failure = err
	case err != nil:
		r.failure = damaged(r.method, err)
	}
	return n, r.failure
}

func damaged(method string, err error) error {
	if _, isRefusal := errors.AsType[*Refusal](err); isRefusal || errors.Is(err, errFailed) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &Refusal{Rule: rdf.RuleUnread, Message: fmt.Sprintf("the %s data is damaged or cut off (%v)", method, err), Help: "get the file again"}
}

// failingReader stands for content that cannot be had.
type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
