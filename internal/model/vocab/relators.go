package vocab

import (
	"strings"
	"sync"
	"unicode"
)

// RelatorNamespace holds the MARC relators.
const RelatorNamespace = "http://id.loc.gov/vocabulary/relators/"

// Relator is a MARC relator.
type Relator struct {
	Code, Label  string
	Discontinued bool
}

// RelatorList holds the relators, in the order of their codes, with indexes.
type RelatorList struct {
	All    []Relator
	ByCode map[string]*Relator
	// ByLabel is keyed by the labels as Fold writes them.
	ByLabel map[string]*Relator
}

// Relators returns the embedded list.
var Relators = sync.OnceValue(func() *RelatorList {
	list := &RelatorList{}
	for row := range rows("relators.tsv") {
		list.All = append(list.All, Relator{row[0], row[1], row[2] != ""})
	}
	list.ByCode = make(map[string]*Relator, len(list.All))
	list.ByLabel = make(map[string]*Relator, len(list.All))
	for i := range list.All {
		r := &list.All[i]
		list.ByCode[r.Code] = r
		list.ByLabel[Fold(r.Label)] = r
	}
	return list
})

// Words returns the words of a role in lower case.
func Words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
}

// Fold writes a role without case, spaces or punctuation.
func Fold(text string) string { return strings.Join(Words(text), "") }

var realWords = sync.OnceValue(func() map[string]bool { return wordsOf("words.tsv") })

// IsRealWord reports whether a word in lower case that is near a word of a relator's label is in a dictionary.
func IsRealWord(word string) bool { return realWords()[word] }
