// Package xsd knows the lexical forms and the order of the XML Schema datatypes.
package xsd

import (
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// integerRanges gives the least and greatest value of each integer type; "" is unbounded.
var integerRanges = map[string][2]string{
	"integer": {}, "nonNegativeInteger": {"0", ""}, "positiveInteger": {"1", ""},
	"nonPositiveInteger": {"", "0"}, "negativeInteger": {"", "-1"},
	"long": {"-9223372036854775808", "9223372036854775807"}, "int": {"-2147483648", "2147483647"},
	"short": {"-32768", "32767"}, "byte": {"-128", "127"},
	"unsignedLong": {"0", "18446744073709551615"}, "unsignedInt": {"0", "4294967295"},
	"unsignedShort": {"0", "65535"}, "unsignedByte": {"0", "255"},
}

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^(?:" + expression + ")$") })
}

var (
	double   = pattern(`[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN`)
	duration = pattern(`-?P(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?`)
	xmlName  = pattern(`[\pL_:][\pL\pM\pN_:.·-]*`)
	xmlToken = pattern(`[\pL\pM\pN_:.·-]+`)
)

// local returns the name of an XSD datatype, and "" for any other.
func local(datatype string) string {
	if name, isXSD := strings.CutPrefix(datatype, ns.XSD); isXSD {
		return name
	}
	return ""
}

// IsInteger reports whether the datatype is xsd:integer or derived from it.
func IsInteger(datatype string) bool {
	_, found := integerRanges[local(datatype)]
	return found
}

// IsTemporal reports whether the datatype is one of XSD's dates and times.
func IsTemporal(datatype string) bool { return layouts[local(datatype)] != "" }

// Fault says why a datatype does not allow a text. It returns "" if it does, or is not one of XSD's.
func Fault(text, datatype string) string {
	expect := func(ok bool, what string) string {
		if ok {
			return ""
		}
		return "expected " + what
	}
	switch name := local(datatype); name {
	case "", "string", "anyURI":
		return ""
	case "boolean":
		return expect(text == "true" || text == "false" || text == "1" || text == "0", "true or false")
	case "decimal":
		return expect(isDecimal(text), "a number such as 12.5")
	case "double", "float":
		return expect(double().MatchString(text), "a number such as 12.5 or 1.25E1")
	case "duration", "yearMonthDuration", "dayTimeDuration":
		days, _, _ := strings.Cut(text, "T")
		return expect(duration().MatchString(text) && !strings.HasSuffix(text, "P") && !strings.HasSuffix(text, "T") &&
			(name != "yearMonthDuration" || !strings.ContainsAny(text, "DT")) && (name != "dayTimeDuration" || !strings.ContainsAny(days, "YM")),
			"a duration such as P2Y or PT1H30M")
	case "hexBinary":
		_, err := hex.DecodeString(text)
		return expect(err == nil, "pairs of hexadecimal digits")
	case "base64Binary":
		_, err := base64.StdEncoding.DecodeString(strings.ReplaceAll(text, " ", ""))
		return expect(err == nil, "Base64")
	case "language":
		return expect(syntax.IsLanguageTag(text), "a language tag such as en-GB")
	case "normalizedString":
		return expect(!strings.ContainsAny(text, "\t\r\n"), "text without tabs or line breaks")
	case "token":
		return expect(!strings.ContainsAny(text, "\t\r\n") && !strings.Contains(" "+text+" ", "  ") || text == "", "words with single spaces between them")
	case "Name", "NCName":
		return expect(xmlName().MatchString(text) && (name == "Name" || !strings.Contains(text, ":")), "an XML name")
	case "NMTOKEN":
		return expect(xmlToken().MatchString(text), "an XML name token")
	default:
		if limits, isInteger := integerRanges[name]; isInteger {
			return integerFault(text, limits)
		}
		if layout := layouts[name]; layout != "" {
			_, fault := parseMoment(text, name)
			return fault
		}
		return ""
	}
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func unsigned(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func isDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(unsigned(text), ".")
	return len(whole)+len(fraction) > 0 && isDigits(whole) && isDigits(fraction)
}

func integerFault(text string, limits [2]string) string {
	switch {
	case unsigned(text) == "" || !isDigits(unsigned(text)):
		return "expected a whole number"
	case limits[0] != "" && compareDecimals(text, limits[0]) < 0:
		return "the least value is " + limits[0]
	case limits[1] != "" && compareDecimals(text, limits[1]) > 0:
		return "the greatest value is " + limits[1]
	}
	return ""
}

func compareDecimals(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	const exactDigits, longestParsed = 15, 4096
	if x != y || max(len(a), len(b)) <= exactDigits || max(len(a), len(b)) > longestParsed {
		return cmp.Compare(x, y)
	}
	exactA, _ := new(big.Rat).SetString(a)
	exactB, _ := new(big.Rat).SetString(b)
	return exactA.Cmp(exactB)
}

// Compare orders two literals as SPARQL's < does. It reports false if they have no order.
func Compare(a, b rdf.Value) (int, bool) {
	if a.Kind != rdf.Literal || b.Kind != rdf.Literal || Fault(a.Text, a.Datatype) != "" || Fault(b.Text, b.Datatype) != "" {
		return 0, false
	}
	x, y := family(a.Datatype), family(b.Datatype)
	switch {
	case x == "decimal" && y == "decimal":
		return compareDecimals(a.Text, b.Text), true
	case (x == "decimal" || x == "double") && (y == "decimal" || y == "double"):
		p, _ := strconv.ParseFloat(a.Text, 64)
		q, _ := strconv.ParseFloat(b.Text, 64)
		return cmp.Compare(p, q), !math.IsNaN(p) && !math.IsNaN(q)
	case x != y:
		return 0, false
	case x == "string":
		return strings.Compare(a.Text, b.Text), true
	case x == "boolean":
		truth := func(text string) int { return strings.Count("true 1", text) }
		return cmp.Compare(truth(a.Text), truth(b.Text)), true
	case x == "duration":
		return compareDurations(a.Text, b.Text)
	case layouts[x] != "":
		p, _ := parseMoment(a.Text, x)
		q, _ := parseMoment(b.Text, x)
		return p.compare(q)
	}
	return 0, false
}

func family(datatype string) string {
	switch name := local(datatype); {
	case IsInteger(datatype):
		return "decimal"
	case name == "float":
		return "double"
	case name == "dateTimeStamp":
		return "dateTime"
	case strings.HasSuffix(name, "Duration"):
		return "duration"
	default:
		return name
	}
}
