package edtf

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// The parts of the safe forms, for text in lower case with single spaces and plain dashes.
const (
	yearForm    = `\d{4}`
	monthNumber = `(0[1-9]|1[0-2])`
	draftYear   = `[\dux]{4}`
	draftDate   = draftYear + `(-(` + monthNumber + `|[01ux][ux])(-[\dux]{2})?)?`
	markForm    = `(\?|~|%|\?~|~\?)?`
	monthName   = `MONTH\.?` // as markMonths writes them
	dayForm     = `\d\d?(st|nd|rd|th|er)?`
	clockForm   = `(\.0+)?( ?(z|utc|[+-]\d\d:?\d\d))?`

	packedDate = `(1[5-9]|20)\d{6}`
	plainDate  = `(` + draftDate +
		`|\d{3}-|\d\d--|\d{3}0'?s` + // 199-, 19--, 1990s
		`|` + packedDate + // 19870301
		`|((the )?` + dayForm + `\.? (of |de )?)?` + monthName + `,? (de )?` + yearForm + // 3 March 1799, Fall 1799
		`|` + monthName + ` ` + dayForm + `,? ` + yearForm + // March 3, 1799
		`|` + yearForm + `,? ` + monthName + `( \d\d?)?` + // 1799 March 3
		`|(\d\d?/\d\d?/|\d\d?\.(0?\d|1[0-2])\.|\d\d?-\d\d?-)` + yearForm + // 14.7.1789; with dots the day comes first
		`|` + yearForm + `(/` + monthNumber + `/|\.` + monthNumber + `\.)\d\d)` // 1789/07/14

	draftEnd = `(` + draftDate + markForm + `|unknown|open|\.\.)?`
)

// safeForms is the closed list of ways to write a date that have one reading, all of which EDTF
// can hold. docs/usage.md gives it in words. The commonest come first, as each is compiled on first use.
var safeForms = []func(text string) bool{
	form(packedDate + `(\d{6}` + clockForm + `)?`),
	form(`(copyright ©|copyright|©|cop\.) ?`+yearForm+`-?`, "cop", "©"),
	form(draftEnd+`/`+draftEnd, "/"),
	form(draftYear+markForm+` ?- ?(`+draftYear+markForm+`|present)?`, "-"),
	form(`((circa|ca\.|ca|approximately|approx\.|about|around|um|vers) ?)?` + plainDate + markForm),
	form(`(from )?`+plainDate+markForm+` (to|-) `+plainDate+markForm, " to ", " - "),
	form(monthName+` ?- ?`+monthName+` `+yearForm, "MONTH"),
	form(monthName+` `+yearForm+` ?-`, "MONTH"),
	form(`(not before |not after |between `+yearForm+` and |`+yearForm+` or )`+yearForm, "not ", "between ", " or "),
	form(`\d{4}-`+monthNumber+`-\d\d[ t]\d\d:\d\d:\d\d`+clockForm, ":"),
}

// form matches a whole text. If signs are given, every match holds one, and other texts cost no compiling.
func form(expression string, signs ...string) func(text string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + expression + `)$`) })
	return func(text string) bool {
		hasSign := signs == nil || slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(text, sign) })
		return hasSign && compiled().MatchString(text)
	}
}

var tidying = strings.NewReplacer(" , ", ",", ", ", ",", " ,", ",", " .. ", "..", "u", "X", "x", "X")

var secondYear = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d\d(\d\d)-(\d\d)($|[^-\d/])`) })

// mayHaveSecondYear recognises what may be the short form of a later year, as in 2003-05.
func mayHaveSecondYear(text string) bool {
	if !strings.Contains(text, "-") || strings.Contains(text, "/") {
		return false
	}
	parts := secondYear().FindStringSubmatch(text)
	return parts != nil && parts[2] > parts[1]
}

// isSafe reports whether a date, as it was written, can only mean its reading, and says nothing more.
func isSafe(written, reading string) bool {
	if tidying.Replace(strings.TrimSpace(written)) == reading {
		return true
	}
	text := normalised(written)
	if !strings.HasSuffix(text, "..") {
		text = strings.TrimSuffix(text, ".")
	}
	if mayHaveSecondYear(text) {
		return false
	}
	isStillGoingOn := strings.Contains(text, "9999") // as MARC has it
	text = markMonths(text)
	return !isStillGoingOn && slices.ContainsFunc(safeForms, func(matches func(string) bool) bool { return matches(text) })
}

// markMonths writes MONTH for the name of each month and season.
func markMonths(text string) string {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if months[word] > 0 {
			text = strings.Replace(text, word, "MONTH", 1)
		}
	}
	return text
}
