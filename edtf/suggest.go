package edtf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Suggestion is the EDTF form of a date that was written otherwise.
type Suggestion struct {
	Text string
	// Lossy is set if Text drops something, such as the brackets of a supplied date, or rests on a guess.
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
	s.Text = s.whole(strings.ToLower(strings.Join(strings.Fields(text), " ")))
	if _, err := Parse(s.Text); err != nil {
		return Suggestion{}, false
	}
	return s, true
}

var (
	plainDashes = strings.NewReplacer("–", "-", "—", "-", "‐", "-", "‑", "-", "−", "-")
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
	text = plainDashes.Replace(text)
	if !strings.HasSuffix(text, "/..") {
		text = strings.TrimRight(text, ".,;: ")
	}
	if strings.Contains(text, ",") || strings.Contains(text, "..") {
		if set := strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), "u", "X")); isValid(set) {
			return set
		}
	}
	if bare := noBrackets.Replace(text); bare != text {
		text, s.Lossy = strings.Trim(bare, ".,;: "), true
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
		if s.Lossy = true; word == "before" {
			return fmt.Sprintf("[..%04d]", year-1)
		}
		return fmt.Sprintf("[%04d..]", year+1)
	}
	if rest, found := cutAny(text, "between "); found {
		if bare, isUncertain := strings.CutSuffix(rest, "?"); isUncertain {
			rest, s.Lossy = bare, true
		}
		from, to, _ := strings.Cut(rest, " and ")
		if from, to = s.pair(from, to); from != "" && to != "" {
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
				if reading.Text = reading.ends(strings.TrimSpace(text[:i]), strings.TrimSpace(rest), separator); isValid(reading.Text) {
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
			s.Lossy = true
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
	case start == "" && len(end) >= 7 && months[strings.TrimRight(strings.SplitN(from, " ", 2)[0], ".")] > 0:
		start = s.single(from + " " + end[:4])
	case end == "" && fits(to, "99") && to > "12" && fits(strings.TrimRight(start, "~?"), "9999"):
		const longestAbbreviated = 30
		first, _ := strconv.Atoi(start[2:4])
		if last, _ := strconv.Atoi(to); last > first && last-first <= longestAbbreviated {
			end, s.Lossy = start[:2]+to, true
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
		text, reading.Copyright = rest, true
	} else if rest, found := cutAny(text, "℗©", "©℗", "p©", "℗", "c.", "c", "p"); found && rest != "" && isDigit(rest[0]) {
		// "c" is also read as circa, and a phonogram date is a right of its own.
		approximate = approximate || strings.HasPrefix(text, "c.")
		text, reading.Lossy = rest, true
	}
	bare := strings.TrimRight(text, "?~% ")
	marks := text[len(bare):]
	uncertain = uncertain || strings.ContainsAny(marks, "?%")
	approximate = approximate || strings.ContainsAny(marks, "~%")
	date := reading.plain(strings.TrimRight(bare, "."))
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

// plain rewrites a date that has no qualifiers. The caller checks the result.
func (s *Suggestion) plain(text string) string {
	switch draft := strings.ToUpper(strings.ReplaceAll(text, "u", "x")); {
	case isValid(draft):
		return draft
	case fits(text, "999-") || fits(text, "99--") || fits(text, "9---"):
		return strings.ReplaceAll(text, "-", "X")
	case fits(text, "9999----") || fits(text, "999999--"):
		return s.packed(strings.TrimRight(text, "-"))
	case fits(text, "9990s") || fits(text, "9990's"):
		if text[2] == '0' { // the 1900s are a decade or a century
			return ""
		}
		return text[:3] + "X"
	case len(text) >= 6 && strings.Trim(text[:6], digits) == "" && !strings.Contains(text, " "):
		return s.packed(strings.ReplaceAll(text, "u", "X"))
	}
	if at := strings.Index(text, ":"); at > 9 && (text[at-3] == ' ' || text[at-3] == 't') {
		return s.plain(text[:at-3]) + "T" + s.clock(text[at-2:])
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,./-", r) })
	words = slices.DeleteFunc(words, func(word string) bool { return word == "of" || word == "de" || word == "the" })
	if len(words) == 2 && (words[1] == "century" || words[1] == "cent") {
		century, _ := strconv.Atoi(withoutOrdinal(words[0]))
		s.Lossy = true
		return fmt.Sprintf("%02dXX", century-1)
	}
	if strings.HasSuffix(text, "-") || strings.HasPrefix(text, "-") || strings.HasSuffix(text, "/") {
		return ""
	}
	return s.parts(words)
}

// packed reads digits without separators, as MARC's control fields have them.
func (s *Suggestion) packed(text string) string {
	switch {
	case len(text) == 4:
		return text
	case len(text) == 6:
		s.Lossy = s.Lossy || text[2:4] <= "12" // could be yymmdd
		if text[:2] < "15" || text[:2] > "20" {
			return ""
		}
		return text[:4] + "-" + text[4:]
	case len(text) == 8:
		return text[:4] + "-" + text[4:6] + "-" + text[6:]
	case len(text) >= 14:
		return s.packed(text[:8]) + "T" + s.clock(text[8:10]+":"+text[10:12]+":"+text[12:])
	}
	return ""
}

func (s *Suggestion) clock(text string) string {
	text = strings.ToUpper(strings.ReplaceAll(strings.Replace(text, " utc", "z", 1), " ", ""))
	if len(text) >= 5 && !strings.HasPrefix(text[5:], ":") {
		text, s.Lossy = text[:5]+":00"+text[5:], true
	}
	if len(text) < 8 {
		return ""
	}
	zone := text[8:]
	if fraction, found := strings.CutPrefix(zone, "."); found {
		zone = strings.TrimLeft(fraction, digits)
		s.Lossy = s.Lossy || strings.Trim(fraction[:len(fraction)-len(zone)], "0") != ""
	}
	if len(zone) == 5 && !strings.Contains(zone, ":") {
		zone = zone[:3] + ":" + zone[3:]
	}
	return text[:8] + zone
}

func withoutOrdinal(word string) string {
	for _, ending := range []string{"st", "nd", "rd", "th", "er"} {
		if number, found := strings.CutSuffix(word, ending); found && number != "" && isDigit(number[0]) {
			return number
		}
	}
	return word
}

// parts orders a year, a month by name or number, and perhaps a day.
func (s *Suggestion) parts(words []string) string {
	at := slices.IndexFunc(words, func(word string) bool { return fits(word, "9999") })
	if at < 0 || len(words) < 2 || len(words) > 3 || at != 0 && at != len(words)-1 {
		return ""
	}
	year, month := words[at], 0
	var numbers []int
	for _, word := range slices.Delete(words, at, at+1) {
		if number, err := strconv.Atoi(withoutOrdinal(word)); err == nil && len(withoutOrdinal(word)) <= 2 && isDigit(word[0]) {
			numbers = append(numbers, number)
		} else if month != 0 || months[word] == 0 {
			return ""
		} else {
			month = months[word]
		}
	}
	if month == 0 {
		lastTwo, _ := strconv.Atoi(year[2:])
		switch {
		case len(numbers) == 1 && (numbers[0] > 12 || at == 0 && numbers[0] == lastTwo+1): // 2001/02 may be two years
			return ""
		case len(numbers) == 1:
		case numbers[0] > 12:
			numbers[0], numbers[1], s.Lossy = numbers[1], numbers[0], s.Lossy || at == 0
		case at > 0 && numbers[1] <= 12 && numbers[0] != numbers[1]:
			return ""
		}
		month, numbers = numbers[0], numbers[1:]
	}
	if len(numbers) == 0 {
		return fmt.Sprintf("%s-%02d", year, month)
	}
	return fmt.Sprintf("%s-%02d-%02d", year, month, numbers[0])
}

// months holds the names of months in English, French, German, Spanish, Italian, Portuguese and
// Dutch, and those of the seasons in English.
var months = func() map[string]int {
	numbers := map[string]int{"spring": 21, "summer": 22, "autumn": 23, "fall": 23, "winter": 24}
	for i, names := range [...]string{
		"january jan janvier janv januar jänner enero gennaio janeiro januari",
		"february feb febr février févr februar febrero febbraio fevereiro februari",
		"march mar mars märz marzo março maart",
		"april apr avril abril aprile",
		"may mai mayo maggio maio mei",
		"june jun juin juni junio giugno junho",
		"july jul juillet juil juli julio luglio julho",
		"august aug août agosto augustus",
		"september sep sept septembre septiembre settembre setembro",
		"october oct octobre oktober okt octubre ottobre outubro",
		"november nov novembre noviembre novembro",
		"december dec décembre déc dezember dez diciembre dicembre dezembro",
	} {
		for name := range strings.FieldsSeq(names) {
			numbers[name] = i + 1
		}
	}
	return numbers
}()
