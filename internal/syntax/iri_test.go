package syntax_test

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/syntax"
)

func TestAdviceOnWhatIsNoIRI(t *testing.T) {
	for text, want := range map[string]string{
		"https://library.example/a":                           "",
		" https://library.example/a":                          "remove the white space",
		"https://library.example/a|b":                         "remove it, or write it as %7C",
		"https://library.example/a new herbal of 1597.pdf":    "remove it, or write it as %20",
		"https://library.example/schemes/ fast":               "remove it, or write it as %20",
		"scans/title page":                                    "remove it, or write it as %20",
		"https://library.example/a https://library.example/b": "give each address",
		"https://library.example/a (viewed on 3 May)":         "keep only the address",
		"See https://library.example/a":                       "keep only the address",
		"Also available as a download.":                       "this is text",
		"Note: print only":                                    "this is text",
	} {
		problem, isInvalid := syntax.InvalidIRI(text)
		if isInvalid != (want != "") || !strings.HasPrefix(problem.Help, want) {
			t.Errorf("%q: %s", text, problem.Help)
		}
	}
}
