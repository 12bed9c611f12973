package xsd

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

func literal(written string) rdf.Value {
	datatype, text, _ := strings.Cut(written, " ")
	return rdf.NewLiteral(text, ns.XSD+datatype)
}

func TestFault(t *testing.T) {
	for written, want := range map[string]string{
		"dateTime 2021-06-30T08:15:02.123456-05:00": "",
		"dateTime 2021-06-30T24:00:00":              "",
		"dateTime 2021-06-30":                       "expected the form YYYY-MM-DDThh:mm:ss",
		"dateTime 2021-06-30T08:15:02+15:00":        "expected the form YYYY-MM-DDThh:mm:ss",
		"dateTimeStamp 2021-06-30T08:15:02":         "the time zone is missing",
		"date -0044-03-15Z":                         "",
		"date 2021-02-29":                           "that month has no day 29",
		"date 2021-00-01":                           "there is no month 00",
		"gYear 12021":                               "",
		"gYear 821":                                 "expected the form YYYY",
		"gMonthDay --02-29":                         "",
		"time 25:00:00":                             "there is no time 25:00:00",
		"byte 128":                                  "the greatest value is 127",
		"long 9223372036854775808":                  "the greatest value is 9223372036854775807",
		"positiveInteger 0":                         "the least value is 1",
		"integer 1.0":                               "expected a whole number",
		"decimal -.5":                               "",
		"double -INF":                               "",
		"boolean TRUE":                              "expected true or false",
		"duration PT1H30M":                          "",
		"duration P1HT":                             "expected a duration such as P2Y or PT1H30M",
	} {
		if v := literal(written); Fault(v.Text, v.Datatype) != want {
			t.Errorf("%s: got %q, want %q", written, Fault(v.Text, v.Datatype), want)
		}
	}
}

func TestCompare(t *testing.T) {
	for _, c := range [][3]string{
		{"integer 9", "<", "decimal 10.0"},
		{"int 01", "=", "double 1E0"},
		{"integer 9007199254740993", ">", "integer 9007199254740992"},
		{"double NaN", "?", "double 1"},
		{"string 9", ">", "string 10"},
		{"string 9", "?", "integer 9"},
		{"boolean 0", "<", "boolean true"},
		{"dateTime 2020-01-01T12:00:00+02:00", "=", "dateTime 2020-01-01T10:00:00Z"},
		{"dateTime 2020-01-01T12:00:00.05", "<", "dateTime 2020-01-01T12:00:00.5"},
		{"dateTime 2020-01-01T12:00:00", "?", "dateTime 2020-01-01T13:00:00Z"},
		{"date 2020-01-01", "<", "date 2020-01-03Z"},
		{"duration P1M", "?", "duration P30D"},
		{"duration PT90M", ">", "dayTimeDuration PT1H"},
	} {
		got := "?"
		if order, ok := Compare(literal(c[0]), literal(c[2])); ok {
			got = string("<=>"[order+1])
		}
		if got != c[1] {
			t.Errorf("%s %s %s, want %s", c[0], got, c[2], c[1])
		}
	}
}
