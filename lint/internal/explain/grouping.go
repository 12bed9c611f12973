package explain

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// cause names what a result has in common with others that one change to a converter would mend.
// It uses the usual prefixes, and not the file's, so that it is the same in every file.
func (w *wording) cause(rule string) finding.Cause {
	usual := func(iri string) string {
		name, _ := w.explainer.Profile.Vocabulary.Abbreviate(iri)
		return name
	}
	arg := func(name string) string { return w.argument(name).Text + usual(w.argument(name).IRI) }
	value := w.data.Value(w.value())
	datatype := w.explainer.Profile.Vocabulary.Term(value.Datatype)
	c := finding.Cause{Rule: rule}
	switch parameter := ns.Local(w.Component.Parameter); {
	case parameter == "edtfLevel" || parameter == "literals" && datatype != nil && datatype.EDTFLevel > 0:
		c.Habit = habitOfDate(value.Text, w.suggestion.Text != "")
	case parameter == "literals":
		c.Habit = "values that are no " + usual(value.Datatype)
	case parameter == "relator" || w.explainer.isSuggestedRole(w.Shape):
		c.Term = usual(syntax.Shorten(cmp.Or(w.data.Text(w.data.Object(w.Value, ns.Label)), w.plain(w.value())), longestValue))
	case parameter == "authorityIRI":
		c.Term = "an IRI of " + hostOf(w.argument("iri").IRI)
		c.Habit = strings.Replace(arg("cause"), "that starts with", "it should start with", 1)
	case parameter == "codes" && arg("list") != "":
		c.Term = arg("list")
	case parameter == "codes" || parameter == "realYears":
	case parameter == "identifier":
		c.Term = arg("scheme")
		c.Habit = arg("cause")
	case parameter == "tidyText":
		c.Term = w.path(usual)
		c.Habit = arg("cause")
	case parameter == "avoidIRI":
		c.Term = hostOf(w.argument("iri").IRI)
	case parameter == "slips":
		c.Term = cmp.Or(arg("term"), arg("written"), w.path(usual))
	case w.rule().Origin != nil:
		c.Term = cmp.Or(w.rule().Label, w.path(usual))
		c.Habit = cmp.Or(habitsByParameter[parameter], "a value does not meet "+usual(w.Component.Parameter))
	case len(value.Language) == len("eng") && arg("tag") != "" && w.suggestion.Text != "":
		c.Habit = "three letters in place of a language's two"
	default:
		c.Term = cmp.Or(arg("term"), arg("tag"), w.path(usual))
	}
	return c
}

func (w *wording) argument(name string) shacl.Arg {
	if at := slices.IndexFunc(w.Args, func(a shacl.Arg) bool { return a.Name == name }); at >= 0 && w.Query == rdf.None {
		return w.Args[at]
	}
	return shacl.Arg{}
}

var habitsByParameter = map[string]string{
	"minCount": "it is missing", "qualifiedMinCount": "it is missing", "maxCount": "it has too many values", "qualifiedMaxCount": "it has too many values",
	"class": "a value is of another class", "datatype": "a value has another datatype", "nodeKind": "a value is of another kind",
	"in": "a value is not in the list", "pattern": "a value has another form", "closed": "the profile does not have it",
	"node": "a value does not fit its shape", "or": "a value fits no alternative",
}

// causeOfProblem leaves out of a syntax error the words of the text, but not its marks.
func causeOfProblem(p rdf.Problem) finding.Cause {
	habit := p.Message
	if p.Rule == rdf.RuleSyntax {
		habit = quotedWords().ReplaceAllString(habit, "$1$3…$2$4")
	}
	return finding.Cause{Rule: p.Rule, Habit: syntax.Shorten(habit, 2*longestValue)}
}

var quotedWords = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\B(")\w[^"]*(")|(</?)\w[^<>]*(>)`) })

func (e *explainer) isSuggestedRole(s *shacl.Shape) bool {
	shapes := e.Profile.Plan.Graph()
	how := shapes.Text(shapes.Object(s.Node, ns.Lint+"suggest"))
	return how == ns.Lint+"Relator" || how == ns.Lint+"RoleClass"
}

func hostOf(iri string) string {
	_, address, _ := strings.Cut(iri, "://")
	host, _, _ := strings.Cut(address, "/")
	return host
}

// habitOfDate says in what way a date is not EDTF. isReadable is set if a date can be made of it.
func habitOfDate(value string, isReadable bool) string {
	value = strings.ToLower(strings.TrimSpace(value))
	isMadeOf := func(others string) bool {
		return !strings.ContainsFunc(value, func(r rune) bool { return (r < '0' || r > '9') && !strings.ContainsRune(others, r) })
	}
	const dayLength = len("20241118")
	hasLetters := strings.ContainsFunc(value, unicode.IsLetter)
	switch {
	case isMadeOf("u-/.?~") && strings.Contains(value, "u"):
		return "u for an unknown digit, as in 19uu"
	case strings.ContainsAny(value, "©℗") || strings.HasPrefix(value, "copyright"):
		return "a copyright sign or word in a date"
	case isMadeOf(".") && len(value) > dayLength+1:
		return "a day and time without separators, as in 20241118093000.0"
	case isMadeOf("") && len(value) > len("2024"):
		return "a date without hyphens, as in 20241118"
	case hasLetters && !isReadable:
		return "words where a date belongs"
	case hasLetters:
		return "a date with a month's name or other words"
	case isReadable && strings.Contains(value, "-"):
		return "a span of time with a hyphen, as in 1970-2011"
	}
	return "a date with other punctuation than EDTF's"
}
