// Package charset turns the bytes of a file, as people save it, into UTF-8 and back.
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Text is a file's content in UTF-8, with what it takes to write it back as it was.
type Text struct {
	Bytes []byte
	// Problem is set if the encoding had to be guessed.
	Problem *rdf.Problem

	mark     []byte
	encoding encoding.Encoding
	original []byte
}

var utf8Mark = []byte("\xEF\xBB\xBF")

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the zero bytes of ASCII text.
func wideEncoding(raw []byte) (enc encoding.Encoding, markSize int) {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch {
	case bytes.HasPrefix(raw, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(raw, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(raw, []byte("\xFF\xFE")):
		return little, 2
	case bytes.HasPrefix(raw, []byte("\xFE\xFF")):
		return big, 2
	case len(raw) >= 4 && raw[0] != 0 && raw[1] == 0 && raw[2] != 0 && raw[3] == 0:
		return little, 0
	case len(raw) >= 4 && raw[0] == 0 && raw[1] != 0 && raw[2] == 0 && raw[3] != 0:
		return big, 0
	}
	return nil, 0
}

// Narrow returns a reader in which each ASCII character is one byte, and which has no byte-order
// mark. head is the start of what r holds.
func Narrow(r io.Reader, head []byte) (io.Reader, error) {
	wide, markSize := wideEncoding(head)
	if bytes.HasPrefix(head, utf8Mark) {
		markSize = len(utf8Mark)
	}
	_, err := io.CopyN(io.Discard, r, int64(markSize))
	if wide != nil {
		return wide.NewDecoder().Reader(r), err
	}
	return r, err
}

// declaredEncoding returns the single-byte encoding that an XML declaration names, or nil.
func declaredEncoding(raw []byte) encoding.Encoding {
	declaration, _, _ := bytes.Cut(raw[:min(len(raw), 200)], []byte("?>"))
	_, name, found := bytes.Cut(declaration, []byte("encoding"))
	if !bytes.HasPrefix(raw, []byte("<?xml")) || !found {
		return nil
	}
	fold := strings.NewReplacer("-", "", "_", "", " ", "").Replace
	words := strings.FieldsFunc(strings.ToLower(string(name)), func(r rune) bool { return strings.ContainsRune(`="' `, r) })
	wanted := fold(append(words, "")[0])
	if wanted == "iso88591" || wanted == "latin1" || wanted == "cp1252" {
		return charmap.Windows1252 // as browsers do, since that is what such files hold
	}
	for _, enc := range charmap.All {
		if strings.ToLower(fold(fmt.Sprint(enc))) == wanted {
			return enc
		}
	}
	return nil
}

// Decode converts a file's bytes to UTF-8 without a byte-order mark.
func Decode(raw []byte) Text {
	wide, markSize := wideEncoding(raw)
	if wide == nil {
		return DecodePart(raw, raw)
	}
	t := Text{original: raw, mark: raw[:markSize], encoding: wide}
	t.Bytes, _ = wide.NewDecoder().Bytes(raw[markSize:]) // it replaces what it cannot decode
	return t
}

// DecodePart is Decode for a part of what Narrow gives. head is the start of the file, which may
// declare its encoding.
func DecodePart(raw, head []byte) Text {
	t := Text{original: raw, Bytes: bytes.TrimPrefix(raw, utf8Mark)}
	t.mark = raw[:len(raw)-len(t.Bytes)]
	if utf8.Valid(t.Bytes) {
		return t
	}
	t.encoding = declaredEncoding(head)
	if t.encoding == nil {
		t.guess()
	} else {
		t.Bytes, _ = t.encoding.NewDecoder().Bytes(t.Bytes) // it replaces what it cannot decode
	}
	return t
}

// Narrowed is Narrow for a whole file.
func Narrowed(raw []byte) []byte {
	if wide, _ := wideEncoding(raw); wide != nil {
		return Decode(raw).Bytes
	}
	return bytes.TrimPrefix(raw, utf8Mark)
}

// Widen undoes Narrowed for a changed version of a file.
func Widen(raw, changed []byte) ([]byte, error) {
	if wide, _ := wideEncoding(raw); wide != nil {
		return Decode(raw).Encode(changed)
	}
	if bytes.HasPrefix(raw, utf8Mark) {
		return slices.Concat(utf8Mark, changed), nil
	}
	return changed, nil
}

// guess reads each byte that is not UTF-8 as Windows-1252, which also copes with pasted pieces.
func (t *Text) guess() {
	out := make([]byte, 0, len(t.Bytes)+len(t.Bytes)/8)
	for rest := t.Bytes; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		isGuess := r == utf8.RuneError && size == 1
		if isGuess {
			r = charmap.Windows1252.DecodeByte(rest[0])
		}
		if isGuess && t.Problem == nil {
			t.Problem = &rdf.Problem{Rule: rdf.RuleEncoding, Span: syntax.Span(len(out), len(out)+utf8.RuneLen(r)),
				Message: fmt.Sprintf("the file is not UTF-8; it was read as Windows-1252, in which byte %X is %q", rest[0], string(r)),
				Help:    "save it as UTF-8"}
		}
		out = utf8.AppendRune(out, r)
		rest = rest[size:]
	}
	t.Bytes = out
	t.encoding = charmap.Windows1252
}

// Encode writes changed text in the file's own encoding. It fails if that would lose or alter anything.
func (t Text) Encode(changed []byte) ([]byte, error) {
	if t.encoding != nil {
		unchanged, err := t.encoding.NewEncoder().Bytes(t.Bytes)
		if err != nil || !bytes.Equal(unchanged, t.original[len(t.mark):]) {
			return nil, errors.New("its encoding is mixed or damaged; save it as UTF-8 first")
		}
		changed, err = t.encoding.NewEncoder().Bytes(changed)
		if err != nil {
			return nil, errors.New("its encoding lacks a character that a fix needs; save it as UTF-8 first")
		}
	}
	if len(t.mark) == 0 {
		return changed, nil
	}
	return append(bytes.Clone(t.mark), changed...), nil
}
