package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/biblint/biblint/internal/bulk"
	"github.com/biblint/biblint/rdf"
)

// The limits on size. docs/input.md states them.
const (
	maxFile         = 2 << 30
	maxDecompressed = 1 << 30
	maxLine         = 64 << 20
	// Beyond trustedSize, gzip data may not expand more than maxRatio times.
	trustedSize    = 128 << 20
	maxRatio       = 250
	maxStreamRatio = 900 // for a file that is read line by line, and so costs no memory
)

// Refusal is the error of a file that can be read, but whose content is at fault.
type Refusal struct{ Rule, Message string }

func (r *Refusal) Error() string { return r.Message }

// Stream is a file that is open for reading, as a whole or line by line.
type Stream struct {
	context context.Context
	raw     *bufio.Reader
	size    int64
	// Compressed is set for gzip data.
	Compressed bool
}

// NewStream wraps a reader that has about size bytes; 0 if that is unknown.
func NewStream(ctx context.Context, r io.Reader, size int64) *Stream {
	const smallestBuffer = 16
	s := &Stream{context: ctx, raw: bufio.NewReaderSize(r, smallestBuffer), size: size}
	magic, _ := s.raw.Peek(2)
	s.Compressed = string(magic) == "\x1f\x8b"
	return s
}

// limited fails once it has given more than its limit, or when the context is done.
type limited struct {
	io.Reader
	context context.Context
	left    int64
	refusal string
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if l.left -= int64(n); l.left < 0 {
		return n, &Refusal{rdf.RuleLimit, l.refusal}
	}
	if l.context.Err() != nil {
		return n, l.context.Err()
	}
	return n, err
}

func damaged(err error) error {
	var refusal *Refusal
	if err == nil || errors.As(err, &refusal) || errors.Is(err, context.Canceled) {
		return err
	}
	return &Refusal{rdf.RuleSyntax, fmt.Sprintf("the gzip data is damaged or cut off (%v)", err)}
}

// All returns the whole content, decompressed.
func (s *Stream) All() ([]byte, error) {
	const tooLarge = "the file is larger than the limit of 2 GiB; split it, or write one record to a line (.jsonl)"
	if s.size > maxFile {
		return nil, &Refusal{rdf.RuleLimit, tooLarge}
	}
	content := bytes.NewBuffer(bulk.Make[byte](0, int(s.size)+bytes.MinRead))
	if _, err := content.ReadFrom(&limited{s.raw, s.context, maxFile, tooLarge}); err != nil || !s.Compressed {
		return content.Bytes(), err
	}
	packed := content.Bytes()
	unpack := func(to io.Writer) (int64, error) {
		r, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, &limited{r, s.context, min(maxDecompressed, max(trustedSize, maxRatio*int64(len(packed)))),
			fmt.Sprintf("the file expands beyond the limit of 1 GiB, or beyond 128 MiB and %d times its size", maxRatio)})
	}
	// Counting first refuses a bomb before any memory is spent on it.
	size, err := unpack(io.Discard)
	if err == nil {
		content = bytes.NewBuffer(bulk.Make[byte](0, int(size)+bytes.MinRead))
		_, err = unpack(content)
	}
	return content.Bytes(), damaged(err)
}

// bombGuard refuses a stream that expands as only a run of one byte does.
type bombGuard struct {
	io.Reader
	packed   *limited
	unpacked int64
}

func (b *bombGuard) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	if b.unpacked += int64(n); b.unpacked > max(trustedSize, maxStreamRatio*(math.MaxInt64-b.packed.left)) {
		return n, &Refusal{rdf.RuleLimit, fmt.Sprintf("the file expands beyond the limit of 128 MiB and %d times its size", maxStreamRatio)}
	}
	return n, err
}

// Lines calls visit with each line that is not blank, and its number. It holds one line at a time,
// and visit may keep it. It returns the number of lines read.
func (s *Stream) Lines(visit func(number int, line []byte) bool) (int, error) {
	var r io.Reader = s.raw
	if s.Compressed {
		packed := &limited{Reader: r, context: s.context, left: math.MaxInt64}
		unpacked, err := gzip.NewReader(bufio.NewReaderSize(packed, sniffed))
		if err != nil {
			return 0, damaged(err)
		}
		r = &bombGuard{Reader: unpacked, packed: packed}
	}
	buffered := bufio.NewReaderSize(r, sniffed)
	start, _ := buffered.Peek(sniffed)
	if refusal := NotOneToALine(Decode(start).Bytes); refusal != nil {
		return 0, refusal
	}
	r = buffered
	if enc, _ := wideEncoding(start); enc != nil {
		r = enc.NewDecoder().Reader(r)
	}
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, sniffed), maxLine)
	scanner.Split(splitLine)
	count := 0
	for scanner.Scan() {
		if count++; len(bytes.TrimSpace(scanner.Bytes())) > 0 && (s.context.Err() != nil || !visit(count, bytes.Clone(scanner.Bytes()))) {
			break
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return count, &Refusal{rdf.RuleLimit, "this line is longer than the limit of 64 MiB; the rest was not read"}
	case s.Compressed && err != nil:
		return count, damaged(err)
	default:
		return count, errors.Join(err, s.context.Err())
	}
}

func splitLine(data []byte, atEOF bool) (int, []byte, error) {
	end := lineLength(data)
	if end == 0 || !atEOF && end == len(data) && data[end-1] != '\n' {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// lineLength returns the length of a text's first line, with its ending.
func lineLength(text []byte) int {
	// Searching in steps keeps a text without any line feed from being scanned anew for each line.
	const step = 4096
	for start := 0; start < len(text); start += step {
		piece := text[start:min(len(text), start+step)]
		feed := bytes.IndexByte(piece, '\n')
		if feed >= 0 {
			piece = piece[:feed]
		}
		if ret := bytes.IndexByte(piece, '\r'); ret >= 0 && (start+ret+1 == len(text) || text[start+ret+1] != '\n') {
			return start + ret + 1
		}
		if feed >= 0 {
			return start + feed + 1
		}
	}
	return len(text)
}

// SplitLines cuts a text into lines that keep their endings.
func SplitLines(text []byte) [][]byte {
	var lines [][]byte
	for len(text) > 0 {
		end := lineLength(text)
		lines, text = append(lines, text[:end]), text[end:]
	}
	return lines
}
