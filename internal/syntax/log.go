// Package syntax holds what the readers of all RDF syntaxes share: the limits, the log of
// problems, and the naming of IRIs by a document's prefixes.
package syntax

import (
	"bytes"
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/biblint/biblint/rdf"
)

// The limits of every reader. docs/input.md states them.
const (
	MaxDepth  = 1000
	MaxToken  = 16 << 20
	MaxErrors = 10_000
)

// PartSize is about the size of the parts into which a large text is divided. Their terms fit a
// core's cache. It is a variable so that tests can divide small texts.
var PartSize = 256 << 10

// Log collects the problems of one document.
type Log struct {
	Doc     *rdf.Document
	context context.Context
	errors  int
	polls   int
}

// NewLog starts a document for a source text of the given size.
func NewLog(size int, options rdf.Options) Log {
	g := rdf.NewGraph(size)
	if options.NoPlaces {
		g.DropPlaces()
	}
	return Log{Doc: &rdf.Document{Graph: g}, context: options.Context}
}

// Span converts a pair of offsets.
func Span(start, end int) rdf.Span { return rdf.Span{Start: uint32(start), End: uint32(end)} }

// Replace returns the one edit that replaces a span.
func Replace(at rdf.Span, text string) []rdf.Edit { return []rdf.Edit{{Span: at, Text: text}} }

// Insert returns the one edit that inserts text at an offset.
func Insert(at int, text string) []rdf.Edit { return Replace(Span(at, at), text) }

// Report records a problem, as a syntax error unless it names another rule.
func (l *Log) Report(p rdf.Problem) {
	if l.Doc.Truncated {
		return
	}
	if p.Rule == "" {
		p.Rule = rdf.RuleSyntax
	}
	if n := len(l.Doc.Problems); n > 0 && p.Edits == nil && l.Doc.Problems[n-1].Span == p.Span && l.Doc.Problems[n-1].Rule == p.Rule {
		return // a second complaint about one token adds nothing
	}
	if p.IsError() {
		l.errors++
		if l.errors > MaxErrors {
			l.Refuse(p.Span, fmt.Sprintf("the file has more than %d syntax errors", MaxErrors))
			return
		}
	}
	l.Doc.Problems = append(l.Doc.Problems, p)
}

// HasErrors reports whether the text is unreadable for a strict processor.
func (l *Log) HasErrors() bool { return l.errors > 0 || l.Doc.Truncated }

// Errorf records a syntax error.
func (l *Log) Errorf(at rdf.Span, format string, args ...any) {
	l.Report(rdf.Problem{Span: at, Message: fmt.Sprintf(format, args...)})
}

// Refuse records that a limit was passed, and ends the reading.
func (l *Log) Refuse(at rdf.Span, cause string) {
	if !l.Doc.Truncated {
		l.Doc.Problems = append(l.Doc.Problems,
			rdf.Problem{Rule: rdf.RuleLimit, Span: at, Message: cause + "; the rest was not read"})
		l.Doc.Truncated = true
	}
}

// RefuseDepth refuses a text that nests deeper than MaxDepth.
func (l *Log) RefuseDepth(at rdf.Span) {
	l.Refuse(at, fmt.Sprintf("nesting is deeper than the limit of %d levels", MaxDepth))
}

// RefuseToken refuses a token longer than MaxToken.
func (l *Log) RefuseToken(at rdf.Span) {
	l.Refuse(at, fmt.Sprintf("this value is longer than the limit of %d MiB", MaxToken>>20))
}

// Stopped reports whether the reader should give up.
func (l *Log) Stopped() bool {
	l.polls++
	if l.polls%1024 == 0 && l.context != nil && l.context.Err() != nil {
		l.Doc.Truncated = true
	}
	return l.Doc.Truncated
}

// Doubt notes that the graph may lack statements about a node.
func (l *Log) Doubt(node rdf.Term, why rdf.Doubt) {
	if l.Doc.Doubts == nil {
		l.Doc.Doubts = map[rdf.Term]rdf.Doubt{}
	}
	if node != rdf.None {
		l.Doc.Doubts[node] = max(l.Doc.Doubts[node], why)
	}
}

// Emit adds a statement to a graph of the document. If a syntax error took one of its terms, it
// doubts the nodes at its ends instead.
func (l *Log) Emit(t rdf.Triple, at rdf.Place, graphName rdf.Term) {
	if t.Subject == rdf.None || t.Predicate == rdf.None || t.Object == rdf.None {
		l.Doubt(t.Subject, rdf.CutShort)
		l.Doubt(t.Object, rdf.CutShort)
		return
	}
	l.Doc.Graph.Add(t, at, graphName)
}

// View returns the bytes as a string without copying. They must not change while it is in use.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// LineEnding returns the line ending that a text uses.
func LineEnding(src []byte) string {
	i := bytes.IndexAny(src, "\r\n")
	switch {
	case i < 0 || src[i] == '\n':
		return "\n"
	case bytes.HasPrefix(src[i:], []byte("\r\n")):
		return "\r\n"
	}
	return "\r"
}

// Show quotes a piece of source for a message, shortened, with invisible characters named.
func Show(text string) string {
	if r, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) && (!unicode.IsPrint(r) || r == ' ') {
		return fmt.Sprintf("the invisible character U+%04X", r)
	}
	if text == `"` {
		return `'"'`
	}
	return strconv.Quote(Shorten(text, 40))
}

// Shorten cuts a text to a number of characters.
func Shorten(text string, characters int) string {
	for i := range text {
		characters--
		if characters < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// Deletion returns the span to delete so that src[start:end] goes, with its line if nothing else is on it.
func Deletion(src []byte, start, end int) rdf.Span {
	from, to := start, end
	for from > 0 && (src[from-1] == ' ' || src[from-1] == '\t') {
		from--
	}
	for to < len(src) && (src[to] == ' ' || src[to] == '\t') {
		to++
	}
	startsLine := from == 0 || src[from-1] == '\n' || src[from-1] == '\r'
	endsLine := to == len(src) || src[to] == '\n' || src[to] == '\r'
	switch {
	case startsLine && endsLine:
		return Span(from, min(len(src), to+len(LineEnding(src[to:]))))
	case endsLine:
		return Span(from, to)
	}
	return Span(start, to)
}

// CurlyQuote returns the size of the typographic quotation mark that starts text, or 0.
func CurlyQuote(text []byte) int {
	if r, size := utf8.DecodeRune(text); r >= '‘' && r <= '‟' {
		return size
	}
	return 0
}

// Straighten returns the problem of a string that opens or closes with a typographic mark.
// The string is at whole and its content at inner.
func Straighten(src []byte, whole, inner rdf.Span) rdf.Problem {
	content := src[inner.Start:inner.End]
	problem := rdf.Problem{
		Span:    whole,
		Message: "curly quotes cannot open or close a value",
		Help:    `use straight quotes (")`,
	}
	if !bytes.ContainsAny(content, `"\`) {
		problem.Suggestion = `"` + string(content) + `"`
		// A curly mark that is alone, or one of several, may be part of the text.
		isPair := inner.Start-whole.Start > 1 && whole.End-inner.End > 1
		problem.Safe = isPair && !bytes.ContainsAny(content, "“”„")
		problem.Edits = Replace(whole, problem.Suggestion)
	}
	return problem
}

// NewerRDF returns the problem of something that only RDF 1.2 has.
func NewerRDF(at rdf.Span, what string) rdf.Problem {
	return rdf.Problem{Rule: rdf.RuleUnread, Span: at, Message: what + " is RDF 1.2, which biblint cannot read yet",
		Help: "write it as RDF 1.1, or exclude the file"}
}

// RepeatedID returns the problem of an rdf:ID that gives an IRI which another has given.
func RepeatedID(iri string, at rdf.Span) rdf.Problem {
	return rdf.Problem{Rule: rdf.RuleSyntax, Span: at, Message: "the rdf:ID " + Show(iri[strings.LastIndexByte(iri, '#')+1:]) + " is used twice"}
}
