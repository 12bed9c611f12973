package vocab

import (
	"strings"
	"sync"
)

// unlistedLanguages are MARC's discontinued codes, whose IRIs still stand, and those newer than languages.tsv.
const unlistedLanguages = "ajm cam cnr esk esp eth far fri gae gag gal gua int iri kus lan lap max mla mol sao scc scr sho snh sso swz tag taj tar tru tsw zgh"

// wordsOf returns the words of a table that is only a list.
func wordsOf(table string) map[string]bool {
	words := map[string]bool{}
	for row := range rows(table) {
		for word := range strings.FieldsSeq(row[0]) {
			words[word] = true
		}
	}
	return words
}

var marcLanguages = sync.OnceValue(func() map[string]bool {
	codes := wordsOf("languages.tsv")
	for code := range strings.FieldsSeq(unlistedLanguages) {
		codes[code] = true
	}
	return codes
})

var subtags = sync.OnceValue(func() map[string]bool { return wordsOf("subtags.tsv") })

// IsLanguageSubtag reports whether BCP 47's registry lists a language by a code in lower case.
func IsLanguageSubtag(code string) bool { return subtags()[code] }

var preferredSubtags = sync.OnceValue(func() map[string]string {
	preferred := map[string]string{}
	for row := range rows("preferred-subtags.tsv") {
		preferred[row[0]] = row[1]
	}
	return preferred
})

// PreferredSubtag returns the code of two letters that BCP 47 wants in place of another of ISO 639, or "".
func PreferredSubtag(code string) string { return preferredSubtags()[strings.ToLower(code)] }

func marcLanguageFor(code string) string {
	short := strings.ToLower(code)
	if preferred := PreferredSubtag(code); preferred != "" {
		short = preferred
	}
	for row := range rows("languages.tsv") {
		for marc := range strings.FieldsSeq(row[0]) {
			if PreferredSubtag(marc) == short {
				return marc
			}
		}
	}
	return ""
}
