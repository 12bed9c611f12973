package dctap

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/textpos"
)

// Cell says where something stands in a table. Row and Column start at 1, as in a spreadsheet.
type Cell struct {
	Row, Column int
	Line        int
	Header      string
	// Sheet is set in a workbook, where Line is the row.
	Sheet string
	// Name is set for a part of a profile that is no table.
	Name string
}

func (c Cell) String() string {
	if c.Name != "" {
		return c.Name
	}
	if c.Column == 0 && c.Sheet != "" {
		return fmt.Sprintf("sheet %q, row %d", c.Sheet, c.Row)
	}
	if c.Column == 0 {
		return fmt.Sprintf("row %d", c.Row)
	}
	letters := ""
	for n := c.Column; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	if c.Sheet != "" {
		return fmt.Sprintf("sheet %q, cell %s%d (%s)", c.Sheet, letters, c.Row, c.Header)
	}
	return fmt.Sprintf("row %d, column %s (%s)", c.Row, letters, c.Header)
}

// Problem is a fault in a table.
type Problem struct {
	Cell
	Message string
	Fatal   bool
	// LeavesOut is set if the rest can run without what is at fault.
	LeavesOut bool
}

func fatal(at Cell, message string) *Problem {
	return &Problem{Cell: at, Message: message, Fatal: true}
}

type row struct {
	number, line int
	cells        []string
	table        *table
	// name is set if the row stands for a part of another kind of file.
	name string
}

type table struct {
	sheet   string
	header  row
	columns map[string]int // by folded header
	rows    []row
	// faults are those of its file: an encoding that had to be guessed, or cells that cannot be read.
	faults []Problem
	// editor is set if it holds an editor's templates.
	editor editor
}

// fold lets "Property ID" and "property_id" stand for propertyID.
func fold(header string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, header)
}

func (r row) value(column string) string {
	if i, found := r.table.columns[fold(column)]; found && i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

func (r row) cell(column string) Cell {
	c := Cell{Row: r.number, Line: r.line, Sheet: r.table.sheet, Name: r.name}
	if i, found := r.table.columns[fold(column)]; found {
		c.Column = i + 1
		c.Header = r.table.header.cells[i]
	}
	return c
}

// readTable finds the separator and the header row by looking for a column that must be there.
func readTable(raw []byte, required string) (*table, *Problem) {
	decoded := charset.Decode(raw)
	text := bytes.ReplaceAll(bytes.ReplaceAll(decoded.Bytes, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for _, separator := range "\t,;|" {
		t := &table{}
		rows, problem := readRows(text, separator, t)
		hasHeader, headerProblem := t.take(rows, required)
		if !hasHeader {
			continue
		}
		problem = cmp.Or(problem, headerProblem)
		if guess := decoded.Problem; guess != nil {
			line, _ := textpos.NewIndex(decoded.Bytes).Position(guess.Span.Start)
			after := slices.IndexFunc(append(rows, row{line: line + 1}), func(r row) bool { return r.line > line })
			t.faults = []Problem{{Cell: Cell{Row: rows[max(0, after-1)].number, Line: line}, Message: guess.Message + "; " + guess.Help}}
		}
		return t, problem
	}
	return nil, fatal(Cell{Row: 1, Line: 1}, "no row has the column header "+required)
}

func readRows(text []byte, separator rune, t *table) ([]row, *Problem) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = true
	reader.TrimLeadingSpace = separator != '\t'
	var rows []row
	for innerBreaks := 0; ; {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, fatal(Cell{Row: len(rows) + 1}, err.Error())
		}
		line, _ := reader.FieldPos(0)
		r := row{number: line - innerBreaks, line: line, cells: cells, table: t}
		breaks := strings.Count(strings.Join(cells, ""), "\n")
		if breaks > 0 && bytes.Count(text[start:reader.InputOffset()], []byte(`"`))%2 == 1 {
			return rows, fatal(Cell{Row: r.number, Line: line}, "a quotation mark is never closed, and swallows the rows below")
		}
		innerBreaks += breaks
		rows = appendTrimmed(rows, r)
	}
}

// ReadPrefixes reads a table with the columns prefix and namespace.
func ReadPrefixes(raw []byte) (map[string]string, []Problem) {
	t, problem := readTable(raw, "prefix")
	if problem != nil {
		return nil, []Problem{*problem}
	}
	return t.prefixes()
}

func (t *table) prefixes() (map[string]string, []Problem) {
	column := "namespace"
	for _, other := range []string{"uri", "iri", "namespaceURI", "namespaceIRI"} {
		if _, found := t.columns[fold(other)]; found {
			column = other
		}
	}
	prefixes := map[string]string{}
	problems := t.faults
	for _, r := range t.rows {
		namespace := strings.Trim(r.value(column), "<>")
		if !strings.Contains(namespace, ":") || strings.ContainsAny(namespace, " <>\"") {
			problems = append(problems, *fatal(r.cell(column), fmt.Sprintf("the prefix %s needs a namespace that is an IRI", r.value("prefix"))))
		}
		prefixes[strings.TrimSuffix(r.value("prefix"), ":")] = namespace
	}
	return prefixes, problems
}

// IsPrefixTable reports whether a table lists prefixes, and not statements.
func IsPrefixTable(raw []byte) bool {
	prefixes, _ := readTable(raw, "prefix")
	return prefixes != nil && !IsProfile(raw)
}

// IsProfile reports whether a table has the one column that DCTAP demands.
func IsProfile(raw []byte) bool {
	profile, _ := readTable(raw, "propertyID")
	return profile != nil
}

// appendTrimmed leaves out a row that is empty.
func appendTrimmed(rows []row, r row) []row {
	for i := range r.cells {
		r.cells[i] = strings.TrimFunc(r.cells[i], func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	}
	if strings.Join(r.cells, "") == "" {
		return rows
	}
	return append(rows, r)
}

// take finds the header among some rows, by a column that must be there.
func (t *table) take(rows []row, required string) (hasHeader bool, problem *Problem) {
	at := slices.IndexFunc(rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return fold(cell) == fold(required) })
	})
	if at < 0 {
		return false, nil
	}
	t.header = rows[at]
	t.rows = rows[at+1:]
	t.columns = map[string]int{}
	for i, header := range t.header.cells {
		_, isRepeated := t.columns[fold(header)]
		t.columns[fold(header)] = i
		if isRepeated && (isElement(header) || fold(header) == fold(required)) && problem == nil {
			problem = fatal(t.header.cell(header), "this column is there twice")
		}
	}
	_, hasClasses := t.columns[fold(classColumn)]
	if _, hasTargets := t.columns["target"]; hasClasses && !hasTargets {
		t.editor = marvaTable
	}
	return true, problem
}
