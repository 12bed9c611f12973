package lint_test

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func fix(t testing.TB, l *lint.Linter, unsafe bool, s lint.Source) lint.Fixed {
	t.Helper()
	fixed, err := l.Fix(t.Context(), lint.FixOptions{Unsafe: unsafe}, s)
	if err != nil {
		t.Fatal(err)
	}
	return fixed[0]
}

func TestWhatIsSafe(t *testing.T) {
	const activity, same = ":w bib:hasActivity [ bf:agent :a ; ", ""
	l := newLinter(t, lint.Options{})
	for _, c := range []struct{ before, safe, unsafe string }{
		{`:w bf:date "19uu" , "20231011" , '5 May 1961' .`, `:w bf:date "19XX" , "2023-10-11" , '1961-05-05' .`, same},
		{`:w bf:copyrightDate "©2023" .`, same, `:w bf:copyrightDate "2023" .`},
		{`:w bf:copyrightDate "©2023"^^lcdt:edtf .`, `:w bf:copyrightDate "2023"^^lcdt:edtf .`, same},
		{`:w rdfs:label """a"""@ger , "b"@english .`, `:w rdfs:label """a"""@de , "b"@english .`, `:w rdfs:label """a"""@de , "b"@en .`},
		{`:w bf:date "©2023" , "[1957?]" .`, same, `:w bf:date "2023" , "1957?" .`},
		{`:w bf:date "03/04/1960" .`, same, same},
		{":t vivo:rank “4”\n  bf:Title :x .", ":t vivo:rank 4 ;\n  bf:title :x .", same},
		{`:w bf:maintitle "a" , "b" ; bf:subjcet :c .`, `:w bf:mainTitle "a" , "b" ; bf:subjcet :c .`, `:w bf:mainTitle "a" , "b" ; bf:subject :c .`},
		{"# <https://purl.org/dc/terms/date>\n" + `:w <https://purl.org/dc/terms/title> "https://purl.org/dc/terms/x" .`,
			"# <https://purl.org/dc/terms/date>\n" + `:w <http://purl.org/dc/terms/title> "https://purl.org/dc/terms/x" .`, same},
		{`:w bf:contribution [ bf:agent :a ; bf:role "Editor" ] .`, `:w bf:contribution [ bf:agent :a ; bf:role relators:edt ] .`, same},
		{`:w bf:contribution [ bf:agent :a ; bf:role "edtor" ] .`, same, `:w bf:contribution [ bf:agent :a ; bf:role relators:edt ] .`},
		{activity + `a bib:Activity ; bf:role "editor" ] .`, same, activity + `a bib:EditorActivity ] .`},
		{activity + `bf:role "editor" ] .`, same, activity + `a bib:EditorActivity ] .`},
		{activity + `a bib:EditorActivity ; bf:role relators:edt ] .`, same, activity + `a bib:EditorActivity ] .`},
		{`:r a bf:Role ; rdfs:label "Illustartor." .`, same, `:r a bf:Role ; rdfs:label "Illustrator." .`},
		{`:r a bf:Role ; rdfs:label "licensr" .`, same, `:r a bf:Role ; rdfs:label "licensor" .`},
		{`:r a bf:Role ; rdfs:label "dedicatr" , "intervieweo" .`, same, `:r a bf:Role ; rdfs:label "dedicator" , "intervieweo" .`},
		{`:w bf:subject <#botnay> . <#botany> a bf:Topic .`, same, `:w bf:subject <#botany> . <#botany> a bf:Topic .`},
		{`:i arm:hasPhysicalCondition :b , :a . :a rdf:value "A" ; vivo:rank 1 . :b vivo:rank 2 ; rdf:value "B" .`, same,
			`:i arm:hasPhysicalCondition :b , :a . :a rdf:value "A" ; seq:precedes :b . :b rdf:value "B" .`},
		{`:i arm:hasPhysicalCondition :b , :a . :a rdf:value "A" ; vivo:rank 1 . :b vivo:rank 1 ; rdf:value "B" .`, same, same},
		{`:w rdfs:label "a"@heb , "b"@yid-Latn , "c"@iw , "d"@ind .`, `:w rdfs:label "a"@he , "b"@yi-Latn , "c"@he , "d"@id .`, same},
		{`:w rdfs:label "a"@scr , "b"@chi-yue , "c"@ger-DD .`, same, `:w rdfs:label "a"@hr , "b"@zh-yue , "c"@de-DD .`},
		{`:w bf:date "2020-23-11 10:00:00" , "2020-23-11" , "5.13.1985" .`, same, `:w bf:date "2020-11-23T10:00:00" , "2020-11-23" , "1985-05-13" .`},
		{`:w bf:changeDate " 2020-11-23"^^xsd:date .`, `:w bf:changeDate "2020-11-23"^^xsd:date .`, same},
		{`:w bf:date ( "19uu" "1985" ) .`, `:w bf:date ( "19XX" "1985" ) .`, same},
		{activity + `a bib:Activity ; bf:role ( "editor" ) ] .`, same, same},
		{`:w bf:agent <https://id.loc.gov/rwo/agents/n79021164> .`, same, `:w bf:agent <http://id.loc.gov/rwo/agents/n79021164> .`},
		{`:w bf:genreForm <https://id.loc.gov/vocabulary/graphicMaterials/tgm1> .`, same, `:w bf:genreForm <http://id.loc.gov/vocabulary/graphicMaterials/tgm1> .`},
		{`:w bf:carrier <https://id.loc.gov/vocabulary/carriers/nc.html> ; :copy <http://id.loc.gov/vocabulary/carriers/nc.rdf> .`,
			`:w bf:carrier <http://id.loc.gov/vocabulary/carriers/nc> ; :copy <http://id.loc.gov/vocabulary/carriers/nc.rdf> .`,
			`:w bf:carrier <http://id.loc.gov/vocabulary/carriers/nc> ; :copy <http://id.loc.gov/vocabulary/carriers/nc> .`},
		{`:w bf:carrier <https://id.loc.gov/vocabulary/carriers/nc> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/carriers/nc> .`,
			`:w bf:carrier <http://id.loc.gov/vocabulary/carriers/nc> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/carriers/nc> .`, same},
		{`:w bf:carrier <https://id.loc.gov/vocabulary/carriers/nc> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/carriers/nc> . <https://id.loc.gov/vocabulary/carriers/nc> bf:code "nc" .`, same,
			`:w bf:carrier <http://id.loc.gov/vocabulary/carriers/nc> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/carriers/nc> . <http://id.loc.gov/vocabulary/carriers/nc> bf:code "nc" .`},
		{`:c bf:role <https://id.loc.gov/vocabulary/relators/aut> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/relators/aut> .`,
			`:c bf:role <http://id.loc.gov/vocabulary/relators/aut> ; rdfs:seeAlso <https://id.loc.gov/vocabulary/relators/aut> .`, same},
		{`:w bf:subject <https://vivoweb.org/ontology/core#n123> .`, same, `:w bf:subject <http://vivoweb.org/ontology/core#n123> .`},
		{`:i ex:hasPhysicalCondition :c . :c ex:DescribedBy :d ; rdf:value "A" .`, same, `:i ex:hasPhysicalCondition :c . :c ex:describedBy :d ; rdf:value "A" .`},
		{`:w bf:date "19uu" . # biblint-ignore non-edtf-date: as found`, same, same},
	} {
		want := c.before
		for i, after := range []string{c.safe, c.unsafe} {
			if after != same {
				want = after
			}
			fixed := fix(t, l, i == 1, source("a.ttl", prefixes+"\n"+c.before))
			testenv.Equal(t, c.before+strings.Join(fixed.Refusals, "\n"), strings.TrimPrefix(string(fixed.After), prefixes), want)
		}
	}
}

func TestAFixThatWouldChangeOtherTriplesIsRefused(t *testing.T) {
	// Renaming the key would turn the reference that its term coerces into text.
	const text = `{"@context": {"@vocab": "http://id.loc.gov/ontologies/bibframe/", "@base": "https://library.example/",
		"work": {"@id": "https://library.example/part", "@context": {"subjcet": {"@type": "@id"}}}},
		"date": "19uu", "work": {"subjcet": "plants"}}`
	fixed := fix(t, newLinter(t, lint.Options{}), true, source("a.jsonld", text))
	testenv.Equal(t, "text", string(fixed.After), strings.Replace(text, "19uu", "19XX", 1))
	testenv.Equal(t, "refusals", strings.Join(fixed.Refusals, "\n"), "a.jsonld:3:28: the fix for term-typo was left out, because it would change other triples too")
}

func TestFixKeepsTheEncoding(t *testing.T) {
	l := newLinter(t, lint.Options{})
	text := prefixes + "\r\n:w rdfs:label \"Kräuter\" ;\r\n\tbf:date \"19uu\" .\r\n"
	for name, encode := range map[string]func(string) (string, error){
		"UTF-8 with a mark": unicode.UTF8BOM.NewEncoder().String,
		"UTF-16":            unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
		"Windows-1252":      charmap.Windows1252.NewEncoder().String,
	} {
		before, _ := encode(text)
		want, _ := encode(strings.Replace(text, "19uu", "19XX", 1))
		testenv.Equal(t, name, string(fix(t, l, false, source("a.ttl", before)).After), want)
	}
	if mixed := fix(t, l, false, source("a.ttl", text+"# caf\xe9")); mixed.Count > 0 || len(mixed.Refusals) != 1 {
		t.Errorf("a file of mixed encodings gives %d fixes and %v", mixed.Count, mixed.Refusals)
	}
}

// spoil gives a statement a fault whose fix restores it.
func spoil(t *rapid.T, s statement, unsafe bool) statement {
	prefix, local, _ := strings.Cut(s.predicate, ":")
	switch choice := rapid.IntRange(0, 3).Draw(t, "fault"); {
	case choice == 0 && isDate(s) && len(s.object) == len(`"1600-11-24"`):
		s.object = strings.ReplaceAll(s.object, "-", "")
	case choice == 0 && isDate(s) && !strings.Contains(s.object, "-"): // "1600-03." could end in 1603
		s.object = s.object[:len(s.object)-1] + `."`
	case choice == 0 && s.isNumber():
		s.object = `"` + s.object + `"`
	case choice == 1 && s.predicate != "rdf:type" && (unsafe || prefix != "ex"):
		s.predicate = prefix + ":" + strings.ToUpper(local)
	case choice == 2 && unsafe && s.predicate == "rdf:type" && strings.HasSuffix(s.object, "Activity"):
		s.object += "y"
	case choice == 3 && unsafe && strings.HasPrefix(s.object, "id:making"):
		s.object = strings.Replace(s.object, "making", "makng", 1)
	}
	return s
}

func TestFixesRestoreGeneratedRecords(t *testing.T) {
	l := newLinter(t, lint.Options{})
	rapid.Check(t, func(rt *rapid.T) {
		correct, unsafe := correctRecord(rt), rapid.Bool().Draw(rt, "unsafe")
		faulty := slices.Clone(correct)
		for i := range faulty {
			// Two spellings of one key in a JSON object cannot both be mended, and ex: needs one sound term to be known.
			isRepeated := slices.ContainsFunc(correct, func(s statement) bool {
				return s != correct[i] && s.subject == correct[i].subject && s.predicate == correct[i].predicate
			})
			if !isRepeated {
				faulty[i] = spoil(rt, faulty[i], unsafe)
			}
		}
		ending := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(rt, "ending")
		for _, syntax := range syntaxes {
			text := func(r record) string { return strings.ReplaceAll(r.write(syntax).String(), "\n", ending) }
			fixed := fix(t, l, unsafe, source("a."+syntax, text(faulty)))
			if string(fixed.After) != text(correct) {
				rt.Fatalf("%v\ngot:\n%s\nwant:\n%s", fixed.Refusals, fixed.After, text(correct))
			}
			if again := fix(t, l, unsafe, lint.Source{Name: "a." + syntax, Text: fixed.After}); again.Count > 0 {
				rt.Fatal("a second run fixed more")
			}
		}
	})
}

func TestAPrefixThatTheContextMisdefinesIsNotDeclaredAgain(t *testing.T) {
	l := newLinter(t, lint.Options{})
	for definition, want := range map[string]string{"true": "syntax", `{"id": "urn:a", "type": "@id"}`: "syntax", "null": "undeclared-prefix"} {
		text := source("a.jsonld", `{"@context": {"bf": `+definition+`}, "@id": "urn:a", "bf:date": "1850"}`)
		testenv.Equal(t, definition, rulesOf(check(t, l, text)), want)
		testenv.Equal(t, definition, string(fix(t, l, true, text).After), string(text.Text))
	}
}

func TestFixesThatUndoEachOtherAreLeftOut(t *testing.T) {
	options := withShapes(t, `:S sh:targetNode :x ; lint:rule "swap" ; sh:property
		[ sh:path :p ; sh:not [ sh:hasValue :a ] ; lint:suggest :b ] , [ sh:path :p ; sh:not [ sh:hasValue :b ] ; lint:suggest :a ] .`)
	options.Profile = lint.Recommended
	fixed := fix(t, newLinter(t, options), true, source("a.ttl", prefixes+`:x :p :a ; bf:date "19uu" .`))
	testenv.Equal(t, "text", strings.TrimPrefix(string(fixed.After), prefixes), `:x :p :a ; bf:date "19XX" .`)
	testenv.Equal(t, "refusals", strings.Join(fixed.Refusals, "\n"), "a.ttl: the fixes for swap were left out, because they never come to an end")
}

// Whatever the input, checking gives the same each time, fixing ends, and a second fix changes nothing.
func FuzzCheckAndFix(f *testing.F) {
	l := newLinter(f, lint.Options{Profile: lint.BibliotekO})
	for _, rule := range l.Rules() {
		f.Add(rule.Faulty)
	}
	for _, name := range []string{"ledger.ttl", "portrait.jsonld", "songbook.rdf"} {
		f.Add(string(testenv.Read(f, "../examples/faulty/"+name)))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.HasPrefix(text, ":") { // as the rules' examples do
			text = prefixes + text
		}
		findings := check(t, l, source("input", text))
		if again := check(t, l, source("input", text)); !reflect.DeepEqual(findings, again) {
			t.Fatalf("%q gives %+v, and then %+v", text, findings, again)
		}
		for _, finding := range findings {
			if finding.Line < 1 || finding.Column < 1 || finding.Message == "" {
				t.Fatalf("%+v", finding)
			}
		}
		for _, unsafe := range []bool{false, true} {
			once := fix(t, l, unsafe, source("input", text))
			if twice := fix(t, l, unsafe, lint.Source{Name: "input", Text: once.After}); !bytes.Equal(once.After, twice.After) {
				t.Fatalf("%q is fixed to %q, and then to %q", text, once.After, twice.After)
			}
		}
	})
}

func TestTagsAndAuthoritiesAreFixedWhereTheyAreWritten(t *testing.T) {
	const latin = "https://id.loc.gov/vocabulary/languages/lat"
	const xmlStart = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:v="urn:v:"`
	mend := strings.NewReplacer("ger", "de", "https://id.loc", "http://id.loc")
	l := newLinter(t, lint.Options{})
	for _, s := range []lint.Source{
		source("a.ttl", `<urn:a> <urn:b> <`+latin+`> . <`+latin+`> <urn:c> "d"@ger ; <urn:e> 1 . <urn:f> <urn:b> <`+latin+`> .`),
		source("a.rdf", xmlStart+` xml:lang="ger"><v:A v:b="c"><v:d>e</v:d><v:f><v:G rdf:about="`+latin+`"><v:h xml:lang='ger'>i</v:h></v:G></v:f></v:A></rdf:RDF>`),
		source("a.jsonld", `{"@context": {"@vocab": "urn:v:", "@language": "ger", "b": {"@language": "ger"}}, "a": "x", "b": "y",
			"c": {"@id": "`+latin+`", "d": {"@value": "z", "@language": "ger"}}}`),
	} {
		fixed := fix(t, l, false, s)
		testenv.Equal(t, s.Name+strings.Join(fixed.Refusals, "\n"), string(fixed.After), mend.Replace(string(s.Text)))
	}
}
