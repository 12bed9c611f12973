package piece

import (
	"errors"
	"io"
	"iter"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
)

// LongestLine is the limit on a line, and on a piece of markup. docs/input.md states it.
const LongestLine = 64 << 20

// Stream is a window on a text in which each ASCII character is one byte. A reader looks at Text, asks
// for More until it has seen enough, and cuts pieces off the front. Those stay valid.
type Stream struct {
	// Text has been read and not yet cut. It starts at the position At.
	Text []byte
	At   Position

	reader io.Reader // nil at the end
	err    error
}

// NewStream returns a stream with no text yet.
func NewStream(r io.Reader) *Stream { return &Stream{At: Start, reader: r} }

// Over returns a stream that has all its text.
func Over(text []byte) *Stream { return &Stream{Text: text, At: Start} }

// More makes Text longer, and reports false if it cannot. It at least doubles a long Text, so that scanning that anew stays linear.
func (s *Stream) More() bool {
	if s.reader == nil {
		return false
	}
	const firstRead = 4096 // many files end sooner
	length := len(s.Text)
	more := max(length, syntax.PartSize)
	if length == 0 && s.At == Start {
		more = min(more, firstRead)
	}
	text := make([]byte, length+more)
	copy(text, s.Text)
	n, err := io.ReadFull(s.reader, text[length:])
	s.Text = text[:length+n]
	if err != nil {
		s.reader = nil
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		s.err = err
	}
	return n > 0
}

// Err returns the failure that has ended the text early, if any.
func (s *Stream) Err() error { return s.err }

// Rest returns the text that has been read and not cut.
func (s *Stream) Rest() Piece { return Piece{s.Text, s.At} }

// Cut takes some bytes off the front.
func (s *Stream) Cut(length int) Piece {
	cut := Piece{s.Text[:length:length], s.At}
	s.Text = s.Text[length:]
	s.At = s.At.After(cut.Text)
	return cut
}

// Lines yields each line with its ending, as a record.
func (s *Stream) Lines() iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for {
			length := textpos.LineLength(s.Text)
			switch {
			case length > LongestLine:
				yield(TooLong(Piece{At: s.At}, "this line is longer than the limit of 64 MiB", ""))
				return
			case length == len(s.Text) && s.More():
			case length == 0 || length == len(s.Text) && s.err != nil:
				return
			case !yield(Record{Body: s.Cut(length)}):
				return
			}
		}
	}
}
