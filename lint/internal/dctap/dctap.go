// Package dctap converts tables in DCTAP, the Dublin Core Tabular Application Profile, to SHACL.
// The profiles of Marva and Sinopia are read as such tables too.
package dctap

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Shapes is a table as SHACL.
type Shapes struct {
	Turtle []byte
	// Cells gives the origin of each line of Turtle.
	Cells    []Cell
	Problems []Problem
	// Templates is set in place of the SHACL for an editor's profile, which may refer to other files.
	Templates *Templates
}

var elements = []string{"shapeID", "shapeLabel", "propertyID", "propertyLabel", "mandatory", "repeatable", "valueNodeType",
	"valueDataType", "valueShape", "valueConstraint", "valueConstraintType", "note", "target", "severity"}

// tableNamespace holds the shapes whose IDs are not IRIs.
const tableNamespace = "urn:dctap:"

type line struct {
	text string
	from Cell
}

type shape struct {
	id, label string
	first     row
	targets   []line
	classes   []line // named by rows for rdf:type; they are the targets if there are no others
	rows      []row
	// target is the last that a row has named, which holds for the rows below it.
	target     string
	statements []*statement
	// class is set for an editor's template, and is an IRI.
	class string
}

type converter struct {
	vocabulary *vocab.Vocabulary
	prefixes   map[string]string
	used       map[string]string
	problems   []Problem
	byID       map[string]*shape
}

func newConverter(prefixes map[string]string, vocabulary *vocab.Vocabulary) *converter {
	return &converter{vocabulary: vocabulary, prefixes: prefixes, used: map[string]string{"sh": ns.SH}, byID: map[string]*shape{}}
}

// Convert reads a table. The prefixes add to, and override, the usual ones. name is the ID of the
// shape for rows that have none.
func Convert(raw []byte, name string, prefixes map[string]string, vocabulary *vocab.Vocabulary) Shapes {
	t, problem := readTable(raw, "propertyID")
	if problem != nil {
		return Shapes{Problems: []Problem{*problem}}
	}
	c := newConverter(prefixes, vocabulary)
	c.problems = t.faults
	return c.convert([]*table{t}, name)
}

func (c *converter) convert(tables []*table, name string) Shapes {
	if tables[0].editor != noEditor {
		return Shapes{Problems: c.problems, Templates: &Templates{tables: tables, name: name, prefixes: c.prefixes}}
	}
	shapes := c.group(tables, name)
	for _, s := range shapes {
		c.byID[s.id] = s
	}
	return c.write(shapes)
}

// group gathers the rows of each shape.
func (c *converter) group(tables []*table, name string) (shapes []*shape) {
	byID := map[string]*shape{}
	for _, t := range tables {
		c.checkColumns(t)
		var current *shape
		for _, r := range t.rows {
			if id := r.value("shapeID"); id != "" || current == nil {
				id = cmp.Or(id, t.sheet, name)
				if byID[id] == nil || r.name != "" { // only a table may come back to a shape
					byID[id] = &shape{id: id, first: r}
					shapes = append(shapes, byID[id])
				}
				current = byID[id]
			}
			current.rows = append(current.rows, r)
		}
	}
	if len(shapes) == 0 {
		c.report(tables[0].header.cell(""), true, "the table has a header, but no rows")
	}
	return shapes
}

func isElement(header string) bool {
	return slices.ContainsFunc(elements, func(element string) bool { return fold(element) == fold(header) })
}

// constrainingColumns gives, for a column that other formats have, the one that says it in DCTAP.
var constrainingColumns = map[string]string{
	"required": "mandatory", "optional": "mandatory", "obligation": "mandatory", "minoccur": "mandatory", "minoccurs": "mandatory",
	"mincount": "mandatory", "min": "mandatory", "cardinality": "mandatory", "occurrence": "mandatory",
	"maxoccur": "repeatable", "maxoccurs": "repeatable", "maxcount": "repeatable", "max": "repeatable", "multiple": "repeatable",
	"datatype": "valueDataType", "nodetype": "valueNodeType", "nodekind": "valueNodeType", "targetclass": "target",
	"range": "valueShape", "valueclass": "valueShape", "pattern": "valueConstraint", "regex": "valueConstraint",
	"constraint": "valueConstraint", "allowedvalues": "valueConstraint", "picklist": "valueConstraint",
}

// checkColumns lets a table have columns of its own, unless passing over one would pass what it was meant to fail.
func (c *converter) checkColumns(t *table) {
	isPresent := func(element string) bool {
		_, found := t.columns[fold(element)]
		return found
	}
	for _, header := range t.header.cells {
		near := spell.Suggest(fold(header), slices.Values(elements))
		switch instead := constrainingColumns[fold(header)]; {
		case isElement(header):
		case instead != "":
			c.report(t.header.cell(header), false, "DCTAP has no such column, so it is not checked; say it in the column %s", instead)
		case near != "" && !isPresent(near):
			isSlip := spell.Distance(fold(header), near, 1) <= 1 && near != "note" && !strings.HasSuffix(near, "Label")
			c.report(t.header.cell(header), isSlip, "DCTAP has no such column; did you mean %s?", near)
		}
	}
}

func (c *converter) report(at Cell, fatal bool, format string, args ...any) {
	c.problems = append(c.problems, Problem{Cell: at, Message: fmt.Sprintf(format, args...), Fatal: fatal})
}

// split cuts a cell that lists names.
func split(cell string) []string {
	return strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;| \t\n\u00a0", r) })
}

func (c *converter) addRow(s *shape, r row) {
	s.label = cmp.Or(s.label, r.value("shapeLabel"))
	s.target = cmp.Or(r.value("target"), s.target)
	for _, target := range split(r.value("target")) {
		text := "sh:targetClass " + c.term(target, r.cell("target"), "")
		if !slices.ContainsFunc(s.targets, func(l line) bool { return l.text == text }) {
			c.term(target, r.cell("target"), vocab.Class)
			s.targets = append(s.targets, line{text, r.cell("target")})
		}
	}
	if r.table.editor != noEditor && c.isPlaceholder(r.value("propertyID")) {
		return
	}
	if r.value("propertyID") != "" {
		s.statements = append(s.statements, c.statement(s, r))
		return
	}
	for _, column := range elements[4:11] {
		if r.value(column) != "" {
			c.report(r.cell("propertyID"), true, "this row has a %s, but no property", column)
			return
		}
	}
}

// expand returns the IRI that a name stands for. It reports false if its prefix is unknown.
func (c *converter) expand(name string) (iri, prefix string, known bool) {
	isBracketed := strings.HasPrefix(name, "<")
	name = strings.Trim(name, "<>")
	prefix, local, found := strings.Cut(name, ":")
	if strings.HasPrefix(local, "//") || prefix == "urn" || isBracketed && found && c.prefixes[prefix] == "" && c.vocabulary.Usual.Namespaces[prefix] == nil {
		return name, "", true
	}
	namespace := c.prefixes[prefix]
	if usual := c.vocabulary.Usual.Namespaces[prefix]; namespace == "" && len(usual) > 0 {
		namespace = usual[0]
	}
	return namespace + local, prefix, found && namespace != ""
}

// term writes a name in Turtle. With a kind, it also reports what is wrong with the name.
func (c *converter) term(name string, at Cell, kind vocab.Kind) string {
	iri, prefix, known := c.expand(name)
	switch {
	case kind == "":
	case !strings.Contains(name, ":"):
		c.report(at, true, "%q needs a prefix, as in bf:title, or must be a full IRI", name)
	case !known:
		c.report(at, true, "the prefix %s: is not known; declare it in a table given with --prefixes", prefix)
	case strings.HasPrefix(name, "<"):
		usual, _ := c.vocabulary.Abbreviate(iri)
		c.checkSpelling(usual, iri, at, kind)
	default:
		c.checkSpelling(name, iri, at, kind)
	}
	_, local, _ := strings.Cut(name, ":")
	if known && prefix != "" && prefix != "sh" && syntax.IsLocalName(prefix) && syntax.IsLocalName(local) && !strings.HasPrefix(local, "-") {
		c.used[prefix] = strings.TrimSuffix(iri, local)
		return prefix + ":" + local
	}
	if strings.HasPrefix(name, "<") {
		return c.usualName(iri)
	}
	return rdf.NewIRI(iri).String()
}

func (c *converter) checkSpelling(name, iri string, at Cell, kind vocab.Kind) {
	namespace, local := ns.Split(iri)
	n := c.vocabulary.Namespace(namespace)
	if n == nil || n.Coverage != vocab.Whole || kind == vocab.Individual || n.MayBeAlias(local) {
		return
	}
	var names []string
	for t := range n.Terms() {
		if t.Kind == kind || t.Kind.IsProperty() && kind.IsProperty() {
			names = append(names, t.Local)
		}
	}
	if !slices.Contains(names, local) {
		hint := ""
		if near := spell.Suggest(local, slices.Values(names)); near != "" && !n.IsNumber(local) {
			hint = "; did you mean " + strings.TrimSuffix(name, local) + near + "?"
		}
		c.report(at, false, "%s has no %s %s%s", n.Name, kind, name, hint)
	}
}

// shapeName writes a shape's ID, which need not be an IRI.
func (c *converter) shapeName(id string) string {
	isTemplate := c.byID[id] != nil && c.byID[id].class != ""
	if iri, _, known := c.expand(id); known && !isTemplate && !strings.ContainsAny(iri, " \t") {
		return c.term(id, Cell{}, "")
	}
	prefix, local, found := strings.Cut(id, ":")
	if !found {
		prefix = ""
		local = id
	}
	return "<" + tableNamespace + url.PathEscape(prefix) + "/" + url.PathEscape(strings.Join(strings.Fields(local), "-")) + ">"
}

// WithShapeIDs rewrites a message about the SHACL, so that it calls a shape what the table calls it.
func WithShapeIDs(message string) string {
	before, rest, found := strings.Cut(message, "<"+tableNamespace)
	if !found {
		return message
	}
	name, after, _ := strings.Cut(rest, ">")
	id, _ := url.PathUnescape(strings.TrimPrefix(strings.Replace(name, "/", ":", 1), ":"))
	return before + id + after
}

func quoted(text string) string { return rdf.NewLiteral(text, "").String() }

func (c *converter) write(shapes []*shape) Shapes {
	var body []line
	for _, s := range shapes {
		for _, r := range s.rows {
			c.addRow(s, r)
		}
		at := s.first.cell("shapeID")
		body = append(body, line{"", at}, line{c.shapeName(s.id) + " a sh:NodeShape ;", at})
		if s.label != "" {
			c.used["rdfs"] = ns.RDFS
			body = append(body, line{"    rdfs:label " + quoted(s.label) + " ;", at})
		}
		if s.targets == nil {
			s.targets = s.classes
		}
		for _, target := range s.targets {
			body = append(body, line{"    " + target.text + " ;", target.from})
		}
		for _, statement := range propertyShapes(s.statements) {
			body = append(body, line{"    sh:property [", statement[0].from})
			for _, l := range statement {
				body = append(body, line{"        " + l.text + " ;", l.from})
			}
			body = append(body, line{"    ] ;", statement[0].from})
		}
		last := &body[len(body)-1]
		last.text = strings.TrimSuffix(last.text, ";") + "."
	}
	var header []line
	for _, prefix := range slices.Sorted(maps.Keys(c.used)) {
		header = append(header, line{text: fmt.Sprintf("@prefix %s: %s .", prefix, rdf.NewIRI(c.used[prefix]))})
	}
	result := Shapes{Problems: c.problems}
	for _, l := range append(header, body...) {
		result.Turtle = append(result.Turtle, l.text+"\n"...)
		result.Cells = append(result.Cells, l.from)
	}
	return result
}
