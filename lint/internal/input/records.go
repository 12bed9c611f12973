package input

import (
	"bytes"
	"cmp"
	"io"
	"strings"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// pass hands on a record that is not all of its file.
func (f *fileReading) pass(record piece.Record, format filetype.Format) {
	f.reached = record.Body.At
	f.visit(unparsed{record.Body.Text, true, func() *Graph {
		d := f.parser.parse(record, format, false)
		g := GraphOf(d)
		if record.SharesIDs && len(d.Parsed.IDs) > 0 {
			g.sharingIDs = d
		}
		return g
	}})
}

func (f *fileReading) passWhole(text []byte, format filetype.Format) {
	record := piece.Record{Body: piece.Piece{Text: text, At: piece.Start}}
	f.visit(unparsed{text, false, func() *Graph { return GraphOf(f.parser.parse(record, format, true)) }})
}

// readAs has a syntax's reader find the records. The format is "" if only the content can tell.
func (f *fileReading) readAs(format filetype.Format, content io.Reader) error {
	head := f.parser.head
	looksLikeXML := func() bool { // <urn:a> could be a tag
		return filetype.StartsAsXML(head) && !filetype.IsHTML(head) && !filetype.StartsAsTurtle(head)
	}
	isXML := format == filetype.RDFXML || format == "" && looksLikeXML()
	switch {
	case isXML && f.mode != Editing:
		return f.readXML(content)
	case f.isDivided(format):
		return f.readDivided(piece.NewStream(content), format)
	case f.mode.largestText() > 0 && (format == filetype.NQuads || format == filetype.NTriples):
		isLarge, all, err := f.stored.Exceeds(f.mode.largestText(), content)
		if err != nil {
			return err
		}
		if isLarge {
			return f.readCompressed(piece.NewStream(all), format)
		}
		content = all
	}
	text, err := f.readWhole(nil, content)
	if err != nil {
		return err
	}
	mayBeLines := f.settings.Format == "" && filetype.Extension(f.parser.file.Name) == "json"
	if format == "" || mayBeLines && filetype.Sniff(text) == filetype.JSONLines {
		format = sniff(text)
	}
	switch {
	case f.isDivided(format):
		return f.readDivided(piece.Over(text), format)
	case format == filetype.JSONLD && f.mode != Editing:
		return f.readJSON(text)
	}
	f.passWhole(text, format)
	return nil
}

// isDivided reports whether a text is read by line or by named graph.
func (f *fileReading) isDivided(format filetype.Format) bool {
	return format == filetype.JSONLines || f.mode.isByRecord() && (format == filetype.NQuads || format == filetype.TriG)
}

func (f *fileReading) readDivided(stream *piece.Stream, format filetype.Format) error {
	if format == filetype.JSONLines {
		return f.readLines(stream)
	}
	for record := range turtle.Records(stream, dialects[format]) {
		f.pass(record, format)
	}
	f.reached = stream.At
	return stream.Err()
}

// readXML passes on each record of an envelope, or the file as a whole if it is RDF/XML itself.
func (f *fileReading) readXML(content io.Reader) error {
	search := envelope.XMLSearch{IsRDFXML: !f.mayBeOther(), IsOntology: isOntology, ByRecord: f.mode.isByRecord()}
	search.OnRecord = func(record piece.Record) bool {
		f.pass(record, filetype.RDFXML)
		return true
	}
	var comments []envelope.Comment
	search.OnComment = func(comment envelope.Comment) {
		if bytes.Contains(comment.Text, []byte("biblint")) { // the others would only fill the memory
			comments = append(comments, comment)
		}
	}
	stream := piece.NewStream(content)
	switch outcome := search.Run(stream); {
	case stream.Err() != nil || outcome == envelope.Envelope:
		f.parser.file.Comments = comments
		f.reached = stream.At
		return stream.Err()
	case outcome == envelope.Foreign, outcome == envelope.Unclear && f.mayBeOther() && !isBlank(f.parser.head):
		return f.skip()
	}
	text, err := f.readWhole(stream.Text, content)
	if err == nil {
		f.passWhole(text, filetype.RDFXML)
	}
	return err
}

// isOntology reports whether a namespace, or else an undeclared prefix, is one that only RDF data uses.
func isOntology(namespace, prefix string) bool {
	vocabulary := vocab.Builtin()
	if usual := vocabulary.Usual.Namespaces[prefix]; namespace == "" && prefix != "" && len(usual) > 0 {
		namespace = usual[0]
	}
	known := cmp.Or(vocabulary.Namespace(namespace), vocabulary.Namespace(strings.Replace(namespace, "https:", "http:", 1)))
	return known != nil && known.Family == "library" && known.Coverage != vocab.Listed
}

// readJSON passes on a JSON text as a whole, or the records inside it.
func (f *fileReading) readJSON(text []byte) error {
	if f.mayPassOver() && envelope.IsContext(text) {
		return f.skip()
	}
	found := envelope.SearchJSON(text, piece.Start)
	isOtherSyntax := isBlank(text) || filetype.LooksLikeRDF(text) && !filetype.StartsAsJSON(text) || filetype.IsHTML(text)
	switch {
	case found.Records != nil && !isOtherSyntax:
		for _, record := range found.Records {
			f.pass(record, filetype.JSONLD)
		}
	case found.IsDocument || isOtherSyntax || !f.mayBeOther():
		f.passWhole(text, filetype.JSONLD)
	default:
		return f.skip()
	}
	return nil
}

// readLines passes on each line of line-delimited JSON, or the records inside it.
func (f *fileReading) readLines(stream *piece.Stream) error {
	// mostHeld is how many lines of other JSON wait for a sign that the file is RDF.
	const mostHeld = 1000
	if isIndented(f.parser.head) {
		return &unpack.Refusal{Rule: rdf.RuleSyntax,
			Message: "this JSON-LD is spread over several lines, but the file should hold one document to a line; name it .jsonld, or use --input-format jsonld"}
	}
	isRDF := !f.mayBeOther()
	var held []piece.Record
	for line := range stream.Lines() {
		var found envelope.JSON
		if f.mode != Editing && line.Fault == nil {
			found = envelope.SearchJSON(line.Body.Text, line.Body.At)
		}
		isRDF = isRDF || found.IsDocument || found.Records != nil || line.Fault != nil
		if found.Records == nil && (!isBlank(line.Body.Text) || line.Fault != nil || f.mode == Editing) && (isRDF || len(held) < mostHeld) {
			held = append(held, line)
		}
		if !isRDF {
			continue
		}
		for _, record := range append(held, found.Records...) {
			f.pass(record, filetype.JSONLines)
		}
		held = held[:0]
	}
	f.reached = stream.At
	if len(held) > 0 && stream.Err() == nil {
		return f.skip()
	}
	return stream.Err()
}

// isIndented recognises JSON-LD of which each line would be an error.
func isIndented(head []byte) bool {
	head = filetype.Head(head)
	first := string(bytes.TrimSpace(head[:textpos.LineLength(head)]))
	return (first == "[" || first == "{" || first == "[{") && filetype.HasKeywordKey(head)
}
