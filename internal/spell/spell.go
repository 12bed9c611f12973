// Package spell finds the word that a misspelt word was meant to be.
package spell

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Distance counts the slips (a letter added, lost or changed, or two swapped) between two
// words, ignoring case. It returns limit+1 if there are more than limit.
func Distance(a, b string, limit int) int {
	if gap := utf8.RuneCountInString(a) - utf8.RuneCountInString(b); gap > limit || -gap > limit {
		return limit + 1
	}
	var first, second [48]rune // on the stack, which is room enough for most words
	return distance(appendLower(first[:0], a), appendLower(second[:0], b), limit)
}

func appendLower(letters []rune, word string) []rune {
	for _, r := range word {
		letters = append(letters, unicode.ToLower(r))
	}
	return letters
}

// distance tries each slip at the first difference, which beats a table when the limit is small.
func distance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return min(len(a)+len(b), limit+1)
	}
	if limit == 0 {
		return 1
	}
	rest := min(distance(a[1:], b, limit-1), distance(a, b[1:], limit-1), distance(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}

// Limit returns how many slips a word of this length may hold and still be recognised.
func Limit(word string) int {
	switch length := utf8.RuneCountInString(word); {
	case length < 3:
		return 0
	case length < 9:
		return 1
	}
	return 2
}

// Nearest returns, sorted, the candidates that are closest to the word and within the limit.
func Nearest(word string, candidates iter.Seq[string], limit int) []string {
	var nearest []string
	for candidate := range candidates {
		d := Distance(word, candidate, limit)
		if d < limit {
			limit = d
			nearest = nearest[:0]
		}
		if d == limit {
			nearest = append(nearest, candidate)
		}
	}
	slices.Sort(nearest)
	return slices.Compact(nearest)
}

// Suggest returns the candidate that the word most likely stands for, or "".
func Suggest(word string, candidates iter.Seq[string]) string {
	if nearest := Nearest(word, candidates, Limit(word)); len(nearest) > 0 {
		return nearest[0]
	}
	return ""
}

// DidYouMean returns a clause that proposes the nearest of a short list of names, or "".
// It is more willing than Suggest, as the word is already known to be wrong.
func DidYouMean(word string, candidates []string) string {
	if nearest := Nearest(word, slices.Values(candidates), min(3, len(word)/3+1)); len(nearest) > 0 {
		return "; did you mean " + nearest[0] + "?"
	}
	for _, candidate := range candidates {
		if len(word) > 3 && (strings.Contains(candidate, word) || strings.Contains(word, candidate)) {
			return "; did you mean " + candidate + "?"
		}
	}
	return ""
}

// IsShuffle reports whether two words have the same letters.
func IsShuffle(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b))))
}
