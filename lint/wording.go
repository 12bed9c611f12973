package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/dctap"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// wording puts one result into words, with the prefixes that hold at its place.
type wording struct {
	*shacl.Result
	checker    *checker
	data       *rdf.Graph
	unit       *unit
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
	return &wording{Result: r, checker: w.checker, data: w.data, unit: w.unit, at: w.at, mark: rdf.NoStatement}
}

func (w *wording) rule() *rule { return w.checker.rules[w.Shape] }

// message is the shape's own, or the component's. A lead is an outer result that this one explains.
func (w *wording) message(lead *shacl.Result) string {
	own := w.rule().message
	sentence, _ := w.fill(cmp.Or(own, w.Message, w.Component.Message))
	if own == "" && len(w.Causes) > 1 {
		sentence += w.alternatives()
	}
	if lead != nil && own == "" {
		outer := w.about(lead)
		opening, _ := outer.fill(cmp.Or(outer.rule().message, lead.Message, lead.Component.Message))
		return strings.TrimSuffix(opening, ".") + ": " + sentence
	}
	return sentence
}

// alternatives says in short why each alternative failed.
func (w *wording) alternatives() string {
	var reasons []string
	for _, results := range w.Causes {
		for depth := 0; len(results) > 0 && len(results[0].Causes) == 1 && depth < 8; depth++ {
			results = results[0].Causes[0]
		}
		if len(results) > 0 {
			inner := w.about(&results[0])
			reason, _ := inner.fill(cmp.Or(inner.rule().message, inner.Message, inner.Component.Message))
			reasons = append(reasons, reason)
		}
	}
	if reasons = slices.Compact(reasons); len(reasons) == 0 {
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
	own := w.rule()
	templates := slices.Concat([]string{correction.Help}, own.helps)
	if own.origin != nil { // a user's advice goes before a component's
		templates = slices.Concat(own.helps, []string{correction.Help})
	}
	for _, template := range append(templates, "write {$suggestion}", own.description) {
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
	if w.rule().origin != nil || !strings.Contains(text, ":") {
		return text
	}
	words := strings.Split(text, " ")
	for i, word := range words {
		name := strings.TrimRight(word, ",;.")
		prefix, local, _ := strings.Cut(name, ":")
		if namespaces := w.checker.vocabulary.Usual.Namespaces[prefix]; local != "" && namespaces != nil {
			if own, found := w.ownName(namespaces[0] + local); found && strings.Contains(own, ":") {
				words[i] = own + word[len(name):]
			}
		}
	}
	return strings.Join(words, " ")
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
	shapes := w.checker.plan.Graph()
	if w.Component.Parameter == ns.SH+name || w.Component.Parameter == ns.Lint+name {
		return w.parameter(w.Argument)
	}
	return w.parameter(cmp.Or(shapes.Object(w.Shape.Node, ns.SH+name), shapes.Object(w.Shape.Node, ns.Lint+name)))
}

// seesMeant reports whether the result is about the meant graph, so that its words must come from the written one.
func (w *wording) seesMeant() bool { return w.mark != rdf.NoStatement && w.rule().isPattern }

func (w *wording) value() rdf.Term {
	if w.seesMeant() || w.Value == rdf.None && w.mark != rdf.NoStatement {
		return w.checker.Triples()[w.mark].Object
	}
	return w.Value
}

func (w *wording) path(name func(iri string) string) string {
	if w.seesMeant() || w.Path == nil && w.mark != rdf.NoStatement {
		return name(w.checker.Text(w.checker.Triples()[w.mark].Predicate))
	}
	if w.Path == nil {
		return ""
	}
	return w.Path.Format(name)
}

// plain writes a term for programs.
func (w *wording) plain(t rdf.Term) string {
	if w.data.Kind(t) == rdf.Blank {
		return "[]"
	}
	return strings.Clone(w.data.Text(t))
}

func (w *wording) plainSuggestion() string {
	if w.suggestion.Kind == rdf.IRI {
		return strings.Clone(strings.Trim(w.name(w.suggestion.Text), "<>"))
	}
	return strings.Clone(w.suggestion.Text)
}

// node writes a term of the data. A blank node is called by its class.
func (w *wording) node(t rdf.Term) string {
	if w.data.Kind(t) != rdf.Blank {
		return w.show(w.data.Value(t))
	}
	article := "this "
	if t != w.Focus && t != w.Value {
		article = "a "
	}
	for _, e := range w.data.Out(t, w.data.Find(ns.Type)) {
		if w.checker.isWritten(e.Statement) && w.data.Kind(e.Node) == rdf.IRI {
			return article + w.name(w.data.Text(w.checker.Triples()[e.Statement].Object))
		}
	}
	return article + "node"
}

func (w *wording) show(v rdf.Value) string {
	switch {
	case v.Kind == 0:
		return ""
	case v.Kind == rdf.IRI:
		return w.name(v.Text)
	case v.Datatype == "":
		return v.Text
	case (xsd.IsInteger(v.Datatype) || v.Datatype == ns.XSDDecimal || v.Datatype == ns.XSDBoolean) && xsd.Fault(v.Text, v.Datatype) == "":
		return syntax.Shorten(v.Text, longestValue)
	}
	return rdf.Value{Kind: rdf.Literal, Text: syntax.Shorten(v.Text, longestValue), Language: v.Language}.String()
}

func (u *unit) prefixes() *syntax.Names {
	if u.names == nil {
		u.names = syntax.NewNames(u.doc.Prefixes)
	}
	return u.names
}

func (w *wording) ownName(iri string) (string, bool) {
	return w.unit.prefixes().Compact(iri, w.at, nil)
}

// name writes an IRI with the file's prefix for it, else with the usual one or that of the shapes.
func (w *wording) name(iri string) string {
	const longestIRI = 200
	if name, found := w.ownName(iri); found {
		return syntax.Shorten(name, longestIRI)
	}
	if cut := strings.LastIndexAny(iri, "/#") + 1; !strings.ContainsAny(iri[cut:], " ?&=") && strings.Contains(iri[cut:], ":") {
		if prefix, found := w.ownName(iri[:cut]); found {
			return syntax.Shorten(prefix+iri[cut:], longestIRI)
		}
	}
	isFree := func(name string) bool {
		prefix, local, _ := strings.Cut(name, ":")
		return prefix != "" && !w.unit.prefixes().Declares(prefix) && syntax.IsLocalName(local)
	}
	if name, found := w.checker.vocabulary.Abbreviate(iri); found && isFree(name) && !strings.HasPrefix(name, "ex:") {
		return name
	}
	if name := w.checker.shapes.abbreviate(iri); isFree(name) {
		return name
	}
	if relative, inFile := strings.CutPrefix(iri, w.unit.base); inFile && strings.HasPrefix(relative, "#") {
		iri = relative
	} else if folder, _ := ns.Split(w.unit.base); strings.HasPrefix(folder, "file:") {
		iri = strings.TrimPrefix(iri, folder)
	}
	return "<" + syntax.Shorten(iri, longestIRI) + ">"
}

// abbreviate writes an IRI with a prefix of the user's shapes, or returns "".
func (set *shapeSet) abbreviate(iri string) string {
	namespace, local := ns.Split(iri)
	for _, u := range set.units {
		for i := 0; i < len(u.doc.Prefixes) && !set.builtin[u]; i++ {
			if p := u.doc.Prefixes[i]; p.Namespace == namespace {
				return p.Name + ":" + local
			}
		}
	}
	return ""
}

// parameter writes a term of the shapes graph: a value, a list, or a shape in a few words.
func (w *wording) parameter(t rdf.Term) string {
	if t == rdf.None {
		return ""
	}
	if members, isList := w.checker.list(t); isList {
		return joinSome(len(members), ", ", func(i int) string { return w.single(members[i].Node) })
	}
	return w.single(t)
}

// list is List on the shapes, remembered, as each of many findings may quote one long list.
func (c *checker) list(head rdf.Term) (members []rdf.Edge, isList bool) {
	if members, isList = c.lists[head]; isList {
		return members, true
	}
	if members, isList = c.plan.Graph().List(head); isList {
		c.lists[head] = members
	}
	return members, isList
}

func (w *wording) single(t rdf.Term) string {
	shapes := w.checker.plan.Graph()
	if name := "<" + shapes.Text(t) + ">"; dctap.WithShapeIDs(name) != name {
		return dctap.WithShapeIDs(name)
	}
	if shapes.Kind(t) != rdf.Blank {
		return w.show(shapes.Value(t))
	}
	if edges := shapes.Edges(t); len(edges) == 1 && shapes.Kind(edges[0].Node) != rdf.Blank {
		phrases := map[string]string{"class": "the class ", "datatype": "the datatype ", "hasValue": "the value ", "pattern": "the pattern ", "node": ""}
		if phrase, known := phrases[ns.Local(shapes.Text(edges[0].Predicate))]; known {
			return phrase + w.show(shapes.Value(edges[0].Node))
		}
	}
	if origin := w.checker.shapes.origins[t]; origin != nil {
		return fmt.Sprintf("the shape at %s:%d", origin.File, origin.Line)
	}
	return "its shape"
}
