package envelope

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
)

// longestRecord is the limit on one record. docs/input.md states it.
const longestRecord = 2 << 30

// takeRecord passes on the element whose start tag has just been passed.
func (s *xmlScan) takeRecord(tag piece.Piece) {
	s.passed -= len(tag.Text)
	s.at = tag.At
	var open []string
	if !s.token.IsEmpty {
		open = append(open, s.name())
	}
	for len(open) > 0 && s.advanceIn(open[len(open)-1]) {
		open = s.nest(open)
		if s.At-s.passed > longestRecord {
			s.stop(piece.TooLong(piece.Piece{At: s.at}, "this record is larger than the limit of 2 GiB", ""))
		}
	}
	if s.stream.Err() == nil || len(open) == 0 {
		s.send(piece.Record{Context: s.context(), Body: s.pass(), SharesIDs: s.isDump})
	}
	s.lastContent = s.at.Line
	if len(open) > 0 { // its reader reports that it is cut off
		s.isOver = true
	}
}

func (s *xmlScan) advanceIn(name string) bool {
	s.Expected = name
	return s.advance()
}

// nest returns the names of a record's elements that are open after the current token. The end tag of an
// element around the record ends it, and is left to be read again.
func (s *xmlScan) nest(open []string) []string {
	switch t := &s.token; {
	case t.Kind == xmltoken.StartTag && !t.IsEmpty && len(open) <= syntax.MaxDepth:
		return append(open, s.name())
	case t.Kind != xmltoken.EndTag:
		return open
	}
	for depth, name := range slices.Backward(open) {
		if name == s.name() {
			return open[:depth]
		}
	}
	if s.closes(s.name()) {
		s.At = int(s.token.Span.Start)
		return nil
	}
	return open
}

// context returns what a record inherits here. Each declaration is a piece of its own, so that the
// records can mend different ones.
func (s *xmlScan) context() []piece.Piece {
	pieces := slices.Clone(s.doctype)
	name := "envelope"
	if s.isDump {
		name = s.root.name
	}
	if s.isDump && len(s.open) == 0 { // what follows the root is no record of it
		return append(pieces, piece.MadeUp("<"+name+"/>"))
	}
	for _, e := range s.open {
		if e.declarations != nil || s.isDump {
			pieces = append(append(append(pieces, piece.MadeUp("<"+name)), e.declarations...), piece.MadeUp(">"))
		}
	}
	return pieces
}

// element is an open element of the envelope.
type element struct {
	name       string
	tag        piece.Piece
	attributes []attribute
	// declarations are the attributes that the elements inside inherit.
	declarations []piece.Piece
}

type attribute struct{ name, value string }

// newElement takes the current token, a start tag.
func (s *xmlScan) newElement(tag piece.Piece) element {
	e := element{name: strings.Clone(s.name()), tag: tag.Clone()}
	at, reached, start := tag.At, uint32(0), s.token.Span.Start
	for _, a := range s.token.Attributes {
		name := strings.Clone(s.Text(a.Name))
		e.attributes = append(e.attributes, attribute{name, strings.Clone(s.Text(a.Value))})
		if strings.HasPrefix(name, "xmlns") || name == "xml:base" || name == "xml:lang" {
			at = at.After(tag.Text[reached : a.Name.Start-start])
			reached = a.Name.Start - start
			e.declarations = append(e.declarations, piece.Piece{Text: e.tag.Text[reached : a.Quoted.End-start], At: at})
		}
	}
	return e
}

// depthOf returns the number of elements around the innermost open one of a name, or -1.
func (s *xmlScan) depthOf(name string) int {
	for depth, e := range slices.Backward(s.open) {
		if e.name == name {
			return depth
		}
	}
	return -1
}

func (s *xmlScan) closes(name string) bool { return s.depthOf(name) >= 0 }
