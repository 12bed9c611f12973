package jsonschema

import (
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/rdf"
	"github.com/dlclark/regexp2"
	"github.com/xeipuuv/gojsonschema"
)

// gojsonschema reads patterns as Go does, and takes a date alone for a date-time. So a schema is
// rewritten to use formats of our own, whose names start thus.
const (
	patternFormat  = "biblint-pattern:"
	dateTimeFormat = "biblint-date-time"
)

// textFormat is a format that values other than strings pass.
type textFormat func(string) bool

func (passes textFormat) IsFormat(input any) bool {
	text, isText := input.(string)
	return !isText || passes(text)
}

func isDateTime(text string) bool {
	const secondsAt = len("2006-01-02T15:04:")
	if len(text) > secondsAt && strings.HasPrefix(text[secondsAt:], "60") { // a leap second
		text = text[:secondsAt] + "59" + text[secondsAt+2:]
	}
	_, err := time.Parse(time.RFC3339, strings.ToUpper(text))
	return err == nil
}

// ownFormat returns the name of our format for a member of a schema, or "".
func ownFormat(member *jsontree.Node) (string, *rdf.Problem) {
	switch {
	case member.Key == "format" && member.Text == "date-time":
		gojsonschema.FormatCheckers.Add(dateTimeFormat, textFormat(isDateTime))
		return dateTimeFormat, nil
	case member.Key != "pattern" || member.Kind != jsontree.String:
		return "", nil
	}
	pattern, err := regexp2.Compile(member.Text, regexp2.ECMAScript|regexp2.Unicode)
	if err != nil {
		return "", &rdf.Problem{Span: member.Span, Message: "this is not a valid regular expression: " + strings.TrimPrefix(err.Error(), "error parsing regexp: ")}
	}
	pattern.MatchTimeout = time.Second
	var isGivenUp atomic.Bool
	gojsonschema.FormatCheckers.Add(patternFormat+member.Text, textFormat(func(text string) bool {
		if isGivenUp.Load() {
			return false
		}
		matches, err := pattern.MatchString(text)
		isGivenUp.CompareAndSwap(false, err != nil)
		return matches
	}))
	return patternFormat + member.Text, nil
}

var unicodeEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\\\|\\u[0-9A-Fa-f]{4}`) })

// inGo rewrites the \u escapes of a key of patternProperties, which the library must match itself.
func inGo(pattern string) string {
	return unicodeEscape().ReplaceAllStringFunc(pattern, func(escape string) string {
		if digits, isCodePoint := strings.CutPrefix(escape, `\u`); isCodePoint {
			return `\x{` + digits + `}`
		}
		return escape
	})
}

// useOwnFormats rewrites one schema object.
func useOwnFormats(n *jsontree.Node) *rdf.Problem {
	var added []jsontree.Node
	for i := range n.Children {
		member := &n.Children[i]
		format, problem := ownFormat(member)
		if problem != nil {
			return problem
		}
		if format != "" {
			added = append(added, jsontree.Node{Kind: jsontree.Object, Children: []jsontree.Node{{Key: "format", Kind: jsontree.String, Text: format}}})
			member.Key = "biblint-" + member.Key // a keyword that the library does not know
		}
		for j := 0; member.Key == "patternProperties" && j < len(member.Children); j++ {
			property := &member.Children[j]
			property.Key = inGo(property.Key)
			if _, err := regexp.Compile(property.Key); err != nil {
				return &rdf.Problem{Span: property.KeySpan, Message: "a key of patternProperties must be a pattern without look-around or back-references: " + err.Error()}
			}
		}
	}
	if all := n.Member("allOf"); all != nil {
		all.Children = append(all.Children, added...)
	} else if added != nil {
		n.Children = append(n.Children, jsontree.Node{Key: "allOf", Kind: jsontree.Array, Children: added})
	}
	return nil
}
