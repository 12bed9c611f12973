package meaning_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/sample"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

func interpret(t *testing.T, data string) (string, *rdf.Document, *meaning.Reading) {
	text := sample.WithPrefixes("\n" + data)
	doc := sample.Turtle(text)
	source := meaning.Source{Prefixes: doc.Prefixes, Comments: doc.Comments, Text: []byte(text)}
	return text, doc, meaning.Interpret(t.Context(), doc.Graph, meaning.Setting{Vocabulary: vocab.Builtin(), Sources: []meaning.Source{source}})
}

var kinds = []string{meaning.MisspeltTerm: "misspelt", meaning.UnknownTerm: "unknown", meaning.DeprecatedTerm: "deprecated",
	meaning.MisplacedTerm: "misplaced", meaning.MisspeltNamespace: "namespace", meaning.MisspeltReference: "reference",
	meaning.TextForResource: "text", meaning.OutdatedText: "outdated text", meaning.ResourceForText: "resource", meaning.OutdatedResource: "outdated resource"}

// Under a heading that ends in "in short", only the tokens and the suggestions are shown.
func TestSlips(t *testing.T) {
	testenv.Table(t, "testdata/slips.txt", func(heading, data string) string {
		text, doc, reading := interpret(t, data)
		var lines []string
		for kind, name := range kinds {
			for _, slip := range reading.Slips(meaning.SlipKind(kind)) {
				token := sample.Token(text, doc.Graph, slip.Statement, slip.Part)
				said := fmt.Sprintf("%s «%s» %s%s", name, token, slip.Message, sample.Corrected(text, doc, slip.Correction))
				if strings.HasSuffix(heading, "in short") {
					said = fmt.Sprintf("%s %s %s", name, token, sample.Short(slip.Correction.Suggestion))
				}
				lines = append(lines, sample.Filled(doc.Graph, said, slip.Args))
			}
		}
		return strings.Join(lines, "\n")
	})
}

// A derived statement ends with the number of its origin, and one that was turned round with "turned".
func TestMeantGraph(t *testing.T) {
	testenv.Table(t, "testdata/meant.txt", func(_, data string) string {
		_, doc, reading := interpret(t, data)
		g := reading.Meant()
		var lines []string
		for i, triple := range g.Triples() {
			line := sample.Short(g.Value(triple.Subject)) + " " + sample.Short(g.Value(triple.Predicate)) + " " + sample.Short(g.Value(triple.Object))
			if s := rdf.Statement(i); !g.IsWritten(s) {
				line += fmt.Sprint(" from ", g.Origin(s))
			} else if reading.IsTurned(s) {
				line += " turned"
			}
			lines = append(lines, line)
		}
		if reading.Len() != doc.Graph.Len() {
			t.Errorf("%s has %d triples, not %d", data, doc.Graph.Len(), reading.Len())
		}
		return strings.Join(lines, "\n")
	})
}

func TestWhetherTypesFitAWork(t *testing.T) {
	testenv.Table(t, "testdata/fits.txt", func(_, data string) string {
		_, doc, reading := interpret(t, data)
		g := doc.Graph
		return fmt.Sprint(reading.Fits(g, []string{"http://id.loc.gov/ontologies/bibframe/Work"})(g.Out(g.Find(sample.Library+"a"), g.Find(ns.Type))))
	})
}

func TestQuestionsAboutAReading(t *testing.T) {
	const bf = "http://id.loc.gov/ontologies/bibframe/"
	_, doc, reading := interpret(t, `:a a bf:Wrok ; bf:subjcet :b ; bf:subject ( :c ) ; <https://purl.org/dc/terms/date> 1 . :b :p "x" , "y"@en .`)
	g := doc.Graph
	works, classPart := reading.Uses(bf + "Work")
	subjects, propertyPart := reading.Uses(bf + "subject")
	got := fmt.Sprintln(works, classPart == shacl.Object, subjects, propertyPart == shacl.Predicate, reading.TypedLiterals(),
		reading.Description(g.Find(sample.Library+"b")), reading.Description(g.Find(sample.Library+"c")), reading.Values(1), reading.Values(2),
		reading.HasMisspeltNamespace(g.Find("https://purl.org/dc/terms/date")), reading.HasMisspeltNamespace(g.Find(bf+"subjcet")),
		reading.NamesKind(bf+"Work"), reading.NamesKind(bf+"title"), reading.NamesKind(ns.OWL+"Thing"))
	testenv.Equal(t, "answers", got, "[0] true [1 2] true [5] 6 -1 [1] [3] true false true false false")
	testenv.Equal(t, "lists as written", fmt.Sprint(reading.WithLists().Triples()[2:5]), fmt.Sprint(g.Triples()[2:5]))
}

func TestANamespaceIsMendedInEachSource(t *testing.T) {
	texts := []string{`<urn:a> <https://purl.org/dc/terms/date> 1 .`, `<urn:a> <urn:p> "<https://purl.org/dc/terms/date>" ; <https://purl.org/dc/terms/title> 2 .`}
	g := rdf.NewGraph(0)
	setting := meaning.Setting{Vocabulary: vocab.Builtin()}
	for _, text := range texts {
		setting.Sources = append(setting.Sources, meaning.Source{First: rdf.Statement(len(g.Triples())), Text: []byte(text)})
		g.Append(sample.Turtle(text).Graph)
	}
	slips := meaning.Interpret(t.Context(), g, setting).Slips(meaning.MisspeltNamespace)
	for i, text := range texts {
		at := strings.LastIndex(text, "https")
		testenv.Equal(t, text, testenv.Edited(text, slips[i].Correction.Edits), text[:at]+"http"+text[at+len("https"):])
	}
}

func TestOnlyTheVocabulariesInUseAreRead(t *testing.T) {
	v, _ := vocab.Extended(vocab.Additions{Aliases: map[string]string{"urn:local:": "arm"}}) // a fresh one
	isRDARead := func(record string) bool {
		meaning.Interpret(t.Context(), sample.Turtle(sample.WithPrefixes(record)).Graph, meaning.Setting{Vocabulary: v})
		return v.Namespace("http://rdaregistry.info/Elements/m/").IsRead()
	}
	if isRDARead(`:a a bf:Wrok ; bf:nothingLikeIt 1 ; dcterms:titel "A" .`) || !isRDARead(`:a rdam:P30001 :b .`) {
		t.Error("RDA is read without need, or not when it is used")
	}
}
