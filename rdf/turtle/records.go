package turtle

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"iter"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// longestRecord is the limit on one record. docs/input.md states it.
const longestRecord = 256 << 20

// Records divides TriG or N-Quads of any length into a record for each named graph, and one for each stretch
// of the default graph. It cuts only between tokens, and every byte but white space ends in a record's
// body or context. So the text is sound if all its records are.
func Records(stream *piece.Stream, dialect Dialect) iter.Seq[piece.Record] {
	return func(yield func(piece.Record) bool) {
		s := &splitter{stream: stream, yield: yield, seen: map[uint64]struct{}{}, seed: maphash.MakeSeed()}
		s.advance()
		if dialect.byLine() {
			s.splitLines()
		} else {
			s.splitStatements()
		}
		if stream.Err() == nil {
			s.pass(len(stream.Text))
		}
	}
}

// splitter runs the lexer over a stream. Its offsets are in the stream's text.
type splitter struct {
	lexer
	stream    *piece.Stream
	yield     func(piece.Record) bool
	isStopped bool

	token token
	// previous is the token before it, unless a piece has been cut since.
	previous   token
	directives directives
	// seen holds a hash of each graph's name.
	seen map[uint64]struct{}
	seed maphash.Seed
}

// advance scans the next token, with enough text behind it for the lexer to see what it would in the whole.
func (s *splitter) advance() {
	s.previous = s.token
	for isSettled := false; !isSettled; {
		s.src = s.stream.Text
		s.scan(&s.token, s.previous.end)
		isSettled = s.token.end+2*repairReach < len(s.src) && !s.mayEndLater() || s.token.end > longestRecord || !s.stream.More()
	}
	if s.token.end > longestRecord || len(s.src) > 4*longestRecord {
		s.stop(piece.TooLong(s.stream.Rest(), "this record is larger than the limit of 256 MiB", "leave out --by-record, or give each record a named graph"))
	}
	if s.isStopped {
		s.token.kind = endOfText
	}
}

// mayEndLater reports whether the token seems faulty only for lack of the text that ends it.
func (s *splitter) mayEndLater() bool {
	t := &s.token
	isLongString := t.kind == stringToken && t.flaw == unclosed && t.innerStart == t.start+len(`"""`)
	return t.flaw != sound && (isLongString || s.lineEnd(t.start) == len(s.src)) && len(s.src) <= longestRecord
}

func (s *splitter) send(record piece.Record) {
	s.isStopped = s.isStopped || !s.yield(record)
}

func (s *splitter) stop(fault piece.Record) {
	s.send(fault)
	s.isStopped = true
}

// cut takes the text up to an offset, which must not lie behind the current token's start.
func (s *splitter) cut(end int) piece.Piece {
	cut := s.stream.Cut(end)
	s.src = s.stream.Text
	s.previous = token{}
	for _, offset := range [...]*int{&s.token.start, &s.token.end, &s.token.innerStart, &s.token.innerEnd} {
		*offset -= end
	}
	return cut
}

// pass hands on the text up to an offset as a record.
func (s *splitter) pass(end int) {
	if body := s.cut(end); len(bytes.Trim(body.Text, " \t\r\n")) > 0 {
		s.send(piece.Record{Context: s.directives.context(), Body: body})
	}
}

// endOfPrevious returns the end of the previous token, or of its line if only a comment follows there.
func (s *splitter) endOfPrevious() int {
	if s.token.indent >= 0 || s.token.kind == endOfText {
		return s.lineEnd(s.previous.end)
	}
	return s.previous.end
}

// enter notes the graph that the text starts with. One that comes in pieces would seem to lack what the others hold.
func (s *splitter) enter(name string) {
	hash := maphash.String(s.seed, name)
	if _, isSeen := s.seen[hash]; isSeen && name != "" {
		s.stop(piece.Unread(s.stream.Rest(),
			fmt.Sprintf("the graph %s came earlier too, so the file cannot be checked record by record; the rest was not read", syntax.Shorten(name, 100)),
			"sort the file by graph, or leave out --by-record"))
	}
	s.seen[hash] = struct{}{}
}

// splitLines leaves a faulty line with the record before it, and a comment with the statement after it.
func (s *splitter) splitLines() {
	current := ""
	for s.token.kind != endOfText {
		before := s.previous.end
		if name, isSound := s.graphOfLine(); isSound && name != current {
			current = name
			end, previous := 0, s.previous
			if before > 0 {
				end = s.lineEnd(before)
			}
			s.pass(end)
			s.previous.end = previous.end - end
			s.enter(name)
		}
	}
}

// graphOfLine passes over a line, and returns its fourth term if it has one.
func (s *splitter) graphOfLine() (name string, isSound bool) {
	terms := 0
	isSound = true
	for isFirst := true; s.token.kind != endOfText && (isFirst || s.token.indent < 0); isFirst = false {
		switch t := &s.token; {
		case t.flaw != sound:
			isSound = false
		case t.kind == '.', t.kind == atToken, t.kind == caretsToken, s.previous.kind == caretsToken:
		case t.kind == iriToken, t.kind == blankToken, t.kind == stringToken:
			terms++
			if terms == 4 {
				name = s.text(t)
			}
		default:
			isSound = false
		}
		s.advance()
	}
	return name, isSound && (terms == 3 || terms == 4)
}

func (s *splitter) splitStatements() {
	// settled is the end of the last whole statement.
	settled, startsStatement := 0, true
	for s.token.kind != endOfText {
		switch {
		case startsStatement && s.isDirective(&s.token) && s.takeDirective():
			settled = 0
		case s.token.kind == '{':
			s.takeGraph(settled, !startsStatement)
			settled = 0
			startsStatement = true
		default:
			startsStatement = s.token.kind == '.'
			s.advance()
			if startsStatement {
				settled = s.endOfPrevious()
			}
		}
	}
}

// takeGraph passes on the default graph up to an offset, and then the graph whose brace is the current token.
func (s *splitter) takeGraph(settled int, hasLabel bool) {
	name := ""
	if hasLabel {
		name = s.directives.graphName(&s.lexer, &s.previous)
	}
	s.pass(settled)
	s.enter(name)
	for s.token.kind != '}' && s.token.kind != endOfText {
		s.advance()
	}
	if s.token.kind == '}' {
		s.advance()
		s.pass(s.endOfPrevious())
	}
}

// takeDirective has the parser read the directive at the current token. It reports false if that declares nothing.
func (s *splitter) takeDirective() bool {
	p := newParser(s.src, 0, TriG, rdf.Options{Base: s.directives.base})
	p.token.end = s.token.start
	p.advance()
	isPrefix := len(p.text(&p.token)) >= len("prefix")
	p.directive()
	isFaulty := len(p.Doc.Problems) > 0
	if isFaulty && len(p.Doc.Prefixes) == 0 && (isPrefix || p.base == s.directives.base) {
		return false
	}
	length := p.previous.end - s.token.start
	s.pass(s.token.start)
	for s.token.start < length && s.token.kind != endOfText {
		s.advance()
	}
	declared := directive{text: s.cut(s.endOfPrevious()).Clone()}
	if isPrefix {
		declared.prefix = &p.Doc.Prefixes[0]
	}
	s.directives.add(declared, p.base)
	if isFaulty || bytes.LastIndexByte(declared.text.Text, '#') >= length { // some record must show its fault or comment
		s.send(piece.Record{Context: s.directives.context(), Body: piece.Piece{At: s.stream.At}})
	}
	return true
}

// Parts divides N-Triples or N-Quads of any length into runs of whole lines. Where it can, it cuts
// between two sound lines, so that no recovery from an error reaches across.
func Parts(stream *piece.Stream) iter.Seq[piece.Record] {
	const searchedAtEnd, longestSearch = 16 << 10, 4 << 20
	return func(yield func(piece.Record) bool) {
		for {
			l, hasMore := lexer{}, stream.More()
			l.src = stream.Text
			end := l.likelyStart(len(l.src) - min(len(l.src)/2, searchedAtEnd))
			if end == len(l.src) && len(l.src) > longestSearch {
				end = len(bytes.TrimRight(l.src[:max(0, bytes.LastIndexAny(l.src, "\r\n"))], "\r"))
			}
			switch {
			case stream.Err() != nil:
				return
			case !hasMore:
				yield(piece.Record{Body: stream.Cut(len(l.src))})
				return
			case end > 0 && end < len(l.src):
				if !yield(piece.Record{Body: stream.Cut(end)}) {
					return
				}
			case len(l.src) > piece.LongestLine:
				yield(piece.TooLong(piece.Piece{At: stream.At}, "a line here is longer than the limit of 64 MiB", ""))
				return
			}
		}
	}
}
