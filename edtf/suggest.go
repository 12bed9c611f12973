package edtf

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Suggestion is the EDTF form of a date that was written otherwise.
type Suggestion struct {
	Text string
	// Lossy is set unless the date has one of a few forms that are known to have a single reading.
	// Text may then drop something, such as the brackets of a supplied date, or rest on a guess.
	Lossy bool
	// Copyright is set if Text drops a copyright sign, which loses nothing on a copyright date.
	Copyright bool
}

// Suggest proposes EDTF for the syntax of the 2012 draft and for dates as cataloguers write them.
// It reports false if the text is EDTF already, or has no reading or several, as 03/04/1960 has.
func Suggest(text string) (Suggestion, bool) {
	const longestDate = 120
	if _, err := Parse(text); err == nil || len(text) > longestDate {
		return Suggestion{}, false
	}
	var s Suggestion
	s.Text = s.whole(normalised(text))
	if !isValid(s.Text) || hasDoubtfulSeasons(s.Text) {
		return Suggestion{}, false
	}
	s.Lossy = !isSafe(text, s.Text)
	return s, true
}

func normalised(text string) string {
	return plainDashes.Replace(strings.ToLower(strings.Join(strings.Fields(text), " ")))
}

// hasDoubtfulSeasons recognises what a winter that spans two years makes of an interval.
func hasDoubtfulSeasons(text string) bool {
	from, to, _ := strings.Cut(noMarks.Replace(text), "/")
	if !fits(from, "9999-29") {
		return false
	}
	return fits(to, "9999") || fits(to, "9999-29") && to < from
}

var (
	plainDashes = strings.NewReplacer("–", "-", "—", "-", "‐", "-", "‑", "-", "−", "-")
	noMarks     = strings.NewReplacer("?", "", "~", "", "%", "")
	noBrackets  = strings.NewReplacer("[", "", "]", "", "<", "", ">", "", "(", "", ")", "")
)

func isValid(text string) bool {
	_, err := Parse(text)
	return err == nil
}

func cutAny(text string, prefixes ...string) (string, bool) {
	for _, prefix := range prefixes {
		if rest, found := strings.CutPrefix(text, prefix); found {
			return strings.TrimSpace(rest), true
		}
	}
	return text, false
}

func (s *Suggestion) whole(text string) string {
	if bare := strings.TrimRight(text, "./ "); strings.Contains(text[len(bare):], "..") {
		text = bare + "/.."
	} else if bare := strings.TrimLeft(text, "./ "); strings.HasPrefix(text, "..") {
		text = "../" + bare
	}
	if start, isOpen := strings.CutSuffix(text, "9999"); isOpen && (strings.HasSuffix(start, "/") || strings.HasSuffix(start, "-")) {
		text = start[:len(start)-1] + "/.." // MARC's "still going on"
	}
	if !strings.HasSuffix(text, "/..") {
		text = strings.TrimRight(text, ".,;: ")
	}
	if strings.Contains(text, ",") || strings.Contains(text, "..") {
		if set := strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), "u", "X")); isValid(set) {
			return set
		}
	}
	if bare := noBrackets.Replace(text); bare != text {
		text = strings.Trim(bare, ".,;: ")
	}
	if date := s.single(text); date != "" {
		return date
	}
	if set := s.choice(text); set != "" {
		return set
	}
	return s.interval(text)
}

// choice reads the phrases with which cataloguers name one date among several.
func (s *Suggestion) choice(text string) string {
	if rest, found := cutAny(text, "not before "); found {
		return "[" + s.single(rest) + "..]"
	}
	if rest, found := cutAny(text, "not after "); found {
		return "[.." + s.single(rest) + "]"
	}
	if word, rest, _ := strings.Cut(text, " "); fits(rest, "9999") && (word == "before" || word == "after") {
		year, _ := strconv.Atoi(rest)
		if word == "before" {
			return fmt.Sprintf("[..%04d]", year-1)
		}
		return fmt.Sprintf("[%04d..]", year+1)
	}
	if rest, found := cutAny(text, "between "); found {
		from, to, _ := strings.Cut(strings.TrimSuffix(rest, "?"), " and ")
		from, to = s.pair(from, to)
		if from != "" && to != "" {
			return "[" + from + ".." + to + "]"
		}
	}
	if first, second, found := strings.Cut(text, " or "); found {
		first, second = s.pair(first, second)
		return "[" + first + "," + second + "]"
	}
	return ""
}

// interval tries each place where the text could part into a start and an end.
func (s *Suggestion) interval(text string) string {
	text, _ = cutAny(text, "from ")
	for _, separator := range []string{"/", " to ", " - ", "-"} {
		var readings []Suggestion
		for i := range len(text) {
			if rest, found := strings.CutPrefix(text[i:], separator); found {
				reading := *s
				reading.Text = reading.ends(strings.TrimSpace(text[:i]), strings.TrimSpace(rest), separator)
				if isValid(reading.Text) {
					readings = append(readings, reading)
				}
			}
		}
		if len(readings) == 1 {
			*s = readings[0]
			return s.Text
		}
	}
	return ""
}

func (s *Suggestion) ends(from, to, separator string) string {
	open := func(end string) (string, bool) {
		switch {
		case end == "open" || end == ".." || end == "present" || end == "" && separator != "/":
			return "..", true
		case end == "~" || end == "?":
			return "", true
		}
		return "", end == "" || end == "unknown"
	}
	start, noStart := open(from)
	end, noEnd := open(to)
	switch {
	case noStart && (noEnd || separator == "-"): // that would be a minus sign
		return ""
	case noStart:
		end = s.single(to)
	case noEnd && separator == "-" && strings.Contains(from, "-"): // a date that breaks off
		return ""
	case noEnd:
		start = s.single(from)
	default:
		start, end = s.pair(from, to)
	}
	if start == "" && !noStart || end == "" && !noEnd {
		return ""
	}
	return start + "/" + end
}

// pair reads two dates of which one may borrow from the other: 1939-45, Aug.-Dec. 1999.
func (s *Suggestion) pair(from, to string) (string, string) {
	start, end := s.single(from), s.single(to)
	switch {
	case start == "" && end == "" && strings.Contains(to, ", "): // March 3-6, 1984
		day, year, _ := strings.Cut(to, ", ")
		month, _, _ := strings.Cut(from, " ")
		start = s.single(from + ", " + year)
		end = s.single(month + " " + day + ", " + year)
	case start == "" && len(end) >= 7 && months[strings.TrimRight(strings.SplitN(from, " ", 2)[0], ".")] > 0:
		start = s.single(from + " " + end[:4])
	case end == "" && fits(start, "9999-99-99") && len(to) <= 2 && strings.ContainsFunc(from, unicode.IsLetter): // 1984 March 3-6
		end = s.single(start[:8] + strings.Repeat("0", 2-len(to)) + to)
	case start == "" && fits(end, "9999-99-99") && len(from) <= 2 && strings.ContainsFunc(to, unicode.IsLetter): // 3-6 March 1984
		start = s.single(end[:8] + strings.Repeat("0", 2-len(from)) + from)
	case end == "" && fits(to, "99") && to > "12" && fits(strings.TrimRight(start, "~?"), "9999"):
		const longestAbbreviated = 30
		first, _ := strconv.Atoi(start[2:4])
		if last, _ := strconv.Atoi(to); last > first && last-first <= longestAbbreviated {
			end = start[:2] + to
		}
	}
	return start, end
}

// single reads one date with the words and signs around it. It returns "" if it cannot.
func (s *Suggestion) single(text string) string {
	reading := *s
	text, approximate := cutAny(text, "circa", "ca.", "ca ", "c. ", "approximately", "approx.", "about ", "around ", "um ", "vers ")
	text, uncertain := cutAny(text, "probably ", "possibly ")
	if rest, found := cutAny(text, "copyright ©", "copyright", "©", "cop.", "c©"); found {
		text = rest
		reading.Copyright = true
	} else if rest, found := cutAny(text, "℗©", "©℗", "p©", "℗", "c.", "c", "p"); found && rest != "" && isDigit(rest[0]) {
		approximate = approximate || strings.HasPrefix(text, "c.")
		text = rest
	}
	bare := strings.TrimRight(text, "?~% ")
	marks := text[len(bare):]
	uncertain = uncertain || strings.ContainsAny(marks, "?%")
	approximate = approximate || strings.ContainsAny(marks, "~%")
	date := plain(strings.TrimRight(bare, "."))
	switch {
	case uncertain && approximate:
		date += "%"
	case uncertain:
		date += "?"
	case approximate:
		date += "~"
	}
	if !isValid(date) || strings.Contains(date, "/") {
		return ""
	}
	*s = reading
	return date
}
