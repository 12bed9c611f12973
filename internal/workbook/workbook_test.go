package workbook_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/workbook"
)

func read(parts map[string]string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, text := range parts {
		w, _ := archive.Create(name)
		_, _ = io.WriteString(w, text)
	}
	_ = archive.Close()
	sheets, err := workbook.Read(packed.Bytes())
	if err != nil {
		return err.Error()
	}
	text := strings.TrimPrefix(fmt.Sprintf("%q", slices.Collect(maps.Values(sheets[0].Rows))), "[]")
	if len(sheets[0].Rows) > 1 {
		text = fmt.Sprint(sheets[0].Rows)
	}
	for _, gap := range sheets[0].Gaps {
		cause, _, _ := strings.Cut(gap.Cause, ";")
		text += fmt.Sprintf("%d,%d: %s", gap.Row, gap.Column, cause)
	}
	return text
}

// xlsx is in the namespaces of Strict OOXML, and keeps its parts under unusual names.
func xlsx(settings, sheet string) map[string]string {
	const main, related = `xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"`, "http://purl.oclc.org/ooxml/officeDocument/relationships"
	return map[string]string{
		"_rels/.rels": `<Relationships><Relationship Type="` + related + `/officeDocument" Target="b/book.xml"/></Relationships>`,
		"b/book.xml":  `<workbook ` + main + ` xmlns:r="` + related + `">` + settings + `<sheets><sheet name="S" sheetId="7" r:id="s"/></sheets></workbook>`,
		"b/_rels/book.xml.rels": `<Relationships><Relationship Id="s" Type="` + related + `/worksheet" Target="/b/Sheet.xml"/>
			<Relationship Type="` + related + `/sharedStrings" Target="texts.xml"/><Relationship Type="` + related + `/styles" Target="styles.xml"/></Relationships>`,
		"b/texts.xml": `<sst><si><t>図書</t><rPh><t>トショ</t></rPh></si><si><r><t>a </t></r><r><rPr><b/></rPr><t>b</t></r><rPh><t>c</t></rPh></si></sst>`,
		"b/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy"/><numFmt numFmtId="165" formatCode="[Red]0&quot;d&quot;"/></numFmts>
			<cellXfs><xf numFmtId="13"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="22"/><xf numFmtId="23"/></cellXfs></styleSheet>`,
		"b/sheet.xml": `<worksheet ` + main + `>` + sheet + `</worksheet>`,
	}
}

func TestCellsOfXLSX(t *testing.T) {
	for cells, want := range map[string]string{
		`<c t="s"><v>0</v></c><c t="s"><v>1</v></c>`:                              `[["図書" "a b"]]`,
		`<c t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r></is></c>`:            `[["ab"]]`,
		`<c t="str"><v>a_x000D__x000A_b_x005F_x0041_</v></c>`:                     `[["a\nb_x0041_"]]`,
		`<c r="B1"><v>1.1000000000000001</v></c><c><v>9.78E+12</v></c><c s="1"/>`: `[["" "1.1" "9780000000000"]]`,
		`<c t="b"><v>1</v></c><c t="b"><v>0</v></c>`:                              `[["true" "false"]]`,
		`<c s="1"><v>36526</v></c><c s="2"><v>2</v></c><c s="4"><v>2.5</v></c>`:   `[["2000-01-01" "1900-01-01" "1900-01-01T12:00:00Z"]]`,
		`<c s="3"><v>2</v></c><c s="5"><v>3</v></c><c s="6"><v>4</v></c>`:         `[["2" "3" "4"]]`,
		`<c t="d"><v>2000-01-01T00:00:00</v></c>`:                                 `[["2000-01-01"]]`,
		`<c><f>1-1</f><v>0</v></c><c t="str"><f>""</f><v></v></c>`:                `[["0"]]`,
		`<c/><c><f>1+1</f><v/></c>`:                                               `1,2: this formula has no stored value`,
		`<c t="str"><f t="shared"/></c>`:                                          `1,1: this formula has no stored value`,
		`<c t="e"><f>A9</f><v>#REF!</v></c>`:                                      `1,1: this formula gives the error #REF!`,
		`<c t="s"><v>2</v></c>`:                                                   `1,1: the workbook has lost the text of this cell`,
		`<c r="IW1"><v>1</v></c>`:                                                 `the sheet "S" cannot be read: a sheet has cells beyond the limit of 50000 rows and 256 columns`,
		`<c>`:                                                                     `the sheet "S" cannot be read: XML syntax error on line 1: element <c> closed by </row>`,
	} {
		testenv.Equal(t, cells, read(xlsx("", "<sheetData><row>"+cells+"</row></sheetData>")), want)
	}
}

func TestSheetsOfXLSX(t *testing.T) {
	for _, c := range []struct{ settings, sheet, want string }{
		{"", `<sheetData><row r="3"><c><v>1</v></c></row><row><c><v>2</v></c></row></sheetData>`, "map[3:[1] 4:[2]]"},
		{"", `<sheetData><row><c r="B1"><v>1</v></c></row></sheetData><mergeCells><mergeCell ref="B1:B2"/></mergeCells>`, "map[1:[ 1] 2:[ 1]]"},
		{`<workbookPr date1904="true"/>`, `<sheetData><row><c s="1"><v>1</v></c></row></sheetData>`, `[["1904-01-02"]]`},
		{`<calcPr fullCalcOnLoad="1"/>`, `<sheetData><row><c><f>1+1</f><v>0</v></c></row></sheetData>`, "1,1: this formula has no stored value"},
	} {
		testenv.Equal(t, c.sheet, read(xlsx(c.settings, c.sheet)), c.want)
	}
}

func TestCellsOfODS(t *testing.T) {
	for cells, want := range map[string]string{
		`<table-cell><p>a<s c="2"/><span>b</span></p><p>c</p><annotation><p>d</p></annotation></table-cell>`: `[["a  b\nc"]]`,
		`<table-cell><p><ruby><ruby-base>図書</ruby-base><ruby-text>トショ</ruby-text></ruby></p></table-cell>`:   `[["図書"]]`,
		`<covered-table-cell/><table-cell value="1.50" number-columns-repeated="2"><p>1,5</p></table-cell>`:  `[["" "1.5" "1.5"]]`,
		`<table-cell number-rows-spanned="2"><p>a</p></table-cell>`:                                          `map[1:[a] 2:[a]]`,
		`<table-cell formula="of:=A2"><p/></table-cell><table-cell formula="of:=1+1"/>`:                      `1,2: this formula has no stored value`,
		`<table-cell formula="of:=1/0" value-type="error"><p>#DIV/0!</p></table-cell>`:                       `[["#DIV/0!"]]1,1: this formula gives the error #DIV/0!`,
	} {
		testenv.Equal(t, cells, read(map[string]string{"content.xml": `<table name="S"><table-row>` + cells + `</table-row></table>`}), want)
	}
}
