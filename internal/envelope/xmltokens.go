package envelope

import (
	"bytes"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// tokens runs the scanner over a stream. Its offsets are in the stream's text.
type tokens struct {
	*xmltoken.Scanner
	stream *piece.Stream
	token  xmltoken.Token
	// unclosed is set if the token runs to the end of the text, for lack of its closing mark.
	unclosed *rdf.Problem
	// passed is the offset up to which pieces have been made, and at is its position.
	passed int
	at     piece.Position
}

func newTokens(stream *piece.Stream) tokens {
	return tokens{Scanner: &xmltoken.Scanner{}, stream: stream, at: stream.At}
}

// next reads a token, with enough text behind it for the scanner to see what it would in the whole.
// It reports false if that is too much.
func (t *tokens) next() bool {
	const longestText, lookAhead = 1 << 20, 16
	if t.Report == nil {
		t.Report = func(p rdf.Problem) {
			if p.Unread {
				t.unclosed = &p
			}
		}
	}
	for start := t.At; ; t.At = start {
		t.Src = t.stream.Text
		t.unclosed = nil
		t.Next(&t.token)
		isText := t.token.Kind == xmltoken.Text || t.token.Kind == xmltoken.Space
		hasEnded := t.At+lookAhead < len(t.Src) && (!t.token.IsDamaged || bytes.IndexByte(t.Src[t.At:], '<') >= 0)
		switch {
		case hasEnded:
			return true
		case isText && t.At == len(t.Src) && t.At-start > longestText:
			t.shortenText()
			return true
		case len(t.Src)-start > piece.LongestLine:
			return false
		case !t.stream.More():
			return true
		}
	}
}

// shortenText ends a text that goes on where no character and no line ending is parted.
func (t *tokens) shortenText() {
	t.At--
	for back := 1; back < utf8.UTFMax && (!utf8.RuneStart(t.Src[t.At]) || t.Src[t.At-1] == '\r'); back++ {
		t.At--
	}
	t.token.Inner.End = uint32(t.At)
}

// name returns that of the current tag.
func (t *tokens) name() string { return t.Text(t.token.Inner) }

// pass returns the text that has been scanned since the last piece.
func (t *tokens) pass() piece.Piece {
	passed := piece.Piece{Text: t.Src[t.passed:t.At:t.At], At: t.at}
	t.passed = t.At
	t.at = t.at.After(passed.Text)
	return passed
}

// release lets the stream forget what has been passed, and returns it.
func (t *tokens) release() piece.Piece {
	released := piece.Piece{Text: t.stream.Text[:t.passed:t.passed], At: t.stream.At}
	t.stream.Text = t.stream.Text[t.passed:]
	t.stream.At = t.at
	t.At -= t.passed
	t.passed = 0
	return released
}
