package record_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

func divide(t *testing.T, text string, jobs int) (*rdf.Graph, *record.Division) {
	const prefixes = `@prefix : <urn:> . @prefix bf: <http://id.loc.gov/ontologies/bibframe/> . @prefix bib: <http://bibliotek-o.org/ontology/> .
		@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
		@prefix dcterms: <http://purl.org/dc/terms/> . @prefix arm: <https://w3id.org/arm/core/ontology/0.1/> . @base <http://rdaregistry.info/Elements/> .`
	doc := turtle.Read([]byte(prefixes+text), turtle.Turtle, rdf.Options{})
	if len(doc.Problems) > 0 {
		t.Fatal(text, doc.Problems)
	}
	return doc.Graph, record.Divide(doc.Graph, vocab.Builtin(), jobs)()
}

// Each case lists its records, and then where each node with the property :here is.
func TestRecordsAndFields(t *testing.T) {
	testenv.Cases(t, "testdata/*.txt", func(t *testing.T, _, text string) string {
		g, d := divide(t, text, 1)
		var lines []string
		for i := range d.Records {
			name := d.Name(i)
			lines = append(lines, fmt.Sprintf("%s | %s | %s", name.IRI, name.Title, name.Identifier))
		}
		for _, s := range g.Statements(g.Find("urn:here")) {
			triple := g.Triples()[s]
			name := d.NameAt(triple.Subject)
			way := strings.Join(d.Way(triple.Subject, label), " > ")
			lines = append(lines, fmt.Sprintf("%s: record %d | %s | %s | %s", g.Text(triple.Object), d.RecordOf(triple.Subject)+1, name.Title, name.Identifier, way))
		}
		return strings.Join(lines, "\n")
	})
}

func TestALongChainIsOneRecordWithAShortField(t *testing.T) {
	var text strings.Builder
	for i := range 30_000 {
		fmt.Fprintf(&text, "_:n%d :next _:n%d .\n", i, i+1)
	}
	g, d := divide(t, text.String(), 2)
	last := g.Triples()[len(g.Triples())-1].Subject
	testenv.Equal(t, "way", fmt.Sprint(len(d.Records), d.Way(last, label)), "1 [Resource … Next Next Next Next Next Next Next Next]")
}

func TestCoverageCountsEachRecordOnce(t *testing.T) {
	g, d := divide(t, `:a a :A ; :p 1, 2, 1, [ a :A ; :p 3 ] . :b a :A ; :q [ :p 4 ] . :c a :A ; :p 5 .`, 1)
	var lines []string
	for use, count := range d.Coverage(func(record int) bool { return record != 2 }) {
		lines = append(lines, fmt.Sprintf("%s/%s %d %d", g.Text(use.Class), g.Text(use.Property), count.Records, count.Values))
	}
	slices.Sort(lines)
	testenv.Equal(t, "uses", strings.Join(lines, ", "), "/ 1 1, /urn:p 1 1, urn:A/ 2 3, urn:A/urn:p 1 4, urn:A/urn:q 1 1")
}

func TestLabels(t *testing.T) {
	for iri, want := range map[string]string{"urn:x#provisionActivity": "Provision activity", "urn:x#hasPreferredTitle": "Preferred title", "urn:x#hash": "Hash",
		"urn:x#marcURI": "Marc URI", "urn:x#état_civil": "État civil", "http://rdaregistry.info/Elements/m/datatype/P30156": "Title proper"} {
		testenv.Equal(t, iri, label(rdf.None, iri), want)
	}
}

func label(_ rdf.Term, iri string) string { return record.Label(iri, vocab.Builtin()) }
