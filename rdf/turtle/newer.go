package turtle

import (
	"bytes"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// newerSyntax finds the first token that only RDF 1.2 has. It returns what that is, or "".
func newerSyntax(src []byte) (at token, what string) {
	l := &lexer{src: src}
	var t, previous token
	for l.scan(&t, 0); t.kind != endOfText; l.scan(&t, t.end) {
		rest, text := src[t.start:], l.text(&t)
		switch {
		case bytes.HasPrefix(rest, []byte("<<<")): // a merge conflict
			return t, ""
		case bytes.HasPrefix(rest, []byte("<<")) && bytes.Contains(rest, []byte(">>")):
			t.end = t.start + len("<<")
			return t, "a triple in << >>"
		case bytes.HasPrefix(rest, []byte("{|")) && bytes.Contains(rest, []byte("|}")):
			return t, "an annotation in {| |}"
		case text == "~" && previous.kind >= iriToken && previous.end < t.start:
			return t, `a reifier after "~"`
		case t.kind == atToken && (strings.HasSuffix(text, "--ltr") || strings.HasSuffix(text, "--rtl")):
			return t, "a direction in a language tag"
		case t.kind == stringToken && (l.text(&previous) == "@version" || strings.EqualFold(l.text(&previous), "VERSION")):
			return previous, "a declaration of the version"
		}
		previous = t
	}
	return t, ""
}

// refuseNewer reads a text that has syntax errors again, up to where it turns out to be RDF 1.2.
func refuseNewer(doc *rdf.Document, src []byte, dialect Dialect, options rdf.Options) *rdf.Document {
	at, what := newerSyntax(src)
	if what == "" {
		return doc
	}
	known := src[:bytes.LastIndexByte(src[:at.start], '\n')+1]
	earlier := slices.DeleteFunc(doc.Problems, func(p rdf.Problem) bool { return int(p.Span.End) >= len(bytes.TrimSpace(known)) })
	doc = read(known, dialect, options)
	doc.Problems = slices.Concat(earlier, []rdf.Problem{syntax.NewerRDF(at.span(), what)})
	doc.Truncated = true
	return doc
}
