package edtf

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// maxYearDigits keeps years within an int64.
const maxYearDigits = 18

type date struct {
	Value
	// coarse is set for unspecified digits and seasons, which need level 2 in an interval.
	coarse bool
}

type scanner struct {
	text string
	at   int
	// qualifiers counts the marks ? ~ %; innerQualifier is set if one is not at the very end.
	qualifiers     int
	innerQualifier bool
}

func (s *scanner) take(anyOf string) bool {
	if s.at < len(s.text) && strings.IndexByte(anyOf, s.text[s.at]) >= 0 {
		s.at++
		return true
	}
	return false
}

func (s *scanner) run(anyOf string) string {
	start := s.at
	for s.take(anyOf) {
		continue
	}
	return s.text[start:s.at]
}

func (s *scanner) qualifier() {
	if s.take("?~%") {
		s.qualifiers++
		s.innerQualifier = s.innerQualifier || s.at < len(s.text)
	}
}

func (s *scanner) unexpected() error {
	r, _ := utf8.DecodeRuneInString(s.text[s.at:])
	afterDigit := s.at > 0 && isDigit(s.text[s.at-1])
	switch {
	case s.text == "":
		return errors.New("a date is missing")
	case s.at == len(s.text):
		return errors.New("the date breaks off")
	case (r == 'u' || r == 'x') && (afterDigit || strings.Trim(s.text, "ux-") == ""):
		return fmt.Errorf(`an unspecified digit is written "X", not "%c"`, r)
	case r == '?' || r == '~' || r == '%':
		return errors.New(`a date takes one of "?", "~" and "%" at a time; "%" means both uncertain and approximate`)
	case unicode.IsLetter(r):
		return errors.New("a date is written in digits, year first, and without words")
	case r == ' ':
		return errors.New("a date cannot contain a space")
	}
	return fmt.Errorf("%q cannot stand here in a date", string(r))
}

const digits = "0123456789"

func parseDate(text string) (date, error) {
	s := &scanner{text: text}
	if s.take("Y") {
		return s.longYear()
	}
	s.qualifier()
	negative := s.take("-")
	year := s.run(digits + "X")
	if len(year) != 4 {
		return date{}, s.badYear(year)
	}
	if negative && year == "0000" {
		return date{}, errors.New("year zero has no sign")
	}
	if s.at < len(text) && text[s.at] == 'S' && s.qualifiers == 0 && !strings.Contains(year, "X") {
		return s.significant(year, negative, 2)
	}
	parts := [3]string{year}
	s.qualifier()
	for i := 1; i < len(parts) && s.take("-"); i++ {
		s.qualifier()
		parts[i] = s.run(digits + "X")
		switch {
		case len(parts[i]) == 2:
			s.qualifier()
		case i == 1 && (len(parts[i]) == 4 || s.at == len(text) && parts[i] == ""):
			return date{}, errors.New(`a range of years is written with "/", not "-"`)
		case parts[i] == "" || s.at < len(text) && unicode.IsLetter(rune(text[s.at])):
			return date{}, s.unexpected()
		default:
			return date{}, errors.New("months and days have two digits")
		}
	}
	if s.at < len(text) {
		return date{}, s.unexpected()
	}
	d, err := bounds(parts[0], parts[1], parts[2], negative)
	d.qualified = s.qualifiers > 0
	if negative || d.qualified {
		d.level = max(d.level, 1)
	}
	if s.innerQualifier {
		d.level = 2
	}
	return d, err
}

func (s *scanner) badYear(year string) error {
	switch {
	case year == "" || s.at < len(s.text) && unicode.IsLetter(rune(s.text[s.at])) && len(year) < 4:
		return s.unexpected()
	case len(year) >= 6:
		return errors.New(`year, month and day are separated by "-"`)
	case len(year) == 5:
		return errors.New(`a year has four digits; a longer one starts with "Y"`)
	}
	return errors.New("a date starts with a year of four digits")
}

func (s *scanner) longYear() (date, error) {
	negative := s.take("-")
	year, level := s.run(digits), 1
	if year == "" {
		return date{}, s.unexpected()
	}
	if s.take("E") {
		exponent, err := strconv.Atoi(s.run(digits))
		if err != nil || exponent == 0 {
			return date{}, errors.New(`"E" needs a positive exponent`)
		}
		year += strings.Repeat("0", min(exponent, maxYearDigits))
		level = 2
	}
	if year[0] == '0' || len(year) <= 4 && level == 1 {
		return date{}, errors.New(`"Y" is only for years of more than four digits`)
	}
	return s.significant(year, negative, level)
}

// significant reads the S that may follow a year, and with it ends the date.
func (s *scanner) significant(year string, negative bool, level int) (date, error) {
	known := len(year)
	if s.take("S") {
		var err error
		known, err = strconv.Atoi(s.run(digits))
		if err != nil || known < 1 || known > len(year) {
			return date{}, errors.New(`"S" needs the number of the year's digits that are significant`)
		}
		level = 2
	}
	if s.at < len(s.text) {
		return date{}, errors.New("a year of this form cannot be followed by anything")
	}
	if len(year) > maxYearDigits { // far enough beyond any record to count as unbounded
		return date{Value: Value{level: level}}, nil
	}
	low, high := yearRange(year[:known]+strings.Repeat("X", len(year)-known), negative)
	return date{Value: Value{level: level, earliest: Day{low, 1, 1}, latest: Day{high, 12, 31}}}, nil
}

func yearRange(mask string, negative bool) (low, high int64) {
	low, _ = strconv.ParseInt(strings.ReplaceAll(mask, "X", "0"), 10, 64)
	high, _ = strconv.ParseInt(strings.ReplaceAll(mask, "X", "9"), 10, 64)
	if negative {
		return -high, -low
	}
	return low, high
}

// matches reports whether a number fits a mask in which X is any digit. An empty mask fits all.
func matches(mask string, number int64) bool {
	number = max(number, -number)
	for i := len(mask) - 1; i >= 0; i, number = i-1, number/10 {
		if mask[i] != 'X' && int64(mask[i]-'0') != number%10 {
			return false
		}
	}
	return true
}

func daysIn(year int64, month int) int {
	if month == 2 && year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		return 29
	}
	return [...]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1]
}

// firstFit searches the years from one end of a range, forward if step is 1 and backward if -1.
func firstFit(from, to int64, step int, year, month, day string) Day {
	start := func(last int) int { return max(1, -step*last) }
	for y := from; y != to+int64(step); y += int64(step) {
		for m, fits := start(12), matches(year, y); fits && m >= 1 && m <= 12; m += step {
			last := daysIn(y, m)
			for d, fits := start(last), matches(month, int64(m)); fits && d >= 1 && d <= last; d += step {
				if matches(day, int64(d)) {
					return Day{y, m, d}
				}
			}
		}
	}
	return Day{}
}

// divisions gives the first and last month of the codes 21 to 41; months past 12 are in the next
// year. The seasons 21 to 24 do not say in which hemisphere, and so cover both.
var divisions = [...][2]int{
	{3, 12}, {1, 15}, {3, 12}, {1, 15},
	{3, 6}, {6, 9}, {9, 12}, {1, 15},
	{9, 12}, {1, 15}, {3, 6}, {6, 9},
	{1, 3}, {4, 6}, {7, 9}, {10, 12},
	{1, 4}, {5, 8}, {9, 12},
	{1, 6}, {7, 12},
}

func bounds(year, month, day string, negative bool) (date, error) {
	low, high := yearRange(year, negative)
	d := date{Value: Value{level: unspecifiedLevel(year, month, day)}}
	d.coarse = d.level > 0
	if month >= "21" && month <= "41" && isDigit(month[1]) {
		code, _ := strconv.Atoi(month)
		if day != "" {
			return date{}, errors.New("a season or quarter cannot have a day")
		}
		months := divisions[code-21]
		high += int64(months[1]-1) / 12
		last := (months[1]-1)%12 + 1
		d.earliest = Day{low, months[0], 1}
		d.latest = Day{high, last, daysIn(high, last)}
		d.level = 1
		d.coarse = true
		if code > 24 || strings.Contains(year, "X") {
			d.level = 2
		}
		return d, nil
	}
	// If no day of a leap year fits, no other year need be searched.
	const leapYear = 2000
	if low == high || firstFit(leapYear, leapYear, 1, "", month, day) != (Day{}) {
		d.earliest = firstFit(low, high, 1, year, month, day)
		d.latest = firstFit(high, low, -1, year, month, day)
	}
	if d.earliest != (Day{}) {
		return d, nil
	}
	if firstFit(leapYear, leapYear, 1, "", month, "") == (Day{}) {
		return date{}, fmt.Errorf("there is no month %s", month)
	}
	if m, err := strconv.Atoi(month); err == nil {
		return date{}, fmt.Errorf("%s %s has no day %s", time.Month(m), year, day)
	}
	return date{}, fmt.Errorf("no such month has a day %s", day)
}

// unspecifiedLevel returns the level that a date's X digits need. Level 1 allows them from the right only.
func unspecifiedLevel(year, month, day string) int {
	switch all := year + month + day; {
	case !strings.Contains(all, "X"):
		return 0
	case strings.Contains(strings.TrimRight(all, "X"), "X"):
		return 2
	case month == "" && year[1] != 'X', month != "" && year[3] != 'X' && len(strings.TrimRight(all, "X"))%2 == 0:
		return 1
	}
	return 2
}
