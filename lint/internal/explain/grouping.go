package explain

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// cause names what a result has in common with others that one change to a converter would mend.
// It uses the usual prefixes, and not the file's, so that it is the same in every file.
func (w *wording) cause(rule string) string {
	usual := func(iri string) string {
		name, _ := w.explainer.Profile.Vocabulary.Abbreviate(iri)
		return name
	}
	arg := func(name string) string {
		if at := slices.IndexFunc(w.Args, func(a shacl.Arg) bool { return a.Name == name }); at >= 0 && w.Query == rdf.None {
			return w.Args[at].Text + usual(w.Args[at].IRI)
		}
		return ""
	}
	value := w.data.Value(w.value())
	var detail string
	switch parameter := ns.Local(w.Component.Parameter); {
	case parameter == "edtfLevel" || parameter == "literals":
		detail = "values like " + patternOf(value.Text)
	case parameter == "relator" || w.explainer.isSuggestedRole(w.Shape):
		detail = usual(syntax.Shorten(cmp.Or(w.data.Text(w.data.Object(w.Value, ns.Label)), w.plain(w.value())), longestValue))
	case parameter == "authorityIRI":
		namespace, _ := ns.Split(arg("iri"))
		detail = namespace + ", " + arg("cause")
	case parameter == "identifier":
		detail = arg("scheme") + ", " + arg("cause")
	case parameter == "tidyText":
		detail = w.path(usual) + " " + arg("cause")
	case parameter == "avoidIRI":
		detail = hostOf(arg("iri"))
	case parameter == "slips":
		detail = cmp.Or(arg("term"), arg("written"), w.path(usual))
	case w.rule().Origin != nil:
		detail = strings.TrimSpace(w.path(usual) + " " + parameter)
	default:
		detail = cmp.Or(arg("term"), arg("tag"), w.path(usual))
	}
	return causeName(rule, detail)
}

func (e *explainer) isSuggestedRole(s *shacl.Shape) bool {
	shapes := e.Profile.Plan.Graph()
	how := shapes.Text(shapes.Object(s.Node, ns.Lint+"suggest"))
	return how == ns.Lint+"Relator" || how == ns.Lint+"RoleClass"
}

func causeName(rule, detail string) string {
	if detail == "" {
		return rule
	}
	return rule + ": " + detail
}

func hostOf(iri string) string {
	_, address, _ := strings.Cut(iri, "://")
	host, _, _ := strings.Cut(address, "/")
	return host
}

// patternOf writes 9 for each digit and a for each word. Dates with the draft's u are one pattern, wherever it stands.
func patternOf(value string) string {
	const longest = 24
	if strings.Contains(value, "u") && strings.Trim(value, "0123456789u-/.?~") == "" {
		return "999u"
	}
	var pattern []rune
	last := ' '
	for _, r := range value {
		switch {
		case unicode.IsDigit(r):
			r = '9'
		case unicode.IsLetter(r):
			r = 'a'
		}
		if r != 'a' || last != 'a' {
			pattern = append(pattern, r)
		}
		last = r
	}
	return string(pattern[:min(len(pattern), longest)])
}
