package dctap

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/testenv"
)

func convert(table string) (turtle, problems string) {
	shapes := Convert([]byte(table), "default", map[string]string{"my": "https://library.example/terms/"}, vocab.Builtin())
	for _, p := range shapes.Problems {
		problems += fmt.Sprintf("%s, fatal %v: %s\n", p.Cell, p.Fatal, p.Message)
	}
	return strings.Join(strings.Fields(string(shapes.Turtle)), " "), problems
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	const plain = "shapeID,target,propertyID,mandatory,repeatable\nBook,bf:Print,bf:title,true,false\nBook,bf:Print,bf:note,false,true\n"
	want, _ := convert(plain)
	if !strings.Contains(want, "<urn:dctap:/Book> a sh:NodeShape ; sh:targetClass bf:Print ; sh:property [ sh:path bf:title ; sh:minCount 1 ; sh:maxCount 1 ; ] ; sh:property [ sh:path bf:note ; ] .") {
		t.Fatal(want)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	for _, table := range []string{
		"\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		strings.ReplaceAll(plain, "\n", "\r"),
		wide,
		"sep=;\n" + strings.ReplaceAll(plain, ",", ";"),
		"Our profile, 2nd draft\n\n,,,,\n Shape ID ,TARGET,property_id,Mandatory,Repeatable,\nBook, bf:Print ,\"bf:title\",TRUE,no\n,,,,\n,,bf:note\u00a0,0,Yes\n",
		"shapeID,target,propertyID,mandatory,repeatable\nBook,bf:Print\n,,bf:title,WAHR,FALSCH\n,,bf:note\n",
	} {
		got, problems := convert(table)
		testenv.Equal(t, table, got+problems, want)
	}
}

func TestElements(t *testing.T) {
	const header = "propertyID\tvalueNodeType\tvalueDataType\tvalueConstraint\tvalueConstraintType\tvalueShape\tseverity\n"
	for row, want := range map[string]string{
		"my:a; my:b":                                "sh:path [ sh:alternativePath ( my:a my:b ) ]",
		"my:p|IRI; bnode":                           "sh:nodeKind sh:BlankNodeOrIRI",
		"my:p|literal|xsd:date xsd:gYear":           "sh:or ( [ sh:datatype xsd:date ] [ sh:datatype xsd:gYear ] )",
		"my:p|||Rare books":                         `sh:in ( "Rare books" )`,
		"my:p|||Rare books, Maps|picklist":          `sh:in ( "Rare books" "Maps" )`,
		"my:p||xsd:integer|1,2|picklist":            `sh:in ( "1"^^xsd:integer "2"^^xsd:integer )`,
		"my:p|||my:a my:b|Picklist":                 `sh:in ( my:a my:b )`,
		"my:p|||my:, http://x.example/|IRIstem":     `sh:pattern "^(https://library\\.example/terms/|http://x\\.example/)" ; sh:nodeKind sh:IRI`,
		`my:p|||/^\d{4}$/|pattern`:                  `sh:pattern "^\\d{4}$"`,
		"my:p||xsd:string|@en, zh-Hans|languageTag": `sh:path my:p ; sh:languageIn ( "en" "zh-Hans" )`,
		"my:p|||2|minLength":                        "sh:minLength 2",
		"my:p|||500|maxLength":                      "sh:maxLength 500",
		"my:p|||-1.5|minInclusive":                  "sh:minInclusive -1.5",
		"my:p||xsd:date|1900-01-01|maxInclusive":    `sh:maxInclusive "1900-01-01"^^xsd:date`,
		"my:p|||||big:Serial:Work|warning":          "sh:node <urn:dctap:big/Serial:Work> ; sh:severity sh:Warning",
		"rdf:type|IRI||bf:Print":                    "sh:targetClass bf:Print",
	} {
		if got, problems := convert(header + strings.ReplaceAll(row, "|", "\t")); !strings.Contains(got, want) || problems != "" {
			t.Errorf("%s: got %s\n%s", row, got, problems)
		}
	}
}

func TestProblemsNameRowAndColumn(t *testing.T) {
	for table, want := range map[string]string{
		"propertyID,note\nmy:a,\"two\nlines\"\nmy:b,caf\xe9":                 `row 3, fatal false: the file is not UTF-8; it was read as Windows-1252, in which byte E9 is "é"; save it as UTF-8`,
		"propertyID,valueConstraint\nmy:a,zz:b":                              `row 2, column B (valueConstraint), fatal false: "zz:b" is read as text, as the prefix zz: is not known; declare it in a table given with --prefixes, or give the valueNodeType literal`,
		"a,b\n1,2":                                                           "row 1, fatal true: no row has the column header propertyID",
		"propertyID,mandatroy\nbf:title,true":                                "row 1, column B (mandatroy), fatal true: DCTAP has no such column; did you mean mandatory?",
		"note,propertyID,mandatory\n\"two\nlines\",my:a,1\n\n,my:b,maybe":    `row 4, column C (mandatory), fatal true: "maybe" is neither true nor false`,
		"propertyID\nzz:title":                                               "row 2, column A (propertyID), fatal true: the prefix zz: is not known; declare it in a table given with --prefixes",
		"propertyID\nbf:titel":                                               "row 2, column A (propertyID), fatal false: BIBFRAME has no property bf:titel; did you mean bf:title?",
		"propertyID,valueNodeType\nmy:a,literl":                              `row 2, column B (valueNodeType), fatal false: "literl" is read as literal`,
		"propertyID,valueConstraint,valueConstraintType\nmy:a,ten,maxLength": `row 2, column B (valueConstraint), fatal true: maxLength needs a whole number, not "ten"`,
		"propertyID,mandatory\n,true":                                        "row 2, column A (propertyID), fatal true: this row has a mandatory, but no property",
		"propertyID,note\nmy:a,\"open\nmy:b,x":                               "row 2, fatal true: a quotation mark is never closed, and swallows the rows below",
	} {
		_, problems := convert(table)
		testenv.Equal(t, table, problems, want)
	}
}

func FuzzConvert(f *testing.F) {
	f.Add("shapeID,target,propertyID,mandatory,valueNodeType,valueDataType,valueShape,valueConstraint,valueConstraintType,severity\nA,bf:Work,my:p,1,IRI,xsd:date,B,\"a,b\",picklist,Info")
	f.Fuzz(func(t *testing.T, table string) {
		if shapes := Convert([]byte(table), "default", nil, vocab.Builtin()); len(shapes.Cells) != strings.Count(string(shapes.Turtle), "\n") {
			t.Errorf("%q: some lines have no cell", table)
		}
	})
}

func TestAPicklistWithOnlySpacesHasBothReadings(t *testing.T) {
	shapes := Convert([]byte("propertyID,valueConstraint,valueConstraintType\nbf:code,print manuscript,picklist"), "a", nil, vocab.Builtin())
	if !strings.Contains(string(shapes.Turtle), `( "print manuscript" "print" "manuscript" )`) || !strings.Contains(shapes.Problems[0].Message, "one value or several") {
		t.Errorf("%s %v", shapes.Turtle, shapes.Problems)
	}
}
