package spell

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistance(t *testing.T) {
	for pair, want := range map[[2]string]int{
		{"binder", "BINDER"}: 0, {"binder", "bnider"}: 1, {"binder", "bindr"}: 1, {"binder", "finder"}: 1, {"étcher", "etcher"}: 1,
		{"binder", "bnidre"}: 2, {"binder", "editor"}: 3,
	} {
		if got := Distance(pair[0], pair[1], 2); got != want {
			t.Errorf("%v: got %d, want %d", pair, got, want)
		}
	}
}

func TestIndexFindsWhatComparingFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	words := make([]string, 1000)
	for i := range words {
		for range 1 + random.IntN(6) {
			words[i] += string([]rune("abcAé")[random.IntN(5)])
		}
	}
	index := NewIndex(words, len(words))
	for _, word := range words[:200] {
		var want []int
		for i := range words {
			if Distance(word, words[i], 1) <= 1 {
				want = append(want, i)
			}
		}
		if got := index.Within(word, 1); !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", word, got, want)
		}
	}
}
