package input

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
)

// spareTexts holds the buffers of parts that have been read.
var spareTexts = sync.Pool{New: func() any { return new([]byte) }}

// lineCutter cuts a stream into pieces of whole lines.
type lineCutter struct {
	reader  io.Reader
	at      envelope.Position
	rest    []byte
	failure error
}

func (c *lineCutter) pieces(yield func(envelope.Piece) bool) {
	for isLast := false; !isLast; {
		piece := envelope.Piece{At: c.at}
		piece.Text, isLast = c.next()
		c.at = c.at.After(piece.Text)
		if c.failure != nil || !yield(piece) {
			return
		}
	}
}

func (c *lineCutter) next() (text []byte, isLast bool) {
	spare, _ := spareTexts.Get().(*[]byte)
	text = (*spare)[:0]
	text = append(text, c.rest...)
	for size := syntax.PartSize; len(text) <= longestLine; size *= 2 {
		text = slices.Grow(text, size)
		n, err := io.ReadFull(c.reader, text[len(text):len(text)+size])
		text = text[:len(text)+n]
		if err != nil {
			if err != io.EOF && err != io.ErrUnexpectedEOF {
				c.failure = err
			}
			return text, true
		}
		const longestSearch = 4 << 20
		if cut := lastCut(text, len(text) > longestSearch); cut > 0 {
			c.rest = append(c.rest[:0], text[cut:]...)
			return text[:cut], false
		}
	}
	c.failure = &unpack.Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("a line after line %d is longer than the limit of 64 MiB", c.at.Line-1)}
	return nil, true
}

// lastCut returns the start of the last line between two that look sound, so that neither the recovery
// from an error nor an ignore comment reaches across it. If need be, any line will do. It returns 0 if there is none.
func lastCut(text []byte, takesAny bool) int {
	startsStatement := func(line []byte) bool {
		line = bytes.TrimLeft(line, " \t")
		return len(line) > 0 && (line[0] == '<' || line[0] == '_')
	}
	for end := len(text) - 1; end > 0; { // a last CR may be half of a CRLF
		cut := bytes.LastIndexAny(text[:end], "\r\n") + 1
		if cut > 0 && text[cut-1] == '\r' && text[cut] == '\n' {
			cut++
		}
		before := bytes.TrimRight(text[:cut], " \t\r\n")
		lastLine := before[bytes.LastIndexAny(before, "\r\n")+1:]
		if takesAny || startsStatement(text[cut:]) && startsStatement(lastLine) && bytes.HasSuffix(lastLine, []byte(".")) {
			return cut
		}
		end = len(before)
	}
	return 0
}
