package checks_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/sample"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

func compile(shape string) (*shacl.Plan, []shacl.Problem) {
	return shacl.Compile(sample.Turtle(sample.WithPrefixes(":Shape "+shape+" .")).Graph, checks.Extension())
}

// Each heading is a shape, and each line below it a graph. A result starts with the token that it marks, or else with its focus node.
func TestComponents(t *testing.T) {
	testenv.Table(t, "testdata/components/*.txt", func(shape, data string) string {
		plan, problems := compile(shape)
		if problems != nil {
			t.Fatal(shape, problems)
		}
		text := sample.WithPrefixes("\n" + data)
		doc := sample.Turtle(text)
		source := meaning.Source{Base: "file:///data/a.ttl", Prefixes: doc.Prefixes, Comments: doc.Comments, Text: []byte(text)}
		reading := meaning.Interpret(t.Context(), doc.Graph, meaning.Setting{Vocabulary: vocab.Builtin(), RoleWords: []string{"Edtor"}, Sources: []meaning.Source{source}})
		g := reading.Meant()
		report, err := plan.Validate(t.Context(), g, shacl.Options{Pass: reading, Superclasses: vocab.Builtin().Superclasses})
		if err != nil {
			t.Fatal(err)
		}
		var lines []string
		for _, r := range report.Results {
			place, mark := sample.Short(g.Value(r.Focus)), rdf.NoStatement
			if r.Marks != nil {
				mark = r.Marks[0]
				place = sample.Token(text, g, mark, r.Part)
			}
			message := sample.Filled(g, cmp.Or(r.Message, r.Component.Message), r.Args)
			lines = append(lines, fmt.Sprintf("«%s» %s%s", place, message, sample.Corrected(text, doc, checks.Suggest(plan, report.Data, &r, mark))))
		}
		return strings.Join(lines, "\n")
	})
}

func TestFaultyParameters(t *testing.T) {
	testenv.Table(t, "testdata/parameters.txt", func(_, shape string) string {
		_, problems := compile("sh:targetNode :a ; " + shape)
		var messages []string
		for _, p := range problems {
			messages = append(messages, p.Message)
		}
		return strings.Join(messages, "\n")
	})
}

func TestComponentsWorkWithTheEngineAlone(t *testing.T) {
	plan, _ := compile(`sh:targetNode :a ; sh:property [ sh:path bf:date ; lint:edtfLevel 2 ; lint:languageTag true ; lint:tidyText false ]`)
	report, err := plan.Validate(t.Context(), sample.Turtle(sample.WithPrefixes(`:a bf:date "19uu" , "1985"@ger , " 1985"^^xsd:gYear .`)).Graph, shacl.Options{})
	if err != nil || len(report.Results) != 2 {
		t.Error(err, report.Results)
	}
}

func TestTheSettingLowersTheLevelOfEDTF(t *testing.T) {
	plan, _ := compile(`sh:targetNode :a ; sh:property [ sh:path bf:date ; lint:edtfLevel 2 ]`)
	for level, want := range []int{2, 1, 0} {
		g := sample.Turtle(sample.WithPrefixes(`:a bf:date "1985" , "1985~" , "[1985,1986]" .`)).Graph
		reading := meaning.Interpret(t.Context(), g, meaning.Setting{Vocabulary: vocab.Builtin(), EDTFLevel: &level})
		if report, _ := plan.Validate(t.Context(), g, shacl.Options{Pass: reading}); len(report.Results) != want {
			t.Errorf("level %d: %d results", level, len(report.Results))
		}
	}
}
