// Package piece holds what a reader cuts out of a longer text, and the stream that it cuts from.
package piece

import (
	"bytes"
	"unicode/utf8"

	"github.com/biblint/biblint/rdf"
)

// Position is a place in a file. Lines and columns start at 1.
type Position struct {
	Offset       int64
	Line, Column int
}

// Start is the first position of a file.
var Start = Position{Line: 1, Column: 1}

// After returns the position behind a text that starts here. The text must not part a CR from its LF.
func (p Position) After(text []byte) Position {
	p.Offset += int64(len(text))
	breaks, lastBreak := bytes.Count(text, []byte("\n")), bytes.LastIndexByte(text, '\n')
	if bytes.IndexByte(text, '\r') >= 0 {
		breaks += bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
		lastBreak = max(lastBreak, bytes.LastIndexByte(text, '\r'))
	}
	if breaks > 0 {
		p.Line += breaks
		p.Column = 1
	}
	p.Column += utf8.RuneCount(text[lastBreak+1:])
	return p
}

// Piece is a stretch of a file.
type Piece struct {
	Text []byte
	At   Position
}

// MadeUp returns a piece that lies nowhere.
func MadeUp(text string) Piece { return Piece{Text: []byte(text)} }

// IsMadeUp reports whether the piece lies nowhere.
func (p Piece) IsMadeUp() bool { return p.At.Line == 0 }

// Clone returns a piece that keeps no more of the stream's memory than its own.
func (p Piece) Clone() Piece { return Piece{bytes.Clone(p.Text), p.At} }

// Record is what one reader can read alone: its context, its body and its closing, in that order.
type Record struct {
	// Context is what it inherits: directives, a DOCTYPE, or start tags with their declarations.
	Context []Piece
	Body    Piece
	// Closing is made up, and ends what the body leaves open.
	Closing string
	// SharesIDs is set for a description of RDF/XML that was one document with the others of its file.
	SharesIDs bool
	// Template is the one that an editor's envelope names for it.
	Template string
	// Fault, if set, stands in the place of a record. The body is then only an excerpt to show.
	Fault *rdf.Problem
}

// Unread returns the fault of something that starts with a piece, and lies where no reader can follow it.
func Unread(p Piece, message, help string) Record {
	return Faulty(p, rdf.Problem{Rule: rdf.RuleUnread, Message: message, Help: help})
}

// Faulty returns a problem at a piece.
func Faulty(p Piece, problem rdf.Problem) Record {
	const longest = 200
	content := bytes.TrimLeft(p.Text, " \t\r\n")
	at := p.At.After(p.Text[:len(p.Text)-len(content)])
	return Record{Body: Piece{bytes.ToValidUTF8(content[:min(len(content), longest)], nil), at}, Fault: &problem}
}

// TooLong returns the fault that ends a reading at a piece.
func TooLong(p Piece, cause, help string) Record {
	return Faulty(p, rdf.Problem{Rule: rdf.RuleLimit, Message: cause + "; the rest was not read", Help: help})
}
