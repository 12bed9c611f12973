package envelope

import (
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// judgeRoot ends the search if the root shows what the whole text is.
func (s *xmlScan) judgeRoot(e element) {
	namespace, prefix := s.namespaceOf(e.name)
	switch local := localOf(e.name); {
	case s.search.ByRecord && local == "RDF" && s.isRDFNamespace(namespace):
		s.startDump()
	case local == "RDF" || s.isDescription(e) || s.hasRDFAttribute(e, "RDF"):
		s.decide(Document)
	case isProgram(namespace, prefix):
		s.decide(Unclear)
	case local == "TriX":
		s.stop(piece.Unread(e.tag, "this is TriX, which biblint cannot read", "convert it to TriG or N-Quads"))
	case local == "Ontology" && namespace == ns.OWL && s.search.IsRDFXML:
		s.stop(piece.Unread(e.tag, "this is OWL/XML, which is not an RDF syntax", "save the ontology as RDF/XML or Turtle"))
	case !s.search.IsRDFXML:
		s.outcome = Foreign
	}
}

// judge reports whether the innermost element is a record, and passes on what stands in the place of one.
func (s *xmlScan) judge(e element) (isRecord bool) {
	namespace, prefix := s.namespaceOf(e.name)
	looksInside := !s.search.IsRDFXML || s.isHarvest()
	switch local := localOf(e.name); {
	case local == "error" && s.parent() == "OAI-PMH":
		s.harvestError(e)
	case local == "diagnostic" && (s.isHarvest() || strings.Contains(namespace, "/diagnostic")):
		s.diagnostic(e.tag)
	case local == "RDF" || looksInside && s.isDescription(e):
		return true
	case looksInside && !s.metStray && (s.search.IsOntology(namespace, prefix) || s.isStrayProperty(e)):
		s.metStray = true
		s.send(piece.Unread(e.tag, fmt.Sprintf("<%s> looks like RDF/XML, but stands in no rdf:RDF and no description, and was not read", e.name),
			"put rdf:RDF around each record"))
	}
	return false
}

func (s *xmlScan) harvestError(e element) {
	code := "with no code"
	for _, a := range e.attributes {
		if a.name == "code" {
			code = syntax.Shorten(a.value, 40)
		}
	}
	s.outcome = max(s.outcome, Foreign)
	if code != "noRecordsMatch" {
		s.send(piece.Unread(e.tag, "the OAI-PMH server sent the error "+code+" in place of records", "repeat this request of the harvest"))
	}
}

// diagnostic passes over one that comes after records, as that is a remark on them.
func (s *xmlScan) diagnostic(at piece.Piece) {
	if s.isInside("recordData") || s.outcome != Envelope {
		s.send(piece.Unread(at, "the SRU server sent a diagnostic in place of records", "correct the request, and repeat it"))
	}
}

func localOf(name string) string { return name[strings.IndexByte(name, ':')+1:] }

func isCapitalised(local string) bool { return local != "" && local[0] >= 'A' && local[0] <= 'Z' }

// parent returns the local name of the element around the innermost, or "".
func (s *xmlScan) parent() string {
	if len(s.open) < 2 {
		return ""
	}
	return localOf(s.open[len(s.open)-2].name)
}

func (s *xmlScan) isInside(local string) bool {
	return slices.ContainsFunc(s.open, func(e element) bool { return localOf(e.name) == local })
}

func (s *xmlScan) isHarvest() bool {
	return localOf(s.root.name) == "OAI-PMH" || localOf(s.root.name) == "searchRetrieveResponse"
}

// namespaceOf takes a name in the innermost element.
func (s *xmlScan) namespaceOf(name string) (namespace, prefix string) {
	declaration := "xmlns"
	if before, _, isPrefixed := strings.Cut(name, ":"); isPrefixed {
		prefix = before
		declaration = "xmlns:" + prefix
	}
	for _, e := range slices.Backward(s.open) {
		for _, a := range e.attributes {
			if a.name == declaration {
				return a.value, prefix
			}
		}
	}
	return "", prefix
}

// isRDFNamespace is strict, as the reader takes a root in any other for a description. It knows an entity that stands for all of it.
func (s *xmlScan) isRDFNamespace(written string) bool {
	name, isEntity := strings.CutPrefix(strings.TrimSuffix(written, ";"), "&")
	if !isEntity || s.doctype == nil {
		return written == ns.RDF
	}
	scanner := xmltoken.Scanner{Src: s.doctype[0].Text, Report: func(rdf.Problem) {}}
	var doctype xmltoken.Token
	scanner.Next(&doctype)
	at := slices.IndexFunc(doctype.Attributes, func(entity xmltoken.Attribute) bool { return scanner.Text(entity.Name) == name })
	return at >= 0 && scanner.Text(doctype.Attributes[at].Value) == ns.RDF
}

// isRDFName is lenient, so that a slip in a declaration cannot hide a record.
func (s *xmlScan) isRDFName(name string, locals ...string) bool {
	if !slices.Contains(locals, localOf(name)) {
		return false
	}
	namespace, prefix := s.namespaceOf(name)
	return prefix == "rdf" || strings.Contains(namespace, "rdf-syntax")
}

func (s *xmlScan) hasRDFAttribute(e element, locals ...string) bool {
	return slices.ContainsFunc(e.attributes, func(a attribute) bool { return s.isRDFName(a.name, locals...) })
}

func (s *xmlScan) isDescription(e element) bool {
	isClass := isCapitalised(localOf(e.name)) && s.search.IsOntology(s.namespaceOf(e.name))
	return isClass || s.isRDFName(e.name, "Description") || s.hasRDFAttribute(e, "about", "nodeID", "ID")
}

// isStrayProperty reports whether the innermost element is a property of a description that has no name.
func (s *xmlScan) isStrayProperty(e element) bool {
	return isCapitalised(s.parent()) && s.hasRDFAttribute(e, "resource", "datatype", "parseType")
}

// programNamespaces are those of languages in which rdf:RDF is a pattern or a drawing's label, and no record.
var programNamespaces = []string{"/XSL/Transform", "/dsdl/schematron", "relaxng.org/", "/xslt/xspec", "/ns/xproc", "/2000/svg"}

func isProgram(namespace, prefix string) bool {
	return prefix == "xsl" || slices.ContainsFunc(programNamespaces, func(part string) bool { return strings.Contains(namespace, part) })
}
