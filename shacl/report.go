package shacl

import (
	"bufio"
	"fmt"
	"io"
	"slices"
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
		for _, message := range p.messagesOf(&r, report.Data.Graph) {
			write("resultMessage", message.String())
		}
		write("resultSeverity", name(r.Shape.Severity))
		write("sourceConstraintComponent", name(r.Component.IRI))
		if r.Component.Parameter == ns.SH+"sparql" && r.Argument != rdf.None {
			write("sourceConstraint", p.nameOf(r.Argument))
		}
		write("sourceShape", p.nameOf(r.Shape.Node))
		printf("\n    ]")
	}
	printf(" .\n")
	return out.Flush()
}

// nameOf keeps the blank nodes of the shapes apart from the data's.
func (p *Plan) nameOf(node rdf.Term) string {
	v := p.graph.Value(node)
	if v.Kind == rdf.Blank {
		v.Text = "shape-" + v.Text
	}
	return v.String()
}

func (p *Plan) messagesOf(r *Result, data *rdf.Graph) []rdf.Value {
	switch {
	case r.Unevaluated:
		return []rdf.Value{rdf.NewLiteral("This constraint could not be evaluated, and was given up.", ns.XSDString)}
	case r.Query == rdf.None:
		return r.Shape.Messages
	case r.Message != "":
		return []rdf.Value{rdf.NewLiteral(r.Message, ns.XSDString)}
	}
	var messages []rdf.Value
	for _, e := range p.graph.Out(r.Query, p.graph.Find(ns.SH+"message")) {
		messages = append(messages, p.graph.Value(e.Node))
	}
	if messages == nil {
		messages = slices.Clone(r.Shape.Messages)
	}
	for i := range messages {
		for _, arg := range slices.Concat(r.Args, []Arg{{Name: "this", Nodes: []rdf.Term{r.Focus}}, {Name: "value", Nodes: []rdf.Term{r.Value}}}) {
			text := arg.Text + arg.IRI
			if arg.Nodes != nil {
				text = data.Value(arg.Nodes[0]).Text
			}
			messages[i].Text = strings.ReplaceAll(messages[i].Text, "{$"+arg.Name+"}", text)
			messages[i].Text = strings.ReplaceAll(messages[i].Text, "{?"+arg.Name+"}", text)
		}
	}
	return messages
}
