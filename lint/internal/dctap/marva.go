package dctap

import (
	"bytes"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/textpos"
)

type marvaReader struct {
	*Templates
	lines *textpos.Index
}

// ReadMarva reads a profile of Marva or the BIBFRAME Editor, however it is wrapped. It returns nothing for any other text.
func ReadMarva(raw []byte) (*Templates, []Problem) {
	text := charset.Decode(raw).Bytes
	if !bytes.Contains(text, []byte(`"propertyTemplates"`)) || !bytes.ContainsAny(bytes.TrimSpace(text)[:1], "{[") {
		return nil, nil
	}
	r := marvaReader{newTemplates(marvaJSON), textpos.NewIndex(text)}
	root, problem := jsontree.ParseStrictly(text)
	if problem != nil {
		line, _ := r.lines.Position(problem.Span.Start)
		return nil, []Problem{*fatal(Cell{Row: line, Line: line, Name: "this JSON"}, problem.Message)}
	}
	r.search(root)
	if t := r.tables[0]; t.rows == nil {
		return nil, t.faults
	}
	return r.Templates, nil
}

func (r marvaReader) search(n *jsontree.Node) {
	if n.Member("propertyTemplates") != nil {
		r.readTemplate(n)
		return
	}
	for i := range n.Children {
		r.search(&n.Children[i])
	}
}

func (r marvaReader) lineOf(n *jsontree.Node) int {
	line, _ := r.lines.Position(n.Span.Start)
	return line
}

func textOf(n *jsontree.Node) string {
	if n == nil || n.Kind == jsontree.Null {
		return ""
	}
	return strings.TrimSpace(n.Text)
}

func itemsOf(n *jsontree.Node) []jsontree.Node {
	if n == nil || n.Kind == jsontree.Null {
		return nil
	}
	return n.Items()
}

func textsOf(n *jsontree.Node) (texts []string) {
	for _, item := range itemsOf(n) {
		texts = append(texts, textOf(&item))
	}
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

// lines writes a cell that lists IDs, which may hold any other separator.
func lines(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	return strings.Join(ids, "\n") + "\n"
}

func (r marvaReader) readTemplate(n *jsontree.Node) {
	id := textOf(n.Member("id"))
	if id == "" {
		r.addFault(r.lineOf(n), "a template", "it has no id")
		return
	}
	r.addRow(r.lineOf(n), id, map[string]string{"shapeID": id, "shapeLabel": textOf(n.Member("resourceLabel")), classColumn: bracketed(textOf(n.Member("resourceURI")))})
	for i, field := range itemsOf(n.Member("propertyTemplates")) {
		name := fieldName(id, textOf(field.Member("propertyLabel")), i+1)
		if property := textOf(field.Member("propertyURI")); !strings.Contains(property, ":") {
			r.addFault(r.lineOf(&field), name, "its propertyURI is not an IRI")
			continue
		}
		r.addRow(r.lineOf(&field), name, marvaField(&field))
	}
}

func marvaField(field *jsontree.Node) map[string]string {
	constraint := field.Member("valueConstraint")
	row := map[string]string{
		"propertyID":    bracketed(textOf(field.Member("propertyURI"))),
		"propertyLabel": textOf(field.Member("propertyLabel")),
		"mandatory":     textOf(field.Member("mandatory")),
		"repeatable":    textOf(field.Member("repeatable")),
		"valueShape":    lines(textsOf(constraint.Member("valueTemplateRefs"))),
		defaultsColumn:  textOf(constraint.Member("defaultURI")),
	}
	for _, value := range itemsOf(constraint.Member("defaults")) {
		row[defaultsColumn] += " " + textOf(value.Member("defaultURI"))
	}
	sources := textsOf(constraint.Member("useValuesFrom"))
	switch isText := strings.HasPrefix(textOf(field.Member("type")), "literal"); {
	case isText && len(sources) == 0:
		row["valueNodeType"] = "literal"
	case !isText && len(sources) > 0:
		row["valueConstraint"] = bracketed(sources...)
		row["valueConstraintType"] = "IRIstem"
	}
	return row
}
