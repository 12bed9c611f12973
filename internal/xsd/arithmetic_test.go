package xsd_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

// typed reads "date 2001-02-03".
func typed(text string) rdf.Value {
	datatype, form, _ := strings.Cut(text, " ")
	return rdf.NewLiteral(form, ns.XSD+datatype)
}

func shown(v rdf.Value) string { return ns.Local(v.Datatype) + " " + v.Text }

func TestAdd(t *testing.T) {
	for _, c := range []struct {
		a    string
		sign int64
		b    string
		want string
	}{
		{"date 2004-03-31", -1, "duration P1M", "date 2004-02-29"},
		{"date 2004-03-01+02:00", -1, "duration PT1S", "date 2004-02-29+02:00"},
		{"duration P1DT1.5S", 1, "dateTime 1969-12-31T23:59:59.25Z", "dateTime 1970-01-02T00:00:00.75Z"},
		{"time 00:30:00", -1, "dayTimeDuration PT1H", "time 23:30:00"},
		{"date 2004-01-01", -1, "dateTime 2004-01-02T00:01:00.5", "dayTimeDuration -P1DT1M0.5S"},
		{"yearMonthDuration P1Y", -1, "yearMonthDuration P12M", "yearMonthDuration P0M"},
		{"yearMonthDuration P13M", 1, "dayTimeDuration PT25H", "duration P1Y1M1DT1H"},
		{"duration P1M", -1, "duration P1D", ""},
		{"duration P1D", -1, "date 2004-01-01", ""},
		{"date 2004-01-01", 1, "date 2004-01-01", ""},
		{"date 2004-01-01", -1, "time 10:00:00", ""},
		{"gYear 2004", 1, "duration P1Y", ""},
		{"date 2004-01-01", 1, "duration P99999999999Y", ""},
	} {
		testenv.Equal(t, fmt.Sprint(c), shown(xsd.Add(typed(c.a), typed(c.b), c.sign)), c.want)
	}
}

func TestScaleAndRatio(t *testing.T) {
	testenv.Equal(t, "half", shown(xsd.Scale(typed("duration P3MT1M"), big.NewRat(1, 2))), "duration P2MT30S")
	testenv.Equal(t, "a date", shown(xsd.Scale(typed("date 2004-01-01"), big.NewRat(1, 2))), "")
	for pair, want := range map[[2]string]string{{"P1Y", "P8M"}: "3/2", {"P1D", "PT2H"}: "12/1", {"P1Y", "P1D"}: "<nil>", {"P1D", "PT0S"}: "<nil>"} {
		testenv.Equal(t, fmt.Sprint(pair), fmt.Sprint(xsd.Ratio(typed("duration "+pair[0]), typed("duration "+pair[1]))), want)
	}
}
