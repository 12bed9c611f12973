package dctap

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
)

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
	case kind == "" || kind == "picklist":
		var members []string
		for _, item := range s.items(value, kind == "picklist") {
			members = append(members, s.members(item)...)
		}
		s.add(column, "sh:in ( "+strings.Join(members, " ")+" )")
	case kind == "IRIstem":
		stems := split(value)
		for i, stem := range stems {
			s.term(stem, s.cell(column), vocab.Individual)
			stems[i], _, _ = s.expand(stem)
			stems[i] = regexp.QuoteMeta(stems[i])
		}
		s.addFor(column, "sh:pattern "+quoted("^("+strings.Join(stems, "|")+")"), "IRI")
		if s.nodeTypes == nil {
			s.add(column, "sh:nodeKind sh:IRI")
		}
	case kind == "pattern":
		if len(value) > 2 && value[0] == '/' && value[len(value)-1] == '/' {
			value = value[1 : len(value)-1]
		}
		s.add(column, "sh:pattern "+quoted(value))
	case kind == "languageTag":
		s.addFor(column, `sh:languageIn ( "`+strings.Join(split(strings.NewReplacer("@", "", `"`, "", `\`, "").Replace(value)), `" "`)+`" )`, "literal")
	case strings.HasSuffix(kind, "Length"):
		value = strings.TrimSuffix(value, ".0")
		if xsd.Fault(value, ns.XSD+"nonNegativeInteger") != "" {
			s.report(s.cell(column), true, "%s needs a whole number, not %q", kind, value)
		}
		s.addFor(column, "sh:"+kind+" "+value, "literal")
	default:
		s.addFor(column, "sh:"+kind+" "+s.limit(kind, value), "literal")
	}
}

func (s *statement) isIRI(item string) bool {
	_, _, known := s.expand(item)
	if slices.Contains(s.nodeTypes, "IRI") && !slices.Contains(s.nodeTypes, "literal") {
		return true
	}
	return known && (len(s.datatypes) == 0 || slices.Contains(s.nodeTypes, "IRI")) && !slices.Equal(s.nodeTypes, []string{"literal"})
}

var prefixedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([A-Za-z][\w-]*):\w`) })

func isNumber(text string) bool { return xsd.Fault(text, ns.XSDDecimal) == "" }

// items cuts a constraint into its values. Text that is no picklist may hold commas, and is cut only at "|" and line breaks.
func (s *statement) items(cell string, isPicklist bool) []string {
	words := split(cell)
	areAll := func(passes func(string) bool) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !passes(word) })
	}
	switch {
	case areAll(s.isIRI) && (isPicklist && len(list(cell)) == 1 || !isPicklist && areAll(func(word string) bool { return strings.Contains(word, ":") })):
		return words
	case isPicklist && areAll(isNumber) && len(list(cell)) == 1:
		return words
	case isPicklist && len(words) > 1 && len(list(cell)) == 1 && !strings.Contains(cell, `"`):
		s.report(s.cell("valueConstraint"), false, "%q may be one value or several, so both readings are allowed; "+
			`part the values with "|", or put a single one in quotes`, cell)
		return append(list(cell), words...)
	case isPicklist || strings.ContainsAny(cell, "|\n"):
		return list(cell)
	}
	return []string{strings.Trim(cell, `"`)}
}

// members returns the terms that an item may stand for: one for each datatype that allows it.
func (s *statement) members(item string) []string {
	if s.isIRI(item) {
		return []string{s.term(item, s.cell("valueConstraint"), vocab.Individual)}
	}
	var members []string
	for _, datatype := range s.datatypes {
		if datatype == "xsd:string" {
			members = append(members, quoted(item))
		} else {
			members = append(members, quoted(item)+"^^"+datatype)
		}
	}
	if members != nil {
		return members
	}
	if isNumber(item) && !strings.HasSuffix(item, ".") {
		return []string{quoted(item), item}
	}
	if name := prefixedName().FindStringSubmatch(item); name != nil && s.nodeTypes == nil {
		s.report(s.cell("valueConstraint"), false, "%q is read as text, as the prefix %s: is not known; "+
			"declare it in a table given with --prefixes, or give the valueNodeType literal", item, name[1])
	}
	return []string{quoted(item)}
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
