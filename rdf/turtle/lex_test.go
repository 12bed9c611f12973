package turtle

import "testing"

func TestAPlainNameIsReadAsAnyOther(t *testing.T) {
	const marks = "aZ_-9:. \n%é"
	letters := []rune(marks)
	quick := 0
	for n := range 11 * 11 * 11 * 11 * 11 {
		var text []rune
		for range 5 {
			text = append(text, letters[n%len(letters)])
			n /= len(letters)
		}
		l := lexer{src: []byte(string(text))}
		var plain, general token
		if l.plainName(&plain) {
			quick++
			if l.name(&general); plain != general {
				t.Fatalf("%q: got %+v, want %+v", l.src, plain, general)
			}
		}
	}
	if quick == 0 {
		t.Error("no name was plain")
	}
}
