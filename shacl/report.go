package shacl

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// WriteReport writes the W3C validation report in Turtle.
func (p *Plan) WriteReport(w io.Writer, report Report) error {
	out := bufio.NewWriter(w)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports the error
	write := func(property, value string) { printf(" ;\n        sh:%s %s", property, value) }
	name := func(iri string) string {
		if local, found := strings.CutPrefix(iri, ns.SH); found {
			return "sh:" + local
		}
		return rdf.NewIRI(iri).String()
	}
	printf("@prefix sh: <%s> .\n\n[] a sh:ValidationReport ;\n    sh:conforms %v", ns.SH, len(report.Results) == 0)
	for _, r := range report.Results {
		printf(" ;\n    sh:result [\n        a sh:ValidationResult")
		write("focusNode", report.Data.Graph.Value(r.Focus).String())
		if r.Path != nil {
			write("resultPath", r.Path.turtle())
		}
		if r.Value != rdf.None {
			write("value", report.Data.Graph.Value(r.Value).String())
		}
		messages := r.Shape.Messages
		if r.Unevaluated {
			messages = []rdf.Value{{Kind: rdf.Literal, Text: "This constraint took too long, and was given up.", Datatype: ns.XSDString}}
		}
		for _, message := range messages {
			write("resultMessage", message.String())
		}
		write("resultSeverity", name(r.Shape.Severity))
		write("sourceConstraintComponent", name(r.Component.IRI))
		shape := p.graph.Value(r.Shape.Node)
		if shape.Kind == rdf.Blank {
			shape.Text = "shape-" + shape.Text // apart from the data's blank nodes
		}
		write("sourceShape", shape.String())
		printf("\n    ]")
	}
	printf(" .\n")
	return out.Flush()
}
