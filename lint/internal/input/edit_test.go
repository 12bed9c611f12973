package input_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// replacing returns the edits that put a text in the place of each "old".
func replacing(d *input.Document, text string) (edits []rdf.Edit) {
	for _, at := range regexp.MustCompile("old").FindAllIndex(d.Text, -1) {
		edits = append(edits, rdf.Edit{Span: syntax.Span(at[0], at[1]), Text: text})
	}
	return edits
}

func TestEditsLandInTheFile(t *testing.T) {
	const record = `<rdf:RDF><rdf:Description rdf:value="old"/></rdf:RDF>`
	for _, c := range []struct{ name, text, with, want string }{
		{"a.ttl", `<urn:old> <urn:b> "old" .`, "newer", "0 repeats"},
		{"a.ttl", `@prefix : <urn:a> . :a :b :c . # old`, "", "0 repeats"},
		{"a.jsonl", `{"@id": "urn:old"}` + "\r\n" + jsonLD + "\n" + `{"@id": "urn:old"}`, "é", "0 repeats"},
		{"a.xml", `<a xmlns:x="urn:old" ` + rdfNS + `>` + record + record + `</a>`, "newer", "1 repeats"},
	} {
		var all []input.Replacement
		for _, d := range read(t, reader(input.Fixing), named(c.name, c.text)).Documents() {
			replacements, err := d.Edited(replacing(d, c.with)).Replacements()
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, replacements...)
		}
		slices.Reverse(all)
		after, repeats, _ := input.Splice([]byte(c.text), all)
		testenv.Equal(t, c.name, fmt.Sprintf("%s %d repeats", after, repeats), strings.ReplaceAll(c.text, "old", c.with)+" "+c.want)
		for _, changed := range []string{"", " " + c.text} {
			_, _, err := input.Splice([]byte(changed), all)
			testenv.Equal(t, c.name, fmt.Sprint(err), "it has changed since it was read")
		}
	}
}

func TestOnlyTheFilesOwnTextCanBeEdited(t *testing.T) {
	d := read(t, reader(input.Fixing), named("a.xml", "<a "+rdfNS+">\n<rdf:RDF/></a>")).Documents()[0]
	for part, want := range map[string]string{"<envelope": "false {2 1 2 1}", rdfNS: "true {1 4 1 59}", rdfNS + "\n": "false {1 4 2 1}", "<rdf:RDF/>": "true {2 1 2 11}"} {
		at := bytes.Index(d.Text, []byte(part))
		span := syntax.Span(at, at+len(part))
		testenv.Equal(t, part, fmt.Sprint(d.CanEdit(span), d.Range(span)), want)
	}
}

func TestWhatMayBeNoRDFIsNotEdited(t *testing.T) {
	for file, want := range map[string]bool{"dump: TURTLE": false, "dump: TURTLE TURTLE <urn:a> <urn:b> 1": true, "a.ttl: TURTLE <urn:a>": false,
		"dump: TURTLE rdfs:a rdfs:b 1 .": true, `a.json: {"@id": "urn:a", "rdfs:label": 1}`: false} {
		name, content, _ := strings.Cut(file, ": ")
		if read(t, reader(input.Fixing), named(name, samples.Replace(content))).Documents()[0].IsGuessed() != want {
			t.Error(file, "should give", want)
		}
	}
	for text, want := range map[string]int{turtle: 1, turtle + "\n<<<<<<<\n=======\n>>>>>>>\n": 0} {
		if edits := input.Turtle("a.ttl", []byte(text)).Rewrite(rdf.Change{Predicate: "urn:new"}); len(edits) != want {
			t.Error(text, edits)
		}
	}
}

func TestAnEditAtTheEndIsMade(t *testing.T) {
	d := input.Turtle("a.ttl", []byte("<urn:a> <urn:b> 1"))
	edited := d.Edited([]rdf.Edit{{Span: syntax.Span(len(d.Text), len(d.Text)), Text: " ."}})
	testenv.Equal(t, "text", fmt.Sprintf("%s %v", edited.Text, edited.Parsed.Problems), "<urn:a> <urn:b> 1 . []")
}
