// Package rdf holds RDF terms, the graph, and what a reader learns about a source text.
//
// Terms are interned integers and triples lie in flat, pointer-free slices, so the garbage
// collector has nothing to scan however large the graph. Each syntax has a subpackage.
package rdf

import (
	"fmt"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
)

// Term is a node or predicate of one Graph. It has no meaning in another graph.
type Term uint32

// None is the Term that stands for no term.
const None Term = 0

// Kind says whether a term is an IRI, a blank node or a literal.
type Kind uint8

// The kinds of term. The zero Kind belongs to None.
const (
	IRI Kind = iota + 1
	Blank
	Literal
	languageTag // interned like a term, so that a literal needs one qualifier only
)

// Value is a term spelt out, independent of any graph.
type Value struct {
	Kind     Kind
	Text     string // the IRI, the lexical form, or a blank node's label
	Datatype string
	Language string
}

// NewIRI returns the Value of an IRI.
func NewIRI(iri string) Value { return Value{Kind: IRI, Text: iri} }

// NewLiteral returns the Value of a literal that has no language.
func NewLiteral(text, datatype string) Value {
	return Value{Kind: Literal, Text: text, Datatype: datatype}
}

// String returns the value as N-Triples writes it.
func (v Value) String() string {
	switch {
	case v.Kind == IRI:
		return "<" + escapeIRI(v.Text) + ">"
	case v.Kind == Blank:
		return "_:" + v.Text
	case v.Language != "":
		return quote(v.Text) + "@" + v.Language
	case v.Datatype == ns.XSDString || v.Datatype == "":
		return quote(v.Text)
	}
	return quote(v.Text) + "^^<" + escapeIRI(v.Datatype) + ">"
}

func isControl(r rune) bool { return r < ' ' || r >= 0x7f && r <= 0x9f }

func escapeIRI(text string) string {
	forbidden := func(r rune) bool { return iri.IsForbidden(r) || isControl(r) }
	if !strings.ContainsFunc(text, forbidden) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if forbidden(r) {
			fmt.Fprintf(&out, `\u%04X`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func quote(text string) string {
	if !needsEscapes(text) {
		return `"` + text + `"`
	}
	var out strings.Builder
	out.Grow(len(text) + 2)
	out.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteByte('\\')
			out.WriteRune(r)
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\r':
			out.WriteString(`\r`)
		case r == '\t':
			out.WriteString(`\t`)
		case isControl(r):
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			out.WriteRune(r)
		}
	}
	out.WriteByte('"')
	return out.String()
}

// needsEscapes errs on the safe side for all that is not ASCII.
func needsEscapes(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return true
		}
	}
	return false
}
