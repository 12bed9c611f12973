package source

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/rdf/rdfxml"
	"github.com/biblint/biblint/rdf/turtle"
)

// Parser reads the texts of one file.
type Parser struct {
	Format  Format
	options rdf.Options
	json    *jsonld.Reader
}

// NewParser returns a parser. One for JSONLines reads one line at a time.
func NewParser(format Format, options jsonld.Options) *Parser {
	return &Parser{format, options.Options, jsonld.NewReader(options)}
}

// TurtleParser returns a parser for Turtle that has no relative IRIs.
func TurtleParser() *Parser { return &Parser{Format: Turtle} }

var dialects = map[Format]turtle.Dialect{Turtle: turtle.Turtle, TriG: turtle.TriG, NTriples: turtle.NTriples, NQuads: turtle.NQuads}

func (p *Parser) read(text []byte, format Format) *rdf.Document {
	switch format {
	case JSONLD, JSONLines:
		return p.json.Read(text)
	case RDFXML:
		return rdfxml.Read(text, p.options)
	default:
		return turtle.Read(text, dialects[format], p.options)
	}
}

// Unread returns a document that holds nothing but one problem.
func Unread(problem rdf.Problem) *rdf.Document {
	return &rdf.Document{Graph: rdf.NewGraph(0), Problems: []rdf.Problem{problem}, Truncated: true}
}

// Parse reads a text. Where a file has one great fault, it names that and not its many effects.
func (p *Parser) Parse(text []byte) *rdf.Document {
	if message := notRDF(text); message != "" {
		at := len(text) - len(bytes.TrimLeft(text, " \t\r\n"))
		return Unread(rdf.Problem{Rule: rdf.RuleSyntax, Span: syntax.Span(at, at), Message: message})
	}
	doc := p.read(text, p.Format)
	if !slices.ContainsFunc(doc.Problems, rdf.Problem.IsError) {
		return doc
	}
	format := p.Format
	ours, faults := withoutConflicts(text)
	if actual := Sniff(ours); family(actual) != family(format) && !slices.ContainsFunc(p.read(ours, actual).Problems, rdf.Problem.IsError) && p.Format != JSONLines {
		faults = append(faults, rdf.Problem{Rule: rdf.RuleSyntax, Message: fmt.Sprintf("this file holds %s, not %s", family(actual), family(format)),
			Help: "correct its extension, or pass --input-format"})
		format = actual
	}
	if faults == nil {
		return doc
	}
	doc = p.read(ours, format)
	doc.Problems, doc.Editor = append(doc.Problems, faults...), nil
	return doc
}

func family(f Format) string {
	switch f {
	case JSONLD, JSONLines:
		return "JSON-LD"
	case RDFXML:
		return "RDF/XML"
	default:
		return "Turtle"
	}
}

func notRDF(text []byte) string {
	start := head(text)
	tag := append(slices.Clip(rootTag(start[:min(len(start), 1024)])), ' ')
	switch sample := start[:min(len(start), 1024)]; {
	case hasPrefixFold(start, "<!doctype html"), len(start) > 0 && start[0] == '<' && hasPrefixFold(tag, "html "):
		return "this is an HTML page, not RDF; a download may have saved an error page in its place"
	case bytes.HasPrefix(start, []byte("version https://git-lfs.")):
		return "this is a Git LFS pointer, not the data itself; run git lfs pull"
	case bytes.HasPrefix(start, []byte("PK\x03\x04")), bytes.HasPrefix(start, []byte("%PDF-")), bytes.HasPrefix(start, []byte(`{\rtf`)),
		bytes.Count(sample, []byte{0}) > 2:
		return "this is a binary file or a word processor's document, not plain text"
	}
	return ""
}

// withoutConflicts blanks out merge-conflict markers and the incoming side of each conflict.
func withoutConflicts(text []byte) ([]byte, []rdf.Problem) {
	if !bytes.Contains(text, []byte("<<<<<<<")) && !bytes.Contains(text, []byte(">>>>>>>")) {
		return text, nil
	}
	ours := bytes.Clone(text)
	var problems []rdf.Problem
	at, inConflict, inTheirs := 0, false, false
	for _, line := range SplitLines(ours) {
		content := bytes.TrimRight(line, "\r\n")
		is := func(marker string) bool { return bytes.HasPrefix(content, []byte(marker)) }
		starts, ends := is("<<<<<<<"), is(">>>>>>>")
		if starts || ends && !inConflict {
			problems = append(problems, rdf.Problem{Rule: rdf.RuleSyntax, Span: syntax.Span(at, at+len(content)),
				Message: "a merge conflict has not been resolved", Help: "keep one side, and remove the conflict markers"})
		}
		inTheirs = inTheirs && !starts || inConflict && (is("=======") || is("|||||||"))
		if starts || ends || inTheirs {
			copy(content, bytes.Repeat([]byte(" "), len(content)))
		}
		inConflict, inTheirs = (inConflict || starts) && !ends, inTheirs && !ends
		at += len(line)
	}
	return ours, problems
}
