package sample

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Filled returns a message with its arguments in place of their names.
func Filled(g *rdf.Graph, message string, args []shacl.Arg) string {
	for _, arg := range args {
		var nodes []string
		for _, node := range arg.Nodes {
			nodes = append(nodes, Short(g.Value(node)))
		}
		shown := cmp.Or(strings.Join(nodes, arg.Text), arg.Text, Short(rdf.NewIRI(arg.IRI)))
		message = strings.ReplaceAll(message, "{$"+arg.Name+"}", shown)
	}
	return message
}

// Token returns the text of one part of a statement.
func Token(text string, g *rdf.Graph, s rdf.Statement, part shacl.Part) string {
	at := g.Place(s)
	span := [...]rdf.Span{shacl.Object: at.Object, shacl.Predicate: at.Predicate, shacl.Subject: at.Subject}[part]
	return text[span.Start:span.End]
}

// Corrected says what a correction suggests, and what its fix makes of the last line of a text.
func Corrected(text string, doc *rdf.Document, c *shacl.Correction) string {
	if c == nil {
		return ""
	}
	said := ""
	if c.Suggestion.Kind != 0 {
		said += "; suggests " + Short(c.Suggestion)
	}
	if c.Help != "" {
		said += "; " + c.Help
	}
	if c.Span.End > 0 {
		said += "; at " + text[c.Span.Start:c.Span.End]
	}
	edits := c.Edits
	for _, change := range c.Changes {
		edits = append(edits, doc.Editor.Rewrite(change)...)
	}
	if edits == nil {
		return said
	}
	edited := testenv.Edited(text, slices.Compact(edits))
	kind := "; unsafe fix: "
	if c.Safe {
		kind = "; safe fix: "
	}
	return said + kind + edited[strings.LastIndexByte(edited, '\n')+1:]
}
