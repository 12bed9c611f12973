package input

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
)

// partsReading joins the parts of a large file of N-Triples or N-Quads into one graph.
type partsReading struct {
	*fileReading
	whole  *Document
	errors int
	// size is that of the parts so far; packed is what is kept of them.
	size, packed int64
	failure      error
}

// readInParts passes on one document whose text lies in sleeping parts.
func (f *fileReading) readInParts(format filetype.Format) error {
	narrow, err := f.narrow()
	if err != nil {
		return err
	}
	r := &partsReading{fileReading: f, whole: f.document(envelope.Record{Body: envelope.Piece{At: envelope.Start}}, format)}
	r.whole.IsWholeFile = true
	r.whole.Parsed = &rdf.Document{Graph: rdf.NewGraph(0), Doubts: map[rdf.Term]rdf.Doubt{}}
	r.whole.Parsed.Graph.DropPlaces()
	cutter := lineCutter{reader: narrow, at: envelope.Start}
	parse := func(piece envelope.Piece) parsedPart { return f.parsePart(piece, format) }
	parallel.Ordered(f.reader.Jobs, cutter.pieces, parse, r.add)
	if err := cmp.Or(r.failure, cutter.failure); err != nil {
		return err
	}
	r.whole.Parsed.Graph.DropLabels()
	f.visit(r.whole)
	if r.errors > syntax.MaxErrors {
		return &unpack.Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("the file has more than %d syntax errors; the rest was not read", syntax.MaxErrors)}
	}
	return nil
}

func (f *fileReading) narrow() (io.Reader, error) {
	peeked, err := f.stream.Peek()
	if err != nil {
		return nil, err
	}
	return charset.Narrow(f.stream, peeked)
}

type parsedPart struct {
	asleep *Document
	parsed *rdf.Document
	size   int
	end    envelope.Position
}

func (f *fileReading) parsePart(piece envelope.Piece, format filetype.Format) parsedPart {
	serial := &parser{options: f.parser.options}
	serial.options.Jobs = 1
	d := &Document{File: f.file, Format: format, parser: serial, sleep: &sleep{at: piece.At}}
	d.open(piece.Text)
	part := parsedPart{asleep: d, parsed: d.Parsed, size: len(piece.Text)}
	d.sleep.hasRemarks = len(d.Parsed.Problems) > 0 || len(d.Parsed.Comments) > 0 && bytes.Contains(d.Text, []byte("biblint"))
	if d.sleep.hasRemarks {
		part.end = piece.At.After(piece.Text)
	}
	if d.sleep.hasRemarks || !f.reader.NoPlaces {
		d.sleep.pack(piece.Text)
	}
	d.close()
	spareTexts.Put(&piece.Text)
	return part
}

func (r *partsReading) add(part parsedPart) bool {
	whole := r.whole.Parsed
	part.asleep.sleep.first = rdf.Statement(len(whole.Graph.Triples()))
	r.whole.parts = append(r.whole.parts, part.asleep)
	here := whole.Graph.Absorb(part.parsed.Graph)
	if here == nil {
		r.failure = &unpack.Refusal{Rule: rdf.RuleLimit, Message: "the graph is larger than the limit of a billion statements, or 4 GiB of distinct terms",
			Help: "split the file, or check N-Quads with --by-record"}
		return false
	}
	for node, doubt := range part.parsed.Doubts {
		whole.Doubts[here[node]] = max(whole.Doubts[here[node]], doubt)
	}
	for _, problem := range part.parsed.Problems {
		if problem.IsError() {
			r.errors++
		}
	}
	if r.errors > syntax.MaxErrors {
		r.reached = part.end
	}
	whole.Truncated = part.parsed.Truncated || r.errors > syntax.MaxErrors
	r.size += int64(part.size)
	r.packed += int64(len(part.asleep.sleep.packed))
	r.failure = cmp.Or(r.stream.CheckExpansion(r.size), r.checkMemory())
	return !whole.Truncated && r.failure == nil
}

// checkMemory projects the need of the whole file from that of its start, now and then.
func (r *partsReading) checkMemory() error {
	const partsBetweenChecks = 128
	const leastBytesPerStatement = 48 // the triple, its three indexes, and a few terms
	if len(r.whole.parts)%partsBetweenChecks != 0 {
		return nil
	}
	need := float64(r.packed + leastBytesPerStatement*int64(len(r.whole.Parsed.Graph.Triples())))
	return checkMemory(int64(need / cmp.Or(r.stream.Progress(), 1)))
}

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
	text = append((*spare)[:0], c.rest...)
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
