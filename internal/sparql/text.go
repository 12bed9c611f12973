package sparql

import (
	"encoding/hex"
	"errors"
	"hash"
	"math"
	"strings"

	"github.com/biblint/biblint/internal/xpath"
)

func ofText(apply func(value) value) builtin {
	return ofOne(func(v value) value { return provided(v.isText(), apply(v)) })
}

// ofTexts wants a second text that has no language, or that of the first.
func ofTexts(apply func(a, b value) value) builtin {
	return ofTwo(func(a, b value) value {
		return provided(a.isText() && (b.isPlain() || b.isText() && strings.EqualFold(a.Language, b.Language)), apply(a, b))
	})
}

func textBefore(a, b value) value {
	if before, _, found := strings.Cut(a.Text, b.Text); found {
		return a.withText(before)
	}
	return plain("")
}

func textAfter(a, b value) value {
	if _, after, found := strings.Cut(a.Text, b.Text); found {
		return a.withText(after)
	}
	return plain("")
}

func substring(_ *executor, arguments []value) value {
	bounds := [2]float64{0, math.Inf(1)} // the start, counted from 1, and the length
	for i, argument := range arguments[1:] {
		n := numberOf(argument)
		if n.rank == notNumeric {
			return value{}
		}
		bounds[i] = math.Floor(n.approximate + 0.5)
	}
	var kept []rune
	for i, r := range []rune(arguments[0].Text) {
		if position := float64(i + 1); position >= bounds[0] && position < bounds[0]+bounds[1] {
			kept = append(kept, r)
		}
	}
	return provided(arguments[0].isText(), arguments[0].withText(string(kept)))
}

func concatenate(_ *executor, arguments []value) value {
	var text strings.Builder
	model := plain("")
	for i, v := range arguments {
		if !v.isText() {
			return value{}
		}
		if i == 0 {
			model = v
		} else if v.Language != model.Language {
			model = plain("")
		}
		text.WriteString(v.Text)
	}
	return model.withText(text.String())
}

func languageMatches(tag, wanted value) value {
	isWithin := strings.HasPrefix(strings.ToLower(tag.Text)+"-", strings.ToLower(wanted.Text)+"-")
	return provided(tag.isPlain() && wanted.isPlain(), boolean(isWithin || wanted.Text == "*" && tag.Text != ""))
}

func digest(newHash func() hash.Hash) builtin {
	return ofOne(func(v value) value {
		h := newHash()
		h.Write([]byte(v.Text))
		return provided(v.isPlain(), plain(hex.EncodeToString(h.Sum(nil))))
	})
}

// pattern returns nil if the expression or its flags are not valid.
func (x *executor) pattern(expression value, flags []value) *xpath.Pattern {
	const stepsToCompile = 20_000
	key := [2]string{expression.Text}
	if len(flags) > 0 {
		key[1] = flags[0].Text
	}
	if !expression.isPlain() || len(flags) > 0 && !flags[0].isPlain() {
		return nil
	}
	compiled, isKnown := x.patterns[key]
	if !isKnown {
		x.spend(stepsToCompile)
		compiled, _ = xpath.CompilePattern(key[0], key[1])
		x.patterns[key] = compiled
	}
	return compiled
}

func matches(x *executor, arguments []value) value {
	pattern := x.pattern(arguments[1], arguments[2:])
	if pattern == nil || !arguments[0].isText() {
		return value{}
	}
	isMatch, err := pattern.Match(x.context, arguments[0].Text)
	if err != nil {
		x.failure = ErrLimit
	}
	return boolean(isMatch)
}

func replace(x *executor, arguments []value) value {
	text, template := arguments[0], arguments[2]
	pattern := x.pattern(arguments[1], arguments[3:])
	if pattern == nil || !text.isText() || !template.isPlain() {
		return value{}
	}
	if !x.spend(len(text.Text) * len(template.Text) / 4) {
		return value{}
	}
	replaced, err := pattern.Replace(x.context, text.Text, template.Text)
	if err != nil && !errors.Is(err, xpath.ErrReplacement) {
		x.failure = ErrLimit
	}
	return provided(err == nil, text.withText(replaced))
}
