package main

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
)

var wordLists = []string{"american-english", "british-english", "dutch", "french", "italian", "ngerman", "portuguese", "spanish"}

// wordTable lists the real words that are at most one slip from a word of a relator's label.
func wordTable(folder string, roles relators) (string, error) {
	near := map[string]bool{}
	for label := range roles.byLabel {
		for _, word := range append(vocab.Words(label), vocab.Fold(label)) {
			near[word] = true
		}
	}
	labelWords := spell.NewIndex(slices.Sorted(maps.Keys(near)), math.MaxInt16)
	words := map[string]bool{}
	for label := range roles.byLabel {
		for _, word := range vocab.Words(label) {
			words[word] = true
		}
	}
	for _, list := range wordLists {
		text, err := os.ReadFile(filepath.Join(folder, list))
		if err != nil {
			return "", err
		}
		for word := range strings.FieldsSeq(string(text)) {
			isProperName := word != strings.ToLower(word) && list != "ngerman"
			// Short foreign words and infinitives (translater) would excuse the commonest slips.
			isInfinitive := len(word) > 2 && strings.HasSuffix(word, "r") && near[word[:len(word)-2]+"or"] && !near[word]
			excusesSlip := (len(word) < 5 || isInfinitive) && !strings.HasSuffix(list, "english")
			word = strings.ToLower(word)
			if word == vocab.Fold(word) && !isProperName && !excusesSlip && len(labelWords.Within(word, 1)) > 0 {
				words[word] = true
			}
		}
	}
	return wordRows(slices.Sorted(maps.Keys(words)), 12), nil
}

func wordRows(words []string, perRow int) string {
	table := generated
	for line := range slices.Chunk(words, perRow) {
		table += strings.Join(line, " ") + "\n"
	}
	return table
}
