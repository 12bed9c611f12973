package jsonld

import (
	"cmp"
	"slices"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// A large document is nearly always an array of records, or a context with such an array as its
// @graph. Runs of records are then read on several cores, with the tree of one record at a time.
// Recovery from an error depends on all that came before, so a document with one is read as a whole.

// readInParts returns nil if the document must be read as a whole.
func (r *Reader) readInParts(src []byte) *rdf.Document {
	const fewestParts = 4
	if len(src) < fewestParts*syntax.PartSize || r.options.ExpandContext != "" {
		return nil
	}
	outline := jsontree.ParseOutline(src, "@graph")
	isOther := func(member jsontree.Node) bool { return member.Key != "@context" && member.Key != "@graph" }
	if outline == nil || slices.ContainsFunc(outline.Root.Children, isOther) {
		return nil
	}
	w := r.newWalker(src, len(src))
	isSound := w.scopeOfItems(outline) != nil
	if !isSound {
		return nil
	}
	readRun := func(run rdf.Span) *walker { return r.readRun(src, outline, run) }
	parallel.Ordered(r.options.Jobs, slices.Values(outline.Runs), readRun, func(part *walker) bool {
		isSound = part != nil && w.takeOver(part)
		return isSound
	})
	if !isSound {
		return nil
	}
	return w.finish(parseAgain(src))
}

// scopeOfItems returns nil if the contexts around the array have any fault.
func (w *walker) scopeOfItems(outline *jsontree.Outline) *scope {
	s := w.rootScope()
	if context := outline.Root.Member("@context"); context != nil {
		s = w.inline(s, context, outline.Root.Span)
	}
	if len(w.Doc.Problems) > 0 {
		return nil
	}
	return s
}

// readRun returns nil if the run cannot be read apart from the others.
func (r *Reader) readRun(src []byte, outline *jsontree.Outline, run rdf.Span) *walker {
	w := r.newWalker(src, int(run.End-run.Start))
	if !r.options.NoPlaces {
		const likelyBytesPerStatement = 48
		w.sites.stored = make([]storedSite, 0, (run.End-run.Start)/likelyBytesPerStatement)
	}
	at := position{scope: w.scopeOfItems(outline)}
	w.Doc.Prefixes = nil // the whole has them already
	isApart := at.scope != nil && outline.EachItem(src, run, &w.Log, func(item *jsontree.Node) bool {
		w.element(item, at)
		return !w.HasErrors() && w.reported == nil
	})
	if !isApart {
		return nil
	}
	w.sites.forgetKeys()
	return w
}

func (w *walker) takeOver(part *walker) bool {
	w.parts = append(w.parts, sitesOfPart{rdf.Statement(len(w.graph.Triples())), part.sites})
	here := w.graph.Absorb(part.graph)
	if here == nil {
		return false
	}
	w.Doc.Problems = append(w.Doc.Problems, part.Doc.Problems...)
	w.Doc.Prefixes = append(w.Doc.Prefixes, part.Doc.Prefixes...)
	for node, doubt := range part.Doc.Doubts {
		w.Doubt(here[node], doubt)
	}
	return true
}

// parseAgain keeps the latest value of some size, as the next fix is likely to lie in it, and all huge ones.
func parseAgain(src []byte) func(offset uint32) *jsontree.Node {
	const sizeable, huge = 1 << 10, 1 << 20
	var latest []jsontree.Node
	kept := map[uint32]*jsontree.Node{}
	return func(offset uint32) *jsontree.Node {
		if n := cmp.Or(kept[offset], jsontree.Find(latest, offset)); n != nil {
			return n
		}
		n := jsontree.ParseAt(src, offset)
		if size := n.Span.End - n.Span.Start; size > huge {
			kept[offset] = n
		} else if size > sizeable {
			latest = []jsontree.Node{*n}
		}
		return n
	}
}
