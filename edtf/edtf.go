// Package edtf parses the Extended Date/Time Format of 2019, levels 0 to 2, and proposes the
// EDTF form of dates that are written otherwise.
package edtf

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// Day is a day of the proleptic Gregorian calendar, in which year 0 precedes year 1.
type Day struct {
	Year       int64
	Month, Day int
}

// Compare returns -1 if d is before other, 1 if it is after, and 0 if they are the same day.
func (d Day) Compare(other Day) int {
	return cmp.Or(cmp.Compare(d.Year, other.Year), cmp.Compare(d.Month, other.Month), cmp.Compare(d.Day, other.Day))
}

func (d Day) String() string {
	if d.Year < 0 {
		return fmt.Sprintf("-%04d-%02d-%02d", -d.Year, d.Month, d.Day)
	}
	return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day)
}

// Value is a date, an interval or a set of dates.
type Value struct {
	level            int
	earliest, latest Day // zero at an open or unknown end
	qualified        bool
}

// Level returns the lowest conformance level that allows the value: 0, 1 or 2.
func (v Value) Level() int { return v.level }

// Earliest returns the first day that the value can mean, or false if its start is open or unknown.
func (v Value) Earliest() (Day, bool) { return v.earliest, v.earliest != Day{} }

// Latest returns the last day that the value can mean, or false if its end is open or unknown.
func (v Value) Latest() (Day, bool) { return v.latest, v.latest != Day{} }

// Qualified reports whether part of the value is marked uncertain or approximate. Earliest and
// Latest do not allow for that.
func (v Value) Qualified() bool { return v.qualified }

// Parse reads a value. Its error says in plain words what is wrong.
func Parse(text string) (Value, error) {
	switch {
	case text == "":
		return Value{}, errors.New("the date is empty")
	case strings.TrimSpace(text) != text:
		return Value{}, errors.New("there is a space before or after the date")
	case text[0] == '[' || text[0] == '{':
		return parseSet(text)
	case strings.Contains(text, "/"):
		return parseInterval(text)
	}
	if date, clock, found := strings.Cut(text, "T"); found && date != "" && clock != "" && isDigit(clock[0]) {
		return parseDateTime(date, clock)
	}
	d, err := parseDate(text)
	return d.Value, err
}

func parseInterval(text string) (Value, error) {
	from, to, _ := strings.Cut(text, "/")
	if strings.Contains(to, "/") {
		return Value{}, errors.New(`"/" joins the two ends of an interval; a day is written YYYY-MM-DD`)
	}
	if text == "/" {
		return Value{}, errors.New("the interval has neither start nor end")
	}
	var v Value
	for i, end := range [...]string{from, to} {
		if end == "" || end == ".." {
			v.level = max(v.level, 1)
			continue
		}
		if len(end) > 11 && end[10] == 'T' {
			return Value{}, errors.New("the ends of an interval cannot have a time of day")
		}
		d, err := parseDate(end)
		if err != nil {
			return Value{}, err
		}
		v.level = max(v.level, d.level)
		v.qualified = v.qualified || d.qualified
		if d.coarse {
			v.level = 2
		}
		if i == 0 {
			v.earliest = d.earliest
		} else {
			v.latest = d.latest
		}
	}
	if v.isReversed() {
		return Value{}, errors.New("the interval ends before it starts")
	}
	return v, nil
}

func (v Value) isReversed() bool {
	return v.earliest != Day{} && v.latest != Day{} && v.earliest.Compare(v.latest) > 0
}

func parseSet(text string) (Value, error) {
	closer := "]"
	if text[0] == '{' {
		closer = "}"
	}
	inner, closed := strings.CutSuffix(text[1:], closer)
	if !closed {
		return Value{}, fmt.Errorf("a set of dates must end with %q", closer)
	}
	if inner == "" {
		return Value{}, errors.New("the set holds no date")
	}
	v := Value{level: 2}
	members := strings.Split(inner, ",")
	for i, member := range members {
		m, err := parseMember(member, i == 0, i == len(members)-1)
		if err != nil {
			return Value{}, err
		}
		if i == 0 || v.earliest != (Day{}) && m.earliest.Compare(v.earliest) < 0 {
			v.earliest = m.earliest
		}
		if i == 0 || m.latest == (Day{}) || m.latest.Compare(v.latest) > 0 {
			v.latest = m.latest
		}
		v.qualified = v.qualified || m.qualified
		if m.qualified && len(members) == 1 && !strings.Contains(member, "..") {
			return Value{}, errors.New("square brackets enclose a choice of dates; they do not mark a supplied date")
		}
	}
	return v, nil
}

func parseMember(text string, isFirst, isLast bool) (Value, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		d, err := parseDate(text)
		return d.Value, err
	}
	if from == "" && (!isFirst || to == "") || to == "" && !isLast {
		return Value{}, errors.New(`".." can leave only the start or the end of a set open`)
	}
	var start, end date
	var err error
	if from != "" {
		start, err = parseDate(from)
	}
	if to != "" && err == nil {
		end, err = parseDate(to)
	}
	v := Value{earliest: start.earliest, latest: end.latest, qualified: start.qualified || end.qualified}
	if err == nil && v.isReversed() {
		err = errors.New("the range ends before it starts")
	}
	return v, err
}

func parseDateTime(day, clock string) (Value, error) {
	d, err := parseDate(day)
	if err != nil {
		return Value{}, err
	}
	if len(strings.TrimPrefix(day, "-")) != len("YYYY-MM-DD") || d.coarse || d.qualified {
		return Value{}, errors.New("a time of day needs a complete, certain date before it")
	}
	if len(clock) < 8 || !fits(clock[:8], "99:99:99") {
		return Value{}, errors.New("a time of day is written hh:mm:ss")
	}
	if clock[:2] > "23" && clock[:8] != "24:00:00" || clock[3:5] > "59" || clock[6:8] > "60" {
		return Value{}, fmt.Errorf("there is no time %s", clock[:8])
	}
	switch zone := clock[8:]; {
	case zone == "" || zone == "Z":
	case zone[0] == '.' || zone[0] == ',':
		return Value{}, errors.New("EDTF has no fractions of a second")
	case zone[0] != '+' && zone[0] != '-', !fits(zone[1:], "99") && !fits(zone[1:], "99:99"):
		return Value{}, errors.New("a time zone is written Z, +hh or +hh:mm")
	case zone[1:3] > "14" || len(zone) > 3 && zone[4:] > "59":
		return Value{}, fmt.Errorf("there is no time zone %s", zone)
	}
	return d.Value, nil
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// fits reports whether text has the form of a pattern in which 9 stands for any digit.
func fits(text, pattern string) bool {
	for i := range min(len(text), len(pattern)) {
		if text[i] != pattern[i] && (pattern[i] != '9' || !isDigit(text[i])) {
			return false
		}
	}
	return len(text) == len(pattern)
}
