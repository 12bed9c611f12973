package report

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// startCSV starts a worklist. The byte-order mark tells Excel that it is UTF-8.
func startCSV(o *Writer) {
	o.write("\ufeff")
	o.writeRow("title", "identifier", "severity", "rule", "cause", "message", "help", "fix", "file", "line", "column", "field", "iri")
}

func writeCSVFinding(o *Writer, f *Finding) {
	record := cmp.Or(f.Record, &Record{})
	o.writeRow(record.Title, record.Identifier, string(f.Severity), f.Rule, causeOf(f), f.Message, f.Help, f.fixInAWord(),
		f.File, strconv.Itoa(f.Line), strconv.Itoa(f.Column), f.Field, record.IRI)
}

func (o *Writer) writeRow(cells ...string) {
	for i, cell := range cells {
		if i > 0 {
			o.write(",")
		}
		o.write(`"`, strings.ReplaceAll(withoutFormulas(Printable(cell)), `"`, `""`), `"`)
	}
	o.write("\r\n")
}

// withoutFormulas puts an apostrophe before what could start a formula: at the start of a cell, and
// after a semicolon, where spreadsheets in many countries start another.
func withoutFormulas(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' }))
		if strings.ContainsRune("=+-@＝＋－＠", first) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
