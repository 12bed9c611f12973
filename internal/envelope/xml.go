package envelope

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// XMLSearch goes through XML of any length, and holds one record at a time.
type XMLSearch struct {
	// IsRDFXML says that the file's name promises RDF/XML. Its root may then be any description, so
	// only rdf:RDF counts as a record, unless the root is a harvest's.
	IsRDFXML bool
	// ByRecord takes a root rdf:RDF for an envelope, and each element in it for a record.
	ByRecord bool
	// IsOntology reports whether a namespace, or an undeclared prefix, is that of RDF data alone.
	IsOntology func(namespace, prefix string) bool

	// OnEnvelope is called once, as soon as the text is known not to be a single RDF/XML document.
	OnEnvelope func()
	OnRecord   func(Record)
	OnFault    func(Fault)
	OnComment  func(Comment)
}

// Comment is a comment outside the records.
type Comment struct {
	Piece Piece
	// FirstLine and LastLine are what it is about: its own line if something stands before it there,
	// and otherwise the lines of the next tag.
	FirstLine, LastLine int
}

// Outcome is what an XML text turned out to be.
type Outcome uint8

// The outcomes.
const (
	// Foreign is XML without RDF.
	Foreign Outcome = iota
	// Document is RDF/XML as a whole.
	Document
	// Envelope holds the records and faults that were passed on.
	Envelope
)

// element is an open element of the envelope.
type element struct {
	name       string
	tag        Piece
	attributes []attribute
}

type xmlScan struct {
	search XMLSearch
	// at is the start of the current token.
	at      Position
	open    []element
	doctype *Piece
	root    string

	record *openRecord
	// pending holds the comments that wait for the next tag; lastContent is the line of the tag before them.
	pending     []Piece
	lastContent int

	outcome               Outcome
	isDecided, isEnvelope bool
	namesRDF, metStray    bool
	// isDump is set if the root is rdf:RDF, whose faults no reader of a record will see.
	isDump bool
}

// openRecord is a record whose end has not come yet.
type openRecord struct {
	Record
	// names holds the names of its open elements, as spans of its body.
	names [][2]int
}

// longestRecord is the limit on one record. docs/input.md states it.
const longestRecord = 2 << 30

// Run searches a text in which ASCII characters are single bytes.
func (search XMLSearch) Run(r io.Reader) (Outcome, error) {
	s := &xmlScan{search: search, at: Start}
	tokens := bufio.NewScanner(fillingReader{r})
	tokens.Buffer(nil, longestMarkup)
	tokens.Split(splitXML)
	for !s.isDecided && tokens.Scan() {
		s.take(tokens.Bytes())
		s.at = s.at.After(tokens.Bytes())
	}
	switch err := tokens.Err(); {
	case s.isDecided:
	case errors.Is(err, bufio.ErrTooLong):
		s.refuse("this markup is longer than the limit of 64 MiB")
	case err != nil:
		return s.outcome, err
	default:
		s.finish()
	}
	return s.outcome, nil
}

func (s *xmlScan) take(token []byte) {
	if s.record != nil {
		isInside := s.extendRecord(token)
		if isInside {
			return
		}
	}
	s.namesRDF = s.namesRDF || filetype.NamesRDF(token)
	switch {
	case isStartTag(token):
		s.passComments(token)
		s.startTag(token)
	case hasPrefix(token, "</"):
		s.passComments(token)
		if s.isDump && s.depthOf(tagName(token)) == len(s.open) {
			s.misplaced(token, "this end tag closes no element")
		}
		s.open = s.open[:s.depthOf(tagName(token))]
	case hasPrefix(token, "<!--"):
		s.comment(token)
	case hasPrefix(token, "<!DOCTYPE"):
		s.doctype = &Piece{bytes.Clone(token), s.at}
	case !hasPrefix(token, "<?"):
		s.text(token)
	}
}

// depthOf returns the number of elements around the innermost open one of a name. If there is none, that is all of them.
func (s *xmlScan) depthOf(name []byte) int {
	for depth, e := range slices.Backward(s.open) {
		if e.name == string(name) {
			return depth
		}
	}
	return len(s.open)
}

func (s *xmlScan) decide(outcome Outcome) {
	s.outcome = outcome
	s.isDecided = true
}

func (s *xmlScan) enterEnvelope() {
	if !s.isEnvelope {
		s.isEnvelope = true
		s.search.OnEnvelope()
	}
}

func (s *xmlScan) fault(f Fault) {
	s.enterEnvelope()
	s.outcome = Envelope
	s.search.OnFault(f)
}

func (s *xmlScan) misplaced(token []byte, message string) {
	s.fault(Fault{excerpt(token, s.at), rdf.Problem{Rule: rdf.RuleSyntax, Message: message}})
}

func (s *xmlScan) refuse(cause string) {
	s.isDecided = true
	s.fault(Fault{Piece{At: s.at}, rdf.Problem{Rule: rdf.RuleLimit, Message: cause + "; the rest was not read"}})
}

// resolve returns the namespace and the local part of a name in the innermost open element.
func (s *xmlScan) resolve(name string) (namespace, prefix, local string) {
	prefix, local, isPrefixed := strings.Cut(name, ":")
	declaration := "xmlns:" + prefix
	if !isPrefixed {
		prefix = ""
		local = name
		declaration = "xmlns"
	}
	for _, e := range slices.Backward(s.open) {
		for _, a := range e.attributes {
			if a.name == declaration {
				return a.value, prefix, local
			}
		}
	}
	return "", prefix, local
}

// isRDFName is lenient, so that a slip in a declaration cannot hide a record.
func (s *xmlScan) isRDFName(name string, locals ...string) bool {
	if !slices.Contains(locals, name[strings.IndexByte(name, ':')+1:]) {
		return false
	}
	namespace, prefix, _ := s.resolve(name)
	return prefix == "rdf" || strings.Contains(namespace, "rdf-syntax")
}

func (s *xmlScan) hasRDFAttribute(e element, locals ...string) bool {
	return slices.ContainsFunc(e.attributes, func(a attribute) bool { return s.isRDFName(a.name, locals...) })
}

func isCapitalised(local string) bool { return local != "" && local[0] >= 'A' && local[0] <= 'Z' }

func (s *xmlScan) isHarvest() bool { return s.root == "OAI-PMH" || s.root == "searchRetrieveResponse" }

// programNamespaces are those of languages in which rdf:RDF is a pattern or a drawing's label, and no record.
var programNamespaces = []string{"/XSL/Transform", "/dsdl/schematron", "relaxng.org/", "/xslt/xspec", "/ns/xproc", "/2000/svg"}

func isProgram(namespace, prefix string) bool {
	return prefix == "xsl" || slices.ContainsFunc(programNamespaces, func(part string) bool { return strings.Contains(namespace, part) })
}

func (s *xmlScan) startTag(token []byte) {
	if len(s.open) == syntax.MaxDepth {
		s.refuse(fmt.Sprintf("nesting is deeper than the limit of %d levels", syntax.MaxDepth))
		return
	}
	e := element{name: string(tagName(token)), tag: Piece{bytes.Clone(token), s.at}, attributes: attributesOf(token)}
	s.open = append(s.open, e)
	namespace, prefix, local := s.resolve(e.name)
	isRoot := s.root == ""
	if isRoot {
		s.root = local
	}
	isOntology := s.search.IsOntology(namespace, prefix)
	isDescription := s.isRDFName(e.name, "Description") || s.hasRDFAttribute(e, "about", "nodeID", "ID") || isOntology && isCapitalised(local)
	looksInside := !s.search.IsRDFXML || s.isHarvest()
	isEmpty := bytes.HasSuffix(token, []byte("/>"))
	switch {
	case isRoot && s.search.ByRecord && s.isRDFName(e.name, "RDF"):
		s.isDump = true
		s.outcome = Envelope
		s.enterEnvelope()
	case s.isDump:
		s.open = s.open[:len(s.open)-1]
		if len(s.open) == 0 {
			s.misplaced(token, "the document has ended, but this element follows")
		}
		s.startRecord(token, isEmpty)
		return
	case isRoot && (local == "RDF" || isDescription || s.hasRDFAttribute(e, "RDF")):
		s.decide(Document)
	case isRoot && isProgram(namespace, prefix):
		s.decide(Foreign)
	case isRoot && local == "TriX":
		s.isDecided = true
		s.fault(unread(token, s.at, "this is TriX, which biblint cannot read", "convert it to TriG or N-Quads"))
	case isRoot && local == "Ontology" && namespace == ns.OWL && s.search.IsRDFXML:
		s.isDecided = true
		s.fault(unread(token, s.at, "this is OWL/XML, which is not an RDF syntax", "save the ontology as RDF/XML or Turtle"))
	case local == "error" && s.parentIs("OAI-PMH"):
		s.harvestError(token, e)
	case local == "diagnostic" && (s.isHarvest() || strings.Contains(namespace, "/diagnostic")):
		s.diagnostic(token)
	case local == "RDF" || isDescription && looksInside:
		s.open = s.open[:len(s.open)-1]
		s.startRecord(token, isEmpty)
		return
	case looksInside && !s.metStray && (isOntology || s.isStrayProperty(e)):
		s.metStray = true
		s.fault(unread(token, s.at, fmt.Sprintf("<%s> looks like RDF/XML, but stands in no rdf:RDF and no description, and was not read", e.name),
			"put rdf:RDF around each record"))
	}
	if !s.search.IsRDFXML && !s.isDecided {
		s.enterEnvelope()
	}
	if isEmpty {
		s.open = s.open[:len(s.open)-1]
	}
}

func (s *xmlScan) parentIs(local string) bool {
	return len(s.open) > 1 && strings.HasSuffix(":"+s.open[len(s.open)-2].name, ":"+local)
}

func (s *xmlScan) harvestError(token []byte, e element) {
	code := "an error"
	for _, a := range e.attributes {
		if a.name == "code" {
			code = "the error " + syntax.Shorten(a.value, 40)
		}
	}
	s.enterEnvelope()
	if code != "the error noRecordsMatch" {
		s.fault(unread(token, s.at, "the OAI-PMH server sent "+code+" in place of records", "repeat this request of the harvest"))
	}
}

func (s *xmlScan) diagnostic(token []byte) {
	isInRecord := slices.ContainsFunc(s.open, func(e element) bool { return strings.HasSuffix(e.name, "recordData") })
	if isInRecord || s.outcome != Envelope {
		s.fault(unread(token, s.at, "the SRU server sent a diagnostic in place of records", "correct the request, and repeat it"))
	}
}

// isStrayProperty reports whether the innermost element is a property of a description that has no name.
func (s *xmlScan) isStrayProperty(e element) bool {
	if len(s.open) < 2 || !s.hasRDFAttribute(e, "resource", "datatype", "parseType") {
		return false
	}
	_, _, parent := s.resolve(s.open[len(s.open)-2].name)
	return isCapitalised(parent)
}

func (s *xmlScan) text(token []byte) {
	value, isCDATA := bytes.CutPrefix(token, []byte("<![CDATA["))
	if len(bytes.TrimSpace(value)) == 0 {
		return
	}
	s.passComments(token)
	if s.isDump {
		s.misplaced(token, "this text belongs to no property")
		return
	}
	if s.root == "" && (s.namesRDF || filetype.LooksLikeRDF(token)) {
		s.decide(Document) // another syntax, or a root that has lost its beginning
		return
	}
	if !isCDATA && bytes.IndexByte(value, '&') >= 0 {
		value = []byte(html.UnescapeString(string(value)))
	}
	if !holdsRDF(value) {
		return
	}
	s.fault(unread(token, s.at, "this text holds an RDF record in escaped or encoded form, which was not read",
		"have the record delivered as XML; in SRU, ask for recordPacking=xml"))
}

func (s *xmlScan) comment(token []byte) {
	comment := Piece{bytes.Clone(token), s.at}
	if s.lastContent == s.at.Line {
		s.search.OnComment(Comment{comment, s.at.Line, s.at.Line})
	} else {
		s.pending = append(s.pending, comment)
	}
}

// passComments hands on the comments that stand before a tag or a text.
func (s *xmlScan) passComments(next []byte) {
	s.lastContent = s.at.After(bytes.TrimRight(next, " \t\r\n")).Line
	for _, comment := range s.pending {
		s.search.OnComment(Comment{comment, s.at.Line, s.lastContent})
	}
	s.pending = nil
}

func (s *xmlScan) finish() {
	s.passComments(nil)
	if s.record != nil {
		s.endRecord() // its reader reports that it is cut off
		return
	}
	isAboutRDF := s.outcome == Envelope || s.namesRDF || s.isHarvest()
	switch {
	case !s.isEnvelope && (s.search.IsRDFXML || s.namesRDF):
		s.outcome = Document
	case len(s.open) > 0 && isAboutRDF:
		last := s.open[len(s.open)-1]
		s.fault(unread(last.tag.Text, last.tag.At, fmt.Sprintf("the file ends before </%s>, so records may be missing", last.name),
			"get the file again, or close what is open"))
	}
}
