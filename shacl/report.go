package shacl

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/rdf"
)

// WriteReport writes the W3C validation report in Turtle.
func (p *Plan) WriteReport(w io.Writer, report Report) error {
	out := reportWriter{out: w}
	for results := range slices.Chunk(report.Results, nodesPerTask) {
		out.write(p.format(results, report.Data.Graph))
	}
	return out.finish()
}

// ValidateTo is Validate and WriteReport in one, and holds only a few results at a time. It also
// returns the number of focus nodes.
func (p *Plan) ValidateTo(ctx context.Context, w io.Writer, g *rdf.Graph, options Options) (conforms bool, focusNodes int, err error) {
	r := p.prepare(ctx, g, options)
	out := reportWriter{out: w}
	format := func(results []Result) *bytes.Buffer {
		for i, last := 0, ""; options.Found != nil && i < len(results); i++ {
			if severity := p.reportedSeverity(&results[i]); severity != last {
				options.Found(severity)
				last = severity
			}
		}
		return p.format(results, g)
	}
	perform := func(t task) (text *bytes.Buffer) {
		r.perform(t, func(results []Result) { text = format(results) })
		return text
	}
	parallel.Ordered(r.jobs, slices.Values(r.tasks), perform, out.write)
	if ctx.Err() != nil {
		return false, 0, ctx.Err()
	}
	out.write(format(r.unevaluatedTargets))
	for _, count := range r.focusCounts {
		focusNodes += count
	}
	return !out.hasResults, focusNodes, out.finish()
}

// reportedSeverity makes a violation of what was not evaluated, as it may hide one.
func (p *Plan) reportedSeverity(r *Result) string {
	if r.Unevaluated {
		return ns.SH + "Violation"
	}
	return p.Severity(r)
}

// reportWriter writes the head of a report once it knows whether there are results.
type reportWriter struct {
	out        io.Writer
	hasResults bool
	failure    error
}

const reportHead = "@prefix sh: <" + ns.SH + "> .\n\n[] a sh:ValidationReport ;\n    sh:conforms "

// spareTexts holds the buffers that have been written.
var spareTexts = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// write reports whether all is well.
func (w *reportWriter) write(results *bytes.Buffer) bool {
	defer spareTexts.Put(results)
	if results.Len() > 0 && !w.hasResults {
		w.hasResults = true
		_, w.failure = io.WriteString(w.out, reportHead+"false")
	}
	if w.failure == nil {
		_, w.failure = results.WriteTo(w.out)
	}
	return w.failure == nil
}

func (w *reportWriter) finish() error {
	end := " .\n"
	if !w.hasResults {
		end = reportHead + "true" + end
	}
	_, err := io.WriteString(w.out, end)
	return cmp.Or(w.failure, err)
}

// kindOfResult is all that decides the lines of a result, other than its nodes and the messages of a query.
type kindOfResult struct {
	shape     *Shape
	component *Component
	argument  rdf.Term
	path      *Path
	severity  string
}

type linesOfKind struct{ path, messages, source string }

func (p *Plan) format(results []Result, data *rdf.Graph) *bytes.Buffer {
	text, _ := spareTexts.Get().(*bytes.Buffer)
	text.Reset()
	write := func(parts ...string) {
		for _, part := range parts {
			text.WriteString(part)
		}
	}
	known := map[kindOfResult]*linesOfKind{}
	var focus rdf.Term
	var focusName string
	for i := range results {
		r := &results[i]
		kind := kindOfResult{r.Shape, r.Component, r.Argument, r.Path, p.reportedSeverity(r)}
		if known[kind] == nil {
			known[kind] = p.linesOf(kind)
		}
		lines := known[kind]
		if r.Focus != focus {
			focus = r.Focus
			focusName = data.Value(focus).String()
		}
		write(" ;\n    sh:result [\n        a sh:ValidationResult", nextProperty, "focusNode ", focusName, lines.path)
		if value, exists := r.valueIn(data); exists {
			write(nextProperty, "value ", value.String())
		}
		if r.Unevaluated || r.Query != rdf.None {
			write(messageLines(p.messagesOf(r, data)), lines.source)
		} else {
			write(lines.messages, lines.source)
		}
	}
	return text
}

func (r *Result) valueIn(data *rdf.Graph) (value rdf.Value, exists bool) {
	if r.computed != nil && r.Value == rdf.None {
		return *r.computed, true
	}
	return data.Value(r.Value), r.Value != rdf.None
}

const nextProperty = " ;\n        sh:"

func (p *Plan) linesOf(kind kindOfResult) *linesOfKind {
	name := func(iri string) string {
		if local, found := strings.CutPrefix(iri, ns.SH); found {
			return "sh:" + local
		}
		return rdf.NewIRI(iri).String()
	}
	lines := &linesOfKind{messages: messageLines(kind.shape.Messages)}
	if kind.path != nil {
		lines.path = nextProperty + "resultPath " + kind.path.turtle()
	}
	lines.source = nextProperty + "resultSeverity " + name(kind.severity) + nextProperty + "sourceConstraintComponent " + name(kind.component.IRI)
	if (kind.component.Parameter == ns.SH+"sparql" || kind.component.Parameter == ns.SH+"expression") && kind.argument != rdf.None {
		lines.source += nextProperty + "sourceConstraint " + p.nameOf(kind.argument)
	}
	lines.source += nextProperty + "sourceShape " + p.nameOf(kind.shape.Node) + "\n    ]"
	return lines
}

func messageLines(messages []rdf.Value) string {
	var lines strings.Builder
	for _, message := range messages {
		lines.WriteString(nextProperty + "resultMessage " + message.String())
	}
	return lines.String()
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
	value, _ := r.valueIn(data)
	for i := range messages {
		if !strings.Contains(messages[i].Text, "{") {
			continue
		}
		for _, arg := range slices.Concat(r.Args, []Arg{{Name: "this", Nodes: []rdf.Term{r.Focus}}, {Name: "value", Text: value.Text}}) {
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
