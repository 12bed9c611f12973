package sparql

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

const (
	xsdFloat    = ns.XSD + "float"
	xsdDateTime = ns.XSD + "dateTime"
)

func literal(text, datatype string) value { return value{Value: rdf.NewLiteral(text, datatype)} }

func plain(text string) value { return literal(text, ns.XSDString) }

func integer(n int) value { return literal(strconv.Itoa(n), ns.XSDInteger) }

func boolean(truth bool) value { return literal(strconv.FormatBool(truth), ns.XSDBoolean) }

func (v value) isPlain() bool { return v.Datatype == ns.XSDString }

// isText reports whether the value is a string, with or without a language.
func (v value) isText() bool { return v.isPlain() || v.Language != "" }

// withText returns another text in the same language.
func (v value) withText(text string) value {
	v.Text = text
	return value{Value: v.Value}
}

// truth returns the effective boolean value, and whether there is one.
func (v value) truth() (truth, isKnown bool) {
	switch {
	case v.Datatype == ns.XSDBoolean:
		return v.Text == "true" || v.Text == "1", true
	case v.isText():
		return v.Text != "", true
	case rankOf(v.Datatype) != notNumeric:
		n := numberOf(v)
		return n.rank != notNumeric && !n.isZero() && !math.IsNaN(n.approximate), true
	}
	return false, false
}

func not(v value) value {
	if truth, isKnown := v.truth(); isKnown {
		return boolean(!truth)
	}
	return value{}
}

func sameTerm(a, b value) bool {
	if a.Kind == rdf.Blank && a.Text == "" {
		return a.term == b.term
	}
	return a.Kind == b.Kind && a.Text == b.Text && a.Datatype == b.Datatype && strings.EqualFold(a.Language, b.Language)
}

// equal gives an error for two literals that may or may not have the same value.
func equal(a, b value) value {
	switch {
	case a.Kind == 0 || b.Kind == 0:
		return value{}
	case a.Kind != rdf.Literal || b.Kind != rdf.Literal || a.Language != "" || b.Language != "" || a.isPlain() && b.isPlain():
		return boolean(sameTerm(a, b))
	}
	if order, isOrdered := xsd.Compare(a.Value, b.Value); isOrdered {
		return boolean(order == 0)
	}
	isUnderstood := func(v value) bool {
		return strings.HasPrefix(v.Datatype, ns.XSD) && xsd.Fault(v.Text, v.Datatype) == ""
	}
	switch {
	case numberOf(a).rank != notNumeric && numberOf(b).rank != notNumeric: // one is NaN
		return boolean(false)
	case sameTerm(a, b):
		return boolean(true)
	case isUnderstood(a) && isUnderstood(b) && (a.Datatype != b.Datatype || !xsd.IsTemporal(a.Datatype)):
		return boolean(false)
	}
	return value{}
}

func ordered(holds func(order int) bool) func(a, b value) value {
	return func(a, b value) value {
		if order, isOrdered := xsd.Compare(a.Value, b.Value); isOrdered {
			return boolean(holds(order))
		}
		if numberOf(a).rank != notNumeric && numberOf(b).rank != notNumeric { // one is NaN
			return boolean(false)
		}
		return value{}
	}
}

var comparisons = map[string]func(a, b value) value{
	"=":  equal,
	"!=": func(a, b value) value { return not(equal(a, b)) },
	"<":  ordered(func(order int) bool { return order < 0 }),
	"<=": ordered(func(order int) bool { return order <= 0 }),
	">":  ordered(func(order int) bool { return order > 0 }),
	">=": ordered(func(order int) bool { return order >= 0 }),
}

// sortOrder is the order of ORDER BY, which any two values have.
func sortOrder(a, b value) int {
	ranks := [...]int{rdf.Blank: 1, rdf.IRI: 2, rdf.Literal: 3}
	if a.Kind != b.Kind {
		return ranks[a.Kind] - ranks[b.Kind]
	}
	if order, isOrdered := xsd.Compare(a.Value, b.Value); isOrdered {
		return order
	}
	return cmp.Or(strings.Compare(a.Text, b.Text), strings.Compare(a.Datatype, b.Datatype), strings.Compare(a.Language, b.Language), cmp.Compare(a.term, b.term))
}
