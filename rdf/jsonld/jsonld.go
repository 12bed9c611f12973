// Package jsonld reads JSON-LD 1.1.
//
// json-gold processes the contexts. Its expansion works on Go maps and so forgets where each value
// stood; this package therefore expands a tree with spans, and turns it into triples in the same pass.
package jsonld

import (
	"sync"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Options are the common options of a reader and those of the JSON-LD API.
type Options struct {
	rdf.Options
	// Load returns the document at a context's URL. If it is nil, no remote context resolves.
	Load func(url string) ([]byte, error)
	// Location, if set, returns the URL that a loaded document came from, which differs after a redirect.
	Location func(url string) string
	// ExpandContext is the URL of a context that applies before the document's own.
	ExpandContext string
	// Version10 refuses what JSON-LD 1.1 added.
	Version10 bool
	// Generalized keeps triples whose predicate is a blank node.
	Generalized bool
}

// Reader reads documents, and remembers the contexts that they share. It is safe for concurrent use.
type Reader struct {
	options Options
	initial *ld.Context

	mutex    sync.Mutex
	contexts map[contextKey]*ld.Context
	loader   loader
}

// NewReader returns a Reader.
func NewReader(options Options) *Reader {
	r := &Reader{options: options, contexts: map[contextKey]*ld.Context{}, loader: loader{load: options.Load, location: options.Location}}
	processing := &ld.JsonLdOptions{Base: options.Base, ProcessingMode: ld.JsonLd_1_1, DocumentLoader: &r.loader}
	if options.Version10 {
		processing.ProcessingMode = ld.JsonLd_1_0
	}
	r.initial = ld.NewContext(nil, processing)
	return r
}

// Read parses UTF-8 text. The document refers to src, which must not change afterwards.
func (r *Reader) Read(src []byte) *rdf.Document {
	if doc := r.readInParts(src); doc != nil {
		return doc
	}
	w := r.newWalker(src, len(src))
	values := jsontree.Parse(src, &w.Log)
	for _, p := range w.Doc.Problems {
		if p.IsError() {
			w.soundUpTo = min(w.soundUpTo, p.Span.Start)
		}
	}
	root := w.rootScope()
	for i := range values {
		if values[i].Kind < jsontree.Array && !values[i].Damaged {
			w.Errorf(values[i].Span, "a JSON-LD document is an {object} or an [array]")
		} else if root != nil {
			w.element(&values[i], position{scope: root, isDocument: true})
		}
	}
	return w.finish(func(offset uint32) *jsontree.Node { return jsontree.Find(values, offset) })
}

// newWalker takes the number of bytes that the walker is likely to read.
func (r *Reader) newWalker(src []byte, size int) *walker {
	w := &walker{Log: syntax.NewLog(size, r.options.Options), reader: r, src: src, soundUpTo: uint32(len(src))}
	w.graph = w.Doc.Graph
	w.rdfType = w.graph.IRI(ns.Type)
	return w
}

// rootScope returns nil if the context of the options cannot be applied.
func (w *walker) rootScope() *scope {
	root := &scope{Context: w.reader.initial}
	if url := w.reader.options.ExpandContext; url != "" {
		return w.inline(root, &jsontree.Node{Kind: jsontree.String, Text: url}, rdf.Span{})
	}
	return root
}

func (w *walker) finish(nodeAt func(offset uint32) *jsontree.Node) *rdf.Document {
	w.nodeAt = nodeAt
	if !w.reader.options.NoPlaces {
		w.Doc.Editor = w
	}
	return w.Doc
}

type walker struct {
	syntax.Log
	reader  *Reader
	src     []byte
	graph   *rdf.Graph
	rdfType rdf.Term
	// soundUpTo is where the first error in the JSON itself starts.
	soundUpTo uint32
	// sites tells the editor how each statement was written.
	sites sites
	// parts hold the sites in their place, if the document was read in parts.
	parts []sitesOfPart
	// nodeAt gives the editor the value that starts at an offset.
	nodeAt func(offset uint32) *jsontree.Node
	// known holds what is the same wherever a context is written again, as it is in each record of a batch.
	known   map[*ld.Context]*contextFacts
	entries []entry // a stack of the members of the objects being read
	// recentKeys is a cache before the scopes' maps.
	recentKeys   [256]*key
	spareLinkers []*linker
	// reported keeps faults that every node repeats to one report.
	reported map[string]bool
	terms    termIndex // of the context in which a key was last dropped
}

func (w *walker) firstReport(what string) bool {
	if w.reported[what] {
		return false
	}
	if w.reported == nil {
		w.reported = map[string]bool{}
	}
	w.reported[what] = true
	return true
}

// isLenient reports whether the reader also tells what JSON-LD allows but no one means.
func (w *walker) isLenient() bool { return w.reader.options.Usual.Namespaces != nil }
