package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/rdf"
)

// InvalidIRI returns the problem, without its span, of an IRI that holds a character which Turtle forbids in one.
func InvalidIRI(text string) (problem rdf.Problem, isInvalid bool) {
	at := firstForbidden(text)
	if at < 0 {
		return rdf.Problem{}, false
	}
	problem.Rule = rdf.RuleInvalidIRI
	problem.Message = fmt.Sprintf("%s is no IRI: it holds %s", strconv.Quote(Shorten(text, 80)), describeByte(text[at]))
	trimmed := strings.TrimSpace(text)
	words := strings.Fields(text)
	switch {
	case trimmed != "" && firstForbidden(trimmed) < 0:
		problem.Help = "remove the white space around it"
		problem.Suggestion = trimmed
	case len(words) > 1 && strings.Contains(words[0], "://") && strings.Contains(words[1], "://"):
		problem.Help = "give each address a statement of its own"
	default:
		problem.Help = fmt.Sprintf("remove it, or write it as %%%02X", text[at])
	}
	return problem, true
}

// forbidden is a table because every IRI of a file passes through it.
var forbidden = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = iri.IsForbidden(rune(c))
	}
	return table
}()

func firstForbidden(text string) int {
	for i := range len(text) {
		if forbidden[text[i]] {
			return i
		}
	}
	return -1
}

func describeByte(c byte) string {
	if c == ' ' {
		return "a space"
	}
	return Show(string(rune(c)))
}
