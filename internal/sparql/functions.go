package sparql

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

// builtin is a function whose arguments are all evaluated first, and are no errors.
type builtin struct {
	least, most int
	apply       func(x *executor, arguments []value) value
}

func (b builtin) call(arguments []expression, register int) expression {
	return combine(func(x *executor) value {
		values := x.registers[register].arguments[:0]
		for i := range arguments {
			v := arguments[i].evaluate(x)
			if v.Kind == 0 || !x.spend(1+len(v.Text)/4) {
				return value{}
			}
			values = append(values, v)
		}
		x.registers[register].arguments = values
		return b.apply(x, values)
	}, arguments...)
}

func ofOne(apply func(value) value) builtin {
	return builtin{1, 1, func(_ *executor, arguments []value) value { return apply(arguments[0]) }}
}

func ofTwo(apply func(a, b value) value) builtin {
	return builtin{2, 2, func(_ *executor, arguments []value) value { return apply(arguments[0], arguments[1]) }}
}

func ofNone(apply func(*executor) value) builtin {
	return builtin{0, 0, func(x *executor, _ []value) value { return apply(x) }}
}

func isKind(kind rdf.Kind) builtin {
	return ofOne(func(v value) value { return boolean(v.Kind == kind) })
}

// provided returns a result if its function is defined for the arguments, and otherwise an error.
func provided(isDefined bool, result value) value {
	if !isDefined {
		return value{}
	}
	return result
}

var builtins = map[string]builtin{
	"ISIRI":     isKind(rdf.IRI),
	"ISURI":     isKind(rdf.IRI),
	"ISBLANK":   isKind(rdf.Blank),
	"ISLITERAL": isKind(rdf.Literal),
	"ISNUMERIC": ofOne(func(v value) value { return boolean(numberOf(v).rank != notNumeric) }),
	"SAMETERM":  ofTwo(func(a, b value) value { return boolean(sameTerm(a, b)) }),
	"STR":       ofOne(func(v value) value { return provided(v.Kind != rdf.Blank, plain(v.Text)) }),
	"LANG":      ofOne(func(v value) value { return provided(v.Kind == rdf.Literal, plain(v.Language)) }),
	"DATATYPE":  ofOne(func(v value) value { return provided(v.Kind == rdf.Literal, value{Value: rdf.NewIRI(v.Datatype)}) }),
	"IRI":       {1, 1, toIRI},
	"URI":       {1, 1, toIRI},
	"BNODE":     {0, 1, newBlank},
	"STRDT":     ofTwo(func(a, b value) value { return provided(a.isPlain() && b.Kind == rdf.IRI, literal(a.Text, b.Text)) }),
	"STRLANG":   ofTwo(withLanguage),
	"UUID":      ofNone(func(*executor) value { return value{Value: rdf.NewIRI("urn:uuid:" + newUUID())} }),
	"STRUUID":   ofNone(func(*executor) value { return plain(newUUID()) }),

	"STRLEN":         ofText(func(v value) value { return integer(utf8.RuneCountInString(v.Text)) }),
	"UCASE":          ofText(func(v value) value { return v.withText(strings.ToUpper(v.Text)) }),
	"LCASE":          ofText(func(v value) value { return v.withText(strings.ToLower(v.Text)) }),
	"ENCODE_FOR_URI": ofText(func(v value) value { return plain(strings.ReplaceAll(url.QueryEscape(v.Text), "+", "%20")) }),
	"STRSTARTS":      ofTexts(func(a, b value) value { return boolean(strings.HasPrefix(a.Text, b.Text)) }),
	"STRENDS":        ofTexts(func(a, b value) value { return boolean(strings.HasSuffix(a.Text, b.Text)) }),
	"CONTAINS":       ofTexts(func(a, b value) value { return boolean(strings.Contains(a.Text, b.Text)) }),
	"STRBEFORE":      ofTexts(textBefore),
	"STRAFTER":       ofTexts(textAfter),
	"SUBSTR":         {2, 3, substring},
	"CONCAT":         {0, math.MaxInt, concatenate},
	"LANGMATCHES":    ofTwo(languageMatches),
	"REGEX":          {2, 3, matches},
	"REPLACE":        {3, 4, replace},
	"MD5":            digest(md5.New),
	"SHA1":           digest(sha1.New),
	"SHA256":         digest(sha256.New),
	"SHA384":         digest(sha512.New384),
	"SHA512":         digest(sha512.New),

	"ABS":   numeric(func(r *big.Rat) *big.Rat { return r.Abs(r) }, math.Abs),
	"FLOOR": numeric(floor, math.Floor),
	"CEIL":  numeric(ceiling, math.Ceil),
	"ROUND": numeric(func(r *big.Rat) *big.Rat { return floor(r.Add(r, big.NewRat(1, 2))) }, func(f float64) float64 { return math.Floor(f + 0.5) }),
	"RAND":  ofNone(func(*executor) value { return number{rank: doubleRank, approximate: rand.Float64()}.value() }),

	"NOW":      ofNone(func(x *executor) value { return value{Value: x.now} }),
	"YEAR":     dateField(0),
	"MONTH":    dateField(1),
	"DAY":      dateField(2),
	"HOURS":    dateField(3),
	"MINUTES":  dateField(4),
	"SECONDS":  dateField(5),
	"TZ":       ofOne(func(v value) value { return provided(isMoment(v), plain(xsd.Zone(v.Text))) }),
	"TIMEZONE": ofOne(timeZone),
}

func toIRI(x *executor, arguments []value) value {
	v := arguments[0]
	return provided(v.Kind == rdf.IRI || v.isPlain(), value{Value: rdf.NewIRI(iri.Resolve(x.query.base, v.Text))})
}

func newBlank(x *executor, arguments []value) value {
	blank := value{Value: rdf.Value{Kind: rdf.Blank, Text: x.newLabel()}}
	if len(arguments) == 0 {
		return blank
	}
	name := arguments[0]
	if x.namedBlanks[name.Text].Kind == 0 {
		x.namedBlanks[name.Text] = blank
	}
	return provided(name.isPlain(), x.namedBlanks[name.Text])
}

func withLanguage(text, tag value) value {
	tagged := value{Value: rdf.Value{Kind: rdf.Literal, Text: text.Text, Datatype: ns.LangString, Language: tag.Text}}
	return provided(text.isPlain() && tag.isPlain() && syntax.IsLanguageTag(tag.Text), tagged)
}

// newUUID makes one of version 4.
func newUUID() string {
	return fmt.Sprintf("%08x-%04x-4%03x-%04x-%012x", rand.Uint32(), rand.N(1<<16), rand.N(1<<12), 0x8000|rand.N(1<<14), rand.Uint64N(1<<48))
}

func isMoment(v value) bool {
	return xsd.IsTemporal(v.Datatype) && xsd.Fault(v.Text, v.Datatype) == ""
}

// dateField makes the function for a year, month, day, hour, minute or second, by its position.
func dateField(position int) builtin {
	return ofOne(func(v value) value {
		text, isNegative := strings.CutPrefix(strings.TrimSuffix(v.Text, xsd.Zone(v.Text)), "-")
		fields := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-T:", r) })
		startsWithYear := len(fields) > 0 && len(fields[0]) >= 4 && unicode.IsDigit(rune(fields[0][3])) && !strings.Contains(fields[0], ".")
		switch {
		case !isMoment(v) || !startsWithYear || position >= len(fields):
			return value{}
		case position == 5:
			return parsed(fields[position], ns.XSDDecimal)
		case position == 0 && isNegative:
			return parsed("-"+fields[position], ns.XSDInteger)
		}
		return parsed(fields[position], ns.XSDInteger)
	})
}

func timeZone(v value) value {
	zone := xsd.Zone(v.Text)
	if !isMoment(v) || zone == "" {
		return value{}
	}
	duration := "PT0S"
	if zone != "Z" && zone[1:] != "00:00" {
		duration = strings.TrimPrefix(zone[:1], "+") + "PT"
		for i, field := range strings.Split(zone[1:], ":") {
			if field != "00" {
				duration += strings.TrimPrefix(field, "0") + "HM"[i:i+1]
			}
		}
	}
	return literal(duration, ns.XSD+"dayTimeDuration")
}
