package dctap

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

const sinopiaTerms = "http://sinopia.io/vocabulary/"

type sinopiaReader struct {
	*Templates
	g      *rdf.Graph
	lineOf func(rdf.Statement) int
}

// ReadSinopia reads the resource templates of a graph. It returns nil if there are none.
func ReadSinopia(g *rdf.Graph, lineOf func(rdf.Statement) int) *Templates {
	typings := g.In(g.Find(sinopiaTerms+"ResourceTemplate"), g.Find(ns.Type))
	if len(typings) == 0 {
		return nil
	}
	r := sinopiaReader{newTemplates(sinopia), g, lineOf}
	for _, typing := range typings {
		r.readTemplate(typing.Node)
	}
	return r.Templates
}

func (r sinopiaReader) nodes(node rdf.Term, property string) []rdf.Edge {
	return r.g.Out(node, r.g.Find(sinopiaTerms+property))
}

// texts follows a path of Sinopia's properties. The values are sorted, so that each syntax gives the same.
func (r sinopiaReader) texts(node rdf.Term, path ...string) (texts []string) {
	for _, e := range r.nodes(node, path[0]) {
		if len(path) == 1 {
			texts = append(texts, strings.TrimSpace(r.g.Text(e.Node)))
		} else {
			texts = append(texts, r.texts(e.Node, path[1:]...)...)
		}
	}
	slices.Sort(texts)
	return texts
}

func (r sinopiaReader) text(node rdf.Term, path ...string) string {
	return append(r.texts(node, path...), "")[0]
}

func (r sinopiaReader) line(node rdf.Term) int {
	edges := r.g.Edges(node)
	if len(edges) == 0 {
		edges = r.g.Referrers(node)
	}
	return r.lineOf(slices.MinFunc(edges, func(a, b rdf.Edge) int { return int(a.Statement - b.Statement) }).Statement)
}

func (r sinopiaReader) label(node rdf.Term) string {
	return strings.TrimSpace(r.g.Text(r.g.Object(node, ns.Label)))
}

func (r sinopiaReader) readTemplate(node rdf.Term) {
	iri := r.g.Text(node)
	id := cmp.Or(r.text(node, "hasResourceId"), iri)
	if id == "" {
		r.addFault(r.line(node), "a template", "it has no sinopia:hasResourceId")
		return
	}
	if strings.HasPrefix(iri, "file:") { // it is saved with the relative IRI <>
		iri = ""
	}
	row := map[string]string{"shapeID": id, "shapeLabel": r.label(node), classColumn: bracketed(r.text(node, "hasClass")), aliasColumn: iri}
	if slices.Contains(r.texts(node, "hasResourceAttribute"), sinopiaTerms+"resourceAttribute/suppressible") {
		row[suppressibleColumn] = "true"
	}
	r.addRow(r.line(node), id, row)
	var fields []rdf.Edge
	for _, e := range r.nodes(node, "hasPropertyTemplate") {
		if members, isList := r.g.List(e.Node); isList {
			fields = append(fields, members...)
		} else {
			fields = append(fields, e)
		}
	}
	for i, field := range fields {
		name := fieldName(id, r.label(field.Node), i+1)
		if row, fault := r.field(field.Node); fault != "" {
			r.addFault(r.line(field.Node), name, fault)
		} else {
			r.addRow(r.line(field.Node), name, row)
		}
	}
}

func (r sinopiaReader) field(node rdf.Term) (row map[string]string, fault string) {
	is := func(attribute string) string {
		return strconv.FormatBool(slices.Contains(r.texts(node, "hasPropertyAttribute"), sinopiaTerms+"propertyAttribute/"+attribute))
	}
	row = map[string]string{"propertyID": bracketed(r.texts(node, "hasPropertyUri")...), "propertyLabel": r.label(node),
		"mandatory": is("required"), "repeatable": is("repeatable"), orderedColumn: is("ordered")}
	if !strings.Contains(row["propertyID"], ":") {
		return nil, "it has no IRI as its sinopia:hasPropertyUri"
	}
	switch kind := strings.TrimPrefix(r.text(node, "hasPropertyType"), sinopiaTerms+"propertyType/"); {
	case kind == "literal":
		row["valueNodeType"] = "literal"
		row["valueDataType"] = bracketed(r.text(node, "hasLiteralAttributes", "hasValidationDataType"))
		if pattern := r.text(node, "hasLiteralAttributes", "hasValidationRegex"); pattern != "" {
			row["valueConstraint"] = "/" + pattern + "/"
			row["valueConstraintType"] = "pattern"
		}
	case kind == "uri" && len(r.nodes(node, "hasLookupAttributes")) > 0: // a lookup also takes text
		row["valueNodeType"] = "IRI literal"
	case kind == "uri":
		row["valueNodeType"] = "IRI"
	case kind == "resource":
		row["valueNodeType"] = "IRI bnode"
		row["valueShape"] = lines(r.texts(node, "hasResourceAttributes", "hasResourceTemplateId"))
	default:
		return nil, "its sinopia:hasPropertyType is not literal, uri or resource"
	}
	return row, ""
}
