package lint_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// Each line of testdata/rules that should give a finding ends with "#> rule [severity] token [suggestion]".
func TestRules(t *testing.T) {
	l := newLinter(t, lint.Options{})
	files, _ := filepath.Glob("testdata/rules/*.ttl")
	for _, file := range files {
		text := string(testenv.Read(t, file))
		got := map[int]string{}
		for _, f := range check(t, l, source(file, prefixes+text)) {
			mark := strings.Join([]string{f.Rule, strings.TrimPrefix(string(f.Severity), "error"), f.Excerpt.Token, f.Suggestion}, " ")
			got[f.Line] = strings.Join(strings.Fields(got[f.Line]+" "+mark), " ")
		}
		for i, line := range strings.Split(text, "\n") {
			if _, want, _ := strings.Cut(line, "#> "); got[i+1] != want {
				t.Errorf("%s:%d: got %q, want %q", file, i+1, got[i+1], want)
			}
		}
	}
}

func exampleFindings(t *testing.T, rule report.Rule, example string) []report.Finding {
	options := lint.Options{Profile: strings.Replace(rule.Profile, lint.NoProfile, lint.Recommended, 1)}
	if rule.ID == "json-schema" {
		options.JSONSchemas = []string{testenv.Write(t, filepath.Join(t.TempDir(), "schema.json"), `{"required": ["@id"]}`)}
	}
	if rule.ID == "no-template" {
		options.Shapes = []string{testenv.Write(t, filepath.Join(t.TempDir(), "profile.csv"), "shapeID,resourceURI,propertyID\nBook,bf:Work,bf:title\nMap,bf:Work,bf:scale")}
	}
	if strings.Contains(example, "saved as Windows-1252") {
		example, _ = charmap.Windows1252.NewEncoder().String(example)
	}
	if example[0] != '{' && example[0] != '<' {
		example = prefixes + example
	}
	return check(t, newLinter(t, options), source("example", example))
}

func TestExamplesOfEveryRule(t *testing.T) {
	rules := newLinter(t, lint.Options{}).Rules()
	for _, rule := range rules {
		if rule.Summary == "" || rule.Why == "" || rule.Faulty == "" || rule.Correct == "" {
			t.Fatalf("%s is not described in full", rule.ID)
		}
		if faulty := exampleFindings(t, rule, rule.Faulty); len(faulty) == 0 || slices.ContainsFunc(faulty, func(f report.Finding) bool {
			return f.Rule != rule.ID || f.Severity != rule.Severity || strings.Contains(f.Message+f.Help, "{$")
		}) {
			t.Errorf("%s: the faulty example gives %+v", rule.ID, faulty)
		}
		if correct := exampleFindings(t, rule, rule.Correct); len(correct) > 0 {
			t.Errorf("%s: the correct example gives %s", rule.ID, rulesOf(correct))
		}
	}
	if len(rules) != 65 {
		t.Errorf("there are %d rules", len(rules))
	}
}

func TestBuiltinShapesAreSound(t *testing.T) {
	l := newLinter(t, lint.Options{Profile: lint.BibliotekO})
	text, err := l.Shapes()
	if err != nil || len(l.Warnings()) > 0 {
		t.Fatal(err, l.Warnings())
	}
	// Checked as data, they must name no term that does not exist.
	if findings := check(t, l, source("shapes.ttl", text)); len(findings) > 0 {
		t.Errorf("%+v", findings)
	}
}

func TestPrintedShapesWorkAsOnesOwn(t *testing.T) {
	builtin := newLinter(t, lint.Options{})
	text, _ := builtin.Shapes()
	own := newLinter(t, lint.Options{Profile: lint.NoProfile, Shapes: []string{testenv.Write(t, filepath.Join(t.TempDir(), "own.ttl"), text)}})
	files, _ := filepath.Glob("testdata/rules/*.ttl")
	for _, file := range files {
		data := source(file, prefixes+string(testenv.Read(t, file)))
		testenv.Equal(t, file, places(check(t, own, data)), places(check(t, builtin, data)))
	}
}

func places(findings []report.Finding) string {
	var text strings.Builder
	for _, f := range findings {
		fmt.Fprintf(&text, "%d:%d %s %s %s\n", f.Line, f.Column, f.Severity, f.Rule, f.Message)
	}
	return text.String()
}

func TestBibliotekOProfile(t *testing.T) {
	l := newLinter(t, lint.Options{Profile: lint.BibliotekO})
	for text, want := range map[string]string{
		`:w bf:contribution [ a bf:Contribution ; bib:hasAgent :a ] .`:                                             "prefer-activity prefer-activity",
		`:w bf:copyrightDate "1900" ; bf:credits "x" .`:                                                            "prefer-activity prefer-activity",
		`:w bf:dimensions "20 cm" ; bf:subseriesStatement "x" .`:                                                   "prefer-object-property prefer-object-property",
		`:w bf:geographicCoverage "Wales" .`:                                                                       "prefer-object-property literal-for-resource",
		`:w bf:geographicCoverage :wales ; bf:translationOf :v .`:                                                  "prefer-term prefer-term",
		`:w bf:count "2" ; bf:qualifier "x" ; bf:code "x" .`:                                                       "",
		`:w bf:contentAccessibility [ a bf:ContentAccessibility ; rdfs:label "x" ] .`:                              "prefer-subclass",
		`:w bf:contentAccessibility [ a bib:LargePrint ] .`:                                                        "",
		`:a arm:hasAttribution [ a arm:Attribution ; bib:hasAgent :b ; bf:note [ a bf:Note ; rdfs:label "x" ] ] .`: "",
		`:w bf:barcode :b .`:                       "deprecated-term",
		`:w bib:hasActivity [ bib:hasAgent :a ] .`: "generic-activity",
	} {
		testenv.Equal(t, text, rulesOf(check(t, l, source("a.ttl", prefixes+text))), want)
	}
}

func TestStrictProfile(t *testing.T) {
	l := newLinter(t, lint.Options{Profile: lint.Strict})
	for text, want := range map[string]string{
		`:w a bf:Work ; rdfs:label "A" ; bf:hasInstance :i .`:                                                      "",
		`:w a bf:Hub ; bf:originDate "1597" . :t bf:titleOf :w .`:                                                  "",
		`:i a bf:Print ; bf:dimensions "20 cm" .`:                                                                  "missing-parent missing-title",
		`:c bf:mediumComponentQualifier [ a bf:Place ] ; a :Local .`:                                               "",
		`:c bf:note [ a bf:Place ] .`:                                                                              "domain-range",
		`:t bf:mainTitle " A" , "B /" , "C&#x02bc;" , "e\u0301" , "AT&T" ; bflc:marcKey " 1" .`:                    "stray-text stray-text stray-text stray-text",
		`:a bf:subject <http://example.org/1> , <http://x.example.com/2> . :b bf:subject <http://example.org/1> .`: "placeholder-iri placeholder-iri",
		`:c bf:note ( [ a bf:Note ; rdfs:label "A" ] [ a bf:Place ] ) .`:                                           "domain-range",
		`:n a bf:Lccn ; rdf:value "  2001012345" , "   85012345 " , "sn 85001234 " , "n  79021164 //r85" .`:        "",
		`:n a bf:Lccn ; rdf:value " 2001012345" . :m a bf:Local ; rdf:value "  2001012345" .`:                      "stray-text stray-text",
		`:w a bf:Work , <http://id.loc.gov/vocabulary/resourceComponents/sum> ; bf:language :latin .`:              "",
		`:c bf:role relators:aut , [ rdfs:label "author" ] , [ rdfs:label "gilder" ] .`:                            "",
	} {
		testenv.Equal(t, text, rulesOf(check(t, l, source("a.ttl", prefixes+text))), want)
	}
}

func TestAStrictRuleCanRunAlone(t *testing.T) {
	data := source("a.ttl", prefixes+`:w a bf:Work ; bf:mainTitle "A ;" .`)
	alone := lint.Options{Profile: lint.NoProfile, Rules: []string{"missing-title", "orphan"}}
	testenv.Equal(t, "alone", rulesOf(check(t, newLinter(t, alone), data)), "missing-title")

	// A user's rule of the same name stays the only one.
	users := withShapes(t, `:S sh:targetClass bf:Instance ; lint:rule "missing-title" ; sh:nodeKind sh:IRI .`)
	users.Rules = alone.Rules
	testenv.Equal(t, "the user's", rulesOf(check(t, newLinter(t, users), data)), "")
}

func TestCausesAndRecords(t *testing.T) {
	const text = `@prefix b: <http://id.loc.gov/ontologies/bibframe/> .
		:a bf:title [ bf:mainTitle "A herbal /" ] ; bf:identifiedBy [ a bf:Isbn ; rdf:value "0306406152" ] ;
			bf:provisionActivity [ bf:date "19uu" , "Jan. 1993" ] ; b:subjcet :x .
		:b dcterms:title "An atlas"@eng ; bf:contribution [ bf:role [ rdfs:label "athor" ] ] .
		:c bf:date "1850" bf:note :d .`
	got := ""
	for _, f := range check(t, newLinter(t, lint.Options{NameRecords: true}), source("a.ttl", prefixes+text)) {
		got += fmt.Sprintf("%s | %s | %s\n", f.Cause, f.Record.Title, f.Record.Identifier)
	}
	testenv.Equal(t, "findings", got, `
non-edtf-date: u for an unknown digit, as in 19uu | A herbal | ISBN 0306406152
non-edtf-date: a date with a month's name or other words | A herbal | ISBN 0306406152
term-typo: bf:subjcet | A herbal | ISBN 0306406152
language-tag: three letters in place of a language's two | An atlas | https://library.example/id/b
missing-agent: bf:agent | An atlas | https://library.example/id/b
role-typo: athor | An atlas | https://library.example/id/b
syntax: a ";" is missing before the next property |  | https://library.example/id/c`)
}
