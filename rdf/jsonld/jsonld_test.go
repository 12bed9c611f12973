package jsonld_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
)

func read(src string) *rdf.Document {
	load := func(url string) ([]byte, error) {
		if url == "urn:loop" {
			return []byte(`{"@context": "urn:loop"}`), nil
		}
		return nil, errors.New("absent")
	}
	return jsonld.NewReader(jsonld.Options{Options: rdf.Options{Base: "http://x.example/a", Usual: testenv.Usual}, Load: load}).Read([]byte(src))
}

const scoped = `{"@context": {"@vocab": "urn:v:", "id": "@id", "is": "@type", "v": "@value",
  "Book": {"@context": {"by": {"@id": "urn:v:author", "@type": "@id"}}}},
 "date": "1597",
 "part": {
   "date": {"v": "1597"},
   "is": "Book",
   "by": "urn:someone",
   "part": {"by": "1597"}},
 "id": "urn:book"}`

func TestPlaces(t *testing.T) {
	doc := read(scoped)
	testenv.Equal(t, "places", testenv.Places(scoped, doc.Graph), `
9:"urn:book" 3:"date" 3:"1597"
9:"urn:book" 4:"part" 4:{
4:{ 5:"date" 5:"1597"
4:{ 6:"is" 6:"Book"
4:{ 7:"by" 7:"urn:someone"
4:{ 8:"part" 8:{
8:{ 8:"by" 8:"1597"`)
	if quads := testenv.Quads(t, doc.Graph); !strings.Contains(quads, "<urn:v:author> <urn:someone>") || !strings.Contains(quads, `<urn:v:by> "1597"`) {
		t.Errorf("a type's context must hold for its node and no further:\n%s", quads)
	}
}

const opening = `{"@context": {"a": "urn:a", "when": "urn:when", "skip": null}, `

var faults = []struct{ faulty, problem, mended string }{
	{`"a": 1,}`, `, [syntax] a trailing comma is not allowed in JSON`, `"a": 1}`},
	{`"a": [1, 2,]}`, `, [syntax] a trailing comma is not allowed in JSON`, `"a": [1, 2]}`},
	{"\"a\": \"x\"\n\"when\": 2}", ` "x"^ [syntax] a "," is missing after this value`, "\"a\": \"x\",\n\"when\": 2}"},
	{`"a": “x”}`, `“x” [syntax] curly quotes cannot open or close a value`, `"a": "x"}`},
	{`'a': 1}`, `'a' [syntax] JSON strings need double quotes`, `"a": 1}`},
	{`a: 1}`, `a [syntax] a key needs double quotes`, `"a": 1}`},
	{`"a" 1}`, ` "a"^ [syntax] a colon is missing after this key`, `"a": 1}`},
	{`"wehn": 1}`, `"wehn" [dropped-key] the context does not define the key "wehn", so JSON-LD drops it`, `"when": 1}`},
	{`"@tpye": "urn:C"}`, `"@tpye" [dropped-key] the context does not define the key "@tpye", so JSON-LD drops it`, `"@type": "urn:C"}`},
	{`"skip": 1}`, ``, ``},
	{`"a": 1, "a": 2}`, `"a" [dropped-key] duplicate key "a": its earlier value is dropped`, ``},
	{`"@type": "Book"}`, `"Book" [dropped-key] the context does not define the type "Book", so JSON-LD drops it`, ``},
	{`"@id": "urn:a b", "a": 1}`, `"urn:a b" [invalid-iri] "urn:a b" is no IRI: it holds a space, so JSON-LD drops every statement with it`, ``},
	{`"a": {"@value": "x", "@language": "en_GB"}}`, `"x" [dropped-key] "en_GB" is not a language tag such as en or en-GB, so JSON-LD drops this value`, ``},
	{"\"a\": 1 // why\n}", `// why [syntax] JSON does not allow comments`, ``},
	{`"a": [1, "when": 2}`, `[ [syntax] this "[" is never closed`, ``},
	{`"a": [{"a": 1`, `{ [syntax] this "{" is never closed`, ``},
	{"\"a\": \"open,\n\"when\": 2}", `"open [syntax] this string has no closing quote`, ``},
	{`"a": "the "best" one"}`, `"the "best" one" [syntax] a quotation mark inside this string ends it too early`, ``},
	{`"a": {"@context": "urn:gone", "x": 1}}`, `"urn:gone" [unresolved-context] the context <urn:gone> cannot be read: absent`, ``},
	{`"a": {"@context": "urn:loop"}}`, `"urn:loop" [unresolved-context] the context <urn:loop> cannot be read: it includes itself, or more than 64 other contexts`, ``},
	{`"a": {"@context": {"p": "q:x", "q": "p"}}}`, `"q" [syntax] the @context is not valid: a term is defined by itself, directly or through others`, ``},
	{`"a": {"@context": {"ok": "urn:ok", "bad": {"@id": "urn:b", "@container": 1}}, "ok": 1}}`, `"bad" [syntax] the @context is not valid: a value in it has the wrong type`, ``},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		src := opening + c.faulty
		doc := read(src)
		testenv.Equal(t, c.faulty, testenv.Problems(src, doc), c.problem)
		if c.mended != "" && len(doc.Problems) == 1 {
			testenv.Equal(t, c.faulty, testenv.Edited(src, doc.Problems[0].Edits), opening+c.mended)
		}
	}
}

func TestEachFaultyTermOfAContextIsReported(t *testing.T) {
	src := `{"@context": {"a": 0, "early": "late", "late": "urn:p", "z": true}, "@id": "urn:s", "early": "x", "a": "y"}`
	doc := read(src)
	testenv.Equal(t, src, testenv.Problems(src, doc), `
"a" [syntax] the @context is not valid: invalid term definition: 0
"z" [syntax] the @context is not valid: invalid term definition: true`)
	testenv.Equal(t, src, testenv.Quads(t, doc.Graph), `<urn:s> <urn:p> "x" .`)
}

func TestAContextThatIsNeverClosedIsOneError(t *testing.T) {
	src := `{"@context": {"p": "urn:p", "@id": "urn:s", "@type": "urn:T", "q": 1}`
	testenv.Equal(t, src, testenv.Problems(src, read(src)), `{ [syntax] this "{" is never closed`)
}

func TestMissingContextIsReportedOnce(t *testing.T) {
	src := `{"title": "x", "date": "y", "@type": "Work"}`
	testenv.Equal(t, src, testenv.Problems(src, read(src)), `"title" [dropped-key] there is no @context, so JSON-LD drops the key "title" and all like it`)
}

func TestPrefixes(t *testing.T) {
	for faulty, mended := range map[string]string{
		`{"@context": {"a": "urn:a"}, "rdfs:label": "x"}`:                                   `{"@context": {"rdfs": "http://www.w3.org/2000/01/rdf-schema#", "a": "urn:a"}, "rdfs:label": "x"}`,
		`{"@context": {"rdfs": "http://www.w3.org/2000/01/rdf-schema"}, "rdfs:label": "x"}`: `{"@context": {"rdfs": "http://www.w3.org/2000/01/rdf-schema#"}, "rdfs:label": "x"}`,
	} {
		doc := read(faulty)
		if len(doc.Problems) != 1 {
			t.Fatalf("%s: %v", faulty, doc.Problems)
		}
		testenv.Equal(t, faulty, testenv.Edited(faulty, doc.Problems[0].Edits), mended)
		testenv.Equal(t, faulty, testenv.Quads(t, doc.Graph), testenv.Quads(t, read(mended).Graph))
	}
}

func TestRewrite(t *testing.T) {
	const context = `{"@context": {"v": "http://v.example/", "id": "@id", "term": "v:old"}, `
	for _, c := range []struct {
		before string
		change rdf.Change
		after  string
	}{
		{`"v:p": "x"}`, rdf.Change{Object: rdf.NewIRI("http://v.example/b")}, context + `"v:p": {"id": "v:b"}}`},
		{`"v:p": {"@value": "4"}}`, rdf.Change{Object: rdf.NewLiteral("4", "http://www.w3.org/2001/XMLSchema#integer")}, context + `"v:p": 4}`},
		{`"v:p": {"id": "#one"}}`, rdf.Change{Object: rdf.NewIRI("http://x.example/a#two")}, context + `"v:p": {"id": "#two"}}`},
		{`"v:p": 1, "v:q": 2}`, rdf.Change{Statement: 1, Remove: true}, context + `"v:p": 1}`},
		{`"v:p": 1, "v:q": 2}`, rdf.Change{Predicate: "http://v.example/q"}, context + `"v:p": 1, "v:q": 2}`},
		{`"term": 1}`, rdf.Change{Predicate: "http://v.example/new"}, strings.Replace(context, "v:old", "v:new", 1) + `"term": 1}`},
		{`"v:p": 1}`, rdf.Change{Predicate: "http://www.w3.org/2000/01/rdf-schema#label"},
			strings.Replace(context, `{"v"`, `{"rdfs": "http://www.w3.org/2000/01/rdf-schema#", "v"`, 1) + `"rdfs:label": 1}`},
	} {
		testenv.Equal(t, c.before, testenv.Edited(context+c.before, read(context+c.before).Editor.Rewrite(c.change)), c.after)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(scoped)
	f.Add("[" + scoped + ",\n" + scoped + "]")
	f.Add(`{"@context": {"@version": 1.1, "l": {"@id": "a:l", "@container": "@list"}, "m": {"@id": "a:m", "@container": ["@graph", "@id"]}, "n": "@nest", "r": {"@reverse": "a:r"}},
		"l": [[1.5], true], "m": {"a:g": {"n": {"r": {"@id": "_:x"}}}}, "@included": [{"a:j": {"@value": {"k": "\ud83d\ude00"}, "@type": "@json"}}]}`)
	for _, c := range faults {
		f.Add(opening + c.faulty)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if utf8.ValidString(src) {
			testenv.CheckDocument(t, []byte(src), read(src))
			testenv.SameInParts(t, src, func(jobs int) *rdf.Document {
				return jsonld.NewReader(jsonld.Options{Options: rdf.Options{Base: "http://x.example/a", Jobs: jobs}}).Read([]byte(src))
			})
		}
	})
}
