package endtoend

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// LibreOffice saves the workbook in testdata in both formats.
func TestWorkbooksThatLibreOfficeSaved(t *testing.T) {
	office, dir := testenv.Program(t, "soffice"), t.TempDir()
	testenv.Write(t, filepath.Join(dir, "a.ttl"), bf+`@prefix my: <https://library.example/terms/> .
		my:a a bf:Work ; my:copies 2 , 7 ; my:weight 1.25 ; bf:hasInstance [ a bf:Instance ] .`)
	for _, format := range []string{"xlsx", "ods"} {
		run(t, dir, 0, office, "-env:UserInstallation=file://"+dir+"/office", "--headless", "--convert-to", format, filepath.Join(top, "internal/tests/endtoend/testdata/profile.fods"))
		stdout, stderr := run(t, dir, 1, binary(t), "--format", "line", "--profile", "none", "--shapes", "profile."+format, "a.ttl")
		testenv.Equal(t, format, strings.ReplaceAll(stderr+stdout, format, "FORMAT"), `
profile.FORMAT:1: sheet "Read me", row 1: warning: this sheet has no column propertyID, and is skipped
profile.FORMAT:3: sheet "Instance", cell A3 (propertyID): warning: BIBFRAME has no property bf:titel; did you mean bf:title?
a.ttl:3:3: error: my:a has no bf:note [work-note]
a.ttl:3:3: error: my:a has no bf:title; First line second line [work-title]
a.ttl:3:34: error: 7 must be at most 5 [work-copies]
a.ttl:3:48: error: 1.25 must be at most 1.1 [work-weight]
a.ttl:3:70: error: this bf:Instance has no bf:extent [instance-extent]`)
	}
}

func TestLibreOfficeOpensTheWorklist(t *testing.T) {
	office, dir := testenv.Program(t, "soffice"), t.TempDir()
	testenv.Write(t, filepath.Join(dir, "a.ttl"), bf+`<urn:a> bf:title [ bf:mainTitle "=1+1 Травник 本草" ] ; bf:date "19uu" .`)
	run(t, dir, 0, binary(t), "--format", "csv", "--output", "list.csv")
	// Without a screen there is no import dialogue, so its choices are given: comma, quote, UTF-8.
	run(t, dir, 0, office, "-env:UserInstallation=file://"+dir+"/office", "--headless", "--infilter=CSV:44,34,76", "--convert-to", "fods", "list.csv")
	sheet := string(testenv.Read(t, filepath.Join(dir, "list.fods")))
	if !strings.Contains(sheet, ">title<") || !strings.Contains(sheet, "=1+1 Травник 本草") || strings.Contains(sheet, "table:formula") {
		t.Errorf("got %s", sheet)
	}
}

// openpyxl calculates nothing, and LibreOffice then stores the formula's value.
func TestWorkbooksThatOpenpyxlSaved(t *testing.T) {
	const python = "/usr/bin/python3"
	office, dir := testenv.Program(t, "soffice"), t.TempDir()
	if exec.Command(python, "-c", "import openpyxl").Run() != nil {
		testenv.Skip(t, "python3-openpyxl is not installed")
	}
	run(t, dir, 0, python, "-c", `
import datetime, openpyxl
book = openpyxl.Workbook()
book.active.append(["shapeID", "target", "propertyID", "mandatory", "valueDataType", "valueConstraint", "valueConstraintType"])
book.active.append(["Book", "bf:Work", "bf:originDate", True, "xsd:date", datetime.date(1900, 3, 1), "minInclusive"])
book.save("plain.xlsx")
book.active.append([None, None, '="bf:"&"title"', True])
book.save("formula.xlsx")`)
	shapes := func(code int, name string) string {
		stdout, stderr := run(t, dir, code, binary(t), "shapes", name)
		return stdout + stderr
	}
	run(t, dir, 0, office, "-env:UserInstallation=file://"+dir+"/office", "--headless", "--convert-to", "xlsx", "--outdir", "saved", "formula.xlsx")
	for _, c := range []struct{ got, want string }{
		{shapes(0, "plain.xlsx"), `sh:minInclusive "1900-03-01"^^xsd:date`},
		{shapes(2, "formula.xlsx"), `sheet "Sheet", cell C3 (propertyID): error: this formula has no stored value`},
		{shapes(0, "saved/formula.xlsx"), "sh:path bf:title"},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("%s lacks %s", c.got, c.want)
		}
	}
}
