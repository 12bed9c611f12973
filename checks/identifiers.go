package checks

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// scheme is a kind of standard number.
type scheme struct {
	name string
	// lengths are those of its forms, without hyphens and spaces.
	lengths []int
	// check returns the check digit for the characters before it.
	check func(body string) byte
	// starts, if set, are what its form of 13 digits begins with.
	starts []string
}

var schemes = map[string]scheme{
	"ISBN": {"ISBN", []int{10, 13}, isbnCheck, []string{"978", "979"}},
	"ISSN": {"ISSN", []int{8}, modulo11Check, nil},
	"ISMN": {"ISMN", []int{13}, eanCheck, []string{"9790"}},
	"EAN":  {"EAN", []int{8, 13}, eanCheck, nil},
	"ISNI": {"ISNI", []int{16}, isniCheck, nil},
}

const checkCharacters = "0123456789X"

func isbnCheck(body string) byte {
	if len(body) == 9 {
		return modulo11Check(body)
	}
	return eanCheck(body)
}

func modulo11Check(body string) byte {
	sum := 0
	for i, digit := range body {
		sum += int(digit-'0') * (len(body) + 1 - i)
	}
	return checkCharacters[(11-sum%11)%11]
}

func eanCheck(body string) byte {
	sum := 0
	for i, digit := range body {
		sum += int(digit-'0') * (1 + 2*((len(body)-i)%2))
	}
	return checkCharacters[(10-sum%10)%10]
}

// isniCheck is MOD 11-2 of ISO 7064.
func isniCheck(body string) byte {
	sum := 0
	for _, digit := range body {
		sum = (sum + int(digit-'0')) * 2 % 11
	}
	return checkCharacters[(12-sum)%11]
}

// fault returns what is wrong with a number, or "".
func (s scheme) fault(written string) string {
	number := compactNumber.Replace(written)
	if rest, isOldForm := strings.CutPrefix(number, "M"); isOldForm && s.name == "ISMN" {
		number = "9790" + rest
	}
	if s.name == "EAN" && (len(number) == 15 || len(number) == 18) { // with an add-on for the issue or the price
		number = number[:13]
	}
	body := number[:max(0, len(number)-1)]
	startsRightly := slices.ContainsFunc(s.starts, func(start string) bool { return strings.HasPrefix(number, start) })
	switch {
	case strings.Trim(strings.TrimSuffix(number, "X"), "0123456789") != "":
		return "it holds other text"
	case !slices.Contains(s.lengths, len(number)):
		lengths := strings.ReplaceAll(strings.Trim(fmt.Sprint(s.lengths), "[]"), " ", " or ")
		return fmt.Sprintf("it has %d digits, not %s", len(number), lengths)
	case len(number) == 13 && s.starts != nil && !startsRightly:
		return "it does not start with " + strings.Join(s.starts, " or ")
	case s.check(body) != number[len(body)]:
		return "its check digit does not fit the others"
	}
	return ""
}

var numberInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`M?[0-9][0-9 -]{5,}[0-9Xx]`) })

func identifier(d shacl.Declaration) (constraint, error) {
	s, err := choose(d, schemes)
	return func(p *pass) shacl.Check {
		return func(v *shacl.Visit) {
			for _, value := range v.Values {
				written := p.Graph.Value(value.Node)
				if written.Kind != rdf.Literal {
					continue
				}
				if cause := s.fault(written.Text); cause != "" {
					r := shacl.About(value)
					r.Args = []shacl.Arg{text("scheme", s.name), text("cause", cause)}
					r.Correction = s.correct(written, value.Statement)
					v.Fail(r)
				}
			}
		}
	}, err
}

// correct proposes the valid number inside a text. It has a fix only if no word would be lost.
func (s scheme) correct(written rdf.Value, at rdf.Statement) *shacl.Correction {
	meant := written
	meant.Text = numberInText().FindString(written.Text)
	if s.fault(meant.Text) != "" {
		return nil
	}
	rest := strings.NewReplacer(meant.Text, "", s.name, "").Replace(written.Text)
	if strings.Trim(rest, " .,;:") != "" {
		return &shacl.Correction{Suggestion: meant, Help: "write {$suggestion}, and give the rest as bf:qualifier"}
	}
	return replacing(at, meant, false)
}

var compactNumber = strings.NewReplacer("-", "", " ", "", "x", "X")
