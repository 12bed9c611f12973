package input

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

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
