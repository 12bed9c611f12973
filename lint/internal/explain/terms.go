package explain

import (
	"fmt"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/rdf"
)

// plain writes a term for programs.
func (w *wording) plain(t rdf.Term) string {
	if w.data.Kind(t) == rdf.Blank {
		return "[]"
	}
	return strings.Clone(w.data.Text(t))
}

func (w *wording) plainSuggestion() string {
	if w.suggestion.Kind == rdf.IRI {
		return strings.Clone(strings.Trim(w.bareName(w.suggestion.Text), "<>"))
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
		if w.data.IsWritten(e.Statement) && w.data.Kind(e.Node) == rdf.IRI {
			return article + w.name(w.data.Text(w.explainer.Written.Triples()[e.Statement].Object))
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

func (w *wording) nameInFile(iri string) (string, bool) {
	return w.document.Names().Compact(iri, w.at, nil)
}

// name writes an IRI for people: a number that stands for a term is followed by its label.
func (w *wording) name(iri string) string {
	if label := w.explainer.Profile.Vocabulary.Label(iri); label != "" {
		return w.bareName(iri) + ` ("` + label + `")`
	}
	return w.bareName(iri)
}

// bareName writes an IRI with the file's prefix for it, else with the usual one or that of the shapes.
func (w *wording) bareName(iri string) string {
	const longestIRI = 200
	if name, found := w.nameInFile(iri); found {
		return syntax.Shorten(name, longestIRI)
	}
	if cut := strings.LastIndexAny(iri, "/#") + 1; !strings.ContainsAny(iri[cut:], " ?&=") && strings.Contains(iri[cut:], ":") {
		if prefix, found := w.nameInFile(iri[:cut]); found {
			return syntax.Shorten(prefix+iri[cut:], longestIRI)
		}
	}
	isFree := func(name string) bool {
		prefix, local, _ := strings.Cut(name, ":")
		return prefix != "" && !w.document.Names().Declares(prefix) && syntax.IsLocalName(local)
	}
	if name, found := w.explainer.Profile.Vocabulary.Abbreviate(iri); found && isFree(name) && !strings.HasPrefix(name, "ex:") {
		return name
	}
	if name := w.explainer.Profile.Abbreviate(iri); isFree(name) {
		return name
	}
	if relative, inFile := strings.CutPrefix(iri, w.document.File.Base); inFile && strings.HasPrefix(relative, "#") {
		iri = relative
	} else if folder, _ := ns.Split(w.document.File.Base); strings.HasPrefix(folder, "file:") {
		iri = strings.TrimPrefix(iri, folder)
	}
	return "<" + syntax.Shorten(iri, longestIRI) + ">"
}

// parameter writes a term of the shapes graph: a value, a list, or a shape in a few words.
func (w *wording) parameter(t rdf.Term) string {
	if t == rdf.None {
		return ""
	}
	if members, isList := w.explainer.list(t); isList {
		return joinSome(len(members), ", ", func(i int) string { return w.single(members[i].Node) })
	}
	return w.single(t)
}

// list is List on the shapes, remembered, as each of many findings may quote one long list.
func (e *explainer) list(head rdf.Term) ([]rdf.Edge, bool) {
	if members, isKnown := e.lists[head]; isKnown {
		return members, true
	}
	members, isList := e.Profile.Plan.Graph().List(head)
	if isList {
		e.lists[head] = members
	}
	return members, isList
}

func (w *wording) single(t rdf.Term) string {
	shapes := w.explainer.Profile.Plan.Graph()
	if name := "<" + shapes.Text(t) + ">"; dctap.WithShapeIDs(name) != name {
		return dctap.WithShapeIDs(name)
	}
	if shapes.Kind(t) != rdf.Blank {
		return w.show(shapes.Value(t))
	}
	if name := shapes.Object(t, ns.Lint+"alternative"); name != rdf.None {
		return shapes.Text(name)
	}
	if edges := shapes.Edges(t); len(edges) == 1 && shapes.Kind(edges[0].Node) != rdf.Blank {
		phrases := map[string]string{"class": "the class ", "datatype": "the datatype ", "hasValue": "the value ", "pattern": "the pattern ", "node": ""}
		if phrase, known := phrases[ns.Local(shapes.Text(edges[0].Predicate))]; known {
			return phrase + w.show(shapes.Value(edges[0].Node))
		}
	}
	if origin := w.explainer.Profile.Origin(t); origin != nil {
		return fmt.Sprintf("the shape at %s:%d", origin.File, origin.Line)
	}
	return "its shape"
}
