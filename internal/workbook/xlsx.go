package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// The elements are matched by their local names, which Transitional and Strict OOXML share.

type xlsxWorkbook struct {
	Properties struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name         string `xml:"name,attr"`
		Relationship string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Calculation struct {
		IsPending string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
}

type xlsxRelationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// xlsxText is plain text or runs of rich text. Its phonetic reading, in rPh, is no part of it.
type xlsxText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

type xlsxSheet struct {
	Rows []struct {
		Number int        `xml:"r,attr"`
		Cells  []xlsxCell `xml:"c"`
	} `xml:"sheetData>row"`
	Merged []struct {
		Range string `xml:"ref,attr"`
	} `xml:"mergeCells>mergeCell"`
}

type xlsxCell struct {
	Reference string   `xml:"r,attr"`
	Type      string   `xml:"t,attr"`
	Style     int      `xml:"s,attr"`
	Formula   *string  `xml:"f"`
	Value     *string  `xml:"v"`
	Inline    xlsxText `xml:"is"`
}

// xlsxFile holds what the sheets of a workbook share.
type xlsxFile struct {
	archive  *zip.Reader
	workbook xlsxWorkbook
	shared   struct {
		Texts []xlsxText `xml:"si"`
	}
	styles xlsxStyles
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// decode reads one part. Their names are the same in any letter case.
func (f *xlsxFile) decode(name string, into any) error {
	for _, member := range f.archive.File {
		if !strings.EqualFold(strings.ReplaceAll(member.Name, `\`, "/"), name) {
			continue
		}
		content, err := member.Open()
		if err != nil {
			return err
		}
		defer func() { _ = content.Close() }() // only read from
		return xml.NewDecoder(content).Decode(into)
	}
	return fmt.Errorf("%s: %w", name, fs.ErrNotExist)
}

// relationships returns those of a part, each with the full name of its target.
func (f *xlsxFile) relationships(part string) ([]xlsxRelationship, error) {
	var list struct {
		All []xlsxRelationship `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := f.decode(folder+"_rels/"+name+".rels", &list)
	for i, r := range list.All {
		target, isAbsolute := strings.CutPrefix(r.Target, "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		list.All[i].Target = target
	}
	return list.All, err
}

// readShared reads the workbook's own part, its texts and its styles, and returns the part of each sheet by its relationship.
func (f *xlsxFile) readShared() (map[string]string, error) {
	main := "xl/workbook.xml"
	atRoot, _ := f.relationships("") // without them the usual name holds
	for _, r := range atRoot {
		if path.Base(r.Type) == "officeDocument" {
			main = r.Target
		}
	}
	related, err := f.relationships(main)
	err = cmp.Or(f.decode(main, &f.workbook), err)
	parts := map[string]string{}
	for _, r := range related {
		switch path.Base(r.Type) {
		case "sharedStrings":
			err = cmp.Or(err, f.decode(r.Target, &f.shared))
		case "styles":
			err = cmp.Or(err, f.decode(r.Target, &f.styles))
		default:
			parts[r.ID] = r.Target
		}
	}
	return parts, err
}

func readXLSX(archive *zip.Reader) ([]Sheet, error) {
	f := &xlsxFile{archive: archive}
	parts, err := f.readShared()
	if err != nil {
		return nil, fmt.Errorf("this workbook cannot be read: %w", err)
	}
	var sheets []Sheet
	for _, listed := range f.workbook.Sheets {
		sheet := Sheet{Name: listed.Name, Rows: map[int][]string{}}
		if err := f.readSheet(parts[listed.Relationship], &sheet); err != nil {
			return nil, fmt.Errorf("the sheet %q cannot be read: %w", listed.Name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func (f *xlsxFile) readSheet(part string, sheet *Sheet) error {
	var stored xlsxSheet
	err := f.decode(part, &stored)
	number := 0
	for _, row := range stored.Rows {
		number = cmp.Or(row.Number, number+1) // a row or cell that does not give its place follows the one before
		column := 0
		for _, cell := range row.Cells {
			column = cmp.Or(columnOf(cell.Reference), column+1)
			text, gap := f.textOf(cell)
			if gap != "" {
				sheet.Gaps = append(sheet.Gaps, Gap{number, column, gap})
			}
			err = cmp.Or(err, sheet.set(number, column-1, text))
		}
	}
	for _, merged := range stored.Merged {
		first, last, _ := strings.Cut(merged.Range, ":")
		err = cmp.Or(err, sheet.fillDown(rowOf(first), max(0, columnOf(first)-1), rowOf(last)))
	}
	return err
}

// textOf returns a cell's text, or else why it has none.
func (f *xlsxFile) textOf(cell xlsxCell) (text, gap string) {
	value := *cmp.Or(cell.Value, new(string))
	// Libraries that write workbooks calculate nothing. They leave the value out or write 0, and ask for a calculation.
	isPlaceholder := value == "0" && isTrue(f.workbook.Calculation.IsPending)
	switch {
	case cell.Type == "inlineStr":
		return cell.Inline.String(), ""
	case cell.Formula != nil && (cell.Value == nil || value == "" && cell.Type != "str" || isPlaceholder):
		return "", noStoredValue
	case value == "":
		return "", ""
	case cell.Type == "e":
		return "", formulaError(value)
	case cell.Type == "s":
		position, err := strconv.Atoi(value)
		if err != nil || position < 0 || position >= len(f.shared.Texts) {
			return "", "the workbook has lost the text of this cell"
		}
		return f.shared.Texts[position].String(), ""
	case cell.Type == "b":
		return strconv.FormatBool(isTrue(value)), ""
	case cell.Type == "d":
		return strings.TrimSuffix(strings.TrimSuffix(value, "Z"), "T00:00:00"), ""
	case cell.Type == "str":
		return unescaped(value), ""
	case f.styles.isDate(cell.Style):
		return dateOf(value, isTrue(f.workbook.Properties.Date1904)), ""
	}
	return plainNumber(value), ""
}

func (t xlsxText) String() string { return unescaped(t.Plain + strings.Join(t.Runs, "")) }

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// unescaped undoes OOXML's way to write a control character, and drops carriage returns.
func unescaped(text string) string {
	text = escape().ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16)
		return string(rune(code))
	})
	return strings.ReplaceAll(text, "\r", "")
}

// columnOf returns the column of a reference such as B3, from 1, or 0 if there is none.
func columnOf(reference string) int {
	column := 0
	for _, letter := range strings.TrimRightFunc(strings.ToUpper(reference), unicode.IsDigit) {
		column = min(26*column+int(letter-'A')+1, maxColumns+1)
	}
	return column
}

func rowOf(reference string) int {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(reference, unicode.IsLetter))
	return row
}
