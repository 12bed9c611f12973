package dctap

import (
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/workbook"
)

// sheetTable returns nil if the sheet lacks the column.
func sheetTable(sheet workbook.Sheet, required string) (*table, *Problem) {
	t := &table{sheet: sheet.Name}
	var rows []row
	for _, number := range slices.Sorted(maps.Keys(sheet.Rows)) {
		rows = appendTrimmed(rows, row{number: number, line: number, cells: sheet.Rows[number], table: t})
	}
	hasHeader, problem := t.take(rows, required)
	if !hasHeader {
		return nil, nil
	}
	for _, gap := range sheet.Gaps {
		t.faults = append(t.faults, t.problemOf(gap, required))
	}
	return t, problem
}

// problemOf is fatal where the cell could have changed what the table demands.
func (t *table) problemOf(gap workbook.Gap, required string) Problem {
	header := ""
	if gap.Column <= len(t.header.cells) {
		header = t.header.cells[gap.Column-1]
	}
	isRead := isElement(header) || header != "" && required != "propertyID"
	isFatal := gap.Row == t.header.number || gap.Row > t.header.number && isRead
	return Problem{Cell: Cell{Row: gap.Row, Column: gap.Column, Line: gap.Row, Header: header, Sheet: t.sheet}, Message: gap.Cause, Fatal: isFatal}
}

// SheetPrefixes reads the sheets of a workbook that list prefixes.
func SheetPrefixes(sheets []workbook.Sheet) (map[string]string, []Problem) {
	all := map[string]string{}
	var problems []Problem
	for _, sheet := range sheets {
		profile, _ := sheetTable(sheet, "propertyID")
		if t, _ := sheetTable(sheet, "prefix"); t != nil && profile == nil {
			prefixes, found := t.prefixes()
			maps.Copy(all, prefixes)
			problems = append(problems, found...)
		}
	}
	return all, problems
}

// ConvertSheets is Convert for a workbook, whose sheets make one profile. A sheet's name is the ID of the shape for rows that have none.
func ConvertSheets(sheets []workbook.Sheet, prefixes map[string]string, vocabulary *vocab.Vocabulary) Shapes {
	c := newConverter(prefixes, vocabulary)
	var tables []*table
	for _, sheet := range sheets {
		t, problem := sheetTable(sheet, "propertyID")
		switch prefixTable, _ := sheetTable(sheet, "prefix"); {
		case problem != nil:
			c.problems = append(c.problems, *problem)
		case t != nil:
			tables = append(tables, t)
			c.problems = append(c.problems, t.faults...)
		case prefixTable == nil && len(sheet.Rows) > 0:
			c.report(Cell{Row: 1, Line: 1, Sheet: sheet.Name}, false, "this sheet has no column propertyID, and is skipped")
		}
	}
	if tables == nil {
		c.report(Cell{Row: 1, Line: 1}, true, "no sheet has the column header propertyID")
		return Shapes{Problems: c.problems}
	}
	return c.convert(tables, "")
}
