package dctap

import (
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
)

// statement is one row on its way to a property shape.
type statement struct {
	*converter
	row row
	// path, notes, values and severity are its lines of SHACL; values are those about each single value.
	path                    line
	notes, values, severity []line
	target                  string
	isMandatory, isSingle   bool
	// classes is set for a row that names the classes of its node.
	classes []string

	nodeTypes []string
	datatypes []string
	// nested holds the templates that an editor offers for the values.
	nested []*shape
}

func (s *statement) cell(column string) Cell { return s.row.cell(column) }

func (s *statement) value(column string) string { return s.row.value(column) }

func (s *statement) add(column, text string) { s.values = append(s.values, line{text, s.cell(column)}) }

// addFor states a constraint that only values of some node types can meet. The other types that the row allows pass it.
func (s *statement) addFor(column, text string, nodeTypes ...string) {
	others := slices.DeleteFunc(slices.Clone(s.nodeTypes), func(t string) bool { return slices.Contains(nodeTypes, t) })
	if len(others) > 0 && len(others) < len(s.nodeTypes) {
		text = "sh:or ( [ " + text + " ] [ sh:nodeKind " + nodeKindOf(others) + " ] )"
	}
	s.add(column, text)
}

// choice states one of several constraints of a kind.
func choice(parameter string, values []string) string {
	if len(values) == 1 {
		return parameter + " " + values[0]
	}
	return "sh:or ( [ " + parameter + " " + strings.Join(values, " ] [ "+parameter+" ") + " ] )"
}

func (s *statement) terms(column string, names []string, kind vocab.Kind) []string {
	written := make([]string, len(names))
	for i, name := range names {
		written[i] = s.term(name, s.cell(column), kind)
	}
	return written
}

func (c *converter) statement(owner *shape, r row) *statement {
	s := &statement{converter: c, row: r, target: strings.Join(split(owner.target), " ")}
	paths := s.terms("propertyID", split(r.value("propertyID")), vocab.Property)
	s.path = line{"sh:path [ sh:alternativePath ( " + strings.Join(paths, " ") + " ) ]", r.cell("propertyID")}
	if len(paths) == 1 {
		s.path.text = "sh:path " + paths[0]
	}
	for _, pair := range [...][2]string{{"propertyLabel", "sh:name"}, {"note", "sh:description"}} {
		if text := r.value(pair[0]); text != "" {
			s.notes = append(s.notes, line{pair[1] + " " + quoted(text), r.cell(pair[0])})
		}
	}
	s.isMandatory, _ = s.boolean("mandatory")
	isRepeatable, isStated := s.boolean("repeatable")
	s.isSingle = isStated && !isRepeatable
	if r.table.editor == noEditor {
		s.readValues(owner)
	} else {
		s.readField()
	}
	if written := r.value("severity"); written != "" {
		severities := map[string]string{"violation": "Violation", "error": "Violation", "warning": "Warning", "info": "Info"}
		if word := s.keyword("severity", strings.TrimPrefix(written, "sh:"), slices.Sorted(maps.Keys(severities))); word != "" {
			s.severity = []line{{"sh:severity sh:" + severities[word], r.cell("severity")}}
		}
	}
	return s
}

func (s *statement) readValues(owner *shape) {
	s.nodeKind(s.value("valueNodeType"))
	s.readDatatypes()
	s.valueShapes()
	if property, _, _ := s.expand(s.value("propertyID")); property == ns.Type && s.value("valueConstraint") != "" &&
		slices.Contains([]string{"", "picklist"}, fold(s.value("valueConstraintType"))) {
		s.readClasses(owner)
	} else {
		s.constraint()
	}
}

func (s *statement) readDatatypes() {
	s.datatypes = s.terms("valueDataType", split(s.value("valueDataType")), vocab.Datatype)
	// A tagged string is an rdf:langString, but tables say xsd:string for it.
	if len(s.datatypes) > 0 && fold(s.value("valueConstraintType")) != "languagetag" {
		s.addFor("valueDataType", choice("sh:datatype", s.datatypes), "literal")
	}
}

func (s *statement) valueShapeIDs() (all []string) {
	isUnknown := func(id string) bool { return s.byID[id] == nil }
	for _, item := range list(s.value("valueShape")) {
		ids := strings.Fields(item)
		if !isUnknown(item) || slices.ContainsFunc(ids, isUnknown) { // an ID may hold spaces
			ids = []string{item}
		}
		all = append(all, ids...)
	}
	return all
}

func (s *statement) valueShapes() {
	var shapes []string
	for _, id := range s.valueShapeIDs() {
		shapes = append(shapes, s.shapeName(id))
	}
	if shapes == nil {
		return
	}
	s.addFor("valueShape", choice("sh:node", shapes), "IRI", "bnode")
	if slices.Equal(s.nodeTypes, []string{"literal"}) {
		s.report(s.cell("valueShape"), false, "a literal has no properties, so it cannot fit a shape")
	}
}

// keyword returns the word that a cell names. It reads past one slip with a warning.
func (s *statement) keyword(column, written string, words []string) string {
	if i := slices.IndexFunc(words, func(word string) bool { return fold(word) == fold(written) }); i >= 0 {
		return words[i]
	}
	if near := spell.Nearest(fold(written), slices.Values(words), spell.Limit(written)); len(near) == 1 {
		s.report(s.cell(column), false, "%q is read as %s", written, near[0])
		return near[0]
	}
	s.report(s.cell(column), true, "%q is not one of %s", written, strings.Join(words, ", "))
	return ""
}

func (s *statement) boolean(column string) (value, stated bool) {
	written := strings.ToLower(s.value(column))
	// Spreadsheets save TRUE and FALSE in their own language.
	isTrue := slices.Contains(strings.Fields("true t yes y 1 1.0 x wahr vrai verdadero vero verdadeiro waar ja oui sí"), written)
	isFalse := slices.Contains(strings.Fields("false f no n 0 0.0 falsch faux falso onwaar nein non"), written)
	if !isTrue && !isFalse && written != "" {
		s.report(s.cell(column), true, "%q is neither true nor false", s.value(column))
	}
	return isTrue, written != ""
}

func (s *statement) nodeKind(nodeTypes string) {
	cell := strings.NewReplacer("uri", "iri", "blank node", "bnode", "blanknode", "bnode", " or ", " ", "/", " ").Replace(strings.ToLower(nodeTypes))
	for _, written := range split(cell) {
		s.nodeTypes = append(s.nodeTypes, s.keyword("valueNodeType", written, []string{"IRI", "bnode", "literal"}))
	}
	s.nodeTypes = slices.Compact(slices.Sorted(slices.Values(s.nodeTypes)))
	if kind := nodeKindOf(s.nodeTypes); len(s.nodeTypes) < 3 && kind != "sh:" {
		s.add("valueNodeType", "sh:nodeKind "+kind)
	}
}

func nodeKindOf(nodeTypes []string) string {
	var names []string
	for _, pair := range [...][2]string{{"bnode", "BlankNode"}, {"IRI", "IRI"}, {"literal", "Literal"}} {
		if slices.Contains(nodeTypes, pair[0]) {
			names = append(names, pair[1])
		}
	}
	return "sh:" + strings.Join(names, "Or")
}

// list cuts a cell whose items may hold spaces, at the first kind of separator that it has.
func list(cell string) []string {
	items := []string{cell}
	for _, separator := range []string{"\n", "|", ";", ","} {
		if strings.Contains(cell, separator) {
			items = strings.Split(cell, separator)
			break
		}
	}
	for i := range items {
		items[i] = strings.Trim(items[i], ` "`+"\t\u00a0")
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// readClasses reads a row for rdf:type.
func (s *statement) readClasses(owner *shape) {
	s.classes = s.terms("valueConstraint", split(s.value("valueConstraint")), vocab.Class)
	for _, class := range s.classes {
		owner.classes = append(owner.classes, line{"sh:targetClass " + class, s.cell("valueConstraint")})
	}
}
