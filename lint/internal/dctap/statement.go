package dctap

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/xsd"
)

// statement is one row on its way to a property shape.
type statement struct {
	*converter
	row
	lines     []line
	nodeTypes []string
	datatypes []string
}

func (s *statement) add(column, text string) { s.lines = append(s.lines, line{text, s.cell(column)}) }

// addChoice states one of several constraints of a kind.
func (s *statement) addChoice(column, parameter string, values []string) {
	switch len(values) {
	case 0:
	case 1:
		s.add(column, parameter+" "+values[0])
	default:
		s.add(column, "sh:or ( [ "+parameter+" "+strings.Join(values, " ] [ "+parameter+" ")+" ] )")
	}
}

func (s *statement) terms(column string, names []string, kind vocab.Kind) []string {
	written := make([]string, len(names))
	for i, name := range names {
		written[i] = s.term(name, s.cell(column), kind)
	}
	return written
}

func (c *converter) statement(owner *shape, r row) []line {
	s := &statement{converter: c, row: r}
	if paths := s.terms("propertyID", split(r.value("propertyID")), vocab.Property); len(paths) == 1 {
		s.add("propertyID", "sh:path "+paths[0])
	} else {
		s.add("propertyID", "sh:path [ sh:alternativePath ( "+strings.Join(paths, " ")+" ) ]")
	}
	for _, pair := range [...][2]string{{"propertyLabel", "sh:name"}, {"note", "sh:description"}} {
		if text := r.value(pair[0]); text != "" {
			s.add(pair[0], pair[1]+" "+quoted(text))
		}
	}
	mandatory, _ := s.boolean("mandatory")
	if mandatory {
		s.add("mandatory", "sh:minCount 1")
	}
	if repeatable, stated := s.boolean("repeatable"); stated && !repeatable {
		s.add("repeatable", "sh:maxCount 1")
	}
	s.nodeKind()
	s.datatypes = s.terms("valueDataType", split(r.value("valueDataType")), vocab.Datatype)
	// A tagged string is an rdf:langString, but tables say xsd:string for it.
	if fold(r.value("valueConstraintType")) != "languagetag" {
		s.addChoice("valueDataType", "sh:datatype", s.datatypes)
	}
	var shapes []string
	for _, id := range list(r.value("valueShape")) {
		shapes = append(shapes, c.shapeName(id))
	}
	s.addChoice("valueShape", "sh:node", shapes)
	if shapes != nil && slices.Equal(s.nodeTypes, []string{"literal"}) {
		c.report(r.cell("valueShape"), false, "a literal has no properties, so it cannot fit a shape")
	}
	if property, _, _ := c.expand(r.value("propertyID")); property == ns.Type && r.value("valueConstraint") != "" &&
		slices.Contains([]string{"", "picklist"}, fold(r.value("valueConstraintType"))) {
		s.classes(owner, mandatory)
	} else {
		s.constraint()
	}
	if written := r.value("severity"); written != "" {
		severities := map[string]string{"violation": "Violation", "error": "Violation", "warning": "Warning", "info": "Info"}
		if word := s.keyword("severity", strings.TrimPrefix(written, "sh:"), slices.Sorted(maps.Keys(severities))); word != "" {
			s.add("severity", "sh:severity sh:"+severities[word])
		}
	}
	return s.lines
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

func (s *statement) nodeKind() {
	cell := strings.NewReplacer("uri", "iri", "blank node", "bnode", "blanknode", "bnode", " or ", " ", "/", " ").Replace(strings.ToLower(s.value("valueNodeType")))
	for _, written := range split(cell) {
		s.nodeTypes = append(s.nodeTypes, s.keyword("valueNodeType", written, []string{"IRI", "bnode", "literal"}))
	}
	var names []string
	for _, pair := range [...][2]string{{"bnode", "BlankNode"}, {"IRI", "IRI"}, {"literal", "Literal"}} {
		if slices.Contains(s.nodeTypes, pair[0]) {
			names = append(names, pair[1])
		}
	}
	if len(names) == 1 || len(names) == 2 {
		s.add("valueNodeType", "sh:nodeKind sh:"+strings.Join(names, "Or"))
	}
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

// classes reads a row for rdf:type. A node may have further types.
func (s *statement) classes(owner *shape, mandatory bool) {
	classes := s.terms("valueConstraint", split(s.value("valueConstraint")), vocab.Class)
	for _, class := range classes {
		owner.classes = append(owner.classes, line{"sh:targetClass " + class, s.cell("valueConstraint")})
	}
	if mandatory {
		s.add("valueConstraint", "sh:qualifiedValueShape [ sh:in ( "+strings.Join(classes, " ")+" ) ] ; sh:qualifiedMinCount 1")
	}
}

func (s *statement) constraint() {
	const column = "valueConstraint"
	value, kind := s.value(column), ""
	if written := s.value("valueConstraintType"); written != "" {
		kind = s.keyword("valueConstraintType", written, []string{"picklist", "IRIstem", "pattern", "languageTag",
			"minLength", "maxLength", "minInclusive", "maxInclusive", "minExclusive", "maxExclusive"})
	}
	switch {
	case value == "":
		if kind != "" {
			s.report(s.cell(column), true, "the constraint type %s needs a constraint", kind)
		}
	case kind == "":
		s.add(column, "sh:in ( "+s.member(strings.Trim(value, `"`))+" )")
	case kind == "picklist":
		items := list(value)
		if words := split(value); len(items) == 1 && !slices.ContainsFunc(words, func(word string) bool { return !s.isIRI(word) }) {
			items = words
		}
		for i := range items {
			items[i] = s.member(items[i])
		}
		s.add(column, "sh:in ( "+strings.Join(items, " ")+" )")
	case kind == "IRIstem":
		stems := split(value)
		for i, stem := range stems {
			s.term(stem, s.cell(column), vocab.Individual)
			stems[i], _, _ = s.expand(stem)
			stems[i] = regexp.QuoteMeta(stems[i])
		}
		s.add(column, "sh:pattern "+quoted("^("+strings.Join(stems, "|")+")"))
		if s.nodeTypes == nil {
			s.add(column, "sh:nodeKind sh:IRI")
		}
	case kind == "pattern":
		if len(value) > 2 && value[0] == '/' && value[len(value)-1] == '/' {
			value = value[1 : len(value)-1]
		}
		s.add(column, "sh:pattern "+quoted(value))
	case kind == "languageTag":
		s.add(column, `sh:languageIn ( "`+strings.Join(split(strings.NewReplacer("@", "", `"`, "", `\`, "").Replace(value)), `" "`)+`" )`)
	case strings.HasSuffix(kind, "Length"):
		value = strings.TrimSuffix(value, ".0")
		if xsd.Fault(value, ns.XSD+"nonNegativeInteger") != "" {
			s.report(s.cell(column), true, "%s needs a whole number, not %q", kind, value)
		}
		s.add(column, "sh:"+kind+" "+value)
	default:
		s.add(column, "sh:"+kind+" "+s.limit(kind, value))
	}
}

func (s *statement) isIRI(item string) bool {
	_, _, known := s.expand(item)
	if slices.Contains(s.nodeTypes, "IRI") && !slices.Contains(s.nodeTypes, "literal") {
		return true
	}
	return known && len(s.datatypes) == 0 && !slices.Equal(s.nodeTypes, []string{"literal"})
}

var prefixedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([A-Za-z][\w-]*):\w`) })

func (s *statement) member(item string) string {
	switch {
	case s.isIRI(item):
		return s.term(item, s.cell("valueConstraint"), vocab.Individual)
	case len(s.datatypes) == 1 && s.datatypes[0] != "xsd:string":
		return quoted(item) + "^^" + s.datatypes[0]
	}
	if name := prefixedName().FindStringSubmatch(item); name != nil && len(s.datatypes) == 0 && s.nodeTypes == nil {
		s.report(s.cell("valueConstraint"), false, "%q is read as text, as the prefix %s: is not known; "+
			"declare it in a table given with --prefixes, or give the valueNodeType literal", item, name[1])
	}
	return quoted(item)
}

func (s *statement) limit(kind, value string) string {
	datatype, _, _ := s.expand(s.value("valueDataType"))
	switch {
	case xsd.IsTemporal(datatype) && xsd.Fault(value, datatype) == "":
		return quoted(value) + "^^" + s.datatypes[0]
	case xsd.IsTemporal(datatype) || xsd.Fault(value, ns.XSDDecimal) != "":
		s.report(s.cell("valueConstraint"), true, "%s needs a number such as 12.5, or a date in the form of valueDataType, not %q", kind, value)
	}
	return strings.TrimSuffix(value, ".")
}
