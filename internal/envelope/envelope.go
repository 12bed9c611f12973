// Package envelope finds the RDF records inside other XML and JSON, such as a harvest or an
// editor's export, and says where in the file each one lies.
package envelope

import (
	"bytes"
	"encoding/base64"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/filetype"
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
	lastBreak := bytes.LastIndexAny(text, "\r\n")
	if lastBreak >= 0 {
		p.Line += bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
		p.Column = 1
	}
	p.Column += utf8.RuneCount(text[lastBreak+1:])
	return p
}

// Piece is a stretch of a file. One whose position is zero is made up, and lies nowhere.
type Piece struct {
	Text []byte
	At   Position
}

// Record is one RDF document.
type Record struct {
	// Context is what an XML record inherits: the DOCTYPE, and start tags with the declarations around it.
	Context []Piece
	Body    Piece
}

// Fault is a problem of the envelope itself, at the given piece.
type Fault struct {
	Piece   Piece
	Problem rdf.Problem
}

// unread returns the fault of RDF that lies where no reader can follow it.
func unread(text []byte, at Position, message, help string) Fault {
	return Fault{excerpt(text, at), rdf.Problem{Rule: rdf.RuleUnread, Message: message, Help: help}}
}

// excerpt returns enough of a text to show in a finding.
func excerpt(text []byte, at Position) Piece {
	const longest = 200
	content := bytes.TrimLeft(text, " \t\r\n")
	at = at.After(text[:len(text)-len(content)])
	return Piece{bytes.ToValidUTF8(content[:min(len(content), longest)], nil), at}
}

// holdsRDF reports whether the value of a field is an RDF document, as it is or in Base64.
func holdsRDF(value []byte) bool {
	const shortest, sample = 24, 2048
	if len(value) < shortest {
		return false
	}
	if filetype.LooksLikeRDF(value) {
		return true
	}
	value = bytes.TrimSpace(value)
	if bytes.ContainsAny(value[:min(len(value), shortest)], " .:-") {
		return false
	}
	// The sample may end within a group of digits, which costs only its last bytes.
	decoded, _ := base64.StdEncoding.AppendDecode(nil, bytes.Join(bytes.Fields(value[:min(len(value), sample)]), nil))
	return filetype.LooksLikeRDF(decoded)
}
