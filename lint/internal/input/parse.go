package input

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/rdf/rdfxml"
	"github.com/biblint/biblint/rdf/turtle"
)

// parser reads the records of one file.
type parser struct {
	file *File
	// head is the start of the file, which may declare its encoding.
	head    []byte
	options rdf.Options
	json    func() *jsonld.Reader
}

func (p *parser) parse(record piece.Record, format filetype.Format, isWholeFile bool) *Document {
	text := p.decode(record, format, isWholeFile)
	if record.Fault != nil {
		fault := *record.Fault
		fault.Span = syntax.Span(0, len(bytes.TrimRight(text.Text[:textpos.LineLength(text.Text)], " \t\r\n")))
		return newDocument(text, nothingBut(fault))
	}
	const large = 1 << 20
	if expectsFindings := p.options.Usual.Namespaces != nil && !p.file.Background; expectsFindings && len(text.Text) > large {
		go text.lines() // parsing leaves the other cores idle for a while
	}
	d := text.parse()
	if guess := text.guess(); guess != nil && !d.Parsed.Truncated {
		d.Parsed.Problems = append(d.Parsed.Problems, *guess)
	}
	return d
}

func (d decoded) parse() *Document {
	parsed := d.parser.readWithOneCause(d.Text, int(d.stretches[d.body].span.Start), d.Format, d.isWholeFile)
	adviseOnContexts(parsed.Problems)
	return newDocument(d, parsed)
}

// guess returns the problem of the first stretch whose encoding had to be guessed, or nil.
func (d decoded) guess() *rdf.Problem {
	for _, s := range d.stretches {
		if guess := s.decoded.Problem; guess != nil {
			guess.Span.Start += s.span.Start
			guess.Span.End += s.span.Start
			return guess
		}
	}
	return nil
}

var dialects = map[filetype.Format]turtle.Dialect{
	filetype.Turtle: turtle.Turtle, filetype.TriG: turtle.TriG, filetype.NTriples: turtle.NTriples, filetype.NQuads: turtle.NQuads,
}

// read takes the offset at which an XML record starts, behind what it inherits.
func (p *parser) read(text []byte, start int, format filetype.Format) *rdf.Document {
	switch {
	case format.IsJSON():
		return p.json().Read(text)
	case format == filetype.RDFXML:
		return rdfxml.ReadEmbedded(text, start, p.options)
	}
	return turtle.Read(text, dialects[format], p.options)
}

// nothingBut returns a document that holds one problem and no statement.
func nothingBut(problem rdf.Problem) *rdf.Document {
	return &rdf.Document{Graph: rdf.NewGraph(0), Problems: []rdf.Problem{problem}, Truncated: true}
}

// readWithOneCause reads a text. Where it has one great fault, that is named and not its many effects.
func (p *parser) readWithOneCause(text []byte, start int, format filetype.Format, isWholeFile bool) *rdf.Document {
	if message := notText(text); message != "" {
		at := len(text) - len(bytes.TrimLeft(text, " \t\r\n"))
		return nothingBut(rdf.Problem{Rule: rdf.RuleSyntax, Span: syntax.Span(at, at), Message: message})
	}
	parsed := p.read(text, start, format)
	if !hasErrors(parsed) {
		return parsed
	}
	if isWholeFile && filetype.IsMARC(text) && !filetype.NamesRDF(text) {
		return nothingBut(rdf.Problem{Rule: rdf.RuleSyntax, Message: isMARC})
	}
	ours, faults := withoutConflicts(text)
	actual := sniff(ours)
	if isWholeFile && actual.Family() != format.Family() && !hasErrors(p.read(ours, 0, actual)) {
		faults = append(faults, rdf.Problem{Rule: rdf.RuleSyntax, Message: fmt.Sprintf("this file holds %s, not %s", actual.Family(), format.Family()),
			Help: "correct its extension, or pass --input-format"})
		format = actual
	}
	if faults == nil {
		return parsed
	}
	parsed = p.read(ours, start, format)
	parsed.Problems = append(parsed.Problems, faults...)
	parsed.Editor = nil
	return parsed
}

func hasErrors(parsed *rdf.Document) bool {
	return slices.ContainsFunc(parsed.Problems, rdf.Problem.IsError)
}

// sniff is filetype.Sniff, and tells N-Quads from TriG by trying both.
func sniff(text []byte) filetype.Format {
	format := filetype.Sniff(text)
	if format != filetype.TriG {
		return format
	}
	lines := filetype.Head(text)
	if len(text) > filetype.HeadSize {
		lines = lines[:bytes.LastIndexByte(lines, '\n')+1]
	}
	isValid := func(dialect turtle.Dialect) bool {
		return len(turtle.Read(lines, dialect, rdf.Options{}).Problems) == 0
	}
	if isValid(turtle.NQuads) && !isValid(turtle.TriG) {
		return filetype.NQuads
	}
	return format
}

const isMARC = "this is MARC, not RDF; " + filetype.MARCAdvice

func notText(text []byte) string {
	const sample = 1024
	head := filetype.Head(text)
	head = head[:min(len(head), sample)]
	startsWith := func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }
	switch {
	case filetype.IsHTML(head):
		return "this is an HTML page, not RDF; a download may have saved an error page in its place"
	case !startsWith("<") && filetype.IsMARC(head):
		return isMARC
	case startsWith("PK\x03\x04"), startsWith("%PDF-"), startsWith(`{\rtf`), bytes.Count(head, []byte{0}) > 2:
		return "this is a binary file or a word processor's document, not plain text"
	}
	return ""
}

// adviseOnContexts names the flags that resolve a context, of which the reader knows nothing.
func adviseOnContexts(problems []rdf.Problem) {
	for i := range problems {
		p := &problems[i]
		if p.Rule != rdf.RuleUnresolvedContext {
			continue
		}
		p.Help = "map it to a local copy with --context URL=FILE"
		if strings.HasSuffix(p.Message, remote.ErrOffline.Error()) {
			p.Message += "; use --context URL=FILE or --allow-remote"
			p.Help += ", or let --allow-remote fetch and keep it"
		}
	}
}

// withoutConflicts blanks out merge-conflict markers and the incoming side of each conflict.
func withoutConflicts(text []byte) ([]byte, []rdf.Problem) {
	if !bytes.Contains(text, []byte("<<<<<<<")) && !bytes.Contains(text, []byte(">>>>>>>")) {
		return text, nil
	}
	ours := bytes.Clone(text)
	var problems []rdf.Problem
	at, inConflict, inTheirs := 0, false, false
	for _, line := range textpos.SplitLines(ours) {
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
		inConflict = (inConflict || starts) && !ends
		inTheirs = inTheirs && !ends
		at += len(line)
	}
	return ours, problems
}
