package jsonld

import (
	"math"
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// scalar reads a string, number or boolean as its key's definition says.
func (w *walker) scalar(n *jsontree.Node, s *scope, k *key) node {
	datatype := k.definition.Type
	if n.Kind == jsontree.String && (datatype == "@id" || datatype == "@vocab") {
		return node{term: w.resource(s, n.Text, n.Span, datatype == "@vocab"), span: n.Span, whole: n, scope: s}
	}
	if strings.HasPrefix(datatype, "@") {
		datatype = ""
	}
	value := native(n, datatype)
	switch {
	case datatype != "" || n.Kind != jsontree.String:
	case !k.definition.HasLanguage:
		value.Language = s.Values.Language
	case k.definition.Language != nil:
		value.Language = *k.definition.Language
	}
	return w.literal(n, n, s, value)
}

// native gives a JSON scalar the lexical form, and if it has none the datatype, that JSON-LD prescribes.
func native(n *jsontree.Node, datatype string) rdf.Value {
	value := rdf.NewLiteral(n.Text, ns.XSDString)
	switch n.Kind {
	case jsontree.Bool:
		value.Datatype = ns.XSDBoolean
	case jsontree.Number:
		number, _ := strconv.ParseFloat(n.Text, 64)
		value.Datatype = ns.XSDInteger
		switch {
		case number != math.Trunc(number) || math.Abs(number) >= 1e21 || datatype == ns.XSDDouble:
			value = rdf.NewLiteral(ld.GetCanonicalDouble(number), ns.XSDDouble)
		case number == 0:
			value.Text = "0"
		case strings.ContainsAny(n.Text, ".eE"):
			value.Text = strconv.FormatFloat(number, 'f', 0, 64)
		}
	}
	if datatype != "" {
		value.Datatype = datatype
	}
	return value
}

func (w *walker) literal(whole, text *jsontree.Node, s *scope, value rdf.Value) node {
	n := node{span: text.Head(), whole: whole, scope: s}
	if value.Language != "" && !syntax.IsLanguageTag(value.Language) {
		w.Report(rdf.Problem{Rule: rdf.RuleDroppedKey, Span: n.span,
			Message: syntax.Show(value.Language) + " is not a language tag such as en or en-GB, so JSON-LD drops this value"})
	} else {
		n.term = w.graph.Intern(value)
	}
	return n
}

// valueObject reads an object with @value. It reports false if that stands for nothing.
func (w *walker) valueObject(o *object) (node, bool) {
	value, typed, language := o.keyword(atValue), o.keyword(atType), o.keyword(atLanguage)
	direction := o.keyword(atDirection)
	datatype := ""
	if typed != nil {
		datatype = o.typeScope.expand(typed.Text, true, true)
	}
	w.reportDropped(o)
	fail := func(at *jsontree.Node, message string) (node, bool) {
		if !at.Damaged {
			w.Errorf(at.Head(), "%s", message)
		}
		return node{whole: o.Node}, true
	}
	switch {
	case !o.hasOnly(atValue | atType | atLanguage | atIndex | atDirection):
		return fail(o.Node, "an object with @value can hold only @type, @language, @direction and @index")
	case typed != nil && (language != nil || direction != nil):
		return fail(o.Node, "a value cannot have both a type and a language or direction")
	case direction != nil && direction.Text != "ltr" && direction.Text != "rtl":
		return fail(direction, `@direction is "ltr" or "rtl"`)
	case typed != nil && typed.Kind != jsontree.String:
		return fail(typed, "the @type of a value is one string")
	case datatype == "@json" && !w.reader.options.Version10:
		return w.literal(o.Node, value, o.scope, rdf.NewLiteral(value.Canonical(), ns.RDF+"JSON")), true
	case value.Kind == jsontree.Null:
		return node{whole: o.Node}, value.Damaged
	case value.Kind >= jsontree.Array:
		return fail(value, "@value takes a string, a number or a boolean")
	case language != nil && value.Kind != jsontree.String:
		return fail(value, "only a string can have a language")
	}
	if typed != nil {
		if datatype == typed.Text {
			datatype = w.withUsualPrefix(o.typeScope, datatype, typed.Span, true)
		}
		if !isWellFormed(datatype) {
			return fail(typed, "the @type of a value must be the IRI of a datatype")
		}
	}
	literal := native(value, datatype)
	if language != nil {
		literal.Language = language.Text
	}
	return w.literal(o.Node, value, o.scope, literal), true
}
