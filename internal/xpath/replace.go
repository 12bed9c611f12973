package xpath

import (
	"context"
	"errors"
	"strings"
)

// ErrReplacement is the error of a replacement that XPath does not allow, or of a pattern that matches the empty text.
var ErrReplacement = errors.New("this cannot be replaced")

// Replace is XPath's fn:replace.
func (p *Pattern) Replace(ctx context.Context, text, replacement string) (replaced string, err error) {
	template, isValid := p.template(replacement)
	matchesNothing, err := p.Match(ctx, "")
	switch {
	case err != nil:
		return "", err
	case !isValid || matchesNothing:
		return "", ErrReplacement
	case p.linear != nil:
		return p.linear.ReplaceAllString(text, template), nil
	}
	err = p.limited(ctx, func() error {
		replaced, err = p.backtracking.Replace(text, template, -1, -1)
		return err
	})
	return replaced, err
}

// template rewrites $1, \$ and \\ as both matchers read them.
func (p *Pattern) template(replacement string) (template string, isValid bool) {
	if p.isQuoted {
		return strings.ReplaceAll(replacement, "$", "$$"), true
	}
	var out strings.Builder
	for {
		at := strings.IndexAny(replacement, `$\`)
		if at < 0 {
			return out.String() + replacement, true
		}
		out.WriteString(replacement[:at])
		pair := replacement[at:min(at+2, len(replacement))]
		switch {
		case pair == `\$`:
			out.WriteString("$$")
		case pair == `\\`:
			out.WriteString(`\`)
		case pair >= "$0" && pair <= "$9":
			out.WriteString("${" + pair[1:] + "}")
		default:
			return "", false
		}
		replacement = replacement[at+2:]
	}
}
