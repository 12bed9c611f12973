// Package jsonschema checks JSON against a JSON Schema, and finds the token at fault.
package jsonschema

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xeipuuv/gojsonreference"
	"github.com/xeipuuv/gojsonschema"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
)

// Schema is a compiled schema. It is safe for concurrent use.
type Schema struct{ compiled *gojsonschema.Schema }

// loader is gojsonschema's way to the documents that $ref names.
type loader struct {
	url  string
	load func(url string) ([]byte, error)
}

func (l loader) New(url string) gojsonschema.JSONLoader        { return loader{url, l.load} }
func (l loader) JsonSource() any                               { return l.url } //nolint:revive // the library's name
func (l loader) LoaderFactory() gojsonschema.JSONLoaderFactory { return l }

func (l loader) JsonReference() (gojsonreference.JsonReference, error) { //nolint:revive // the library's name
	return gojsonreference.NewJsonReference(l.url)
}

func (l loader) LoadJSON() (any, error) {
	url, _, _ := strings.Cut(l.url, "#")
	for _, draft := range []string{"04", "06", "07"} {
		if url == "http://json-schema.org/draft-"+draft+"/schema" {
			return gojsonschema.NewReferenceLoader(url).LoadJSON() // built into the library
		}
	}
	text, err := l.load(url)
	if err != nil {
		return nil, fmt.Errorf("<%s> cannot be read: %w", url, err)
	}
	root, problem := jsontree.ParseStrictly(text)
	if problem == nil {
		problem = prepare(root)
	}
	if problem != nil {
		line, column := textpos.NewIndex(text).Position(problem.Span.Start)
		return nil, &Error{url, line, column, problem.Message}
	}
	encoded, err := json.Marshal(root.Decode())
	if err != nil {
		return nil, err
	}
	return gojsonschema.NewBytesLoader(encoded).LoadJSON()
}

// Error is a fault at a place in a schema.
type Error struct {
	URL          string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.URL, e.Line, e.Column, e.Message)
}

// Compile compiles the schema at a URL. All that it refers to comes through load.
func Compile(url string, load func(url string) ([]byte, error)) (*Schema, error) {
	var loaded []string
	s, err := compile(url, func(url string) ([]byte, error) {
		loaded = append(loaded, url)
		return load(url)
	})
	if _, hasPlace := errors.AsType[*Error](err); err == nil || hasPlace {
		return s, err
	}
	for _, url := range loaded {
		text, loadErr := load(url)
		if loadErr != nil {
			return nil, err
		}
		if at, message := faultIn(text); message != "" {
			line, column := textpos.NewIndex(text).Position(at.Start)
			return nil, &Error{url, line, column, message}
		}
	}
	return nil, err
}

// faultIn finds the place of a fault by checking a schema against the schema of its draft, as the library's errors have none.
func faultIn(text []byte) (at rdf.Span, message string) {
	root, problem := jsontree.ParseStrictly(text)
	if problem != nil {
		return problem.Span, problem.Message
	}
	draft := "07"
	if declared := root.Member("$schema"); declared != nil && strings.Contains(declared.Text, "draft-04") {
		draft = "04"
	}
	meta, err := compile("http://json-schema.org/draft-"+draft+"/schema", nil)
	if err != nil {
		return at, ""
	}
	failures, _ := meta.Check(root.Decode())
	if len(failures) == 0 {
		return at, ""
	}
	deepest := slices.MaxFunc(failures, func(a, b Failure) int { return len(a.Path) - len(b.Path) })
	at, _ = deepest.Locate(root)
	return at, "this is not valid in a schema: " + deepest.Message
}

func compile(url string, load func(url string) ([]byte, error)) (s *Schema, err error) {
	defer func() {
		if failure := recover(); failure != nil { // gojsonschema asserts types without checking them
			s = nil
			err = fmt.Errorf("a keyword has a value of the wrong type (%v)", failure)
		}
	}()
	compiled, err := gojsonschema.NewSchemaLoader().Compile(loader{url, load})
	return &Schema{compiled}, err
}

// Failure is one way in which a document does not fit.
type Failure struct {
	// Path holds the keys and positions that lead to the value.
	Path    []string
	Kind    string // gojsonschema's name for it
	Key     string // the key that is missing or not allowed
	Message string
}

// Check validates a decoded document.
func (s *Schema) Check(document any) ([]Failure, error) {
	result, err := s.compiled.Validate(gojsonschema.NewGoLoader(document))
	if err != nil {
		return nil, err
	}
	var failures []Failure
	for _, e := range result.Errors() {
		f := Failure{Path: strings.Split(e.Context().String("\x00"), "\x00")[1:], Kind: e.Type()}
		f.Key, _ = e.Details()["property"].(string)
		format, _ := e.Details()["format"].(string)
		if pattern, isPattern := strings.CutPrefix(format, patternFormat); isPattern {
			f.Kind = "pattern"
			f.Message = fmt.Sprintf("this value does not match pattern '%s'", pattern)
			failures = append(failures, f)
			continue
		}
		switch f.Kind {
		case "number_all_of", "condition_then", "condition_else":
			continue // their causes are listed too
		case "required":
			f.Message = fmt.Sprintf("the key %q is required here", f.Key)
		case "additional_property_not_allowed":
			f.Message = fmt.Sprintf("the key %q is not allowed here", f.Key)
		case "invalid_type":
			f.Message = fmt.Sprintf("expected %v, but found %v", e.Details()["expected"], e.Details()["given"])
		case "number_any_of", "number_one_of":
			f.Message = "this value does not fit " + map[bool]string{true: "any", false: "exactly one"}[f.Kind == "number_any_of"] + " of the schema's alternatives"
		default:
			description := strings.TrimPrefix(e.Description(), e.Field()+" ")
			description = strings.Replace(description, dateTimeFormat, "date-time", 1)
			f.Message = strings.ToLower(description[:1]) + description[1:]
			if strings.HasPrefix(f.Message, "must ") || strings.HasPrefix(f.Message, "does ") {
				f.Message = "this value " + f.Message
			}
		}
		failures = append(failures, f)
	}
	return failures, nil
}

// Locate returns the token of a failure: the key that is not allowed, or else the value.
// damaged is set if a syntax error there explains the failure.
func (f Failure) Locate(n *jsontree.Node) (at rdf.Span, damaged bool) {
	for _, step := range f.Path {
		if i, err := strconv.Atoi(step); n.Kind == jsontree.Array && err == nil && i < len(n.Children) {
			n = &n.Children[i]
		} else if member := n.Member(step); member != nil {
			n = member
		}
	}
	if member := n.Member(f.Key); member != nil && f.Kind != "required" {
		return member.KeySpan, false
	}
	return n.Head(), n.Damaged
}
