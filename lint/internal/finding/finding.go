// Package finding holds what the stages pass to each other: a finding with its place in a document, and its fix.
package finding

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// Finding is a report.Finding with what the stages still need. The public part shares no memory
// with the document, so that the document can be freed.
type Finding struct {
	report.Finding
	Stored input.Stored
	Span   rdf.Span
	// Statement is the one at fault, and Near the one that the finding stands at. Each may be NoStatement.
	Statement, Near rdf.Statement
	// IsOnSubject is set if it is about the subject of Near as a whole. Missing is then, or behind Near's value, the path that leads nowhere.
	IsOnSubject bool
	Missing     []string
	// Label is what the user's shape calls the field.
	Label string
	// YieldsTo lists the rules whose finding on the same statement replaces this one.
	YieldsTo []string

	// Edits are in order. They are set also where Fix is not, as in a compressed file.
	Edits  []rdf.Edit
	IsSafe bool
	// Changes are what the edits are meant to do to the document's statements.
	Changes []rdf.Change
	// Renames is set if the edits give a node another IRI, in its description and in links to it.
	Renames Renaming
}

// Key tells a finding from the others of its file. The web page makes the same of the JSON.
func (f *Finding) Key() string {
	return fmt.Sprintf("%d:%d:%s:%s", f.Line, f.Column, f.Rule, f.Message)
}

// Renaming is an IRI and the one that takes its place.
type Renaming struct{ Old, New string }

// New returns a finding at a span of a document.
func New(d *input.Document, span rdf.Span, rule string, severity report.Severity, message string) *Finding {
	public := report.Finding{Rule: rule, Cause: rule, Severity: severity, Message: message, File: d.File.Name, Range: d.Range(span), Excerpt: d.Excerpt(span)}
	return &Finding{Finding: public, Stored: d.Stored, Span: span, Statement: rdf.NoStatement, Near: rdf.NoStatement}
}

// SetFix gives the finding a fix in its document, if the edits can be made. One that would touch a comment is never safe.
func (f *Finding) SetFix(d *input.Document, edits []rdf.Edit, isSafe bool) {
	if len(edits) == 0 || d.Parsed.Editor == nil || slices.ContainsFunc(edits, func(e rdf.Edit) bool { return !d.CanEdit(e.Span) }) {
		return
	}
	f.Edits = slices.Clone(edits)
	slices.SortStableFunc(f.Edits, func(a, b rdf.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	f.Edits = slices.Compact(f.Edits)
	f.IsSafe = isSafe && !slices.ContainsFunc(edits, func(e rdf.Edit) bool { return touchesComment(d, e.Span) })
	if d.File.Packing != "" || d.IsGuessed() {
		return // the fix stage says why it leaves the file alone
	}
	f.Fix = &report.Fix{Safe: f.IsSafe}
	for _, edit := range f.Edits {
		f.Fix.Edits = append(f.Fix.Edits, report.Edit{Range: d.Range(edit.Span), Text: strings.Clone(edit.Text)})
	}
}

// touchesComment counts XML's processing instructions as comments.
func touchesComment(d *input.Document, span rdf.Span) bool {
	comments := d.Parsed.Comments
	next := sort.Search(len(comments), func(i int) bool { return comments[i].End > span.Start })
	if next < len(comments) && comments[next].Start < span.End {
		return true
	}
	return d.Format == filetype.RDFXML && bytes.Contains(d.Text[span.Start:span.End], []byte("<?"))
}
