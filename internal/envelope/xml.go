package envelope

import (
	"bytes"
	"fmt"
	"html"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// XMLSearch goes through XML of any length, and holds one record at a time.
type XMLSearch struct {
	// IsRDFXML says that the file's name promises RDF/XML. Its root may then be any description, so
	// only rdf:RDF counts as a record, unless the root is a harvest's.
	IsRDFXML bool
	// ByRecord takes a root rdf:RDF for a dump: the root's start tag is then a record, and so is all that follows it, piece by piece.
	ByRecord bool
	// IsOntology reports whether a namespace, or an undeclared prefix, is that of RDF data alone.
	IsOntology func(namespace, prefix string) bool

	// OnRecord returns false to end the search.
	OnRecord  func(piece.Record) bool
	OnComment func(Comment)
}

// Comment is a comment outside the records.
type Comment struct {
	piece.Piece
	// FirstLine and LastLine are what it is about: its own line if something stands before it there,
	// and otherwise the lines of the next tag.
	FirstLine, LastLine int
}

// Outcome is what an XML text turned out to be.
type Outcome uint8

// The outcomes. Unless it is Foreign or Envelope, nothing has been cut from the stream.
const (
	// Unclear is XML that shows no RDF, and not that it is something else.
	Unclear Outcome = iota
	// Document is RDF/XML as a whole.
	Document
	// Foreign is XML without RDF.
	Foreign
	// Envelope holds the records and faults that were passed on.
	Envelope
)

type xmlScan struct {
	tokens
	search  XMLSearch
	outcome Outcome
	isOver  bool

	open    []element
	doctype []piece.Piece
	root    element
	// pending holds the comments that wait for the next tag; lastContent is the line of the tag before them.
	pending     []piece.Piece
	lastContent int

	namesRDF, metStray bool
	// isDump is set if the root is rdf:RDF.
	isDump bool
}

// Run searches a stream.
func (search XMLSearch) Run(stream *piece.Stream) Outcome {
	s := &xmlScan{tokens: newTokens(stream), search: search}
	for !s.isOver && s.advance() {
		s.take(s.pass())
		if s.outcome >= Foreign {
			s.release()
		}
	}
	if !s.isOver && stream.Err() == nil {
		s.finish()
	}
	return s.outcome
}

// RecordStarts returns the offsets of the records in an envelope, or nil if the text is none.
func RecordStarts(text []byte) (starts map[uint32]bool) {
	search := XMLSearch{IsRDFXML: true, IsOntology: func(string, string) bool { return false }, OnComment: func(Comment) {}}
	search.OnRecord = func(r piece.Record) bool {
		if r.Fault == nil {
			if starts == nil {
				starts = map[uint32]bool{}
			}
			starts[uint32(r.Body.At.Offset)] = true
		}
		return true
	}
	search.Run(piece.Over(text))
	return starts
}

func (s *xmlScan) send(record piece.Record) {
	s.outcome = Envelope
	s.isOver = s.isOver || !s.search.OnRecord(record)
}

func (s *xmlScan) stop(fault piece.Record) {
	s.send(fault)
	s.isOver = true
}

// advance reads the next token, and reports whether there is one.
func (s *xmlScan) advance() bool {
	if !s.next() {
		s.stop(piece.TooLong(piece.Piece{At: s.at}, "this markup is longer than the limit of 64 MiB", ""))
	}
	return !s.isOver && s.token.Kind != xmltoken.EndOfText
}

// take deals with a token outside the records.
func (s *xmlScan) take(token piece.Piece) {
	s.namesRDF = s.namesRDF || filetype.NamesRDF(token.Text)
	switch kind := s.token.Kind; {
	case kind == xmltoken.Space:
	case kind == xmltoken.Comment && s.unclosed == nil:
		s.comment(token)
	case kind == xmltoken.StartTag:
		s.passComments(token)
		s.startTag(token)
	case kind == xmltoken.EndTag && s.closes(s.name()) && (!s.isDump || !s.token.IsUnfinished):
		s.passComments(token)
		s.open = s.open[:s.depthOf(s.name())]
	case s.isDump: // the reader says what it is
		s.passComments(token)
		s.send(piece.Record{Context: s.context(), Body: token})
	case s.unclosed != nil && len(s.open) == 0 && s.outcome == Envelope:
		s.send(piece.Unread(token, s.unclosed.Message+", so records may be missing", "close it"))
	case kind == xmltoken.Doctype:
		s.doctype = []piece.Piece{token.Clone()}
	case kind == xmltoken.Text || kind == xmltoken.CData:
		s.passComments(token)
		s.text(token)
	}
}

func (s *xmlScan) startTag(tag piece.Piece) {
	if len(s.open) == syntax.MaxDepth {
		s.stop(piece.TooLong(piece.Piece{At: tag.At}, fmt.Sprintf("nesting is deeper than the limit of %d levels", syntax.MaxDepth), ""))
		return
	}
	if s.isDump {
		s.takeRecord(tag)
		return
	}
	e := s.newElement(tag)
	s.open = append(s.open, e)
	if s.root.name == "" {
		s.root = e
		s.judgeRoot(e)
	}
	isRecord := !s.isOver && !s.isDump && s.judge(e)
	if isRecord || s.token.IsEmpty {
		s.open = s.open[:len(s.open)-1]
	}
	if isRecord {
		s.takeRecord(tag)
	}
}

// startDump passes on the text up to the root's start tag, which the records inherit from but do not judge.
func (s *xmlScan) startDump() {
	s.isDump = true
	head := piece.Record{Body: s.release()}
	if !s.token.IsEmpty {
		head.Closing = "</" + s.root.name + ">"
	}
	s.pending = nil
	s.send(head)
}

func (s *xmlScan) text(token piece.Piece) {
	if s.root.name == "" && (s.namesRDF || filetype.LooksLikeRDF(token.Text)) {
		s.decide(Document) // another syntax, or a root that has lost its beginning
		return
	}
	value := s.Src[s.token.Inner.Start:s.token.Inner.End]
	if s.token.Kind == xmltoken.Text && bytes.IndexByte(value, '&') >= 0 {
		value = []byte(html.UnescapeString(string(value)))
	}
	switch {
	case holdsRDF(value):
		s.send(piece.Unread(token, "this text holds an RDF record in escaped or encoded form, which was not read",
			"have the record delivered as XML; in SRU, ask for recordPacking=xml"))
	case s.isInside("recordData") && bytes.HasPrefix(bytes.TrimSpace(value), []byte("<")) && bytes.Contains(value, []byte("/diagnostic")):
		s.diagnostic(token)
	}
}

func (s *xmlScan) decide(outcome Outcome) {
	s.outcome = outcome
	s.isOver = true
}

func (s *xmlScan) comment(comment piece.Piece) {
	if s.lastContent == comment.At.Line {
		s.search.OnComment(Comment{comment.Clone(), comment.At.Line, comment.At.Line})
	} else {
		s.pending = append(s.pending, comment.Clone())
	}
}

// passComments hands on the comments that stand before a tag or a text.
func (s *xmlScan) passComments(next piece.Piece) {
	s.lastContent = next.At.After(bytes.TrimRight(next.Text, " \t\r\n")).Line
	for _, comment := range s.pending {
		s.search.OnComment(Comment{comment, next.At.Line, s.lastContent})
	}
	s.pending = nil
}

func (s *xmlScan) finish() {
	s.passComments(piece.Piece{At: s.at})
	switch {
	case s.outcome == Unclear && (s.search.IsRDFXML || s.namesRDF):
		s.outcome = Document
	case len(s.open) > 0 && (s.outcome == Envelope || s.namesRDF || s.isHarvest()):
		last := s.open[len(s.open)-1]
		s.send(piece.Faulty(last.tag, rdf.Problem{Rule: rdf.RuleUnread, Message: fmt.Sprintf("the file ends before </%s>, so records may be missing", last.name),
			Help: "get the file again, or close what is open"}))
	}
}
