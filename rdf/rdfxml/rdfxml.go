// Package rdfxml reads RDF/XML. It expands internal entities within a limit and never loads
// external ones. After a syntax error it names the cause and reads on.
package rdfxml

import (
	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// Read parses UTF-8 text. If that is other XML with records inside, such as a harvest, it reads those as one graph.
// The document refers to src, which must not change afterwards.
func Read(src []byte, options rdf.Options) *rdf.Document {
	r := newReader(src, len(src), options)
	r.records = envelope.RecordStarts(src)
	return r.read(0)
}

// ReadEmbedded is Read for a record that was cut out of other XML, and starts at an offset. The
// text before it holds only what the record inherits: a DOCTYPE, and the start tags around it.
func ReadEmbedded(src []byte, start int, options rdf.Options) *rdf.Document {
	return newReader(src, len(src), options).read(start)
}

type reader struct {
	*xmlParser
	options rdf.Options
	graph   *rdf.Graph
	rdfType rdf.Term
	// records holds the offsets of the records in an envelope.
	records map[uint32]bool
	// hasRoot is set once the root element has been read.
	hasRoot bool
	// namespaces holds those that have been checked, and lastNamespaces the latest by their lengths.
	namespaces     map[string]bool
	lastNamespaces [16]string
	tagged         []taggedText
	recent         syntax.Recent
	scratch        []byte
}

// newReader takes the number of bytes that the reader is likely to read.
func newReader(src []byte, size int, options rdf.Options) *reader {
	r := &reader{options: options, namespaces: map[string]bool{}}
	r.xmlParser = newXMLParser(src, syntax.NewLog(size, options), options.Usual)
	r.descriptions = r.readDescriptions
	r.Doc.IDs = map[string]rdf.Span{}
	r.graph = r.Doc.Graph
	r.rdfType = r.graph.IRI(ns.Type)
	return r
}

func (r *reader) read(start int) *rdf.Document {
	outer := r.surroundings(start)
	if outer.holdsDescriptions {
		r.content(outer, len(r.Src), r.description)
		r.refuseText(outer)
	} else {
		r.content(outer, len(r.Src), r.topLevel)
	}
	if outer.firstText.End > 0 && !outer.holdsDescriptions {
		r.Errorf(outer.firstText, "text stands outside the root element")
	}
	r.releaseElements()
	r.Doc.Editor = &editor{doc: r.Doc, src: r.Src, root: r.root, parents: r.parents, tagged: r.tagged, usual: r.usual}
	return r.Doc
}

// surroundings reads up to an offset, and returns the element that is open there, with all that it inherits.
func (r *reader) surroundings(end int) *element {
	outer := &element{scope: scope{base: r.options.Base}}
	for t := &r.token; r.At < end; {
		r.Next(t)
		switch {
		case t.Kind == xmltoken.Doctype:
			r.declareEntities(t.Attributes)
		case t.Kind == xmltoken.StartTag && t.IsEmpty:
			r.hasRoot = true
		case t.Kind == xmltoken.StartTag:
			outer = r.newElement(&outer.scope)
			outer.holdsDescriptions = outer.isRDF("RDF")
			outer.damaged = false
		}
	}
	r.At = end
	r.root = nil
	if !r.Doc.Truncated { // the faults of other XML are not the record's
		r.Doc.Problems = nil
	}
	return outer
}

func (r *reader) topLevel(e *element) {
	if r.hasRoot {
		r.Errorf(e.tag, "an XML file has one root element, but a second starts here")
	}
	r.hasRoot = true
	r.refuseNewer(e)
	r.mendAttributes(e)
	r.readRecords(e, r.records == nil)
}

// readRecords reads an element if it is a record, and otherwise those inside it.
func (r *reader) readRecords(e *element, isRecord bool) {
	switch {
	case !isRecord && !r.records[e.tag.Start]:
		for _, child := range e.children {
			r.readRecords(child, false)
		}
	case e.isRDF("RDF"):
		r.refuseText(e)
		for _, child := range e.children {
			r.nodeElement(child, nil)
		}
	default:
		r.nodeElement(e, nil)
	}
}

// description reads a child of rdf:RDF.
func (r *reader) description(e *element) {
	r.refuseNewer(e)
	r.mendAttributes(e)
	r.nodeElement(e, nil)
	r.recycle(e)
}
