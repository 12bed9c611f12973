package template_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/sample"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/template"
)

var profiles = map[string]string{
	"formats": `:Book lint:template "Book" ; lint:templateClass bf:Work ; lint:templateAlias "urn:book" ;
			sh:property [ sh:path bf:hasInstance ; sh:node [ sh:node :Print ] ] , [ sh:path bf:adminMetadata ; lint:currentEntry :Admin ] .
		:Map lint:template "Map" ; lint:templateClass bf:Work . :Score lint:template "Score" ; lint:templateClass bf:NotatedMusic .
		:Print lint:template "Print" ; lint:templateClass bf:Instance . :Online lint:template "Online" ; lint:templateClass bf:Instance .
		:Copy lint:template "Copy" ; lint:templateClass bf:Item . :Admin lint:template "Admin" ; lint:templateClass bf:AdminMetadata .`,
	"fields": `:Admin lint:template "Admin" ; lint:templateClass bf:AdminMetadata ; sh:property [ sh:path bf:note ; sh:node :Note ] .
		:Note lint:template "Note" ; lint:templateClass bf:Note .`,
}

// A heading is a profile, and the templates that the user gives. A record may start with the name in its envelope and ">".
func TestChoices(t *testing.T) {
	testenv.Table(t, "testdata/choices.txt", func(heading, line string) string {
		words := strings.Fields(heading)
		set, err := template.In(sample.Turtle(sample.WithPrefixes(profiles[words[0]])).Graph, vocab.Builtin(), words[1:])
		if err != nil {
			return err.Error()
		}
		inEnvelope, text, hasEnvelope := strings.Cut(line, " > ")
		if !hasEnvelope {
			inEnvelope, text = "", line
		}
		g := input.GraphOf(input.Turtle("a.ttl", []byte(sample.WithPrefixes(text))))
		g.Members[0].Template = inEnvelope
		choice := set.Choose(g, record.Divide(g.Graph, vocab.Builtin(), 1)())
		var said []string
		for _, id := range slices.Sorted(maps.Keys(choice.Nodes)) {
			for _, node := range choice.Nodes[id] {
				said = append(said, sample.Short(g.Value(node))+" is "+id)
			}
		}
		for _, o := range choice.Open {
			said = append(said, fmt.Sprint(sample.Short(g.Value(g.Triples()[o.At].Subject)), " is open ", o.Unknown, o.Candidates))
		}
		return strings.Join(said, "; ")
	})
}
