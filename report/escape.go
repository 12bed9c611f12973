package report

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
)

// marshal writes JSON in which no character can act on a terminal.
func marshal(value any, indent string) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return escapeWhere(strings.TrimSuffix(text.String(), "\n"), func(r rune) bool { return r != '\n' && isActive(r) }), err
}

// isActive reports whether a terminal would act on a character, or reorder the text around it.
func isActive(r rune) bool {
	if r < 0x7f {
		return r < ' '
	}
	return unicode.IsControl(r) || r >= 0x2028 && r <= 0x202E || r >= 0x2066 && r <= 0x2069
}

func escapeWhere(text string, needed func(rune) bool) string {
	if !strings.ContainsFunc(text, needed) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if needed(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Printable returns text on one line, with control characters spelt out.
func Printable(text string) string {
	for i := range len(text) {
		if text[i] < ' ' || text[i] >= 0x7f {
			return escapeWhere(text, isActive)
		}
	}
	return text
}
