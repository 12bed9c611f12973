package jsonschema

import (
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestSchemas(t *testing.T) {
	for _, c := range []struct{ schema, value, want string }{
		{`{"pattern": "^[\\u0400-\\u04FF]+$"}`, "Травник", ""},
		{`{"pattern": "^(?!x)\\d$"}`, "1", ""},
		{`{"pattern": "^\\d$"}`, "١", `this value does not match pattern '^\d$'`},
		{`{"pattern": "a", "format": "date-time", "allOf": [{}]}`, "2020-01-01T10:00:00Z", "this value does not match pattern 'a'"},
		{`{"format": "date-time"}`, "2020-01-01", "this value does not match format 'date-time'"},
		{`{"format": "date-time"}`, "2016-12-31t23:59:60.5z", ""},
		{`{"properties": {"pattern": {"type": "string"}}}`, "a", ""},
		{"{\n\"pattern\": \"(\"}", "", "file:///s.json:2:12: this is not a valid regular expression: missing closing ) in `(`"},
		{"{\"items\": {\n\"minLength\": \"1\"}}", "", "file:///s.json:2:14: this is not valid in a schema: expected integer, but found string"},
		{"{\"not\": {\n\"$ref\": \"#/definitions/a\"}}", "", "file:///s.json:2:9: this $ref points at nothing"},
	} {
		schema, err := Compile("file:///s.json", func(string) ([]byte, error) { return []byte(c.schema), nil })
		if err != nil {
			testenv.Equal(t, c.schema, err.Error(), c.want)
			continue
		}
		failures, _ := schema.Check(c.value)
		got := ""
		for _, f := range failures {
			got += f.Message
		}
		testenv.Equal(t, c.schema, got, c.want)
	}
}
