package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/thedatashed/xlsxreader"
)

func readXLSX(archive *zip.Reader) ([]Sheet, error) {
	book, err := xlsxreader.NewReaderZip(archive)
	if err != nil {
		return nil, fmt.Errorf("this workbook cannot be read: %w", err)
	}
	var sheets []Sheet
	for _, name := range book.Sheets {
		sheet := Sheet{name, map[int][]string{}}
		for row := range book.ReadRows(name) { // to its end, which also ends the library's goroutine
			err = cmp.Or(err, row.Error)
			for _, cell := range row.Cells {
				err = cmp.Or(err, sheet.set(row.Index, cell.ColumnIndex(), textOf(cell)))
			}
		}
		if err == nil {
			err = fillMerged(sheet, (&xlsxreader.XlsxFileCloser{XlsxFile: *book}).GetSheetFileForSheetName(name))
		}
		if err != nil {
			return nil, fmt.Errorf("the sheet %q cannot be read: %w", name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func textOf(cell xlsxreader.Cell) string {
	switch cell.Type {
	case xlsxreader.TypeBoolean:
		return strconv.FormatBool(cell.Value == "1")
	case xlsxreader.TypeNumerical:
		return plainNumber(cell.Value)
	}
	return strings.ReplaceAll(cell.Value, "_x000D_", "") // Excel's escape for a carriage return
}

// plainNumber writes 1.1000000000000001 as 1.1, and 9.78E+12 in digits.
func plainNumber(text string) string {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return text
}

// fillMerged reads the merged ranges, which the library does not report.
func fillMerged(sheet Sheet, file *zip.File) error {
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // only read from
	var worksheet struct {
		Merged []struct {
			Range string `xml:"ref,attr"`
		} `xml:"mergeCells>mergeCell"`
	}
	err = xml.NewDecoder(content).Decode(&worksheet)
	for _, merged := range worksheet.Merged {
		first, last, _ := strings.Cut(merged.Range, ":")
		column := xlsxreader.Cell{Column: strings.TrimRight(first, "0123456789")}.ColumnIndex()
		err = cmp.Or(err, sheet.fillDown(rowOf(first), max(0, column), rowOf(last)))
	}
	return err
}

func rowOf(reference string) int {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(reference, unicode.IsLetter))
	return row
}
