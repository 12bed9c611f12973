package input

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Rewrite returns the edits that make a change, or nil if the text does not lend itself to it.
func (d *Document) Rewrite(change rdf.Change) []rdf.Edit {
	if d.Parsed.Editor == nil {
		return nil
	}
	d.editing.Lock()
	defer d.editing.Unlock()
	return d.Parsed.Editor.Rewrite(change)
}

// IsGuessed reports whether the text may be no RDF at all: its file is of doubtful kind, and it does not parse. No fix is written into such a file.
func (d *Document) IsGuessed() bool {
	return d.File.IsDoubtful && slices.ContainsFunc(d.Parsed.Problems, func(p rdf.Problem) bool {
		return p.Rule == rdf.RuleSyntax || p.Rule == rdf.RuleUndeclaredPrefix && !d.Format.IsJSON()
	})
}

// CanEdit reports whether a span is one stretch of the file.
func (d *Document) CanEdit(span rdf.Span) bool {
	s := d.stretchAt(span.Start)
	return !s.stored.IsMadeUp() && span.End <= s.span.End
}

// Edited returns the document, parsed anew, after edits that are in order and do not overlap.
func (d *Document) Edited(edits []rdf.Edit) *Document {
	edited := d.decoded
	edited.stretches = slices.Clone(d.stretches)
	text := make([]byte, 0, len(d.Text)+len(d.Text)/16)
	for i, p := range d.stretches {
		if i > 0 {
			text = append(text, '\n')
		}
		start := len(text)
		done := p.span.Start
		for ; len(edits) > 0 && edits[0].Span.Start <= p.span.End; edits = edits[1:] {
			text = append(text, d.Text[done:edits[0].Span.Start]...)
			text = append(text, edits[0].Text...)
			done = edits[0].Span.End
		}
		text = append(text, d.Text[done:p.span.End]...)
		edited.stretches[i].span = syntax.Span(start, len(text))
	}
	return edited.withText(text).parse()
}

// Replacement is a changed stretch of a file, in the file's own encoding.
type Replacement struct {
	offset   int64
	old, new []byte
}

// Replacements returns what edits have made of the document's pieces.
func (d *Document) Replacements() ([]Replacement, error) {
	var replacements []Replacement
	for _, p := range d.stretches {
		now := d.Text[p.span.Start:p.span.End]
		if bytes.Equal(now, p.decoded.Bytes) {
			continue
		}
		encoded, err := p.decoded.Encode(now)
		if err != nil {
			return nil, err
		}
		replacements = append(replacements, Replacement{p.stored.At.Offset, p.stored.Text, encoded})
	}
	return replacements, nil
}

// Splice puts replacements into the bytes of a file. The records of an envelope may each have
// changed a declaration that they share: the first change holds, and repeats counts the others.
func Splice(raw []byte, replacements []Replacement) (spliced []byte, repeats int, err error) {
	slices.SortStableFunc(replacements, func(a, b Replacement) int { return cmp.Compare(a.offset, b.offset) })
	text := charset.Narrowed(raw)
	spliced = make([]byte, 0, len(text)+len(text)/16)
	done := int64(0)
	for _, r := range replacements {
		if r.offset < done {
			repeats++
			continue
		}
		if r.offset > int64(len(text)) || !bytes.HasPrefix(text[r.offset:], r.old) {
			return nil, 0, errors.New("it has changed since it was read")
		}
		spliced = append(spliced, text[done:r.offset]...)
		spliced = append(spliced, r.new...)
		done = r.offset + int64(len(r.old))
	}
	spliced, err = charset.Widen(raw, append(spliced, text[done:]...))
	return spliced, repeats, err
}
