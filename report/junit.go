package report

import (
	"encoding/xml"
	"fmt"
)

type junitSuites struct {
	XMLName  xml.Name     `xml:"testsuites"`
	Name     string       `xml:"name,attr"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Suites   []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string   `xml:"message,attr"`
	Type    Severity `xml:"type,attr"`
	Text    string   `xml:",chardata"`
}

// writeJUnit writes a suite for each file: a failed case for each finding, or else one that passed.
func writeJUnit(o *Writer) error {
	byFile := map[string][]junitCase{}
	for i := range o.held {
		f := &o.held[i]
		file := Printable(f.File)
		byFile[f.File] = append(byFile[f.File], junitCase{
			Name: fmt.Sprintf("%s at %d:%d", Printable(f.Rule), f.Line, f.Column), Class: file, File: file, Line: f.Line,
			Failure: &junitFailure{Printable(f.Message), f.Severity, fmt.Sprintf("%s:%d:%d: %s", file, f.Line, f.Column, Printable(f.withHelp("; ")))},
		})
	}
	all, names := junitSuites{Name: "biblint"}, append([]string{}, o.report.Files...)
	for i := range o.held {
		names = append(names, o.held[i].File) // a configuration can have findings too
	}
	written := map[string]bool{}
	for _, name := range names {
		if written[name] {
			continue
		}
		suite := junitSuite{Name: Printable(name), Cases: byFile[name], Failures: len(byFile[name])}
		written[name] = true
		if suite.Cases == nil {
			suite.Cases = []junitCase{{Name: "biblint", Class: suite.Name, File: suite.Name}}
		}
		suite.Tests = len(suite.Cases)
		all.Suites = append(all.Suites, suite)
		all.Tests += suite.Tests
		all.Failures += suite.Failures
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	o.printf("%s%s\n", xml.Header, text)
	return err
}
