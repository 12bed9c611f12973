package dctap

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
)

func (s *statement) isOfSinopia() bool { return s.row.table.editor == sinopia }

// readField is readValues for a field of an editor's form.
func (s *statement) readField() {
	if isOrdered, _ := s.boolean(orderedColumn); isOrdered {
		s.used["rdf"] = ns.RDF
		s.path.text = "sh:path ( " + strings.TrimPrefix(s.path.text, "sh:path ") + " [ sh:zeroOrMorePath rdf:rest ] rdf:first )"
	}
	isComplete := s.readNested()
	isLookup := fold(s.value("valueConstraintType")) == "iristem"
	if s.isOfSinopia() {
		s.nodeKind(s.value("valueNodeType"))
		s.readLexicalForm()
	} else {
		s.nodeKind(s.nodeTypesInMarva(isLookup))
		s.readDatatypes()
	}
	if s.nested != nil && isComplete && s.isOfSinopia() { // Marva keeps a value of any class
		s.add("valueShape", s.classOfNested())
	}
	switch {
	case !isLookup:
		s.constraint()
	case s.value("valueShape") == "": // Marva shows the nested templates in place of the lookup
		s.readLookup()
	}
}

// nodeTypesInMarva follows the ontology where a field goes against it, as Marva does when it saves.
func (s *statement) nodeTypesInMarva(isLookup bool) string {
	iri, _, _ := s.expand(s.value("propertyID"))
	property := s.vocabulary.Term(iri)
	written := strings.ToLower(s.value("valueNodeType"))
	isText := written == "literal" && s.value("valueShape") == ""
	switch {
	case isText && (property == nil || property.Kind == vocab.DatatypeProperty):
		return "literal"
	case strings.Contains(written, "literal"), property != nil && property.Kind != vocab.ObjectProperty:
		return ""
	case written != "" || isLookup || s.value("valueShape") != "":
		return "IRI bnode"
	}
	return ""
}

// lexicalForms holds the datatypes whose text Sinopia checks, whatever datatype the value has.
var lexicalForms = map[string][2]string{
	ns.XSDInteger:            {`^[+-]?[0-9]+$`, "a whole number"},
	ns.XSD + "dateTime":      {dateTime + zone + `?$`, "a date and time, as in 1597-04-12T09:30:00"},
	ns.XSD + "dateTimeStamp": {dateTime + zone + `$`, "a date and time with a zone, as in 1597-04-12T09:30:00Z"},
}

const (
	dateTime = `^-?[0-9]{4,}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T([01][0-9]|2[0-4]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?`
	zone     = `(Z|[+-][0-9]{2}:[0-9]{2})`
)

func (s *statement) readLexicalForm() {
	datatype, _, _ := s.expand(s.value("valueDataType"))
	term := s.vocabulary.Term(strings.TrimSuffix(datatype, "/"))
	switch form, isKnown := lexicalForms[datatype]; {
	case isKnown:
		s.add("valueDataType", "sh:node [ sh:pattern "+quoted(form[0])+" ; sh:message "+quoted("{$value} is not "+form[1])+" ]")
	case term != nil && term.EDTFLevel > 0:
		s.add("valueDataType", "lint:edtfLevel 2")
	default:
		s.readDatatypes()
	}
}

// readLookup holds a link to the lists that the field searches. Any other source may give IRIs of any form.
func (s *statement) readLookup() {
	var stems, names []string
	for _, source := range split(s.value("valueConstraint")) {
		written, _, _ := s.expand(source)
		published := s.publishedList(written)
		isOwnStem := s.row.table.editor == marvaTable && !s.vocabulary.IsAuthority(written) && !isService(written)
		if published == "" && !isOwnStem {
			return
		}
		stems = append(stems, written, cmp.Or(published, written))
		names = append(names, "<"+cmp.Or(published, written)+">")
	}
	stems = append(stems, split(s.value(defaultsColumn))...)
	for i := range stems {
		stems[i] = strings.Replace(regexp.QuoteMeta(strings.Replace(stems[i], "https:", "http:", 1)), "http:", "https?:", 1)
	}
	if names != nil {
		pattern := quoted("^(" + strings.Join(slices.Compact(stems), "|") + ")")
		message := quoted("{$value} is not from " + strings.Join(names, " or "))
		s.add("valueConstraint", "sh:node [ lint:when [ sh:nodeKind sh:IRI ] ; sh:pattern "+pattern+" ; sh:message "+message+" ]")
	}
}

func isService(address string) bool {
	return slices.ContainsFunc([]string{"?", "lookup", "search", "suggest"}, func(word string) bool { return strings.Contains(strings.ToLower(address), word) })
}

// publishedList returns the namespace of the list that an address stands for, or "". A staging host is below the one that publishes.
func (s *statement) publishedList(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || parsed.RawQuery != "" {
		return ""
	}
	path := strings.TrimSuffix(strings.TrimRight(parsed.Path, "/"), ".html") + "/"
	for host := parsed.Hostname(); strings.Contains(host, "."); _, host, _ = strings.Cut(host, ".") {
		namespace := "http://" + host + path
		if s.vocabulary.ListOf(namespace) != nil || s.vocabulary.IsListCode(namespace+"a") {
			return namespace
		}
	}
	return ""
}

func classesOf(c *converter, templates []*shape) (classes []string) {
	for _, template := range templates {
		if class := c.usualName(template.class); !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return classes
}

func (s *statement) classOfNested() string {
	constraint := choice("sh:class", classesOf(s.converter, s.nested))
	if slices.ContainsFunc(s.nested, isSuppressible) {
		return "sh:node [ lint:when [ sh:nodeKind sh:BlankNode ] ; " + constraint + " ]"
	}
	return constraint
}

func isSuppressible(template *shape) bool {
	return template.first.table.editor != sinopia || template.first.value(suppressibleColumn) != ""
}

// mereLink is a shape for an IRI that the record only names. An editor saves what it has looked up in this form.
func (c *converter) mereLink() string {
	var names []string
	for _, iri := range c.vocabulary.RecordTerms("lookup") {
		names = append(names, c.usualName(iri))
	}
	return "[ sh:nodeKind sh:IRI ; sh:closed true ; sh:ignoredProperties ( " + strings.Join(names, " ") + " ) ]"
}

// nestedShapes holds each value to a template of its class, as the editor would open it with that.
func nestedShapes(rows []*statement) (lines []line) {
	first := rows[0]
	var templates []*shape
	for _, s := range rows {
		templates = append(templates, s.nested...)
	}
	if property, _, _ := first.expand(first.value("propertyID")); slices.Contains(first.vocabulary.RecordTerms("log"), property) && templates != nil {
		return []line{{"lint:currentEntry " + first.shapeName(templates[0].id), first.cell("valueShape")}}
	}
	classes := classesOf(first.converter, templates)
	for _, class := range classes {
		ofClass := slices.DeleteFunc(slices.Clone(templates), func(t *shape) bool { return first.usualName(t.class) != class })
		var names []string
		for _, template := range ofClass {
			if name := first.shapeName(template.id); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		guard := "lint:when [ sh:class " + class + " ]"
		if len(classes) == 1 && len(rows) == 1 && !first.isOfSinopia() {
			untyped := "[ sh:nodeKind sh:BlankNode ; sh:property [ sh:path " + first.usualName(ns.Type) + " ; sh:maxCount 0 ] ]"
			guard = "lint:when [ sh:or ( [ sh:class " + class + " ] " + untyped + " ) ]"
		}
		if slices.ContainsFunc(ofClass, isSuppressible) {
			guard += " ; lint:unless " + first.mereLink()
		}
		lines = append(lines, line{"sh:node [ " + guard + " ; " + choice("sh:node", names) + " ]", first.cell("valueShape")})
	}
	return lines
}

// fields returns the property shapes of the fields for one property.
func fields(rows []*statement) (shapes [][]line) {
	first := rows[0]
	if len(rows) == 1 {
		first.values = append(first.values, nestedShapes(rows)...)
		if first.isSingle && !first.isOfSinopia() && slices.Equal(first.nodeTypes, []string{"literal"}) { // one field holds a text in each script
			first.isSingle = false
			first.add("repeatable", "lint:onePerLanguage true")
		}
		return [][]line{first.alone()}
	}
	if nested := nestedShapes(rows); nested != nil {
		shapes = append(shapes, first.propertyShape(nested))
	}
	if !slices.ContainsFunc(rows, func(s *statement) bool { return !s.isSingle }) {
		shapes = append(shapes, first.propertyShape([]line{{fmt.Sprint("sh:maxCount ", len(rows)), first.cell("repeatable")}}))
	}
	for _, s := range rows {
		if s.isToldApart(rows) {
			shapes = append(shapes, s.countedByClass()...)
			s.isMandatory = false
		}
		s.isSingle = false
	}
	return append(shapes, alternatives(rows)...)
}

func (s *statement) countedByClass() (shapes [][]line) {
	hasClass := choice("sh:class", classesOf(s.converter, s.nested))
	count := func(column, values, limit string) {
		text := "sh:qualifiedValueShape [ lint:alternative " + quoted(s.name()) + " ; " + values + " ] ; " + limit
		shapes = append(shapes, s.propertyShape([]line{{text, s.cell(column)}}))
	}
	if s.isSingle {
		count("repeatable", hasClass, "sh:qualifiedMaxCount 1")
	}
	if slices.ContainsFunc(s.nested, isSuppressible) { // a link without a class may be of any
		hasClass = "sh:or ( [ " + hasClass + " ] [ sh:nodeKind sh:IRI ; sh:closed true ; sh:ignoredProperties ( " + s.usualName(ns.Label) + " ) ] )"
	}
	if s.isMandatory {
		count("mandatory", hasClass, "sh:qualifiedMinCount 1")
	}
	return shapes
}

// isToldApart reports whether the class of a value shows that it is in this field, and in none of the others.
func (s *statement) isToldApart(rows []*statement) bool {
	isRelated := func(a, b *shape) bool {
		return slices.Contains(s.vocabulary.Ancestors(a.class), b.class) || slices.Contains(s.vocabulary.Ancestors(b.class), a.class)
	}
	for _, other := range rows {
		if other.nested == nil {
			return false
		}
		for _, template := range other.nested {
			if other != s && slices.ContainsFunc(s.nested, func(own *shape) bool { return isRelated(own, template) }) {
				return false
			}
		}
	}
	return true
}
