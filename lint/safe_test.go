package lint_test

import (
	"fmt"
	"regexp"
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

func TestOnlyAPrefixThatItsNamesBearOutIsDeclaredSafely(t *testing.T) {
	l := newLinter(t, lint.Options{})
	for text, isSafe := range map[string]bool{
		`<urn:w> a bf:Work ; bf:langauge <urn:l> .`: true,
		`<urn:w> <urn:p> "1"^^xsd:integer .`:        true,
		`<urn:w> <urn:p> relators:aut .`:            true,
		`bib:12345 a bib:Text .`:                    false,
		`<urn:w> <urn:p> bib:12345 , bib:Text .`:    false,
		`<urn:w> rel:spouseOf <urn:v> .`:            false,
		`<urn:w> crm:P1 <urn:v> .`:                  false,
	} {
		if fixed := fix(t, l, false, source("a.ttl", text)); fixed.Count > 0 != isSafe {
			t.Errorf("%s became %s", text, fixed.After)
		}
	}
}

// Each node is known by the label in its description, and each link by its subject.
func TestSafeFixesKeepLinksJoinedHoweverRecordsAreSplit(t *testing.T) {
	l := newLinter(t, lint.Options{Profile: lint.Strict})
	codes := []string{"https://id.loc.gov/vocabulary/carriers/nc", "https://id.loc.gov/vocabulary/relators/aut", "http://www.id.loc.gov/vocabulary/mstatus/n"}
	others := []string{"https://id.loc.gov/resources/works/1", "http://id.loc.gov/resources/works/2.rdf", "https://id.loc.gov/authorities/subjects/sh85015976",
		"https://viaf.org/viaf/1", "https://www.wikidata.org/entity/Q1", "http://wikidata.org/entity/Q2", "https://vocab.getty.edu/aat/300026676",
		"https://id.loc.gov/vocabulary/graphicMaterials/tgm1", "https://vivoweb.org/ontology/core#n1", "https://library.example/id/herbal"}
	rapid.Check(t, func(rt *rapid.T) {
		isHook := rapid.Bool().Draw(rt, "only some files are fixed")
		nodes := slices.Concat(others, codes)
		if isHook { // the codes of LC's lists are the one exception
			nodes = others
		}
		texts := make([]string, rapid.IntRange(1, 4).Draw(rt, "files"))
		add := func(format string, args ...any) {
			texts[rapid.IntRange(0, len(texts)-1).Draw(rt, "file")] += fmt.Sprintf(format, args...)
		}
		for i, node := range rapid.SliceOfNDistinct(rapid.SampledFrom(nodes), 1, 5, rapid.ID).Draw(rt, "nodes") {
			add("<%s> bf:code \"%d\" .\n", node, i)
			for range rapid.IntRange(1, 3).Draw(rt, "links") {
				add("<urn:to:%d> %s <%s> .\n", i, rapid.SampledFrom([]string{"bf:subject", "bf:relatedTo", "dcterms:subject", ":link"}).Draw(rt, "property"), node)
			}
			add("<urn:w> bf:date %q .\n", rapid.SampledFrom([]string{"19uu", "1985", "[1985?]"}).Draw(rt, "date"))
		}
		files := make([]lint.Source, len(texts))
		for i, text := range texts {
			files[i] = source(fmt.Sprint(i, ".ttl"), prefixes+text)
			files[i].Background = isHook && rapid.Bool().Draw(rt, "left out")
		}
		graphs := [][]lint.Source{files}
		if rapid.Bool().Draw(rt, "a graph to a file") {
			graphs = slices.Collect(slices.Chunk(files, 1))
		}
		for _, graph := range graphs {
			fixInPlace(rt, l, graph)
			if again := fixInPlace(rt, l, graph); again > 0 {
				rt.Fatal("a second run fixed more")
			}
		}
		all := ""
		for i, file := range files {
			if isClean := !strings.Contains(texts[i], "19uu") && isHook; (isClean || file.Background) && string(file.Text) != prefixes+texts[i] {
				rt.Fatalf("%s became %s", texts[i], file.Text)
			}
			all += strings.TrimPrefix(string(file.Text), prefixes)
		}
		for _, link := range regexp.MustCompile(`<urn:to:(\d)> \S+ (<.*>)`).FindAllStringSubmatch(all, -1) {
			if !strings.Contains(all, link[2]+` bf:code "`+link[1]) {
				rt.Fatalf("%s leads nowhere in\n%s", link[0], all)
			}
		}
	})
}

func fixInPlace(rt *rapid.T, l *lint.Linter, graph []lint.Source) (count int) {
	fixed, err := l.Fix(rt.Context(), lint.FixOptions{}, graph...)
	if err != nil {
		rt.Fatal(err)
	}
	for _, f := range fixed {
		graph[slices.IndexFunc(graph, func(s lint.Source) bool { return s.Name == f.Name })].Text = f.After
		count += f.Count
	}
	return count
}
