package dctap

import (
	"cmp"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/workbook"
)

// iriColumns are the names that tables of codes give their first column.
var iriColumns = []string{"iri", "uri"}

const noIRIColumn = "a list of codes needs a column iri, and may have a column label"

// ReadCodes reads a table with the columns iri and label as a closed list.
func ReadCodes(raw []byte, name string, vocabulary *vocab.Vocabulary) (vocab.OwnList, []Problem) {
	for _, column := range iriColumns {
		if t, problem := readTable(raw, column); t != nil {
			return t.codes(column, name, problem, vocabulary)
		}
	}
	return vocab.OwnList{}, []Problem{*fatal(Cell{Row: 1, Line: 1}, noIRIColumn)}
}

// SheetCodes is ReadCodes for a workbook. If several sheets hold codes, each is a list with the name of its sheet.
func SheetCodes(sheets []workbook.Sheet, name string, vocabulary *vocab.Vocabulary) (lists []vocab.OwnList, problems []Problem) {
	for _, sheet := range sheets {
		for _, column := range iriColumns {
			if t, problem := sheetTable(sheet, column); t != nil {
				list, found := t.codes(column, sheet.Name, problem, vocabulary)
				lists = append(lists, list)
				problems = append(problems, found...)
				break
			}
		}
	}
	switch len(lists) {
	case 0:
		problems = []Problem{*fatal(Cell{Row: 1, Line: 1}, noIRIColumn)}
	case 1:
		lists[0].Name = name
		lists[0].Title = name
	}
	return lists, problems
}

func (t *table) codes(column, name string, fault *Problem, vocabulary *vocab.Vocabulary) (vocab.OwnList, []Problem) {
	c := newConverter(nil, vocabulary)
	c.problems = t.faults
	if fault != nil {
		c.problems = append(c.problems, *fault)
	}
	list := vocab.OwnList{Name: name, Title: name}
	for _, r := range t.rows {
		iri, _, isKnown := c.expand(r.value(column))
		if !isKnown || strings.ContainsAny(iri, " <>\"") {
			c.report(r.cell(column), true, "%q is not an IRI", r.value(column))
		}
		list.Codes = append(list.Codes, &vocab.Code{IRI: iri, Label: cmp.Or(r.value("label"), r.value("prefLabel"))})
	}
	if len(t.rows) == 0 {
		c.report(t.header.cell(""), true, "the table has a header, but no rows")
	}
	return list, c.problems
}
