package envelope

import (
	"bytes"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/syntax"
)

func (s *xmlScan) startRecord(tag []byte, isEmpty bool) {
	s.enterEnvelope()
	s.outcome = Envelope
	s.record = &openRecord{Record: Record{Context: s.context(), Body: Piece{bytes.Clone(tag), s.at}}}
	if isEmpty {
		s.endRecord()
		return
	}
	s.record.names = [][2]int{{1, 1 + len(tagName(tag))}}
}

// context returns what a record inherits here. Each declaration is a piece of its own, so that the
// records can mend different ones.
func (s *xmlScan) context() []Piece {
	var pieces []Piece
	if s.doctype != nil {
		pieces = append(pieces, *s.doctype)
	}
	for _, e := range s.open {
		var declarations []Piece
		at, reached := e.tag.At, 0
		for _, a := range e.attributes {
			if strings.HasPrefix(a.name, "xmlns") || a.name == "xml:base" || a.name == "xml:lang" {
				at = at.After(e.tag.Text[reached:a.start])
				reached = a.start
				declarations = append(declarations, Piece{e.tag.Text[a.start:a.end], at})
			}
		}
		if declarations != nil {
			pieces = slices.Concat(pieces, []Piece{{Text: []byte("<envelope")}}, declarations, []Piece{{Text: []byte(">")}})
		}
	}
	return pieces
}

// extendRecord adds a token to the open record, unless it closes an element of the envelope.
func (s *xmlScan) extendRecord(token []byte) (isInside bool) {
	r := s.record
	start := len(r.Body.Text)
	switch {
	case start+len(token) > longestRecord:
		s.record = nil
		s.refuse("this record is larger than the limit of 2 GiB")
		return true
	case isStartTag(token) && !bytes.HasSuffix(token, []byte("/>")) && len(r.names) <= syntax.MaxDepth:
		r.names = append(r.names, [2]int{start + 1, start + 1 + len(tagName(token))})
	case hasPrefix(token, "</"):
		name := tagName(token)
		if !r.close(name) && s.depthOf(name) < len(s.open) {
			s.endRecord()
			return false
		}
	}
	r.Body.Text = append(r.Body.Text, token...)
	if len(r.names) == 0 {
		s.lastContent = s.at.Line
		s.endRecord()
	}
	return true
}

// close ends the innermost open element of a name, and reports whether there is one.
func (r *openRecord) close(name []byte) bool {
	for depth, span := range slices.Backward(r.names) {
		if bytes.Equal(r.Body.Text[span[0]:span[1]], name) {
			r.names = r.names[:depth]
			return true
		}
	}
	return false
}

func (s *xmlScan) endRecord() {
	record := s.record.Record
	s.record = nil
	s.search.OnRecord(record)
}
