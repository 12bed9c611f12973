package jsontree

import (
	"encoding/json"
	"reflect"
	"testing"
	"unicode/utf8"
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
