package envelope_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/tests/pieces"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/testenv"
)

// search describes what is found in XML. The heading starts with the kind of the file's name.
func search(t testing.TB, heading, text string, stream *piece.Stream) string {
	var lines []string
	s := envelope.XMLSearch{IsRDFXML: strings.HasPrefix(heading, ".rdf"), ByRecord: strings.Contains(heading, "by record")}
	s.IsOntology = func(namespace, prefix string) bool { return namespace == "urn:bf" || namespace == "" && prefix == "bf" }
	s.OnRecord = func(r piece.Record) bool {
		lines = append(lines, pieces.Record(t, text, r))
		return true
	}
	s.OnComment = func(c envelope.Comment) {
		lines = append(lines, fmt.Sprintf("%s on %d-%d", c.Text, c.FirstLine, c.LastLine))
	}
	outcome := [...]string{"unclear", "document", "foreign", "envelope"}[s.Run(stream)]
	return strings.Join(append([]string{outcome}, lines...), "\n")
}

func TestXML(t *testing.T) {
	testenv.Table(t, "testdata/xml.txt", func(heading, text string) string {
		return pieces.Trickling(t, text, func(stream *piece.Stream) string { return search(t, heading, text, stream) })
	})
}

func TestLargeXML(t *testing.T) {
	const record = "<rdf:RDF/>"
	for _, c := range []struct{ text, want string }{
		{strings.Repeat("<a>", syntax.MaxDepth-1) + record, "«<rdf:RDF/>»"},
		{strings.Repeat("<a>", syntax.MaxDepth) + record, "[limit] nesting is deeper than the limit"},
		{"<a>" + strings.Repeat("é\r\n€", 1<<19) + record + "</a>", "envelope\n524289:2  «<rdf:RDF/>»"},
		{"<a>" + strings.Repeat("x", piece.LongestLine+1<<20) + record + "</a>", "«<rdf:RDF/>»"},
		{"<a><!--" + strings.Repeat("x", 2*piece.LongestLine) + "-->" + record, "1:4 [limit] this markup is longer than the limit of 64 MiB"},
	} {
		if got := search(t, ".xml", c.text, piece.NewStream(strings.NewReader(c.text))); !strings.Contains(got, c.want) {
			t.Errorf("%.20s: got %.300s, want %s", c.text, got, c.want)
		}
	}
}

func TestARecordThatAFailureCutsOffIsNotPassedOn(t *testing.T) {
	const text = "<a><rdf:RDF/><rdf:RDF><b/><b/><b/><b/><b/><b/>"
	stream := piece.NewStream(io.MultiReader(strings.NewReader(text), iotest.ErrReader(errors.New("disk"))))
	testenv.Equal(t, "records", search(t, ".xml", text, stream), "envelope\n1:4  «<rdf:RDF/>»")
}

func TestRecordStarts(t *testing.T) {
	for text, want := range map[string]string{"<a><rdf:RDF/><rdf:RDF/>": "map[3:true 13:true]", "<rdf:RDF><rdf:RDF/></rdf:RDF>": "map[]"} {
		testenv.Equal(t, text, fmt.Sprint(envelope.RecordStarts([]byte(text))), want)
	}
}

func TestJSON(t *testing.T) {
	testenv.Table(t, "testdata/json.txt", func(_, text string) string {
		found := envelope.SearchJSON([]byte(text), piece.Start)
		switch {
		case envelope.IsContext([]byte(text)):
			return "context"
		case found.IsDocument:
			return "document"
		case found.Records == nil:
			return "foreign"
		}
		var lines []string
		for _, r := range found.Records {
			lines = append(lines, pieces.Record(t, text, r))
		}
		return strings.Join(lines, "\n")
	})
}

func FuzzSearch(f *testing.F) {
	for i, text := range append(testenv.TableInputs(f, "testdata/xml.txt"), testenv.TableInputs(f, "testdata/json.txt")...) {
		f.Add(text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		if !utf8.ValidString(text) {
			return
		}
		heading := [...]string{".xml", ".rdf", ".rdf by record"}[kind%3]
		pieces.Trickling(t, text, func(stream *piece.Stream) string { return search(t, heading, text, stream) })
		for _, r := range envelope.SearchJSON([]byte(text), piece.Start).Records {
			pieces.Record(t, text, r)
		}
	})
}
