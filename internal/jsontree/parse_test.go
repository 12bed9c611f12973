package jsontree

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// The parser must accept what encoding/json accepts, with the same values, and nothing else.
func FuzzAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range []string{`{"a": [1.5e3, true, null, "\u00e9\ud83d\ude00\/"], "a": {}}`, `["“x”", "it's"]`, `[1,]`, `{"a" 1}`, `"\ud800"`, "[01]", "[1 2]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		var want any
		err := json.Unmarshal([]byte(src), &want)
		if !utf8.ValidString(src) || err != nil && json.Valid([]byte(src)) || len(src) > 1000 { // a number out of range; the limit on depth
			return
		}
		got, problem := ParseStrictly([]byte(src))
		if (problem == nil) != (err == nil) || err == nil && !reflect.DeepEqual(got.Decode(), want) {
			t.Errorf("%q: got %v, %v; want %v, %v", src, got, problem, want, err)
		}
	})
}

// The quick way must make the tree of the careful one, or give way to it.
func FuzzQuickWayChangesNothing(f *testing.F) {
	for _, seed := range []string{
		`{"a" : [ -1.5e3 , true,null,{}, [] ],"\u0061b":"\u00e9\ud83d\ude00\"\\" , "":""}`, `{"a": 1, "\u0061": 2}`, `[1,]`, `{"a": 1,}`, `[1 2]`,
		`["a"b"]`, "[\"a\tb\"]", `["\x"]`, `["\`, `[nul]`, `[1 // c` + "\n]", `{"a":}`, `[[}]`, `{"a" 1}`, `[`,
		strings.Repeat("[", syntax.MaxDepth) + strings.Repeat("]", syntax.MaxDepth),
		strings.Repeat("[", syntax.MaxDepth+1) + strings.Repeat("]", syntax.MaxDepth+1),
		`{` + strings.Repeat(`"a": 1, `, fewEnoughToCompare) + `"b": 1}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		read := func(how func(*parser) Node) []any {
			log := syntax.NewLog(0, rdf.Options{})
			p := &parser{Log: &log, src: []byte(src)}
			n := how(p)
			return []any{fmt.Sprint(n), p.at, log.Doc.Problems}
		}
		if got, want := read((*parser).outerValue), read((*parser).value); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, want %v", src, got, want)
		}
	})
}

func TestOutlineGuessesItemsByTheirIndentation(t *testing.T) {
	usual := syntax.PartSize
	defer func() { syntax.PartSize = usual }()
	syntax.PartSize = 1
	for _, c := range []struct {
		src      string
		runs     int
		areSound bool
	}{
		{"[\n {},\n {\"a\": [\n  {},\n  {}]},\n {}\n]", 3, true},
		{"[\r\n\t{},\r\n\t{},\r\n\t{}, {}\r\n]", 4, true},
		{"[\n{},\n{\"a\": [\n{},\n{}]},\n{}\n]", 3, true},
		{"[\n {},\n {\"a\": [\n {},\n {}]},\n {}\n]", 4, false},
	} {
		outline := ParseOutline([]byte(c.src), "")
		areSound := true
		for _, run := range outline.Runs {
			log := syntax.NewLog(0, rdf.Options{})
			areSound = outline.EachItem([]byte(c.src), run, &log, func(*Node) bool { return true }) && areSound
		}
		if len(outline.Runs) != c.runs || areSound != c.areSound {
			t.Errorf("%q: %d runs, sound: %t", c.src, len(outline.Runs), areSound)
		}
	}
}
