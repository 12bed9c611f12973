// Package workbook reads the cells of .xlsx and .ods files as text.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

// Sheet holds the cells that are not empty. A cell that is merged down several rows stands in each.
type Sheet struct {
	Name string
	// Rows holds each row by its number, from 1.
	Rows map[int][]string
	// Gaps are the cells whose text the file does not hold.
	Gaps []Gap
}

// Gap is a cell that cannot be read. Its row and column start at 1.
type Gap struct {
	Row, Column int
	Cause       string
}

const noStoredValue = "this formula has no stored value; open the workbook in a spreadsheet program and save it, or type the value"

func formulaError(shown string) string { return "this formula gives the error " + shown }

// The limits. docs/input.md states them.
const (
	maxUnpacked = 64 << 20
	maxRows     = 50_000
	maxColumns  = 256
)

var errTooLarge = fmt.Errorf("a sheet has cells beyond the limit of %d rows and %d columns", maxRows, maxColumns)

// set takes a column from 0.
func (s Sheet) set(row, column int, text string) error {
	if text == "" {
		return nil
	}
	if row > maxRows || column >= maxColumns || column < 0 {
		return errTooLarge
	}
	cells := s.Rows[row]
	cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
	cells[column] = text
	s.Rows[row] = cells
	return nil
}

// fillDown repeats a cell in the rows below it, up to the last.
func (s Sheet) fillDown(row, column, last int) (err error) {
	for below := row + 1; column < len(s.Rows[row]) && below <= min(last, maxRows) && err == nil; below++ {
		err = s.set(below, column, s.Rows[row][column])
	}
	return err
}

// Read tells the two formats by their content.
func Read(raw []byte) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, errors.New("this is no .xlsx or .ods workbook, or it has a password; save it as one, or as .csv")
	}
	var size uint64
	for _, member := range archive.File {
		size += min(member.UncompressedSize64, maxUnpacked+1)
	}
	if size > maxUnpacked {
		return nil, errors.New("this workbook is larger than the limit of 64 MiB when unpacked")
	}
	content, err := archive.Open("content.xml")
	if err != nil {
		return readXLSX(archive)
	}
	defer func() { _ = content.Close() }() // only read from
	return readODS(content)
}

// plainNumber writes 1.1000000000000001 as 1.1, and 9.78E+12 in digits.
func plainNumber(text string) string {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return text
}
