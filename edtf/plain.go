package edtf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// plain rewrites a date that has no qualifiers. The caller checks the result.
func plain(text string) string {
	switch draft := strings.ToUpper(strings.ReplaceAll(text, "u", "x")); {
	case isValid(draft):
		return draft
	case fits(text, "999-") || fits(text, "99--") || fits(text, "9---"):
		return strings.ReplaceAll(text, "-", "X")
	case fits(text, "9999----") || fits(text, "999999--"):
		return packed(strings.TrimRight(text, "-"))
	case fits(text, "9990s") || fits(text, "9990's"):
		if text[2] == '0' { // the 1900s are a decade or a century
			return ""
		}
		return text[:3] + "X"
	case len(text) >= 6 && strings.Trim(text[:6], digits) == "" && !strings.Contains(text, " "):
		return packed(strings.ReplaceAll(text, "u", "X"))
	}
	if at := strings.Index(text, ":"); at > 9 && (text[at-3] == ' ' || text[at-3] == 't') {
		return plain(text[:at-3]) + "T" + clock(text[at-2:])
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,./-", r) })
	words = slices.DeleteFunc(words, func(word string) bool { return word == "of" || word == "de" || word == "the" })
	if len(words) == 2 && (words[1] == "century" || words[1] == "cent") {
		century, _ := strconv.Atoi(withoutOrdinal(words[0]))
		return fmt.Sprintf("%02dXX", century-1)
	}
	if strings.HasSuffix(text, "-") || strings.HasPrefix(text, "-") || strings.HasSuffix(text, "/") {
		return ""
	}
	return parts(words)
}

// packed reads digits without separators, as MARC's control fields have them.
func packed(text string) string {
	switch {
	case len(text) == 4:
		return text
	case len(text) == 6:
		if text[:2] < "15" || text[:2] > "20" || text[4:] > "12" {
			return ""
		}
		return text[:4] + "-" + text[4:]
	case len(text) == 8:
		return text[:4] + "-" + text[4:6] + "-" + text[6:]
	case len(text) >= 14:
		return packed(text[:8]) + "T" + clock(text[8:10]+":"+text[10:12]+":"+text[12:])
	}
	return ""
}

func clock(text string) string {
	text = strings.ToUpper(strings.ReplaceAll(strings.Replace(text, " utc", "z", 1), " ", ""))
	if len(text) >= 5 && !strings.HasPrefix(text[5:], ":") {
		text = text[:5] + ":00" + text[5:]
	}
	if len(text) < 8 {
		return ""
	}
	zone := text[8:]
	if fraction, found := strings.CutPrefix(zone, "."); found {
		zone = strings.TrimLeft(fraction, digits)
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
func parts(words []string) string {
	at := slices.IndexFunc(words, func(word string) bool { return fits(word, "9999") })
	if at < 0 || len(words) < 2 || len(words) > 3 || at != 0 && at != len(words)-1 {
		return ""
	}
	year, last, month := words[at], words[len(words)-1], 0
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
		switch {
		case len(numbers) == 1 && (numbers[0] > 12 || at == 0 && mayBeLaterYear(year, last)):
			return ""
		case len(numbers) == 1:
		case numbers[0] > 12:
			numbers[0], numbers[1] = numbers[1], numbers[0]
		case at > 0 && numbers[1] <= 12 && numbers[0] != numbers[1]:
			return ""
		}
		month = numbers[0]
		numbers = numbers[1:]
	}
	if len(numbers) == 0 {
		return fmt.Sprintf("%s-%02d", year, month)
	}
	return fmt.Sprintf("%s-%02d-%02d", year, month, numbers[0])
}

// mayBeLaterYear reports whether a number may be the end of a second year, as in 1985/6 and 2003/05.
func mayBeLaterYear(year, number string) bool {
	return len(number) <= 2 && (number > year[len(year)-len(number):] || year[3] == '9' && strings.Trim(number, "0") == "")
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
