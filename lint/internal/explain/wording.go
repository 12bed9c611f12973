package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// wording puts one result into words, with the prefixes that hold at its place.
type wording struct {
	*shacl.Result
	explainer  *explainer
	data       *rdf.Graph
	document   *input.Document
	at         uint32
	mark       rdf.Statement
	suggestion rdf.Value
}

const (
	longestValue = 60
	longestList  = 12
)

// about returns the wording of another result at the same place.
func (w *wording) about(r *shacl.Result) *wording {
	return &wording{Result: r, explainer: w.explainer, data: w.data, document: w.document, at: w.at, mark: rdf.NoStatement}
}

func (w *wording) rule() *profile.Rule { return w.explainer.Profile.Rule(w.Shape) }

// message is the shape's own, or the component's. It starts with that of an outer result which this one explains.
func (w *wording) message(outer *shacl.Result) string {
	sentence := w.sentence()
	if w.rule().Message != "" || w.Query != rdf.None && outer == nil {
		return sentence
	}
	if len(w.Causes) > 1 {
		sentence += w.alternatives()
	}
	if outer == nil {
		return sentence
	}
	return strings.TrimSuffix(w.about(outer).sentence(), ".") + ": " + sentence
}

func (w *wording) sentence() string {
	template := cmp.Or(w.rule().Message, w.Message, w.Component.Message)
	if w.Query != rdf.None { // a query's own words are the more exact
		template = cmp.Or(w.Message, w.explainer.Profile.Message(w.Query), template)
	}
	text, _ := w.fill(template)
	return text
}

// alternatives says in short why each alternative failed.
func (w *wording) alternatives() string {
	var reasons []string
	for _, results := range w.Causes {
		for depth := 0; len(results) > 0 && len(results[0].Causes) == 1 && depth < 8; depth++ {
			results = results[0].Causes[0]
		}
		if len(results) > 0 {
			reasons = append(reasons, w.about(&results[0]).sentence())
		}
	}
	reasons = slices.Compact(reasons)
	if len(reasons) == 0 {
		return ""
	}
	// Reasons that differ in their last word alone are said once.
	opening := reasons[0][:strings.LastIndexByte(reasons[0], ' ')+1]
	separator := "; or "
	if !slices.ContainsFunc(reasons, func(reason string) bool { return !strings.HasPrefix(reason, opening) }) {
		for i := range reasons[1:] {
			reasons[i+1] = reasons[i+1][len(opening):]
		}
		separator = " or "
	}
	return ": " + strings.Replace(joinSome(len(reasons), separator, func(i int) string { return reasons[i] }), w.node(w.Value)+" ", "it ", 1)
}

func joinSome(count int, separator string, item func(int) string) string {
	var items []string
	for i := range min(count, longestList) {
		items = append(items, item(i))
	}
	if count > longestList {
		items = append(items, fmt.Sprintf("… (%d in all)", count))
	}
	return strings.Join(items, separator)
}

// help returns the first piece of advice whose placeholders can all be filled.
func (w *wording) help(correction *shacl.Correction) string {
	shapeRule := w.rule()
	templates := slices.Concat([]string{correction.Help}, shapeRule.Helps)
	if shapeRule.Origin != nil { // a user's advice goes before a component's
		templates = slices.Concat(shapeRule.Helps, []string{correction.Help})
	}
	for _, template := range append(templates, "write {$suggestion}", shapeRule.Description) {
		if text, complete := w.fill(template); complete && text != "" {
			return text
		}
	}
	return ""
}

// fill replaces {$name} and {?name}. It leaves, and reports, those that stand for nothing.
func (w *wording) fill(template string) (text string, complete bool) {
	var out strings.Builder
	complete = true
	for {
		start := strings.IndexByte(template, '{')
		length := strings.IndexByte(template[start+1:], '}')
		if start < 0 || length < 0 {
			return out.String() + w.localise(template), complete
		}
		out.WriteString(w.localise(template[:start]))
		name, filling := template[start+1:start+1+length], ""
		if strings.HasPrefix(name, "$") || strings.HasPrefix(name, "?") {
			filling = w.placeholder(name[1:])
			complete = complete && filling != ""
		}
		out.WriteString(cmp.Or(filling, "{"+name+"}"))
		template = template[start+length+2:]
	}
}

// localise rewrites the names in a built-in sentence with the file's own prefixes.
func (w *wording) localise(text string) string {
	if w.rule().Origin != nil || !strings.Contains(text, ":") {
		return text
	}
	for _, term := range slices.Backward(w.explainer.termsIn(text)) {
		if inFile, found := w.nameInFile(term.iri); found && inFile != text[term.start:term.end] && strings.Contains(inFile, ":") {
			text = text[:term.start] + inFile + text[term.end:]
		}
	}
	return text
}

// mention is a word of a sentence that names a term by its usual prefix.
type mention struct {
	start, end int
	iri        string
}

// termsIn remembers its answers, as many findings share a sentence.
func (e *explainer) termsIn(sentence string) []mention {
	mentions, isKnown := e.mentions[sentence]
	if isKnown {
		return mentions
	}
	start := 0
	for word := range strings.SplitSeq(sentence, " ") {
		name := strings.TrimRight(word, ",;.")
		prefix, local, _ := strings.Cut(name, ":")
		if namespaces := e.Profile.Vocabulary.Usual.Namespaces[prefix]; local != "" && namespaces != nil {
			mentions = append(mentions, mention{start, start + len(name), namespaces[0] + local})
		}
		start += len(word) + 1
	}
	e.mentions[sentence] = mentions
	return mentions
}

func (w *wording) placeholder(name string) string {
	for _, arg := range w.Args {
		switch {
		case arg.Name != name:
		case arg.Nodes != nil:
			return joinSome(len(arg.Nodes), cmp.Or(arg.Text, ", "), func(i int) string { return w.node(arg.Nodes[i]) })
		case arg.IRI != "":
			return w.name(arg.IRI)
		default:
			return arg.Text
		}
	}
	switch name {
	case "this", "focusNode":
		return w.node(w.Focus)
	case "value":
		return cmp.Or(w.node(w.value()), w.node(w.Focus))
	case "path", "PATH":
		return w.path(w.name)
	case "suggestion":
		return w.show(w.suggestion)
	case "currentShape":
		return w.parameter(w.Shape.Node)
	}
	shapes := w.explainer.Profile.Plan.Graph()
	if w.Component.Parameter == ns.SH+name || w.Component.Parameter == ns.Lint+name {
		return w.parameter(w.Argument)
	}
	return w.parameter(cmp.Or(shapes.Object(w.Shape.Node, ns.SH+name), shapes.Object(w.Shape.Node, ns.Lint+name)))
}

// seesMeant reports whether the result is about the meant graph, so that its words must come from the written one.
func (w *wording) seesMeant() bool { return w.mark != rdf.NoStatement && w.rule().IsPattern }

func (w *wording) value() rdf.Term {
	if w.seesMeant() || w.Value == rdf.None && w.mark != rdf.NoStatement {
		return w.explainer.Written.Triples()[w.mark].Object
	}
	return w.Value
}

func (w *wording) path(name func(iri string) string) string {
	if w.seesMeant() || w.Path == nil && w.mark != rdf.NoStatement {
		return name(w.explainer.Written.Text(w.explainer.Reading.Stated(w.mark).Predicate))
	}
	if w.Path == nil {
		return ""
	}
	return w.Path.Format(name)
}

// subclassAdvice is for a value that fails sh:class only because SHACL does not know the ontology's subclasses.
func (w *wording) subclassAdvice() string {
	if w.Component.Parameter != ns.SH+"class" {
		return ""
	}
	wanted := w.explainer.Profile.Plan.Graph().Text(w.Argument)
	for _, e := range w.data.Out(w.Value, w.data.Find(ns.Type)) {
		if slices.Contains(w.explainer.Profile.Vocabulary.Ancestors(w.data.Text(e.Node)), wanted) {
			return fmt.Sprintf("%s is a subclass of %s, which the data does not say; --subclasses lets your shapes know that", w.node(e.Node), w.name(wanted))
		}
	}
	return ""
}
