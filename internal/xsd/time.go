package xsd

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// layouts gives the form of each temporal type, before any time zone.
var layouts = map[string]string{
	"dateTime": "YYYY-MM-DDThh:mm:ss", "dateTimeStamp": "YYYY-MM-DDThh:mm:ss", "date": "YYYY-MM-DD", "time": "hh:mm:ss",
	"gYearMonth": "YYYY-MM", "gYear": "YYYY", "gMonthDay": "--MM-DD", "gMonth": "--MM", "gDay": "---DD",
}

type moment struct {
	seconds  int64
	fraction string
	zoned    bool
}

const fieldLetters = "YMDhms"

// readFields reads the text by a layout, and returns what is left of it.
func readFields(text, layout string) (fields [len(fieldLetters)]int, rest string, ok bool) {
	fields = [...]int{1972, 12, 1, 0, 0, 0} // a leap year, for --02-29
	for layout != "" {
		field := strings.IndexByte(fieldLetters, layout[0])
		if field < 0 {
			text, ok = strings.CutPrefix(text, layout[:1])
			if !ok {
				return fields, "", false
			}
			layout = layout[1:]
			continue
		}
		digits, width := text, 2
		if field == 0 {
			digits = strings.TrimPrefix(text, "-")
			width = 4
		}
		size := len(digits) - len(strings.TrimLeft(digits, "0123456789"))
		if size != width && (field != 0 || size < width || size > 11 || digits[0] == '0') {
			return fields, "", false
		}
		size += len(text) - len(digits)
		fields[field], _ = strconv.Atoi(text[:size])
		text = text[size:]
		layout = layout[width:]
	}
	return fields, text, true
}

func parseMoment(text, datatype string) (moment, string) {
	layout := layouts[datatype]
	f, zone, ok := readFields(text, layout)
	var m moment
	if after, found := strings.CutPrefix(zone, "."); found && strings.HasSuffix(layout, "ss") {
		zone = strings.TrimLeft(after, "0123456789")
		m.fraction = strings.TrimRight(after[:len(after)-len(zone)], "0")
		ok = len(zone) < len(after)
	}
	offset := 0
	m.zoned = zone != ""
	if m.zoned && zone != "Z" {
		z, rest, fits := readFields(zone[1:], "hh:mm")
		offset = z[3]*60 + z[4]
		ok = ok && fits && rest == "" && z[4] < 60 && offset <= 14*60 && (zone[0] == '+' || zone[0] == '-')
		if zone[0] == '-' {
			offset = -offset
		}
	}
	switch day := time.Date(f[0], time.Month(f[1]), f[2], 0, 0, 0, 0, time.UTC); {
	case !ok:
		return m, "expected the form " + layout
	case datatype == "dateTimeStamp" && !m.zoned:
		return m, "the time zone is missing"
	case f[1] < 1 || f[1] > 12:
		return m, fmt.Sprintf("there is no month %02d", f[1])
	case day.Day() != f[2]:
		return m, fmt.Sprintf("that month has no day %02d", f[2])
	case f[4] > 59 || f[5] > 59 || f[3] > 23 && (f[3] != 24 || f[4]+f[5] > 0 || m.fraction != ""):
		return m, fmt.Sprintf("there is no time %02d:%02d:%02d", f[3], f[4], f[5])
	default:
		m.seconds = day.Unix() + int64(f[3]*3600+(f[4]-offset)*60+f[5])
		return m, ""
	}
}

// compare gives no order to a zoned and a local time that lie within the widest zone of each other.
func (m moment) compare(other moment) (int, bool) {
	const widestZone = 14 * 3600
	gap := m.seconds - other.seconds
	return cmp.Or(cmp.Compare(gap, 0), strings.Compare(m.fraction, other.fraction)), m.zoned == other.zoned || max(gap, -gap) > widestZone
}

// compareDurations gives an order only if it holds for months of every length.
func compareDurations(a, b string) (int, bool) {
	monthsA, secondsA := measure(a)
	monthsB, secondsB := measure(b)
	const day = 24 * 3600
	short := cmp.Compare((monthsA-monthsB)*28*day, secondsB-secondsA)
	long := cmp.Compare((monthsA-monthsB)*31*day, secondsB-secondsA)
	return short, short == long
}

func measure(duration string) (months, seconds float64) {
	sign, start, inTime := 1.0, 0, false
	for i, c := range duration {
		if c >= '0' && c <= '9' || c == '.' {
			continue
		}
		amount, _ := strconv.ParseFloat(duration[start:i], 64)
		start = i + 1
		switch {
		case c == '-':
			sign = -1
		case c == 'T':
			inTime = true
		case c == 'Y':
			months += amount * 12
		case c == 'M' && !inTime:
			months += amount
		default:
			seconds += amount * map[rune]float64{'D': 86400, 'H': 3600, 'M': 60, 'S': 1}[c]
		}
	}
	return sign * months, sign * seconds
}

// Zone returns the time zone that a date or time ends in, or "".
func Zone(text string) string {
	start := len(text) - len("+hh:mm")
	switch {
	case strings.HasSuffix(text, "Z"):
		return "Z"
	case start > 0 && (text[start] == '+' || text[start] == '-') && text[start+3] == ':':
		return text[start:]
	}
	return ""
}
