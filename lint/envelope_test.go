package lint_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"golang.org/x/text/encoding/unicode"
)

const (
	xmlRecord = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bf="http://id.loc.gov/ontologies/bibframe/">
  <bf:Work rdf:about="urn:kräuter">
    <bf:date>19uu</bf:date>
  </bf:Work>
</rdf:RDF>`
	jsonRecord = `{
  "@id": "urn:kräuter",
  "http://id.loc.gov/ontologies/bibframe/date": "19uu"
}`
)

// Each envelope holds two records.
var envelopes = map[string]string{
	"oai.xml": `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>
<record><metadata>` + xmlRecord + `</metadata></record>
<record><header status="deleted"/></record>
<record><metadata>` + xmlRecord + `</metadata></record></ListRecords></OAI-PMH>`,
	"sru.xml": `<zs:searchRetrieveResponse xmlns:zs="http://www.loc.gov/zing/srw/">
<zs:recordData>` + xmlRecord + `</zs:recordData><zs:recordData>` + xmlRecord + `</zs:recordData></zs:searchRetrieveResponse>`,
	"mets.xml":     `<mets xmlns="http://www.loc.gov/METS/"><xmlData>` + xmlRecord + "\n" + xmlRecord + `</xmlData></mets>`,
	"alma.xml":     `<bibs><bib><record>` + xmlRecord + `</record></bib><bib><record>` + xmlRecord + `</record></bib></bibs>`,
	"sinopia.json": `[{"user": "a", "data": [` + jsonRecord + `]},` + "\n" + `{"user": "b", "data": [` + jsonRecord + `]}]`,
}

var waysToSave = map[string]func(string) (string, error){
	"plain":    unicode.UTF8.NewEncoder().String,
	"mark":     unicode.UTF8BOM.NewEncoder().String,
	"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
	"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
	"CRLF":     func(text string) (string, error) { return strings.ReplaceAll(text, "\n", "\r\n"), nil },
	"minified": func(text string) (string, error) { return regexp.MustCompile(`\n *`).ReplaceAllString(text, ""), nil },
}

func TestEnvelopesHoweverSaved(t *testing.T) {
	l := newLinter(t, lint.Options{})
	for name, text := range envelopes {
		for way, save := range waysToSave {
			saved, _ := save(text)
			findings := check(t, l, source(name, saved))
			testenv.Equal(t, name+", "+way, rulesOf(findings), "non-edtf-date non-edtf-date")
			lines := strings.Split(text, "\n")
			if way == "minified" {
				lines = []string{saved}
			}
			for _, f := range findings {
				token := []rune(lines[f.Line-1])[f.Column-1 : f.EndColumn-1]
				testenv.Equal(t, name+", "+way, strings.Trim(string(token), `"`), "19uu")
			}
			want, _ := save(strings.ReplaceAll(text, "19uu", "19XX"))
			testenv.Equal(t, name+", "+way, string(fix(t, l, false, source(name, saved)).After), want)
		}
	}
}
