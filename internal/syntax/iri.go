package syntax

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/rdf"
)

// InvalidIRI returns the problem, without its span, of an IRI that holds a character which Turtle forbids in one.
func InvalidIRI(text string) (problem rdf.Problem, isInvalid bool) {
	at := iri.FirstForbidden(text)
	if at < 0 {
		return rdf.Problem{}, false
	}
	problem.Rule = rdf.RuleInvalidIRI
	problem.Message = fmt.Sprintf("%s is no IRI: it holds %s", strconv.Quote(Shorten(text, 80)), describeByte(text[at]))
	trimmed := strings.TrimSpace(text)
	words := strings.Fields(text)
	switch {
	case trimmed != "" && iri.FirstForbidden(trimmed) < 0:
		problem.Help = "remove the white space around it"
		problem.Suggestion = trimmed
	case len(words) > 1 && strings.Contains(words[0], "://") && strings.Contains(words[1], "://"):
		problem.Help = "give each address a statement of its own"
	default:
		problem.Help = fmt.Sprintf("remove it, or write it as %%%02X", text[at])
	}
	return problem, true
}

func describeByte(c byte) string {
	if c == ' ' {
		return "a space"
	}
	return Show(string(rune(c)))
}
