package vocab

import (
	"strings"
	"sync"
	"unicode"
)

// Words returns the words of a label in lower case.
func Words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
}

// Fold writes a label without case, spaces or punctuation.
func Fold(text string) string { return strings.Join(Words(text), "") }

var realWords = sync.OnceValue(func() map[string]bool { return wordsOf("words.tsv") })

// IsRealWord reports whether a word in lower case that is near a word of a relator's label is in a dictionary.
func IsRealWord(word string) bool { return realWords()[word] }

var subtags = sync.OnceValue(func() map[string]bool { return wordsOf("subtags.tsv") })

// IsLanguageSubtag reports whether BCP 47's registry lists a language by a code in lower case.
func IsLanguageSubtag(code string) bool { return subtags()[code] }

var preferredSubtags = sync.OnceValue(func() map[string]string {
	preferred := map[string]string{}
	for row := range builtinFolder().open("preferred-subtags.tsv").rows("code", "preferred") {
		preferred[row[0]] = row[1]
	}
	return preferred
})

// PreferredSubtag returns the code of two letters that BCP 47 wants in place of another of ISO 639, or "".
func PreferredSubtag(code string) string { return preferredSubtags()[strings.ToLower(code)] }
