package edtf

import (
	"regexp"
	"strings"
	"sync"
)

// The parts of the safe forms, for text in lower case with single spaces and plain dashes.
const (
	yearForm  = `\d{4}`
	draftYear = `[\dux]{4}`
	draftDate = draftYear + `(-(0[1-9]|1[0-2]|[01ux][ux])(-[\dux]{2})?)?`
	markForm  = `(\?|~|%|\?~|~\?)?`
	monthName = `MONTH\.?` // as markMonths writes them
	dayForm   = `\d\d?(st|nd|rd|th|er)?`
	clockForm = `(\.0+)?( ?(z|utc|[+-]\d\d:?\d\d))?`

	plainDate = `(` + draftDate +
		`|\d{3}-|\d\d--|\d{3}0'?s` + // 199-, 19--, 1990s
		`|(1[5-9]|20)\d{6}` + // 19870301
		`|((the )?` + dayForm + `\.? (of |de )?)?` + monthName + `,? (de )?` + yearForm + // 3 March 1799, Fall 1799
		`|` + monthName + ` ` + dayForm + `,? ` + yearForm + // March 3, 1799
		`|` + yearForm + `,? ` + monthName + `( \d\d?)?` + // 1799 March 3
		`|(\d\d?/\d\d?/|\d\d?\.\d\d?\.|\d\d?-\d\d?-)` + yearForm + // 14.7.1789
		`|` + yearForm + `(/(0[1-9]|1[0-2])/|\.(0[1-9]|1[0-2])\.)\d\d)` // 1789/07/14

	draftEnd = `(` + draftDate + markForm + `|unknown|open|\.\.)?`
)

// safeForms is the closed list of ways to write a date that have one reading, all of which EDTF
// can hold. docs/usage.md gives it in words.
var safeForms = sync.OnceValue(func() *regexp.Regexp {
	forms := []string{
		`((circa|ca\.|ca|approximately|approx\.|about|around|um|vers) ?)?` + plainDate + markForm,
		`(copyright ©|copyright|©|cop\.) ?` + yearForm + `-?`,
		draftEnd + `/` + draftEnd,
		draftYear + markForm + ` ?- ?(` + draftYear + markForm + `|present)?`,
		`(from )?` + plainDate + markForm + ` (to|-) ` + plainDate + markForm,
		monthName + ` ?- ?` + monthName + ` ` + yearForm,
		monthName + ` ` + yearForm + ` ?-`,
		`(not before |not after |between ` + yearForm + ` and |` + yearForm + ` or )` + yearForm,
		`(\d{4}-\d\d-\d\d[ t]\d\d:\d\d:\d\d|(1[5-9]|20)\d{12})` + clockForm,
	}
	return regexp.MustCompile(`^(` + strings.Join(forms, "|") + `)$`)
})

// secondYear finds what may be the short form of a later year, as in 2003-05.
var secondYear = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d\d(\d\d)-(\d\d)($|[^-\d/])`) })

// isSafe reports whether a date, as it was written, can only mean its reading, and says nothing more.
func isSafe(written, reading string) bool {
	tidied := strings.NewReplacer(" , ", ",", ", ", ",", " ,", ",", " .. ", "..", "u", "X", "x", "X").Replace(strings.TrimSpace(written))
	if tidied == reading {
		return true
	}
	text := normalised(written)
	if !strings.HasSuffix(text, "..") {
		text = strings.TrimSuffix(text, ".")
	}
	if parts := secondYear().FindStringSubmatch(text); parts != nil && parts[2] > parts[1] && !strings.Contains(text, "/") {
		return false
	}
	isStillGoingOn := strings.Contains(text, "9999") // as MARC has it
	return !isStillGoingOn && safeForms().MatchString(markMonths(text))
}

var word = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\pL+`) })

// markMonths writes MONTH for the name of each month and season.
func markMonths(text string) string {
	return word().ReplaceAllStringFunc(text, func(name string) string {
		if months[name] > 0 {
			return "MONTH"
		}
		return name
	})
}
