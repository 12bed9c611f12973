package rdfxml_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/rdfxml"
)

const root = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:v="http://v.example/">` + "\n"

func record(properties string) string {
	return root + `<v:C rdf:about="urn:a">` + "\n" + properties + "\n<v:last>kept</v:last>\n</v:C>\n</rdf:RDF>"
}

func read(src string) *rdf.Document {
	return rdfxml.Read([]byte(src), rdf.Options{Base: "http://x.example/a", Usual: testenv.Usual})
}

func TestPlaces(t *testing.T) {
	src := record("<v:p rdf:resource=\"urn:b\"/>\n<v:q><rdf:Description v:r='x'/></v:q>")
	testenv.Equal(t, "places", testenv.Places(src, read(src).Graph), `
2:<v:C rdf:about="urn:a"> 2:v:C 2:v:C
2:<v:C rdf:about="urn:a"> 3:v:p 3:"urn:b"
2:<v:C rdf:about="urn:a"> 4:v:q 4:<rdf:Description v:r='x'/>
4:<rdf:Description v:r='x'/> 4:v:r 4:'x'
2:<v:C rdf:about="urn:a"> 5:v:last 5:kept`)
}

var faults = map[string]string{
	`<v:p><v:q>x</v:q><v:r rdf:resource="urn:b"/></v:p>`: `v:q [syntax] <v:q> is a property of nothing: a description, such as <rdf:Description>, is missing around it`,
	`<v:D rdf:about="urn:d"><v:q>x</v:q></v:D>`:          `v:D [syntax] <v:D> describes a resource, but no property element around it says how that is related`,
	`<v:p>x</v:p></v:lost>`:                              `</v:lost> [syntax] this end tag closes nothing`,
	`<v:p>R & D</v:p>`:                                   `& [syntax] a bare "&" is not allowed in XML`,
	`<v:p>a&nbsp;b</v:p>`:                                `&nbsp; [syntax] the entity &nbsp; is not declared`,
	`<v:p>1 < 2</v:p>`:                                   `< [syntax] text cannot contain "<"`,
	`<v:p>x</v:q>`:                                       `v:q [syntax] </v:q> does not match <v:p>`,
	`<v:p>x`:                                             `<v:p> [syntax] <v:p> is never closed`,
	`<v:p rdf:resource="urn:b">`:                         `<v:p rdf:resource="urn:b"> [syntax] <v:p> is never closed`,
	`<v:p rdf:resource=“urn:b”/>`:                        `“urn:b” [syntax] curly quotes cannot open or close a value`,
	`<v:p rdf:resource=urn:b />`:                         `urn:b [syntax] the value of an attribute needs quotes: "urn:b"`,
	`<v:p rdf:resource="urn:b/>`:                         `"urn:b [syntax] this value has no closing quote: "\"urn:b"`,
	`<v:p rdf:resouce="urn:b"/>`:                         `rdf:resouce [syntax] RDF/XML has no attribute rdf:resouce`,
	`<v:p rdf:about="urn:b"/>`:                           `rdf:about [syntax] rdf:about is not allowed on <v:p> here; a property points with rdf:resource`,
	`<vp>x</vp>`:                                         `vp [syntax] vp has no namespace; a prefix or its colon is missing`,
	`<v:p><v:C/><v:D/></v:p>`:                            `<v:D/> [syntax] <v:p> can hold one description only; repeat it for each value`,
	`<rdfs:label>x</rdfs:label>`:                         `rdfs:label [undeclared-prefix] the prefix "rdfs:" is not declared`,
	`<v:p><![CDATA[<&>]]><!-- --></v:p>`:                 ``,
}

func TestFaultsAreNamedAndReadingGoesOn(t *testing.T) {
	for faulty, problem := range faults {
		doc := read(record(faulty))
		testenv.Equal(t, faulty, testenv.Problems(record(faulty), doc), problem)
		if !strings.Contains(testenv.Quads(t, doc.Graph), `<urn:a> <http://v.example/last> "kept"`) {
			t.Errorf("%s: the next property was lost", faulty)
		}
	}
}

func TestEntities(t *testing.T) {
	laughs := `<!ENTITY e0 "laugh">`
	for level := '1'; level <= '9'; level++ {
		laughs += `<!ENTITY e` + string(level) + ` "` + strings.Repeat("&e"+string(level-1)+";", 10) + `">`
	}
	for declarations, want := range map[string]string{
		`<!ENTITY e0 "a&amp;"> <!ENTITY e9 '&e0;&#98;'>`: `"a&b"`,
		`<!ENTITY e9 SYSTEM "secret.txt">`:               "&e9; [syntax] &e9; is an external entity, and those are never loaded",
		`<!ENTITY e9 "&e9;">`:                            "&e9; [limit] this entity refers to itself",
		laughs:                                           "&e9; [limit] entities expand beyond the limit",
	} {
		src := "<!DOCTYPE rdf:RDF [" + declarations + "]>" + record("<v:p>&e9;</v:p>")
		if doc := read(src); !strings.Contains(testenv.Problems(src, doc)+testenv.Quads(t, doc.Graph), want) {
			t.Errorf("%.60s: got %s, want %s", declarations, testenv.Problems(src, doc), want)
		}
	}
}

func TestEmbeddedRecords(t *testing.T) {
	doc := read("<OAI-PMH><record><metadata>" + record("") + "</metadata></record></OAI-PMH>")
	if len(doc.Problems) > 0 || doc.Graph.Len() != 2 {
		t.Errorf("got %d triples and %v", doc.Graph.Len(), doc.Problems)
	}
}

func TestRewrite(t *testing.T) {
	for _, c := range []struct {
		before string
		change rdf.Change
		after  string
	}{
		{`<v:p>x</v:p>`, rdf.Change{Predicate: "http://v.example/q"}, `<v:q>x</v:q>`},
		{`<v:p>x</v:p>`, rdf.Change{Object: rdf.NewLiteral("a&b", "http://www.w3.org/2001/XMLSchema#string")}, `<v:p>a&amp;b</v:p>`},
		{`<v:p>x</v:p>`, rdf.Change{Object: rdf.NewIRI("urn:b")}, `<v:p rdf:resource="urn:b"/>`},
		{`<v:p rdf:resource='#one'/>`, rdf.Change{Object: rdf.NewIRI("http://x.example/a#two")}, `<v:p rdf:resource='#two'/>`},
		{`<v:p><v:D></v:D></v:p>`, rdf.Change{Statement: 1, Object: rdf.NewIRI("http://v.example/E")}, `<v:p><v:E></v:E></v:p>`},
		{"<v:p>x</v:p>\n<v:q>y</v:q>", rdf.Change{Remove: true}, `<v:q>y</v:q>`},
	} {
		c.change.Statement++ // past the type
		testenv.Equal(t, c.before, testenv.Edited(record(c.before), read(record(c.before)).Editor.Rewrite(c.change)), record(c.after))
	}
}

func FuzzRead(f *testing.F) {
	for faulty := range faults {
		f.Add(record(faulty))
	}
	f.Add(`<!DOCTYPE r [<!ENTITY e "x">]>` + record(`<v:p rdf:parseType="Literal"><b xmlns="urn:h" a="&e;">y</b></v:p><v:q rdf:ID="i" rdf:parseType="Collection"><v:D rdf:nodeID="n"/></v:q><rdf:li xml:lang="en">z</rdf:li>`))
	f.Add(manyDescriptions)
	f.Fuzz(func(t *testing.T, src string) {
		if utf8.ValidString(src) {
			testenv.CheckDocument(t, []byte(src), read(src))
			sameInParts(t, src)
		}
	})
}

func sameInParts(t testing.TB, src string) {
	testenv.SameInParts(t, src, func(jobs int) *rdf.Document {
		return rdfxml.Read([]byte(src), rdf.Options{Base: "http://x.example/a", Usual: testenv.Usual, Jobs: jobs})
	})
}

const manyDescriptions = `<!DOCTYPE r [<!ENTITY e "urn:e">]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:v="http://v.example/" xml:lang="en">
<v:A rdf:ID="one"><v:p rdf:nodeID="n"/><v:q>text</v:q></v:A> <!-- between -->
<v:B xmlns:w="urn:w" rdf:about="&e;"><w:p rdf:parseType="Collection"><v:C/><v:C rdf:nodeID="n"/></w:p></v:B>
<v:C rdf:ID="two" v:r="x"/>
<v:D><v:p rdf:parseType="Literal"><b>y</b></v:p><v:q><v:E xml:lang="de" v:r="z"/></v:q></v:D>
<v:E rdf:nodeID="n"><v:p><![CDATA[</v:E>]]></v:p></v:E>
</rdf:RDF>`

func TestDescriptionsReadTheSameInParts(t *testing.T) {
	sameInParts(t, manyDescriptions)
	sameInParts(t, strings.Replace(manyDescriptions, "two", "one", 1))
	for choice := range 300 {
		sameInParts(t, testenv.Spoil(manyDescriptions, choice))
	}
}
