package syntax

import (
	"fmt"
	"path"
	"slices"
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
	problem.Help = AdviceOnIRI(text, text[at])
	if trimmed := strings.TrimSpace(text); trimmed != "" && iri.FirstForbidden(trimmed) < 0 {
		problem.Suggestion = trimmed
	}
	return problem, true
}

// AdviceOnIRI says what to do with a text that stands for an IRI, and holds a character that none may.
func AdviceOnIRI(text string, forbidden byte) string {
	words := strings.Fields(text)
	isAddress := func(word string) bool { return strings.Contains(word, "://") || strings.HasPrefix(word, "www.") }
	// A file's name may have spaces, but ends in an extension.
	endsAsFile := len(words) > 0 && len(path.Ext(words[len(words)-1])) > 2 && !strings.ContainsAny(words[len(words)-1], "()")
	switch {
	case len(words) == 1 && iri.FirstForbidden(words[0]) < 0:
		return "remove the white space around it"
	case len(words) < 2:
	case isAddress(words[0]) && isAddress(words[1]):
		return "give each address a statement of its own"
	case slices.ContainsFunc(words[1:], isAddress), isAddress(words[0]) && len(words) > 3 && !endsAsFile:
		return "keep only the address here, and give the words as a note"
	case !isAddress(words[0]) && !endsAsFile && !strings.Contains(words[0], "/"):
		return "this is text, not an address: give it as a literal or a note, or link to an IRI"
	}
	return fmt.Sprintf("remove it, or write it as %%%02X", forbidden)
}

func describeByte(c byte) string {
	if c == ' ' {
		return "a space"
	}
	return Show(string(rune(c)))
}
