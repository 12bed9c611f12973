package rdfxml

import (
	"bytes"
	"maps"

	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// The descriptions of a large text are read on several cores, in runs whose ends are guessed by counting tags.
// The main reader takes a run over only if it is faultless, and otherwise reads that stretch itself.

const fewestParts = 4

// part is a run of descriptions, and the reader that has read it.
type part struct {
	start, end int
	reader     *reader
	isSound    bool
}

// readDescriptions is content for rdf:RDF.
func (r *reader) readDescriptions(root *element) (hasEndTag bool) {
	if r.options.Jobs > 1 && len(r.Src)-r.At > fewestParts*syntax.PartSize {
		hasEndTag = r.readInParts(root)
	}
	return hasEndTag || r.content(root, len(r.Src), r.description)
}

func (r *reader) readInParts(root *element) (hasEndTag bool) {
	src, first := r.Src, r.At
	parts := func(yield func(*part) bool) {
		for start := first; ; {
			end := endOfRun(src, start)
			if end == start || !yield(&part{start: start, end: end}) {
				return
			}
			start = end
		}
	}
	options, entities, surrounding := r.options, r.entities.byName, *root
	read := func(p *part) *part { return p.read(src, options, entities, surrounding) }
	parallel.Ordered(options.Jobs, parts, read, func(p *part) bool {
		if r.canTakeOver(p) {
			r.takeOver(p)
		}
		hasEndTag = r.content(root, p.end, r.description)
		return !hasEndTag && !r.Doc.Truncated
	})
	return hasEndTag
}

// endOfRun returns the end of the last whole element in about a part's size from an offset.
func endOfRun(src []byte, start int) int {
	scanner := xmltoken.Scanner{Src: src, At: start, Report: func(rdf.Problem) {}}
	end, depth := start, 0
	if size := bytes.LastIndexByte(src[start:min(len(src), start+syntax.PartSize)], '<'); size > 0 && start+syntax.PartSize < len(src) {
		if guess, isPlain := xmltoken.Balance(src[start : start+size]); isPlain && guess >= 0 {
			scanner.At, depth = start+size, guess
		}
	}
	var t xmltoken.Token
	for depth >= 0 && scanner.At < len(src) && end-start < syntax.PartSize {
		scanner.Next(&t)
		switch {
		case t.Kind == xmltoken.StartTag && !t.IsEmpty:
			depth++
		case t.Kind == xmltoken.EndTag:
			depth--
		case t.Kind != xmltoken.StartTag:
			continue
		}
		if depth == 0 {
			end = scanner.At
		}
	}
	return end
}

func (p *part) read(src []byte, options rdf.Options, entities map[string]entity, root element) *part {
	r := newReader(src, p.end-p.start, options)
	r.At = p.start
	r.entities.byName = entities
	r.root = &root
	r.open = []*element{&root}
	hasEndTag := r.content(&root, p.end, r.description)
	r.releaseElements()
	p.reader = r
	p.isSound = !hasEndTag && r.At == p.end && len(r.Doc.Problems) == 0 && !r.Doc.Truncated && root.firstText.End == 0
	return p
}

func (r *reader) canTakeOver(p *part) bool {
	for id := range p.reader.Doc.IDs {
		if _, isUsed := r.Doc.IDs[id]; isUsed {
			return false
		}
	}
	staysInLimit := r.entities.expanded+p.reader.entities.expanded <= r.mostExpanded()
	return p.isSound && r.At == p.start && staysInLimit
}

// takeOver leaves the reader as if it had read the part.
func (r *reader) takeOver(p *part) {
	other := p.reader
	if r.graph.Absorb(other.graph) == nil {
		return
	}
	r.At = p.end
	r.Doc.Comments = append(r.Doc.Comments, other.Doc.Comments...)
	r.Doc.Prefixes = append(r.Doc.Prefixes, other.Doc.Prefixes...)
	r.parents = append(r.parents, other.parents...)
	r.entities.expanded += other.entities.expanded
	maps.Copy(r.Doc.IDs, other.Doc.IDs)
	r.tagged = append(r.tagged, other.tagged...)
}
