// Package xpath compiles the regular expressions of XPath, which sh:pattern uses.
//
// Their \d and \w cover all of Unicode, and their classes can be subtracted, so each class is
// spelt out as ranges. Go's linear-time matcher runs whatever it can; back-references and
// look-around go to a backtracking matcher with a time limit.
package xpath

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/dlclark/regexp2"
)

// Matcher reports whether a text contains a match. It fails if matching takes too long.
type Matcher func(ctx context.Context, text string) (bool, error)

// Compile compiles an expression with the flags s, m, i, x and q.
func Compile(expression, flags string) (Matcher, error) {
	pattern, err := CompilePattern(expression, flags)
	if err != nil {
		return nil, err
	}
	return pattern.Match, nil
}

// Pattern is a compiled expression. One of its two matchers is set.
type Pattern struct {
	linear       *regexp.Regexp
	backtracking *regexp2.Regexp
	isQuoted     bool
}

// Match is the pattern's Matcher.
func (p *Pattern) Match(ctx context.Context, text string) (matches bool, err error) {
	if p.linear != nil {
		return p.linear.MatchString(text), nil
	}
	err = p.limited(ctx, func() error {
		matches, err = p.backtracking.MatchString(text)
		return err
	})
	return matches, err
}

// CompilePattern is Compile for a pattern that can replace too.
func CompilePattern(expression, flags string) (*Pattern, error) {
	if unknown := strings.Trim(flags, "smixq"); unknown != "" {
		return nil, fmt.Errorf("%q is not one of the flags s, m, i, x and q", unknown[:1])
	}
	t := &translator{input: []rune(expression), flags: flags}
	for _, flag := range "im" {
		if strings.ContainsRune(flags, flag) {
			t.WriteString("(?" + string(flag) + ")")
		}
	}
	if strings.Contains(flags, "q") {
		t.WriteString(regexp.QuoteMeta(expression))
	} else if err := t.translate(); err != nil {
		return nil, err
	}
	linear, err := regexp.Compile(t.String())
	var cause *syntax.Error
	if err == nil && !t.backtracks {
		return &Pattern{linear: linear, isQuoted: strings.Contains(flags, "q")}, nil
	} else if errors.As(err, &cause) && !t.backtracks && cause.Code != syntax.ErrInvalidRepeatSize {
		return nil, errors.New(string(cause.Code))
	}
	backtracking, err := regexp2.Compile(t.String(), regexp2.None)
	if err != nil {
		reason, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "error parsing regexp: "), " in `")
		return nil, errors.New(reason)
	}
	backtracking.MatchTimeout = longestMatch
	return &Pattern{backtracking: backtracking}, nil
}

type translator struct {
	strings.Builder
	input      []rune
	flags      string
	backtracks bool
}

func (t *translator) next() rune {
	if len(t.input) == 0 {
		return -1
	}
	r := t.input[0]
	t.input = t.input[1:]
	return r
}

func (t *translator) take(text string) bool {
	if len(t.input) < len(text) || string(t.input[:len(text)]) != text {
		return false
	}
	t.input = t.input[len(text):]
	return true
}

func (t *translator) translate() error {
	for r := t.next(); r >= 0; r = t.next() {
		var class set
		var err error
		switch {
		case strings.Contains(t.flags, "x") && strings.ContainsRune(" \t\r\n", r):
			continue
		case r == '.' && strings.Contains(t.flags, "s"):
			class = set{}.complement()
		case r == '.':
			class = setOf("\n\r").complement()
		case r == '[':
			class, err = t.class()
		case r == '\\' && len(t.input) > 0 && strings.ContainsRune("123456789bB", t.input[0]):
			t.backtracks = t.backtracks || t.input[0] <= '9'
			t.WriteString(`\` + string(t.next()))
			continue
		case r == '\\':
			class, err = t.escape()
		case r == '$' && !strings.Contains(t.flags, "m"):
			t.WriteString(`(?:\z)`)
			continue
		default:
			if r == '(' && len(t.input) > 1 && t.input[0] == '?' && strings.ContainsRune("=!<", t.input[1]) {
				t.backtracks = true
			}
			t.WriteRune(r)
			continue
		}
		if err != nil {
			return err
		}
		t.WriteString("(?-i:" + class.String() + ")") // a class has its other cases already, and an escape must not get them
	}
	return nil
}

// class reads what follows a "[".
func (t *translator) class() (set, error) {
	negated := t.take("^")
	var members, excluded set
	for first := true; ; first = false {
		var err error
		switch {
		case len(t.input) == 0:
			return nil, errors.New("missing closing ]")
		case t.take("]"):
			if first {
				return nil, errors.New("empty character class")
			}
			if negated {
				members = members.complement()
			}
			return append(members.complement(), excluded...).complement(), nil
		case !first && t.take("-["):
			excluded, err = t.class()
		default:
			var more set
			isNamed := len(t.input) > 1 && t.input[0] == '\\' && strings.ContainsRune("pPdDwWsSiIcC", t.input[1])
			more, err = t.classRange()
			if strings.Contains(t.flags, "i") && !isNamed {
				more = more.withOtherCases()
			}
			members = append(members, more...)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (t *translator) classRange() (set, error) {
	from, err := t.classMember()
	if err != nil || !from.isSingle() || len(t.input) < 2 || t.input[0] != '-' || t.input[1] == ']' || t.input[1] == '[' {
		return from, err
	}
	t.next()
	to, err := t.classMember()
	if err == nil && (!to.isSingle() || to[0][0] < from[0][0]) {
		err = errors.New("invalid character class range")
	}
	if err != nil {
		return nil, err
	}
	return set{{from[0][0], to[0][0]}}, nil
}

func (t *translator) classMember() (set, error) {
	if r := t.next(); r != '\\' {
		return set{{r, r}}, nil
	}
	return t.escape()
}

// escape reads what follows a backslash.
func (t *translator) escape() (set, error) {
	r := t.next()
	if i := strings.IndexRune("nrt", r); i >= 0 {
		return setOf("\n\r\t"[i : i+1]), nil
	}
	if r < 0 {
		return nil, errors.New("trailing backslash at end of expression")
	}
	if lower := r | 0x20; (lower < 'a' || lower > 'z') && (r < '0' || r > '9') {
		return set{{r, r}}, nil
	}
	name := string(r | 0x20)
	if name == "p" && t.take("{") {
		end := strings.IndexRune(string(t.input), '}')
		if end < 0 {
			return nil, errors.New(`missing closing } after \p`)
		}
		name = "{" + string(t.input)[:end] + "}"
		t.input = t.input[len([]rune(name))-1:]
	}
	class := namedSet(name)
	if class == nil {
		return nil, fmt.Errorf(`unknown escape \%c%s`, r, strings.TrimPrefix(name, string(r|0x20)))
	}
	if r < 'a' {
		class = class.complement()
	}
	return class, nil
}
