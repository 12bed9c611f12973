package turtle_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

const header = "@prefix : <urn:x:> .\n@prefix bf: <urn:bf:> .\n"

func read(src string) *rdf.Document {
	return turtle.Read([]byte(src), turtle.Turtle, rdf.Options{Usual: testenv.Usual})
}

func TestPlaces(t *testing.T) {
	src := header + ":a :p \"x\"@en ,\n [ a :C ] ;\n :q 1.5 ."
	testenv.Equal(t, src, testenv.Places(src, read(src).Graph), `
3::a 3::p 3:"x"@en
3::a 3::p 4:[
4:[ 4:a 4::C
3::a 5::q 5:1.5`)
}

// Each slip gives one problem, whose edits give the mended text, which has the triples that were read.
var slips = []struct{ faulty, problem, mended string }{
	{":a :p “b” .", `“b” [syntax] curly quotes cannot open or close a value`, `:a :p "b" .`},
	{`:a :p "b” .`, `"b” [syntax] curly quotes cannot open or close a value`, `:a :p "b" .`},
	{":a :p :b\n  :q :c .", `p :b^ [syntax] a ";" is missing before the next property`, ":a :p :b ;\n  :q :c ."},
	{":a :p :b\n:c :q :d .", `p :b^ [syntax] a "." is missing at the end of the statement`, ":a :p :b .\n:c :q :d ."},
	{`:a :p "b" "c" .`, ` "b"^ [syntax] a "," is missing between two values`, `:a :p "b" , "c" .`},
	{":a :p :b .\n  :q :c .", `. [syntax] this "." ends the statement, but another property follows`, ":a :p :b ;\n  :q :c ."},
	{":a :p :b ;\n:c a :D .", `; [syntax] this ";" continues the statement, but a new subject follows`, ":a :p :b .\n:c a :D ."},
	{":a :p :b ,\n  :q :c .", `, [syntax] a "," separates values, but a new property follows`, ":a :p :b ;\n  :q :c ."},
	{":a :p :b , .", `, [syntax] no value follows this comma`, ":a :p :b ."},
	{":a :p [ :q :b . ] .", `. [syntax] a "." cannot stand inside [ ]`, ":a :p [ :q :b ; ] ."},
	{":a bf:main title :b .", `bf:main title [syntax] a name cannot contain a space`, ":a bf:mainTitle :b ."},
	{":a :p :copy 2 .", `:copy 2 [syntax] a name cannot contain a space`, ":a :p :copy2 ."},
	{":a bftitle :b .", `bftitle [syntax] a colon is missing from the name bftitle`, ":a bf:title :b ."},
	{":a :p bf2 .", `bf2 [syntax] a colon is missing from the name bf2`, ":a :p :bf2 ."},
	{":a :p http://x.example/b .", `http://x.example/b [syntax] an IRI needs <angle brackets>`, ":a :p <http://x.example/b> ."},
	{":a b:f:title :b .", `b:f:title [undeclared-prefix] a stray colon splits the prefix bf`, ":a bf:title :b ."},
	{`:a rdfs:label "b" .`, `rdfs:label [undeclared-prefix] the prefix "rdfs:" is not declared`,
		"@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n:a rdfs:label \"b\" ."},
}

func TestSlipsAreNamedAndMended(t *testing.T) {
	for _, c := range slips {
		src := header + c.faulty
		doc := read(src)
		testenv.Equal(t, c.faulty, testenv.Problems(src, doc), c.problem)
		if len(doc.Problems) == 1 {
			testenv.Equal(t, c.faulty, testenv.Edited(src, doc.Problems[0].Edits), header+c.mended)
			testenv.Equal(t, c.faulty, testenv.Quads(t, doc.Graph), testenv.Quads(t, read(header+c.mended).Graph))
		}
	}
}

func TestReadingGoesOn(t *testing.T) {
	for faulty, problem := range map[string]string{
		":a :p \"open ;\n  :q :b .":    `"open [syntax] this string has no closing quote`,
		":a :p <urn:open ;\n  :q :b .": `<urn:open [syntax] this IRI has no closing ">"`,
		":a :p <urn:a b> .":            `<urn:a b> [syntax] an IRI cannot contain a space`,
		`:a :p "the "best" one" .`:     `"the "best" one" [syntax] a quotation mark inside this string ends it too early`,
		`:a :p "C:\data" .`:            `\d [syntax] \d is not a valid escape`,
		":a :p [ :q :b .":              `[ [syntax] this "[" is never closed`,
		":a :p ( :b > ) .":             `> [syntax] expected a value or ")", but found ">"`,
		`:a :p "8"^^^^bf:int .`:        `^^ [syntax] expected a datatype after "^^", but found "^^"`,
		":a :p some plain words .":     `some [syntax] expected a value, but found text without quotes`,
		":a":                           ".\n:a^" + ` [syntax] the statement breaks off where a property should follow`,
		":a :p":                        `a :p^ [syntax] the statement breaks off where a value should follow`,
	} {
		src := header + faulty + "\n:last :p :one ."
		doc := read(src)
		testenv.Equal(t, faulty, testenv.Problems(src, doc), problem)
		if !strings.Contains(testenv.Quads(t, doc.Graph), "<urn:x:last> <urn:x:p> <urn:x:one>") {
			t.Errorf("%s: the next statement was lost", faulty)
		}
	}
}

func TestRewrite(t *testing.T) {
	const label = "http://www.w3.org/2000/01/rdf-schema#label"
	for _, c := range []struct {
		before string
		change rdf.Change
		after  string
	}{
		{":a :p 'x'@en .", rdf.Change{Object: rdf.Value{Kind: rdf.Literal, Text: "it's", Language: "en", Datatype: "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"}}, `:a :p 'it\'s'@en .`},
		{`:a :p "x"^^:t .`, rdf.Change{Object: rdf.NewLiteral("x", "urn:bf:u")}, `:a :p "x"^^bf:u .`},
		{":a <urn:x:p> :b .", rdf.Change{Predicate: "urn:bf:q"}, ":a <urn:bf:q> :b ."},
		{":a :p :b .", rdf.Change{Predicate: label}, "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n:a rdfs:label :b ."},
		{":a :p :b ;\n  :q :c ;\n  :r :d .", rdf.Change{Statement: 1, Remove: true}, ":a :p :b ;\n  :r :d ."},
		{":a :p :b ;\n  :q :c . # kept", rdf.Change{Statement: 1, Remove: true}, ":a :p :b . # kept"},
		{":a :p :b .", rdf.Change{Remove: true}, ":a :p :b ."},
	} {
		testenv.Equal(t, c.before, testenv.Edited(header+c.before, read(header+c.before).Editor.Rewrite(c.change)), header+c.after)
	}
}

func FuzzRead(f *testing.F) {
	for i, c := range slips {
		f.Add(header+c.faulty, uint8(i))
	}
	f.Add("PREFIX a: <x> GRAPH a:g { [] a:p (1 'x' \"\"\"y\"\"\") } <a:s> <a:p> \"\\u00e9\"^^<a:t> <a:g> .", uint8(1))
	f.Fuzz(func(t *testing.T, src string, dialect uint8) {
		if utf8.ValidString(src) {
			read := func(jobs int) *rdf.Document {
				return turtle.Read([]byte(src), turtle.Dialect(dialect%4), rdf.Options{Base: "http://x.example/a", Usual: testenv.Usual, Jobs: jobs})
			}
			testenv.CheckDocument(t, []byte(src), read(1))
			testenv.SameInParts(t, src, read)
		}
	})
}
