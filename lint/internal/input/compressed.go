package input

import (
	"bytes"
	"cmp"
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// compressed is a part of a large file of N-Triples or N-Quads. Opening it reads it again, so that
// the run holds neither the file's text nor the places of its statements.
type compressed struct {
	parser *parser
	format filetype.Format
	at     piece.Position
	packed []byte
}

var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(false)) // the options are valid
		return encoder
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0)) // the options are valid
		return decoder
	})
)

func (c *compressed) Open() *Document {
	text, _ := unpacker().DecodeAll(c.packed, nil) // packer wrote it
	d := c.parser.parse(piece.Record{Body: piece.Piece{Text: text, At: c.at}}, c.format, false)
	d.Stored = c
	return d
}

// parsedPart is a part as it was first read.
type parsedPart struct {
	text
	parsed *rdf.Document
	// fault is set in place of all else.
	fault *piece.Record
	end   piece.Position
	size  int
	kept  int
}

func (p *parser) parsePart(part piece.Record, format filetype.Format) parsedPart {
	if part.Fault != nil {
		return parsedPart{fault: &part}
	}
	d := p.parse(part, format, false)
	stored := &compressed{parser: p, format: format, at: part.Body.At}
	result := parsedPart{text: text{stored: stored, file: p.file}, parsed: d.Parsed, size: len(part.Body.Text)}
	result.isPlain = len(d.Parsed.Problems) == 0 && (len(d.Parsed.Comments) == 0 || !bytes.Contains(d.Text, []byte("biblint")))
	if !result.isPlain {
		result.end = part.Body.At.After(part.Body.Text)
	}
	if !result.isPlain || !p.options.NoPlaces {
		const likelyRatio = 8
		stored.packed = bytes.Clone(packer().EncodeAll(part.Body.Text, make([]byte, 0, len(part.Body.Text)/likelyRatio)))
	}
	result.kept = len(stored.packed)
	return result
}

// joining makes one graph of the parts.
type joining struct {
	*fileReading
	whole  *Graph
	errors int
	// size is that of the parts so far, and kept that of what is kept of them.
	size, kept int64
	failure    error
}

func (f *fileReading) readCompressed(stream *piece.Stream, format filetype.Format) error {
	j := &joining{fileReading: f, whole: &Graph{Graph: rdf.NewGraph(0), Doubts: map[rdf.Term]rdf.Doubt{}}}
	j.whole.DropPlaces()
	serial := *f.parser
	serial.options.Jobs = 1
	parse := func(part piece.Record) parsedPart { return serial.parsePart(part, format) }
	parallel.Ordered(f.settings.Jobs, turtle.Parts(stream), parse, j.add)
	if err := cmp.Or(j.failure, stream.Err()); err != nil {
		return err
	}
	j.whole.DropLabels()
	j.whole.Members = []Member{{File: f.parser.file, Format: format, Statements: len(j.whole.Triples()), IsTruncated: j.whole.IsTruncated}}
	j.whole.Members[0].Base = f.parser.file.Base
	f.visit(unparsed{parse: func() *Graph { return j.whole }})
	if j.errors > syntax.MaxErrors {
		return &unpack.Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("the file has more than %d syntax errors; the rest was not read", syntax.MaxErrors)}
	}
	return nil
}

func (j *joining) add(part parsedPart) bool {
	if part.fault != nil {
		j.reached = part.fault.Body.At
		j.failure = &unpack.Refusal{Rule: part.fault.Fault.Rule, Message: part.fault.Fault.Message}
		return false
	}
	part.first = rdf.Statement(len(j.whole.Triples()))
	j.whole.texts = append(j.whole.texts, part.text)
	here := j.whole.Absorb(part.parsed.Graph)
	if here == nil {
		j.failure = &unpack.Refusal{Rule: rdf.RuleLimit, Message: "the graph is larger than the limit of a billion statements, or 4 GiB of distinct terms",
			Help: "split the file, or check N-Quads with --by-record"}
		return false
	}
	j.reserve()
	j.whole.addDoubts(part.parsed.Doubts, here)
	for _, problem := range part.parsed.Problems {
		if problem.IsError() {
			j.errors++
		}
	}
	if j.errors > syntax.MaxErrors {
		j.reached = part.end
	}
	j.whole.IsTruncated = part.parsed.Truncated || j.errors > syntax.MaxErrors
	j.size += int64(part.size)
	j.kept += int64(part.kept)
	j.failure = cmp.Or(j.stored.CheckExpansion(j.size), j.checkMemory())
	return !j.whole.IsTruncated && j.failure == nil
}

// reserve projects the size of the graph from the first parts, but not far, as the rest may be unlike them.
func (j *joining) reserve() {
	const sampleParts, mostTimes, margin = 32, 16, 1.3
	if progress := j.stored.Progress(); len(j.whole.texts) == sampleParts && progress > 0 {
		j.whole.Reserve(min(mostTimes, margin/progress))
	}
}

// checkMemory projects the need of the whole file from that of its start, now and then.
func (j *joining) checkMemory() error {
	const partsBetweenChecks = 128
	const leastBytesPerStatement = 48 // the triple, its three indexes, and a few terms
	if len(j.whole.texts)%partsBetweenChecks != 0 {
		return nil
	}
	need := float64(j.kept + leastBytesPerStatement*int64(len(j.whole.Triples())))
	return checkMemory(int64(need / cmp.Or(j.stored.Progress(), 1)))
}
