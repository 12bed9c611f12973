package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/edtf"
	"github.com/biblint/biblint/lint"
	"pgregory.net/rapid"
)

// A safe fix keeps what a cataloguer added to a value, or is not made.
func TestSafeFixesKeepWhatWasAdded(t *testing.T) {
	l := newLinter(t, lint.Options{})
	dates := []string{"19uu", "19850412", "12 April 1985", "1985-1987", "1985-", "ca. 1985", "198-", "1985/unknown", "1985"}
	additions := []struct {
		form string
		// keptAs are the marks of which a fixed value must hold one. With none, it may not be fixed.
		keptAs []string
	}{
		{"%s?", []string{"?", "%"}},
		{"%s~", []string{"~", "%"}},
		{"%s..", []string{".."}},
		{"..%s", []string{".."}},
		{"%s...", nil},
		{"%s??", nil},
		{"[%s?]", []string{"["}},
		{"<%s>", nil},
		{"%s (?)", nil},
		{"%s/6", nil},
		{"%s/86", nil},
		{"%s or later", nil},
		{"before %s", nil},
		{"%s [i.e. 1986]", nil},
	}
	rapid.Check(t, func(rt *rapid.T) {
		addition := rapid.SampledFrom(additions).Draw(rt, "addition")
		date := fmt.Sprintf(addition.form, rapid.SampledFrom(dates).Draw(rt, "date"))
		before := prefixes + `:w bf:date "` + date + `" .`
		after := string(fix(t, l, false, source("a.ttl", before)).After)
		fixed := strings.Split(after, `"`)[1]
		isKept := slices.ContainsFunc(addition.keptAs, func(mark string) bool { return strings.Contains(fixed, mark) })
		if fixed != date && !isKept {
			rt.Fatalf("%q became %q", date, fixed)
		}
	})
}

func TestSafeFixesKeepComments(t *testing.T) {
	l := newLinter(t, lint.Options{})
	const xmlStart = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bf="http://id.loc.gov/ontologies/bibframe/">`
	// Each "|" is a place for a comment.
	records := []struct{ name, start, text, comment string }{
		{"a.ttl", prefixes, `:w |bf:contribution |[ bf:agent :a |; |bf:role |"Editor" |] |; bf:date |"19uu" |.`, "# doubtful\n"},
		{"a.ttl", prefixes, `:t |vivo:rank |"4"|^^|xsd:string |; |bf:Title |:x |.`, "# doubtful\n"},
		{"a.rdf", xmlStart, `<bf:Work rdf:about="urn:w">|<bf:date>|19|uu|</bf:date>|</bf:Work></rdf:RDF>`, "<!-- doubtful -->"},
		{"a.rdf", xmlStart, `<bf:Contribution>|<bf:role>|edi|tor|</bf:role>|</bf:Contribution></rdf:RDF>`, "<?note doubtful?>"},
	}
	rapid.Check(t, func(rt *rapid.T) {
		record := rapid.SampledFrom(records).Draw(rt, "record")
		text := record.start
		for _, part := range strings.Split(record.text, "|") {
			text += part + rapid.SampledFrom([]string{"", "", record.comment}).Draw(rt, "comment")
		}
		after := string(fix(t, l, false, source(record.name, text)).After)
		if strings.Count(after, record.comment) != strings.Count(text, record.comment) {
			rt.Fatalf("%s\nbecame\n%s", text, after)
		}
	})
}

func TestNoSuggestionRunsBackwards(t *testing.T) {
	parts := []string{"1985", "1987", "85", "6", "99", "00", "winter 1985", "Dec. 1985", "Jan.", "spring 1985", "198u", "9999"}
	rapid.Check(t, func(rt *rapid.T) {
		part := rapid.SampledFrom(parts)
		text := part.Draw(rt, "from") + rapid.SampledFrom([]string{"-", "/", " to ", " - "}).Draw(rt, "mark") + part.Draw(rt, "to")
		suggestion, _ := edtf.Suggest(text)
		from, to, _ := strings.Cut(suggestion.Text, "/")
		start, _ := edtf.Parse(from)
		end, _ := edtf.Parse(to)
		first, hasStart := start.Earliest()
		last, hasEnd := end.Latest()
		if to != "" && to != ".." && hasStart && hasEnd && first.Compare(last) > 0 {
			rt.Fatalf("%q gives %q", text, suggestion.Text)
		}
	})
}
