package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// odsElement is any element of an OpenDocument spreadsheet, with the attributes that say what a cell holds.
type odsElement struct {
	name       string
	attributes map[string]string
}

func elementOf(start xml.StartElement) odsElement {
	e := odsElement{start.Name.Local, map[string]string{}}
	for _, a := range start.Attr { // LibreOffice's own value-type comes after the standard's, and says more
		e.attributes[a.Name.Local] = a.Value
	}
	return e
}

// count returns an attribute that is 1 if it is absent.
func (e odsElement) count(name string) int {
	count, _ := strconv.ParseUint(e.attributes[name], 10, 24)
	return max(1, int(count))
}

func readODS(content io.Reader) ([]Sheet, error) {
	var sheets []Sheet
	decoder := xml.NewDecoder(content)
	row, repeats, column := 1, 0, 0
	for {
		token, err := decoder.Token()
		start, isStart := token.(xml.StartElement)
		switch e := elementOf(start); {
		case errors.Is(err, io.EOF):
			return sheets, nil
		case !isStart:
		case e.name == "table":
			sheets = append(sheets, Sheet{Name: e.attributes["name"], Rows: map[int][]string{}})
			row, repeats = 1, 0
		case e.name == "table-row":
			row += repeats
			repeats = e.count("number-rows-repeated")
			column = 0
		case e.name == "table-cell" && sheets != nil:
			err = readCell(decoder, e, &sheets[len(sheets)-1], row, repeats, column)
			column += e.count("number-columns-repeated")
		case e.name == "covered-table-cell":
			column += e.count("number-columns-repeated")
		}
		if err != nil {
			return nil, fmt.Errorf("this workbook cannot be read: %w", err)
		}
	}
}

func readCell(decoder *xml.Decoder, e odsElement, sheet *Sheet, row, repeats, column int) error {
	shown, err := shownText(decoder)
	shown, hasParagraph := strings.CutPrefix(shown, "\n")
	text := cmp.Or(e.attributes["boolean-value"], e.attributes["date-value"], plainNumber(e.attributes["value"]), shown)
	switch hasFormula := e.attributes["formula"] != ""; {
	case hasFormula && e.attributes["value-type"] == "error":
		sheet.Gaps = append(sheet.Gaps, Gap{row, column + 1, formulaError(shown)})
	case hasFormula && e.attributes["value-type"] == "" && !hasParagraph:
		sheet.Gaps = append(sheet.Gaps, Gap{row, column + 1, noStoredValue})
	}
	last := row + max(repeats, e.count("number-rows-spanned")) - 1
	for i := 0; text != "" && i < e.count("number-columns-repeated") && err == nil; i++ {
		err = cmp.Or(sheet.set(row, column+i, text), sheet.fillDown(row, column+i, last))
	}
	return err
}

// shownText reads the rest of a cell: its paragraphs, each after a line feed, without comments and phonetic readings.
func shownText(decoder *xml.Decoder) (string, error) {
	const mostSpaces = 100
	var text strings.Builder
	for depth := 0; depth >= 0; {
		token, err := decoder.Token()
		switch t := token.(type) {
		case xml.CharData:
			if depth > 0 {
				text.Write(t)
			}
		case xml.EndElement:
			depth--
		case xml.StartElement:
			depth++
			switch e := elementOf(t); e.name {
			case "annotation", "ruby-text":
				err = decoder.Skip()
				depth--
			case "p", "line-break":
				text.WriteString("\n")
			case "s", "tab":
				text.WriteString(strings.Repeat(" ", min(e.count("c"), mostSpaces)))
			}
		}
		if err != nil {
			return "", err
		}
	}
	return text.String(), nil
}
