package envelope

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"io"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
)

// GraphSearch divides N-Quads or TriG of any length into a record for each named graph, and one for
// each stretch of the default graph between them. It holds one record at a time.
type GraphSearch struct {
	OnRecord  func(Record)
	OnFault   func(Fault)
	OnComment func(Comment)
}

// longestGraph is the limit on one record. docs/input.md states it.
const longestGraph = 256 << 20

type graphScan struct {
	search GraphSearch
	// text has been read but not passed on. It starts at the position at.
	text []byte
	at   Position
	// seen holds a hash of each graph's name.
	seen      map[uint64]struct{}
	seed      maphash.Seed
	isStopped bool
}

func (search GraphSearch) start() graphScan {
	return graphScan{search: search, at: Start, seen: map[uint64]struct{}{}, seed: maphash.MakeSeed()}
}

// eachLine adds each line to the text, and then calls take with its offset there.
func (s *graphScan) eachLine(r io.Reader, take func(start int)) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), longestMarkup)
	lines.Split(textpos.ScanLines)
	for !s.isStopped && lines.Scan() {
		start := len(s.text)
		s.text = append(s.text, lines.Bytes()...)
		take(start)
		if len(s.text) > longestGraph {
			s.refuse(rdf.RuleLimit, "this record is larger than the limit of 256 MiB", "leave out --by-record, or give each record a named graph")
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		s.refuse(rdf.RuleLimit, "a line of this record is longer than the limit of 64 MiB", "")
		return nil
	}
	return lines.Err()
}

// cut removes the start of the text, and returns it.
func (s *graphScan) cut(length int) Piece {
	piece := Piece{bytes.Clone(s.text[:length]), s.at}
	s.text = s.text[:copy(s.text, s.text[length:])]
	s.at = s.at.After(piece.Text)
	return piece
}

// pass hands on the start of the text as a record.
func (s *graphScan) pass(length int, context []Piece) {
	if body := s.cut(length); !s.isStopped && len(bytes.TrimSpace(body.Text)) > 0 {
		s.search.OnRecord(Record{Context: context, Body: body})
	}
}

// enter notes the graph that the text starts with. One that comes in pieces would seem to lack what the others hold.
func (s *graphScan) enter(name string) {
	hash := maphash.String(s.seed, name)
	if _, isSeen := s.seen[hash]; isSeen && name != "" {
		s.refuse(rdf.RuleUnread, fmt.Sprintf("the graph %s came earlier too, so the file cannot be checked record by record", syntax.Shorten(name, 100)),
			"sort the file by graph, or leave out --by-record")
	}
	s.seen[hash] = struct{}{}
}

func (s *graphScan) refuse(rule, cause, help string) {
	s.isStopped = true
	s.search.OnFault(Fault{excerpt(s.text, s.at), rdf.Problem{Rule: rule, Message: cause + "; the rest was not read", Help: help}})
}

// InNQuads searches a text in which ASCII characters are single bytes. A line that is faulty stays with the record before it.
func (search GraphSearch) InNQuads(r io.Reader) error {
	s := search.start()
	current, recordEnd := "", 0
	err := s.eachLine(r, func(start int) {
		line := bytes.TrimSpace(s.text[start:])
		if len(line) == 0 || line[0] == '#' { // a comment belongs to the statement after it
			return
		}
		if name, isSound := graphOf(line); isSound && string(name) != current {
			current = string(name)
			if recordEnd > 0 {
				s.pass(recordEnd, nil)
			}
			s.enter(current)
		}
		recordEnd = len(s.text)
	})
	if err == nil {
		s.pass(len(s.text), nil)
	}
	return err
}

// graphOf returns the fourth term of a statement, if it has one.
func graphOf(line []byte) (name []byte, isSound bool) {
	for terms := 0; ; terms++ {
		line = bytes.TrimLeft(line, " \t")
		if len(line) == 0 || line[0] == '.' {
			return name, terms == 3 || terms == 4
		}
		length := termLength(line)
		if length <= 0 {
			return nil, false
		}
		if terms == 3 {
			name = line[:length]
		}
		line = line[length:]
	}
}

// termLength returns 0 or less if the text starts with no term of N-Quads.
func termLength(text []byte) int {
	wordEnd := func(from int) int {
		end := from
		for end < len(text) && text[end] > ' ' && text[end] != '<' && text[end] != '"' && text[end] != '#' {
			end++
		}
		return len(bytes.TrimRight(text[:end], "."))
	}
	switch text[0] {
	case '<':
		return bytes.IndexByte(text, '>') + 1
	case '_':
		return wordEnd(0)
	case '"':
		end := stringEnd(text, 1, `"`)
		switch {
		case end < 0:
			return 0
		case hasPrefix(text[end:], "^^<"):
			return end + bytes.IndexByte(text[end:], '>') + 1
		case hasPrefix(text[end:], "@"):
			return wordEnd(end)
		}
		return end
	}
	return 0
}

// stringEnd returns the offset behind the closing quotes, or -1.
func stringEnd(text []byte, from int, quotes string) int {
	for at := from; at < len(text); at++ {
		if text[at] == '\\' {
			at++
		} else if text[at] == quotes[0] && hasPrefix(text[at:], quotes) {
			return at + len(quotes)
		}
	}
	return -1
}
