package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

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

// wideEncoding recognises UTF-16 by its byte-order mark, or by the zero bytes of ASCII text.
func wideEncoding(raw []byte) (enc encoding.Encoding, markSize int) {
	little, big := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch {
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
	t := Text{original: raw}
	enc, markSize := wideEncoding(raw)
	if enc == nil && bytes.HasPrefix(raw, utf8Mark) {
		markSize = len(utf8Mark)
	}
	t.mark, t.Bytes = raw[:markSize], raw[markSize:]
	if enc == nil && utf8.Valid(t.Bytes) {
		return t
	}
	if enc == nil {
		enc = declaredEncoding(raw)
	}
	if t.encoding = enc; enc == nil {
		t.guess()
	} else {
		t.Bytes, _ = enc.NewDecoder().Bytes(t.Bytes) // it replaces what it cannot decode
	}
	return t
}

// guess reads each byte that is not UTF-8 as Windows-1252, which also copes with pasted pieces.
func (t *Text) guess() {
	out := make([]byte, 0, len(t.Bytes)+len(t.Bytes)/8)
	for rest := t.Bytes; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(rest[0]); t.Problem == nil {
				t.Problem = &rdf.Problem{Rule: rdf.RuleEncoding, Span: syntax.Span(len(out), len(out)+utf8.RuneLen(r)),
					Message: fmt.Sprintf("the file is not UTF-8; it was read as Windows-1252, in which byte %X is %q", rest[0], string(r)),
					Help:    "save it as UTF-8"}
			}
		}
		out, rest = utf8.AppendRune(out, r), rest[size:]
	}
	t.Bytes, t.encoding = out, charmap.Windows1252
}

// Encode writes changed text in the file's own encoding. It fails if that would lose or alter anything.
func (t Text) Encode(changed []byte) ([]byte, error) {
	if t.encoding != nil {
		unchanged, err := t.encoding.NewEncoder().Bytes(t.Bytes)
		if err != nil || !bytes.Equal(unchanged, t.original[len(t.mark):]) {
			return nil, errors.New("its encoding is mixed or damaged; save it as UTF-8 first")
		}
		if changed, err = t.encoding.NewEncoder().Bytes(changed); err != nil {
			return nil, errors.New("its encoding lacks a character that a fix needs; save it as UTF-8 first")
		}
	}
	return append(bytes.Clone(t.mark), changed...), nil
}
