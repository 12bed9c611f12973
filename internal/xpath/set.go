package xpath

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// set is a union of inclusive ranges of characters.
type set [][2]rune

func setOf(characters string) set {
	var s set
	for _, r := range characters {
		s = append(s, [2]rune{r, r})
	}
	return s
}

func fromTables(tables ...*unicode.RangeTable) set {
	var s set
	add := func(low, high, stride rune) {
		for ; stride > 1 && low < high; low += stride {
			s = append(s, [2]rune{low, low})
		}
		s = append(s, [2]rune{low, high})
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return s
}

func (s set) isSingle() bool { return len(s) == 1 && s[0][0] == s[0][1] }

func (s set) complement() set {
	sorted := slices.Clone(s)
	slices.SortFunc(sorted, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	gaps, next := set{}, rune(0)
	for _, r := range append(sorted, [2]rune{unicode.MaxRune + 1, 0}) {
		if r[0] > next {
			gaps = append(gaps, [2]rune{next, r[0] - 1})
		}
		next = max(next, r[1]+1)
	}
	return gaps
}

func (s set) withOtherCases() set {
	const lastCased = 0x1E943
	for _, span := range s {
		for r := span[0]; r <= min(span[1], lastCased); r++ {
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				s = append(s, [2]rune{other, other})
			}
		}
	}
	return s
}

// String writes the set in a syntax that both matchers read.
func (s set) String() string {
	if len(s) == 0 {
		return `[^\s\S]`
	}
	write := func(r rune) string {
		if r < 0x80 {
			return fmt.Sprintf(`\x%02X`, r)
		}
		return string(r)
	}
	var out strings.Builder
	for _, r := range s {
		const firstSurrogate, lastSurrogate = 0xD800, 0xDFFF
		if r[0] >= firstSurrogate && r[0] <= lastSurrogate {
			r[0] = lastSurrogate + 1
		}
		if r[1] >= firstSurrogate && r[1] <= lastSurrogate {
			r[1] = firstSurrogate - 1
		}
		if r[0] <= r[1] {
			out.WriteString(write(r[0]) + "-" + write(r[1]))
		}
	}
	return "[" + out.String() + "]"
}

// namedSet returns the class of an escape letter or of a {property}, or nil.
func namedSet(name string) set {
	nameStart := set{{':', ':'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D},
		{0x37F, 0x1FFF}, {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}}
	switch name {
	case "s":
		return setOf(" \t\r\n")
	case "d":
		return fromTables(unicode.Nd)
	case "w":
		return fromTables(unicode.L, unicode.M, unicode.N, unicode.S)
	case "i":
		return nameStart
	case "c":
		return append(nameStart, set{{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}...)
	}
	property, isProperty := strings.CutPrefix(strings.TrimSuffix(name, "}"), "{")
	if !isProperty {
		return nil
	}
	if table := unicode.Categories[property]; table != nil {
		return fromTables(table)
	}
	property = strings.TrimPrefix(property, "Is")
	if block, known := blocks[property]; known {
		return set{block}
	}
	if table := unicode.Scripts[property]; table != nil { // close enough for the blocks named after a script
		return fromTables(table)
	}
	return nil
}

var blocks = map[string][2]rune{
	"BasicLatin": {0, 0x7F}, "Latin-1Supplement": {0x80, 0xFF}, "LatinExtended-A": {0x100, 0x17F}, "LatinExtended-B": {0x180, 0x24F},
	"IPAExtensions": {0x250, 0x2AF}, "SpacingModifierLetters": {0x2B0, 0x2FF}, "CombiningDiacriticalMarks": {0x300, 0x36F},
	"Greek": {0x370, 0x3FF}, "GreekandCoptic": {0x370, 0x3FF}, "Cyrillic": {0x400, 0x4FF}, "Armenian": {0x530, 0x58F},
	"Hebrew": {0x590, 0x5FF}, "Arabic": {0x600, 0x6FF}, "Devanagari": {0x900, 0x97F}, "Thai": {0xE00, 0xE7F},
	"HangulJamo": {0x1100, 0x11FF}, "LatinExtendedAdditional": {0x1E00, 0x1EFF}, "GreekExtended": {0x1F00, 0x1FFF},
	"GeneralPunctuation": {0x2000, 0x206F}, "SuperscriptsandSubscripts": {0x2070, 0x209F}, "CurrencySymbols": {0x20A0, 0x20CF},
	"LetterlikeSymbols": {0x2100, 0x214F}, "NumberForms": {0x2150, 0x218F}, "Arrows": {0x2190, 0x21FF},
	"MathematicalOperators": {0x2200, 0x22FF}, "CJKSymbolsandPunctuation": {0x3000, 0x303F}, "Hiragana": {0x3040, 0x309F},
	"Katakana": {0x30A0, 0x30FF}, "CJKUnifiedIdeographsExtensionA": {0x3400, 0x4DBF}, "CJKUnifiedIdeographs": {0x4E00, 0x9FFF},
	"HangulSyllables": {0xAC00, 0xD7AF}, "PrivateUseArea": {0xE000, 0xF8FF}, "CombiningHalfMarks": {0xFE20, 0xFE2F},
	"HalfwidthandFullwidthForms": {0xFF00, 0xFFEF},
}
