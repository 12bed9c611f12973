package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

// A fault changes one of the statements that it suits. It returns false to drop the statement.
type fault struct {
	name  string
	suits func(statement) bool
	plant func(*rapid.T, *statement) bool
}

func isAgent(s statement) bool { return s.predicate == "bf:agent" || s.predicate == "bib:hasAgent" }

func isEdition(s statement) bool { return s.predicate == "bf:editionStatement" }

func isLanguage(s statement) bool { return s.predicate == "bf:language" }

func isDate(s statement) bool { return strings.HasSuffix(strings.ToLower(s.predicate), "date") }

// swapLetters swaps two different letters after a name's prefix, or inside a text.
func swapLetters(t *rapid.T, word string) string {
	letters := []byte(word)
	isLetter := func(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
	at := rapid.IntRange(strings.IndexByte(word, ':')+1, len(word)-2).Filter(func(i int) bool {
		return isLetter(letters[i]) && isLetter(letters[i+1]) && letters[i]|0x20 != letters[i+1]|0x20
	}).Draw(t, "swap")
	letters[at], letters[at+1] = letters[at+1], letters[at]
	return string(letters)
}

func changing(change func(*rapid.T, *statement)) func(*rapid.T, *statement) bool {
	return func(t *rapid.T, s *statement) bool { change(t, s); return true }
}

var faults = []fault{
	{"drop an agent", isAgent, func(*rapid.T, *statement) bool { return false }},
	{"turn a resource into text", func(s statement) bool { return strings.HasPrefix(s.object, "id:") },
		changing(func(_ *rapid.T, s *statement) { s.object = `"` + s.object[3:] + `"` })},
	{"swap letters of a property", func(s statement) bool { return s.predicate != "rdf:type" },
		changing(func(t *rapid.T, s *statement) { s.predicate = swapLetters(t, s.predicate) })},
	{"swap letters of a class", func(s statement) bool { return s.predicate == "rdf:type" },
		changing(func(t *rapid.T, s *statement) { s.object = swapLetters(t, s.object) })},
	{"swap letters of a role", func(s statement) bool { return s.predicate == "rdfs:label" },
		changing(func(t *rapid.T, s *statement) { s.object = swapLetters(t, s.object) })},
	{"break a date", isDate, changing(func(t *rapid.T, s *statement) {
		s.object = fmt.Sprintf(rapid.SampledFrom([]string{`"ca. %s"`, `"%s-02-30"`, `"%s-13"`, `"5/6/%s"`, `"%.3su"`, `"%s."`}).Draw(t, "form"), s.object[1:5])
	})},
	{"tag a text with a MARC code", isEdition, changing(func(t *rapid.T, s *statement) {
		s.object += rapid.SampledFrom([]string{"@eng", "@ger", "@chi", "@fra", "@english"}).Draw(t, "tag")
	})},
	{"empty a text", isEdition, changing(func(t *rapid.T, s *statement) { s.object = rapid.SampledFrom([]string{`""`, `"  "`}).Draw(t, "text") })},
	{"spoil an authority's IRI", isLanguage, changing(func(t *rapid.T, s *statement) {
		s.object = rapid.SampledFrom([]string{"secure:lat", "languages:lat.html", "languages:deu", "languages:"}).Draw(t, "IRI")
	})},
	{"put a word for an IRI", isLanguage, changing(func(t *rapid.T, s *statement) {
		s.object = rapid.SampledFrom([]string{"<latin>", "<www.library.example/latin>"}).Draw(t, "word")
	})},
	{"change a digit of an ISBN", func(s statement) bool { return s.subject == "id:number" && s.isText() }, changing(func(t *rapid.T, s *statement) {
		at := rapid.IntRange(1, len(s.object)-2).Draw(t, "digit")
		s.object = s.object[:at] + string('0'+(s.object[at]-'0'+1)%10) + s.object[at+1:]
	})},
	{"put a link for its inverse", func(s statement) bool { return s.predicate == "bf:hasInstance" },
		changing(func(_ *rapid.T, s *statement) { s.predicate = "bf:instanceOf" })},
	{"reverse a link", func(s statement) bool { return strings.HasPrefix(s.predicate, "seq:") },
		changing(func(_ *rapid.T, s *statement) {
			s.predicate = map[string]string{"seq:precedes": "seq:follows", "seq:follows": "seq:precedes"}[s.predicate]
		})},
}

func TestPlantedFaultsAreFoundOnceOnTheirLine(t *testing.T) {
	const perKind = 300
	l := newLinter(t, lint.Options{})
	planted, found := 0, 0
	for _, f := range faults {
		trial := rapid.Custom(func(rt *rapid.T) string {
			r, syntax := correctRecord(rt), rapid.SampledFrom(syntaxes).Draw(rt, "syntax")
			if findings := check(t, l, source("a."+syntax, r.write(syntax).String())); len(findings) > 0 {
				t.Fatalf("a correct record gives %+v", findings)
			}
			var suited []int
			for i := range r {
				if f.suits(r[i]) {
					suited = append(suited, i)
				}
			}
			at := rapid.SampledFrom(suited).Draw(rt, "statement")
			kept, changed := f.plant(rt, &r[at]), r[at]
			if !kept {
				r = slices.Delete(r, at, at+1)
			}
			w := r.write(syntax)
			line := w.subjects[changed.subject]
			if kept {
				line = w.lines[at]
			}
			if findings := check(t, l, source("a."+syntax, w.String())); len(findings) != 1 || findings[0].Line != line {
				return fmt.Sprintf("%v gives [%s]", changed, rulesOf(findings))
			}
			return ""
		})
		for seed := range perKind {
			planted++
			if trial.Example(seed) == "" {
				found++
			} else {
				t.Logf("%s: %s", f.name, trial.Example(seed))
			}
		}
	}
	t.Logf("found %d of %d", found, planted)
	if found*100 < planted*99 {
		t.Error("that is less than 99%")
	}
}

func TestSyntaxesGiveTheSameFindings(t *testing.T) {
	l := newLinter(t, lint.Options{Profile: lint.BibliotekO})
	rapid.Check(t, func(rt *rapid.T) {
		r := correctRecord(rt)
		for i := range r {
			if f := rapid.SampledFrom(faults[1:]).Draw(rt, "fault"); f.suits(r[i]) {
				f.plant(rt, &r[i])
			}
		}
		var all []string
		for _, syntax := range syntaxes {
			var text string
			for _, f := range check(t, l, source("a."+syntax, r.write(syntax).String())) {
				text += fmt.Sprintln(f.Rule, f.Severity, f.Message, f.Suggestion, f.Focus, f.Path, f.Value, f.Fingerprint)
			}
			all = append(all, strings.Join(slices.Sorted(strings.Lines(text)), ""))
		}
		testenv.Equal(t, "JSON-LD", all[1], all[0])
		testenv.Equal(t, "RDF/XML", all[2], all[0])
	})
}
