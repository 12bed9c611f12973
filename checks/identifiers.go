package checks

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/checkdigit"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// scheme is a kind of identifier.
type scheme struct {
	name string
	// fault returns what is wrong with an identifier, or "".
	fault func(written string) string
	// inText finds an identifier among other words.
	inText func() *regexp.Regexp
}

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	numberInText = lazyPattern(`M?[0-9][0-9 -]{5,}[0-9Xx]`)
	doiInText    = lazyPattern(`10\.[0-9]{4,}(\.[0-9]+)*/\S+`)
	lccnInText   = lazyPattern(`[0-9]{2,4}-[0-9]{1,6}|[0-9]{8,10}`)
	doiAddress   = lazyPattern(`^(?i:https?://(dx\.|www\.)?doi\.org/|doi: ?|urn:doi:|info:doi/)`)
	doiForm      = lazyPattern(`^10\.[0-9]+(\.[0-9]+)*/.+$`)
	orcidAddress = lazyPattern(`^(https?://)?orcid\.org/`)
	lccnForm     = lazyPattern(`^([a-z]{0,3}[0-9]{8}|[a-z]{0,2}[0-9]{10})$`)
)

var schemes = map[string]scheme{
	"ISBN":  {"ISBN", checkedNumber{lengths: []int{10, 13}, check: isbnCheck, starts: []string{"978", "979"}}.fault, numberInText},
	"ISSN":  {"ISSN", checkedNumber{lengths: []int{8}, check: checkdigit.Modulo11}.fault, numberInText},
	"ISMN":  {"ISMN", faultOfISMN, numberInText},
	"EAN":   {"EAN", faultOfEAN, numberInText},
	"ISNI":  {"ISNI", isni.fault, numberInText},
	"ORCID": {"ORCID", faultOfORCID, numberInText},
	"DOI":   {"DOI", faultOfDOI, doiInText},
	"LCCN":  {"LCCN", faultOfLCCN, lccnInText},
}

// checkedNumber is a kind of number that ends in a check digit.
type checkedNumber struct {
	// lengths are those of its forms, without hyphens and spaces.
	lengths []int
	// check returns the check digit for the characters before it.
	check func(body string) byte
	// starts, if set, are what its form of 13 digits begins with.
	starts []string
}

var isni = checkedNumber{lengths: []int{16}, check: checkdigit.ISNI}

func isbnCheck(body string) byte {
	if len(body) == 9 {
		return checkdigit.Modulo11(body)
	}
	return checkdigit.EAN(body)
}

func faultOfISMN(written string) string {
	number := compactNumber.Replace(written)
	if rest, isOldForm := strings.CutPrefix(number, "M"); isOldForm {
		number = "9790" + rest
	}
	return checkedNumber{lengths: []int{13}, check: checkdigit.EAN, starts: []string{"9790"}}.fault(number)
}

func faultOfEAN(written string) string {
	number := compactNumber.Replace(written)
	if len(number) == 15 || len(number) == 18 { // with an add-on for the issue or the price
		number = number[:13]
	}
	return checkedNumber{lengths: []int{8, 13}, check: checkdigit.EAN}.fault(number)
}

// faultOfORCID accepts the address as well, which is how ORCID wants its numbers shown.
func faultOfORCID(written string) string {
	return isni.fault(orcidAddress().ReplaceAllString(written, ""))
}

func faultOfDOI(written string) string {
	name := doiAddress().ReplaceAllString(strings.TrimSpace(written), "")
	if name != written {
		name = strings.NewReplacer("%2F", "/", "%2f", "/").Replace(name)
	}
	switch {
	case !strings.HasPrefix(name, "10."):
		return `it does not start with "10."`
	case !doiForm().MatchString(name):
		return `it is not "10.", a number, "/" and a suffix`
	}
	return ""
}

// faultOfLCCN normalises the number as LC does. Blanks and a revision are no part of it, and a hyphen stands for zeros.
func faultOfLCCN(written string) string {
	const serialLength = 6
	number, _, _ := strings.Cut(strings.ToLower(strings.Join(strings.Fields(written), "")), "/")
	if year, serial, found := strings.Cut(number, "-"); found && serial != "" && len(serial) <= serialLength {
		number = year + strings.Repeat("0", serialLength-len(serial)) + serial
	}
	if !lccnForm().MatchString(number) {
		return "it is not a year and a serial number of six digits, after at most three letters"
	}
	return ""
}

func (s checkedNumber) fault(written string) string {
	number := compactNumber.Replace(written)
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
	meant.Text = s.inText().FindString(written.Text)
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
