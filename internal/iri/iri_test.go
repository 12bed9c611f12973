package iri

import (
	"slices"
	"testing"
)

func TestFirstForbiddenAgreesWithIsForbiddenOnEveryPairOfBytes(t *testing.T) {
	for pair := range 1 << 16 {
		at := pair % 11
		text := []byte("abcdefghijkl")
		text[at], text[at+1] = byte(pair), byte(pair>>8)
		want := slices.IndexFunc(text, func(c byte) bool { return IsForbidden(rune(c)) })
		if got := FirstForbidden(string(text)); got != want {
			t.Fatalf("%q: got %d, want %d", text, got, want)
		}
	}
}
