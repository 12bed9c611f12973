package input

import (
	"iter"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/rdf"
)

// sleep is what is left of a part of a large file while no one needs its text. Waking it reads it
// again, so that the run holds neither the file's text nor the places of its statements.
type sleep struct {
	at     envelope.Position
	packed []byte
	// first is the number that the part's first statement has in the file.
	first rdf.Statement
	// hasRemarks is set if it has problems, or may have ignore comments.
	hasRemarks bool

	mutex sync.Mutex
	users int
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

func (s *sleep) pack(text []byte) {
	const likelyRatio = 8
	packed := packer().EncodeAll(text, make([]byte, 0, len(text)/likelyRatio))
	s.packed = append(make([]byte, 0, len(packed)), packed...)
}

// IsPart reports whether the document has its Text and Parsed only within WhileAwake.
func (d *Document) IsPart() bool { return d.sleep != nil }

// IsInParts reports whether the document's text lies in parts.
func (d *Document) IsInParts() bool { return d.parts != nil }

// WhileAwake calls use while the document has its Text and Parsed.
func (d *Document) WhileAwake(use func()) {
	if d.IsPart() {
		d.wake()
		defer d.release()
	}
	use()
}

func (d *Document) wake() {
	d.sleep.mutex.Lock()
	defer d.sleep.mutex.Unlock()
	d.sleep.users++
	if d.sleep.users == 1 {
		stored, _ := unpacker().DecodeAll(d.sleep.packed, nil) // pack wrote it
		d.open(stored)
		d.PrepareToShare()
	}
}

func (d *Document) release() {
	d.sleep.mutex.Lock()
	defer d.sleep.mutex.Unlock()
	d.sleep.users--
	if d.sleep.users == 0 {
		d.close()
	}
}

func (d *Document) open(stored []byte) {
	d.decode(envelope.Record{Body: envelope.Piece{Text: stored, At: d.sleep.at}}, nil)
	d.Parse()
}

func (d *Document) close() {
	d.Text = nil
	d.Parsed = nil
	d.pieces = nil
	d.guess = nil
	d.index = nil
	d.names = nil
}

// Remarkable yields the parsed documents, and in place of one that is in parts those parts, awake,
// that have problems or may have ignore comments.
func Remarkable(documents ...*Document) iter.Seq[*Document] {
	return func(yield func(*Document) bool) {
		goesOn := true
		for _, d := range documents {
			goesOn = goesOn && (d.IsInParts() || yield(d))
			for _, part := range d.parts {
				if goesOn && part.sleep.hasRemarks {
					part.WhileAwake(func() { goesOn = yield(part) })
				}
			}
		}
	}
}
