// Package textpos finds the lines, columns and excerpts of a text, with any of the three line endings.
package textpos

import (
	"bytes"
	"unicode/utf8"

	"github.com/biblint/biblint/rdf"
)

// Index turns offsets into lines and columns. It indexes the text only as far as it is asked about.
type Index struct {
	text []byte
	// marks holds the position at the start of each stretch.
	marks []mark
}

type mark struct{ offset, line, column int }

// stretch bounds the text that one look-up scans.
const stretch = 1024

// NewIndex returns the index of a text.
func NewIndex(text []byte) *Index {
	return &Index{text: text, marks: []mark{{0, 1, 1}}}
}

func (l *Index) advance(m mark, to int) mark {
	piece := l.text[m.offset:to]
	m.line += bytes.Count(piece, []byte("\n"))
	last := bytes.LastIndexByte(piece, '\n')
	for i := bytes.IndexByte(piece, '\r'); i >= 0 && i < len(piece); i++ {
		if next := m.offset + i + 1; piece[i] == '\r' && (next == len(l.text) || l.text[next] != '\n') {
			m.line++
			last = max(last, i)
		}
	}
	if last >= 0 {
		m.column = 1
	}
	for _, c := range piece[last+1:] {
		if utf8.RuneStart(c) {
			m.column++
		}
	}
	m.offset = to
	return m
}

// Position returns the line and column of an offset. Both start at 1, and columns count code points.
func (l *Index) Position(offset uint32) (line, column int) {
	to := min(int(offset), len(l.text))
	for last := l.marks[len(l.marks)-1]; last.offset+stretch <= to; last = l.marks[len(l.marks)-1] {
		l.marks = append(l.marks, l.advance(last, last.offset+stretch))
	}
	m := l.advance(l.marks[to/stretch], to)
	return m.line, m.column
}

// Complete indexes the whole text. After that, any number of goroutines may use the index.
func (l *Index) Complete() { l.Position(uint32(len(l.text))) }

// Excerpt returns the token at a span and what stands around it on its first line, all cut to a
// width that fits a terminal.
func (l *Index) Excerpt(at rdf.Span) (before, token, after string) {
	const context, longestToken = 60, 100
	start := min(int(at.Start), len(l.text))
	from := start
	for n := 0; from > 0 && l.text[from-1] != '\n' && l.text[from-1] != '\r'; n++ {
		if n == context {
			before = "…"
			break
		}
		_, size := utf8.DecodeLastRune(l.text[:from])
		from -= size
	}
	take := func(from, limit, characters int) (string, int) {
		to := from
		for ; to < limit && l.text[to] != '\n' && l.text[to] != '\r'; characters-- {
			if characters == 0 {
				return string(l.text[from:to]) + "…", -1
			}
			_, size := utf8.DecodeRune(l.text[to:])
			to += size
		}
		return string(l.text[from:to]), to
	}
	token, end := take(start, min(int(at.End), len(l.text)), longestToken)
	if end >= 0 {
		after, _ = take(end, len(l.text), context)
	}
	return before + string(l.text[from:start]), token, after
}
