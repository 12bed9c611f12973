package syntax

import (
	"strings"

	"github.com/biblint/biblint/rdf"
)

// IsLanguageTag reports whether the text has the form of a tag such as en or en-GB.
func IsLanguageTag(text string) bool {
	subtag, length := 0, 0
	for _, c := range []byte(text) {
		switch {
		case c == '-' && length > 0:
			subtag++
			length = 0
		case c|0x20 >= 'a' && c|0x20 <= 'z', c >= '0' && c <= '9' && subtag > 0:
			length++
		default:
			return false
		}
	}
	return length > 0
}

// BadLanguageTag returns the problem of a tag that is not well-formed. Its fix replaces the span inside.
func BadLanguageTag(tag string, at, inside rdf.Span) rdf.Problem {
	problem := rdf.Problem{Span: at, Message: Show(tag) + " is not a language tag such as en or en-GB"}
	meant := strings.Join(strings.FieldsFunc(tag, func(r rune) bool { return strings.ContainsRune("-_ ", r) }), "-")
	if IsLanguageTag(meant) {
		problem.Suggestion = meant
		problem.Help = "write " + meant
		problem.Edits = Replace(inside, meant)
	}
	return problem
}

// ChangesOnlyLanguage reports whether a change gives a tagged text another tag, and does no more.
func ChangesOnlyLanguage(c rdf.Change, old rdf.Value) bool {
	hasOtherTag := old.Language != "" && c.Object.Language != "" && c.Object.Language != old.Language
	return hasOtherTag && c.Predicate == "" && !c.Remove && c.Object.Text == old.Text
}
