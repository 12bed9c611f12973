package lint_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func withShapes(t *testing.T, shapes string) lint.Options {
	t.Chdir(t.TempDir())
	return lint.Options{Profile: lint.NoProfile, Shapes: []string{testenv.Write(t, "s.ttl", prefixes+"\n"+shapes)}}
}

func told(t *testing.T, options lint.Options, data string) string {
	var lines []string
	for _, f := range check(t, newLinter(t, options), source("a.ttl", prefixes+"\n"+data)) {
		lines = append(lines, strings.TrimSuffix(fmt.Sprintf("%s | %s | %s", f.Excerpt.Token, f.Message, f.Suggestion), " | "))
	}
	return strings.Join(lines, "\n")
}

func TestEveryComponentSpeaksPlainly(t *testing.T) {
	const data = `:x a bf:Work ; :p "ab"@en , 5 ; :q 5 ; :r :y . :y a bf:Item ; :n "one" .`
	for constraint, want := range map[string]string{
		`sh:path :r ; sh:class bf:Work`:                                                                `:y | :y must be of the class bf:Work`,
		`sh:path :q ; sh:datatype xsd:date`:                                                            `5 | 5 must have the datatype xsd:date`,
		`sh:path :q ; sh:nodeKind sh:IRI`:                                                              `5 | 5 must be an IRI`,
		`sh:path :none ; sh:minCount 1`:                                                                `:x | :x has no :none`,
		`sh:path :q ; sh:minCount 2`:                                                                   `:x | :x needs at least 2 values of :q, but has 1`,
		`sh:path :p ; sh:maxCount 1`:                                                                   `5 | :x may have only one :p, but has 2`,
		`sh:path :q ; sh:minExclusive 5`:                                                               `5 | 5 must be greater than 5`,
		`sh:path :q ; sh:minInclusive 6`:                                                               `5 | 5 must be at least 6`,
		`sh:path :q ; sh:maxExclusive 5`:                                                               `5 | 5 must be less than 5`,
		`sh:path :q ; sh:maxInclusive 4`:                                                               `5 | 5 must be at most 4`,
		`sh:path :p ; sh:minLength 2`:                                                                  `5 | the length of 5 must be at least 2`,
		`sh:path :p ; sh:maxLength 1`:                                                                  `"ab"@en | the length of "ab"@en must be at most 1`,
		`sh:path :q ; sh:pattern "^a{2}"`:                                                              `5 | 5 does not match the pattern "^a{2}"`,
		`sh:path :p ; sh:languageIn ( "en" "de" )`:                                                     `5 | 5 must be tagged with one of the languages "en", "de"`,
		`sh:path :q ; sh:equals :p`:                                                                    `"ab"@en | "ab"@en must be a value of both :q and :p`,
		`sh:path :q ; sh:disjoint :p`:                                                                  `5 | 5 cannot also be a value of :p`,
		`sh:path :q ; sh:lessThan :q`:                                                                  `5 | 5 must be less than 5, the value of :q`,
		`sh:path :q ; sh:hasValue 6`:                                                                   `:x | :x needs 6 as a value of :q`,
		`sh:path ( :r :n ) ; sh:in ( "once" "two" )`:                                                   `"one" | "one" is not one of the allowed values: "once", "two" | once`,
		`sh:path :r ; sh:not [ sh:class bf:Item ]`:                                                     `:y | :y is not allowed here: it fits the class bf:Item`,
		`sh:path :r ; sh:closed true ; sh:ignoredProperties ( rdf:type :N )`:                           `:n | the property :n is not allowed on :y | :N`,
		`sh:path :r ; sh:node [ sh:property [ sh:path :n ; sh:datatype xsd:integer ] ]`:                `"one" | "one" must have the datatype xsd:integer`,
		`sh:path :r ; sh:and ( [ sh:class bf:Item ] [ sh:path :m ; sh:minCount 1 ] )`:                  `:y | :y has no :m`,
		`sh:path :r ; sh:or ( [ sh:class bf:Work ] [ sh:class bf:Hub ] )`:                              `:y | :y fits none of the alternatives: it must be of the class bf:Work or bf:Hub`,
		`sh:path :r ; sh:or ( [ sh:class bf:Work ] [ sh:path :n ; sh:maxLength 2 ] )`:                  `"one" | the length of "one" must be at most 2`,
		`sh:path :r ; sh:xone ( [ sh:class bf:Item ] [ sh:nodeKind sh:IRI ] )`:                         `:y | :y fits 2 of the alternatives, but must fit exactly one`,
		`sh:path :r ; sh:qualifiedValueShape [ sh:class bf:Item ] ; sh:qualifiedMaxCount 0`:            `:y | :x may have at most 0 of its :r fit the class bf:Item, but has 1`,
		`sh:path :r ; sh:qualifiedValueShape [ sh:path :n ; sh:maxLength 2 ] ; sh:qualifiedMinCount 1`: `"one" | :x needs at least 1 of its :r to fit the shape at s.ttl:2, but has 0: the length of "one" must be at most 2`,
		`sh:path :q ; sh:maxInclusive 4 ; sh:message "{$this}: {?value} of {$path} is above {$maxInclusive}"@en , "zu groß"@de`: `5 | :x: 5 of :q is above 4`,
		`sh:path :r ; sh:message "A bad copy." ; sh:node [ sh:path :n ; sh:maxCount 0 ]`:                                        `"one" | A bad copy: :y may not have :n`,
	} {
		testenv.Equal(t, constraint, told(t, withShapes(t, ":S sh:targetClass bf:Work ; sh:property [ "+constraint+" ] ."), data), want)
	}
}

func TestMessageLanguage(t *testing.T) {
	options := withShapes(t, `:S sh:targetNode :x ; sh:class :C ; sh:message "wrong"@en , "falsch"@de .`)
	options.Language = "de-CH"
	testenv.Equal(t, "German", told(t, options, ":x :p 1 ."), ":x | falsch")
}

func TestRuleIDsAndOrigins(t *testing.T) {
	options := withShapes(t, `:ISBNShape sh:targetClass bf:Isbn ;
		sh:property [ sh:path rdf:value ; sh:minCount 1 ] ,
		[ sh:path [ sh:inversePath bf:identifiedBy ] ; sh:minCount 1 ] ,
		[ sh:path bf:status ; sh:minCount 1 ; lint:rule "isbn-status" ] .
		[] sh:targetClass bf:Isbn ; sh:nodeKind sh:BlankNode .`)
	var got string
	for _, f := range check(t, newLinter(t, options), source("a.ttl", prefixes+":x a bf:Isbn .")) {
		got += fmt.Sprintf("%s %s:%d\n", f.Rule, f.Shape.File, f.Shape.Line)
	}
	testenv.Equal(t, "rules", got, "isbn s.ttl:6\nisbn-shape-inverse-identified-by s.ttl:4\nisbn-shape-value s.ttl:3\nisbn-status s.ttl:5")
}

func TestOwnShapesSeeTheDataAsWritten(t *testing.T) {
	options := withShapes(t, `:S sh:targetClass bf:Work ; sh:property [ sh:path bf:agent ; sh:minCount 1 ] .`)
	options.Profile = lint.Recommended
	testenv.Equal(t, "spellings", told(t, options, ":x a bf:Work ; bib:hasAgent :a . :y a bf:Text ."), ":x | :x has no bf:agent")
	options.Vocabularies = []string{testenv.Write(t, "v.ttl", prefixes+"bf:Text rdfs:subClassOf bf:Work .")}
	testenv.Equal(t, "--vocab", told(t, options, ":y a bf:Text ."), ":y | :y has no bf:agent")
}

func TestRecursiveShapesEnd(t *testing.T) {
	options := withShapes(t, `:S sh:targetSubjectsOf :next ; sh:property [ sh:path :next ; sh:node :S ] , [ sh:path :n ; sh:maxInclusive 1 ] .`)
	testenv.Equal(t, "a sound ring", told(t, options, ":a :next :b . :b :next :a ."), "")
	testenv.Equal(t, "one fault", told(t, options, ":a :next :b . :b :next :c . :c :next :a , :b ; :n 2 ."), "2 | 2 must be at most 1")
}

func TestShapesAreLinted(t *testing.T) {
	for shapes, want := range map[string]string{
		`:S sh:property [ sh:path :p ; sh:mincount 1 ] .`:                           `s.ttl:2:31: error: SHACL has no property sh:mincount; did you mean sh:minCount?`,
		`:S sh:property [ sh:paht :p ; sh:minCount 1 ] .`:                           `s.ttl:2:18: error: SHACL has no property sh:paht; did you mean sh:path?`,
		`:S sh:property [ sh:minCount 1 ] .`:                                        `s.ttl:2:16: error: this property shape has no sh:path, so it says nothing about which values to check`,
		`:S sh:path :p ; sh:minCount "1" .`:                                         `s.ttl:2:29: error: sh:minCount takes a whole number of 0 or more, written without quotes`,
		`:S sh:pattern "[a" .`:                                                      `s.ttl:2:15: error: sh:pattern is not a valid regular expression: missing closing ]`,
		`:S sh:in :a .`:                                                             `s.ttl:2:10: error: sh:in takes a list in ( parentheses )`,
		`:S sh:path _:p . _:p sh:inversePath _:p .`:                                 `s.ttl:2:12: error: this path contains itself, or is too large`,
		`:S <https://www.w3.org/ns/shacl#class> :C .`:                               `s.ttl:2:4: error: <https://www.w3.org/ns/shacl#class> is not in the SHACL namespace, which is <http://www.w3.org/ns/shacl#>`,
		`:S sh:rule [] .`:                                                           `s.ttl:2:12: error: sh:rule derives statements, which is done only if you ask for it with --inference rules`,
		`:T sh:targetclass :C ; sh:class :D .`:                                      `s.ttl:2:4: error: SHACL has no property sh:targetclass; did you mean sh:targetClass?`,
		`:T sh:in :a .`:                                                             `s.ttl:2:10: warning: sh:in takes a list in ( parentheses )`,
		`:S sh:property [ sh:path :p ] .`:                                           `s.ttl:2:26: warning: this property shape constrains nothing`,
		`:S sh:path ( :p bf:titel ) ; sh:minCount 1 .`:                              `s.ttl:2:17: warning: BIBFRAME has no property bf:titel; did you mean bf:title?`,
		`:S dash:stem "a" .`:                                                        `s.ttl:2:4: warning: left out: dash:stem is not evaluated: it is a constraint of DASH; add DASH's own definitions with --shapes`,
		`:S sh:sparql [ sh:select "SELECT $this {\n\t$this ?p ?o OPTINAL {} }" ] .`: `s.ttl:2:57: error: in this query, expected "." or "}", but found "OPTINAL"; did you mean OPTIONAL?`,
		`:S sh:sparql [ sh:select "SELECT $this { GRAPH ?g {} }" ] .`:               `s.ttl:2:48: error: in this query, only $shapesGraph can follow GRAPH: the named graphs of the data are checked as their union`,
		`:S sh:sparql [ sh:select "SELECT $this { $this bf:title 1 }" ] .`:          `s.ttl:2:16: warning: this query does not declare bf: so the file's own prefixes are used; other validators need sh:prefixes or PREFIX`,
		`:S lint:edtflevel 1 .`:                                                     `s.ttl:2:4: error: biblint has no term lint:edtflevel; did you mean lint:edtfLevel?`,
		`:S lint:edtfLevel 3 .`:                                                     `s.ttl:2:19: error: lint:edtfLevel takes 0, 1 or 2`,
		`:S sh:class :C ; sh:severity sh:violation .`:                               `s.ttl:2:30: warning: sh:violation is not a severity; it is read as sh:Violation`,
		`:S sh:node :Titel . :Title a sh:NodeShape .`:                               `s.ttl:2:12: warning: the shape <https://library.example/id/Titel> is not defined, so everything passes it; did you mean Title?`,
		`:S sh:targetNode :x ; lint:inverseAgrees :p .`:                             `s.ttl:2:23: warning: lint:inverseAgrees finds nothing here: only a lint:PatternShape sees both directions of a link`,
		`:S a sh:NodeShap .`:                                                        `s.ttl:2:6: warning: SHACL has no class sh:NodeShap; did you mean sh:NodeShape?`,
		`:S sh:path :p ; sh:minCount 2 ; sh:maxCount 1 .`:                           `s.ttl:2:45: warning: sh:maxCount is less than sh:minCount, so nothing can pass`,
		`:S sh:deactivated true ; sh:sparql [] ; sh:minCount 1 .`:                   ``,
	} {
		l, err := lint.New(withShapes(t, shapes+" :S sh:targetNode :x ."))
		if err != nil {
			testenv.Equal(t, shapes, err.Error(), want+"\n--lenient leaves out what is at fault in the shapes, and runs the rest")
		} else {
			testenv.Equal(t, shapes, strings.Join(l.Warnings(), "\n"), want)
		}
	}
}

func TestImports(t *testing.T) {
	options := withShapes(t, `<> owl:imports <near.ttl> , <https://library.example/mapped> , <https://library.example/given> , <https://library.example/absent> .`)
	shape := func(name string) string {
		return testenv.Write(t, name+".ttl", prefixes+"<https://library.example/"+name+"> a owl:Ontology . :"+name+" sh:targetNode :x ; sh:class :C .")
	}
	shape("near")
	options.Contexts, options.Shapes = map[string]string{"https://library.example/mapped": shape("mapped")}, append(options.Shapes, shape("given"))
	t.Setenv("BIBLINT_CACHE_DIR", filepath.Join(t.TempDir(), "empty"))
	l := newLinter(t, options)
	testenv.Equal(t, "rules", rulesOf(check(t, l, source("a.ttl", prefixes+":x :p 1 ."))), "given mapped near")
	if len(l.Warnings()) != 1 || !strings.Contains(l.Warnings()[0], "s.ttl:2:98: warning: the import <https://library.example/absent> is left out") {
		t.Errorf("the warnings are %q", l.Warnings())
	}
}

func TestVocabulariesAndAliases(t *testing.T) {
	t.Chdir(t.TempDir())
	const local = "@prefix my: <https://library.example/terms/> . @prefix old: <https://library.example/old/> . "
	data := source("a.ttl", prefixes+local+`:w bf:brandNew "x" ; old:hasActivity [ a old:ScribeActivity ] ; my:did [ a my:Gilding ; my:wehn "1600" ] .`)
	testenv.Equal(t, "without", rulesOf(check(t, newLinter(t, lint.Options{}), data)), "unknown-term")
	ontology := testenv.Write(t, "v.ttl", prefixes+local+`bf:brandNew a owl:DatatypeProperty . my:Gilding rdfs:subClassOf bib:Activity .
		my:did rdfs:subPropertyOf bib:hasActivity . my:when a owl:DatatypeProperty .`)
	l := newLinter(t, lint.Options{Vocabularies: []string{ontology}, Aliases: map[string]string{"https://library.example/old/": "arm"}})
	testenv.Equal(t, "with", rulesOf(check(t, l, data)), "missing-agent missing-agent term-typo")
}

func TestQueryResultsStandAtTheirToken(t *testing.T) {
	const data = `:x a bf:Work ; :p "a" , "bb" ; :q :y . :y :n 3 .`
	for constraint, want := range map[string]string{
		`sh:message "{?value} has {?size}" ; sh:select "SELECT $this ?value (STRLEN(?value) AS ?size) { $this :p ?value FILTER (?value > 'a') }"`: `"bb" | "bb" has 2`,
		`sh:message "{?value}" ; sh:select "SELECT $this (?n * 2 AS ?value) { $this :q/:n ?n }"`:                                                  `3 | 6`,
		`sh:message "{$path}" ; sh:select "SELECT $this ?path { $this ?path :y }"`:                                                                `:q | :q`,
		`sh:select "SELECT $this ('said so' AS ?message) { FILTER NOT EXISTS { $this :r [] } }"`:                                                  `:x | said so`,
		`sh:select "SELECT $this (true AS ?failure) {}"`:                                                                                          `:x | the query says with ?failure that it cannot judge :x (in the shape at s.ttl:2)`,
	} {
		testenv.Equal(t, constraint, told(t, withShapes(t, ":S sh:targetClass bf:Work ; sh:sparql [ "+constraint+" ] ."), data), want)
	}
}
