//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A layout is a way to deliver many records. Its texts take the number of a record, and a value also its own.
type layout struct {
	name, flag                        string
	start, open, value, close, finish string
}

const dateType = "http://www.w3.org/2001/XMLSchema#date"

var layouts = []layout{
	{name: "files", value: `<urn:w%d> <urn:p%d> "soon"^^<` + dateType + "> .\n"},
	{name: "a.nq", flag: "--by-record", value: `<urn:w%d> <urn:p%d> "soon"^^<` + dateType + "> <urn:g%[1]d> .\n"},
	{name: "a.jsonl", open: `{"@id": "urn:w%d"`, value: `, "urn:p%[2]d": {"@value": "soon", "@type": "` + dateType + `"}`, close: "}\n"},
	{name: "harvest.xml", start: `<OAI-PMH xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:u="urn:">`, finish: "</OAI-PMH>",
		open: `<rdf:RDF><rdf:Description rdf:about="urn:w%d">`, close: "</rdf:Description></rdf:RDF>\n",
		value: `<u:p%[2]d rdf:datatype="` + dateType + `">soon</u:p%[2]d>` + "\n"},
}

// findings compares the memory that some faulty records take with that of ten times as many.
func (b *bench) findings() {
	const records = 1000
	for i, l := range layouts {
		check := func(format string, records int) []string {
			path := filepath.Join(b.scratch, strconv.Itoa(records)+"-"+l.name)
			b.input(filepath.Base(path)+".made", helperCommand("faulty", strconv.Itoa(i), strconv.Itoa(records), path)...)
			return b.check(append(strings.Fields(l.flag), "--format", format, path)...)
		}
		for _, format := range []string{"text", "line", "json", "csv"} {
			b.compare(l.name+" as "+format+": 50,000 findings (A), 500,000 (B)", b.runs, check(format, records), check(format, 10*records))
		}
	}
}

// writeFaulty takes the number of a layout, that of the records, and a path.
func writeFaulty(args []string) error {
	const faultsInRecord = 50
	which, _ := strconv.Atoi(args[0])
	records, _ := strconv.Atoi(args[1])
	l, path := layouts[which], args[2]
	text := []byte(l.start)
	for record := range records {
		if l.open != "" {
			text = fmt.Appendf(text, l.open, record)
		}
		for fault := range faultsInRecord {
			text = fmt.Appendf(text, l.value, record, fault)
		}
		text = append(text, l.close...)
		if l.name == "files" {
			must(os.MkdirAll(path, 0o755))
			must(os.WriteFile(filepath.Join(path, strconv.Itoa(record)+".ttl"), text, 0o644))
			text = nil
		}
	}
	if text == nil {
		return nil
	}
	return os.WriteFile(path, append(text, l.finish...), 0o644)
}
