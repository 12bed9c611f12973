package lsp

import (
	"bytes"
	"path"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// document is an open buffer.
type document struct {
	uri, path string
	version   int
	text      []byte
	// lineStarts holds the offset of each line.
	lineStarts []int
	// findings are those of this text unless dirty is set; published is set once the client has them.
	findings         []report.Finding
	dirty, published bool
}

func newDocument(uri, language string) *document {
	name, isFile := localPath(uri)
	if !isFile {
		name = path.Base(strings.ReplaceAll(uri, ":", "/"))
		if format, err := filetype.ParseFormat(language); err == nil && !filetype.HasRDFName(name) && format != "" {
			name += "." + language
		}
	}
	return &document{uri: uri, path: name}
}

func (d *document) setText(text []byte) {
	d.text = append([]byte{}, text...)
	d.dirty = true
	d.lineStarts = append(d.lineStarts[:0], 0)
	for _, line := range textpos.SplitLines(text) {
		if last := line[len(line)-1]; last == '\n' || last == '\r' {
			d.lineStarts = append(d.lineStarts, d.lineStarts[len(d.lineStarts)-1]+len(line))
		}
	}
}

func (d *document) source() lint.Source { return lint.Source{Name: d.path, Text: d.text} }

func (d *document) format() filetype.Format {
	if format := filetype.FormatOf(d.path); format != "" {
		return format
	}
	return filetype.Sniff(d.text)
}

// line returns a line's offset and its text without the ending. A line past the end is empty.
func (d *document) line(number int) (int, []byte) {
	if number < 0 || number >= len(d.lineStarts) {
		return len(d.text), nil
	}
	start, end := d.lineStarts[number], len(d.text)
	if number+1 < len(d.lineStarts) {
		end = d.lineStarts[number+1]
	}
	return start, bytes.TrimRight(d.text[start:end], "\r\n")
}

// advance returns the offset after some width on a line, each character counting as width says.
func (d *document) advance(number, distance int, width func(rune) int) int {
	offset, line := d.line(number)
	for distance > 0 && len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		offset += size
		line = line[size:]
		distance -= width(r)
	}
	return offset
}

func (d *document) offset(p position) int { return d.advance(p.Line, p.Character, utf16.RuneLen) }

func (d *document) position(offset int) position {
	p := position{Line: sort.SearchInts(d.lineStarts, offset+1) - 1}
	for _, r := range string(d.text[d.lineStarts[p.Line]:offset]) {
		p.Character += utf16.RuneLen(r)
	}
	return p
}

func (d *document) between(start, end int) textRange {
	return textRange{d.position(start), d.position(end)}
}

// markSize returns the size of a byte-order mark, which findings do not count.
func (d *document) markSize() int {
	return len(d.text) - len(bytes.TrimPrefix(d.text, []byte("\ufeff")))
}

func (d *document) offsetOf(line, column int) int {
	if line == 1 && d.markSize() > 0 {
		column++
	}
	return d.advance(line-1, column-1, func(rune) int { return 1 })
}

func (d *document) rangeOf(r report.Range) textRange {
	return d.between(d.offsetOf(r.Line, r.Column), d.offsetOf(r.EndLine, r.EndColumn))
}
