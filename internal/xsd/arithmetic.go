package xsd

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// span is a duration, whose months and seconds cannot be converted to each other.
type span struct {
	months  int64
	seconds *big.Rat
}

const secondsPerDay = 24 * 3600

// IsDuration reports whether a datatype is one of the three of durations.
func IsDuration(datatype string) bool {
	name := local(datatype)
	return name == "duration" || name == "dayTimeDuration" || name == "yearMonthDuration"
}

func isCalculable(v rdf.Value) bool {
	name := local(v.Datatype)
	isMoment := name == "date" || name == "time" || strings.HasPrefix(name, "dateTime")
	const longest = 100
	return (isMoment || IsDuration(v.Datatype)) && len(v.Text) <= longest && Fault(v.Text, v.Datatype) == ""
}

// Add adds a duration to a date, a time or another duration, as XPath does. A sign of -1 subtracts
// it, or takes one date or time from another. The result is zero where XPath has an error.
func Add(a, b rdf.Value, sign int64) rdf.Value {
	switch {
	case !isCalculable(a) || !isCalculable(b):
		return rdf.Value{}
	case IsDuration(a.Datatype) && IsDuration(b.Datatype):
		sum, other := spanOf(a.Text), spanOf(b.Text).times(big.NewRat(sign, 1))
		if sum.seconds == nil || other.seconds == nil {
			return rdf.Value{}
		}
		sum.months += other.months
		sum.seconds.Add(sum.seconds, other.seconds)
		if a.Datatype != b.Datatype {
			return sum.value(ns.XSD + "duration")
		}
		return sum.value(a.Datatype)
	case IsDuration(b.Datatype):
		return shifted(a, spanOf(b.Text).times(big.NewRat(sign, 1)))
	case IsDuration(a.Datatype) && sign > 0:
		return shifted(b, spanOf(a.Text))
	case IsDuration(a.Datatype) || sign > 0 || (local(a.Datatype) == "time") != (local(b.Datatype) == "time"):
		return rdf.Value{}
	}
	return span{seconds: new(big.Rat).Sub(instantOf(a), instantOf(b))}.value(ns.XSD + "dayTimeDuration")
}

// Scale multiplies a duration. The result is zero for anything else.
func Scale(duration rdf.Value, factor *big.Rat) rdf.Value {
	if !isCalculable(duration) || !IsDuration(duration.Datatype) {
		return rdf.Value{}
	}
	return spanOf(duration.Text).times(factor).value(duration.Datatype)
}

// Ratio divides two durations that are both of months or both of seconds. It returns nil for any others.
func Ratio(a, b rdf.Value) *big.Rat {
	if !isCalculable(a) || !isCalculable(b) || !IsDuration(a.Datatype) || !IsDuration(b.Datatype) {
		return nil
	}
	x, y := spanOf(a.Text), spanOf(b.Text)
	switch {
	case x.seconds == nil || y.seconds == nil:
	case x.months == 0 && y.months == 0 && y.seconds.Sign() != 0:
		return x.seconds.Quo(x.seconds, y.seconds)
	case x.seconds.Sign() == 0 && y.seconds.Sign() == 0 && y.months != 0:
		return big.NewRat(x.months, y.months)
	}
	return nil
}

// largestMonths keeps every year within what a date may have. A longer span has no seconds, and is an error.
const largestMonths = 1e10

func spanOf(duration string) span {
	months, seconds := measure(duration)
	if math.Abs(months) > largestMonths || math.Abs(seconds) > 31*secondsPerDay*largestMonths {
		return span{}
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(seconds, 'f', -1, 64))
	return span{int64(months), exact}
}

func (s span) times(factor *big.Rat) span {
	f, _ := factor.Float64()
	months := math.Floor(float64(s.months)*f + 0.5)
	if s.seconds == nil || !(math.Abs(months) <= largestMonths) {
		return span{}
	}
	return span{int64(months), new(big.Rat).Mul(s.seconds, factor)}
}

// split divides seconds into whole ones, rounded down, and the digits of a fraction with their point.
func split(seconds *big.Rat) (whole *big.Int, fraction string) {
	const decimalPlaces = 9
	whole, _ = new(big.Int).SetString(strings.Replace(seconds.FloatString(decimalPlaces), ".", "", 1), 10)
	_, nanoseconds := whole.DivMod(whole, big.NewInt(1e9), new(big.Int))
	return whole, strings.TrimRight(strings.TrimRight(fmt.Sprintf(".%09d", nanoseconds.Int64()), "0"), ".")
}

// value writes the span in its canonical form.
func (s span) value(datatype string) rdf.Value {
	if s.seconds == nil {
		return rdf.Value{}
	}
	whole, fraction := split(new(big.Rat).Abs(s.seconds))
	if !whole.IsInt64() || s.months*int64(s.seconds.Sign()) < 0 {
		return rdf.Value{}
	}
	field := func(amount int64, unit string) string {
		if amount == 0 && !strings.HasPrefix(unit, ".") {
			return ""
		}
		return strconv.FormatInt(amount, 10) + unit
	}
	months, seconds := max(s.months, -s.months), whole.Int64()
	text := field(months/12, "Y") + field(months%12, "M") + field(seconds/secondsPerDay, "D")
	if clock := field(seconds/3600%24, "H") + field(seconds/60%60, "M") + field(seconds%60, fraction+"S"); clock != "" {
		text += "T" + clock
	}
	switch {
	case text == "" && local(datatype) == "yearMonthDuration":
		return rdf.NewLiteral("P0M", datatype)
	case text == "":
		return rdf.NewLiteral("PT0S", datatype)
	case s.months < 0 || s.seconds.Sign() < 0:
		return rdf.NewLiteral("-P"+text, datatype)
	}
	return rdf.NewLiteral("P"+text, datatype)
}

// instantOf takes a time without a zone to be in UTC.
func instantOf(v rdf.Value) *big.Rat {
	m, _ := parseMoment(v.Text, local(v.Datatype))
	fraction, _ := new(big.Rat).SetString("0." + m.fraction + "0")
	return fraction.Add(fraction, new(big.Rat).SetInt64(m.seconds))
}

// shifted adds the months first, and keeps the day within its month.
func shifted(v rdf.Value, by span) rdf.Value {
	if by.seconds == nil {
		return rdf.Value{}
	}
	zone := Zone(v.Text)
	layout := layouts[local(v.Datatype)]
	start, fraction := split(instantOf(rdf.NewLiteral(strings.TrimSuffix(v.Text, zone), v.Datatype)))
	t := time.Unix(start.Int64(), 0).UTC()
	lastDay := time.Date(t.Year(), t.Month()+time.Month(by.months)+1, 0, t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
	t = lastDay.AddDate(0, 0, min(0, t.Day()-lastDay.Day()))

	instant, _ := new(big.Rat).SetString("0" + fraction)
	instant.Add(instant, new(big.Rat).SetInt64(t.Unix()))
	end, fraction := split(instant.Add(instant, by.seconds))
	if !end.IsInt64() {
		return rdf.Value{}
	}
	t = time.Unix(end.Int64(), 0).UTC()
	goLayout := strings.NewReplacer("YYYY", "2006", "MM", "01", "DD", "02", "hh", "15", "mm", "04", "ss", "05").Replace(layout)
	if !strings.HasSuffix(layout, "ss") {
		fraction = ""
	}
	return rdf.NewLiteral(t.Format(goLayout)+fraction+zone, v.Datatype)
}
