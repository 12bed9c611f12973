package xpath

import (
	"strings"
	"testing"
)

func TestMatch(t *testing.T) {
	for _, c := range []struct{ expression, flags, matches, fails string }{
		{`^\d+$`, "", "١٢3", "12\n"},
		{`^\w+$`, "", "Ångström", "a_b"},
		{`^[a-z-[aeiou]]+$`, "", "rhythm", "rhyme"},
		{`^[^a-c]$`, "i", "d", "B"},
		{`^[+-]\.$`, "", "-.", "-x"},
		{`^\i\c*$`, "", "bf:Work-1", "1st"},
		{`^\p{IsBasicLatin}\P{Lu}$`, "", "aé", "aÉ"},
		{`^a.b$`, "", "a b", "a\rb"},
		{`^a.b$`, "s", "a\nb", "ab"},
		{`^b$`, "m", "a\nb\nc", "abc"},
		{`a b [ ]`, "x", "ab ", "a b "},
		{`a.*`, "qi", "A.*", "ab"},
		{`^(['"])\w+\1$`, "", `'word'`, `'word"`},
		{`^(?!x)\d{1001}`, "", strings.Repeat("1", 1001), "1"},
	} {
		match, err := Compile(c.expression, c.flags)
		if err != nil {
			t.Errorf("%s: %v", c.expression, err)
			continue
		}
		yes, _ := match(t.Context(), c.matches)
		no, _ := match(t.Context(), c.fails)
		if !yes || no {
			t.Errorf("%s: %q gives %v and %q gives %v", c.expression, c.matches, yes, c.fails, no)
		}
	}
}

func TestErrors(t *testing.T) {
	for expression, want := range map[string]string{
		`(a`: "missing closing )", `[a`: "missing closing ]", `[z-a]`: "invalid character class range",
		`*`: "missing argument to repetition operator", `\y`: `unknown escape \y`, `\p{IsElvish}`: `unknown escape \p{IsElvish}`,
	} {
		if _, err := Compile(expression, ""); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", expression, err, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	f.Add(`^[a-z-[aeiou]]\p{Lu}(\d)\1$`, "i")
	f.Fuzz(func(t *testing.T, expression, flags string) {
		if match, err := Compile(expression, flags); (match == nil) == (err == nil) {
			t.Errorf("%q gives both or neither of a matcher and an error", expression)
		}
	})
}

func TestCategoriesIgnoreTheFlagI(t *testing.T) {
	for pattern, want := range map[string]bool{`^\p{Lu}$`: false, `^[\p{Lu}]$`: false, `^[A-Z]$`: true, `^[\p{Lu}A]$`: true, `^\P{Lu}$`: true, `^[^A]$`: false} {
		match, _ := Compile(pattern, "i")
		if got, _ := match(t.Context(), "a"); got != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}
