package endtoend

import (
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
