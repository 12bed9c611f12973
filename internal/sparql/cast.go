package sparql

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

// isCast allows, beyond SPARQL's seven, the XSD types that other engines cast to.
func isCast(datatype string) bool {
	name, isXSD := strings.CutPrefix(datatype, ns.XSD)
	isOther := slices.Contains([]string{"string", "boolean", "anyURI", "duration", "dayTimeDuration", "yearMonthDuration"}, name)
	return isXSD && (isOther || rankOf(datatype) != notNumeric || xsd.IsTemporal(datatype))
}

func cast(v value, datatype string) value {
	n := numberOf(v)
	truth, _ := v.truth()
	isBoolean := v.Datatype == ns.XSDBoolean && xsd.Fault(v.Text, v.Datatype) == ""
	switch {
	case datatype == ns.XSDString && (v.Kind == rdf.IRI || v.Kind == rdf.Literal):
		return castToString(v, n, isBoolean)
	case v.isPlain() || v.Datatype == datatype:
		return parsed(v.Text, datatype)
	case datatype == ns.XSDBoolean && n.rank != notNumeric:
		return boolean(truth)
	case rankOf(datatype) != notNumeric && isBoolean && truth:
		return parsed("1", datatype)
	case rankOf(datatype) != notNumeric && isBoolean:
		return parsed("0", datatype)
	case rankOf(datatype) != notNumeric && n.rank != notNumeric:
		return castNumber(n, datatype)
	case v.Datatype == xsdDateTime && datatype == ns.XSD+"date":
		date, _, _ := strings.Cut(v.Text, "T")
		return parsed(date+xsd.Zone(v.Text), datatype)
	case v.Datatype == ns.XSD+"date" && datatype == xsdDateTime:
		return parsed(strings.TrimSuffix(v.Text, xsd.Zone(v.Text))+"T00:00:00"+xsd.Zone(v.Text), datatype)
	}
	return value{}
}

func castToString(v value, n number, isBoolean bool) value {
	size := math.Abs(n.approximate)
	switch truth, _ := v.truth(); {
	case isBoolean:
		return plain(strconv.FormatBool(truth))
	case n.exact != nil:
		return plain(strings.TrimSuffix(n.value().Text, ".0"))
	case n.rank != notNumeric && (size == 0 || size >= 1e-6 && size < 1e6):
		return plain(strconv.FormatFloat(n.approximate, 'f', -1, n.bits()))
	case n.rank != notNumeric:
		return plain(n.value().Text)
	}
	return plain(v.Text)
}

// parsed returns a text as a literal of a datatype that allows it.
func parsed(text, datatype string) value {
	v := literal(strings.TrimSpace(text), datatype)
	switch truth, _ := v.truth(); {
	case xsd.Fault(v.Text, datatype) != "":
		return value{}
	case datatype == ns.XSDBoolean:
		return boolean(truth)
	case rankOf(datatype) != notNumeric && numberOf(v).rank != notNumeric:
		v.Text = numberOf(v).value().Text
	}
	return v
}

func castNumber(n number, datatype string) value {
	n.rank = rankOf(datatype)
	if n.exact == nil && n.rank <= decimalRank {
		n.exact, _ = new(big.Rat).SetString(strconv.FormatFloat(n.approximate, 'f', -1, 64))
		if n.exact == nil { // NaN or infinite
			return value{}
		}
	}
	if n.rank == integerRank {
		n.exact = new(big.Rat).SetInt(new(big.Int).Quo(n.exact.Num(), n.exact.Denom()))
	}
	return parsed(n.value().Text, datatype)
}
