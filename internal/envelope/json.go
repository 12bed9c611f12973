package envelope

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// JSON is what a JSON text holds. It is zero for JSON that has nothing to do with RDF.
type JSON struct {
	// IsDocument is set if the text as a whole is JSON-LD, or is too broken to tell but looks like it.
	IsDocument bool
	// Records holds those inside other JSON, and the faults around them.
	Records []piece.Record
}

// IsContext reports whether a text is only a context, such as other documents refer to.
func IsContext(text []byte) bool {
	rest := text
	for _, token := range [...]string{"{", `"@context"`, ":"} {
		var isThere bool
		if rest, isThere = bytes.CutPrefix(bytes.TrimLeft(rest, " \t\r\n"), []byte(token)); !isThere {
			return false
		}
	}
	rest = bytes.TrimSpace(rest)
	if len(rest) == 0 || string(bytes.TrimSpace(rest[jsontree.ParseAt(rest, 0).Span.End:])) != "}" {
		return false
	}
	_, problem := jsontree.ParseStrictly(text)
	return problem == nil
}

// SearchJSON looks through all of a text in UTF-8, which starts at the given position.
func SearchJSON(text []byte, start piece.Position) JSON {
	if startsWithKeyword(text) {
		return JSON{IsDocument: true}
	}
	log := syntax.NewLog(0, rdf.Options{})
	values := jsontree.Parse(text, &log)
	for i := range values {
		if slices.ContainsFunc(values[i].Items(), mayBeNode) {
			return JSON{IsDocument: true}
		}
	}
	s := jsonSearch{text: text, start: start, reached: start}
	for i := range values {
		s.search(&values[i], "")
	}
	problems := slices.DeleteFunc(log.Doc.Problems, func(p rdf.Problem) bool { return !p.IsError() && !s.hidesRecord(p) })
	if s.found.Records == nil {
		return JSON{IsDocument: len(problems) > 0 && looksLikeJSONLD(text)}
	}
	s.addProblems(problems)
	return s.found
}

// startsWithKeyword spares most JSON-LD a second parsing.
func startsWithKeyword(text []byte) bool {
	firstKey := bytes.TrimLeft(text, "[{ \t\r\n")
	return bytes.HasPrefix(firstKey, []byte(`"@context"`)) || bytes.HasPrefix(firstKey, []byte(`"@graph"`)) || bytes.HasPrefix(firstKey, []byte(`"@id"`))
}

func looksLikeJSONLD(text []byte) bool {
	return filetype.HasKeywordKey(text) || filetype.NamesRDF(text) || bytes.Contains(text, []byte(`"@type"`)) && bytes.Contains(text, []byte(`"@value"`))
}

func isIRI(text string) bool {
	return (strings.Contains(text, "://") || strings.HasPrefix(text, "urn:")) && iri.IsAbsolute(text)
}

// mayBeNode is the test for an object at the top, where a little evidence is enough.
func mayBeNode(n jsontree.Node) bool {
	return IsRecord(&n) || slices.ContainsFunc(n.Children, func(member jsontree.Node) bool {
		isProtobufType := strings.HasPrefix(member.Text, "type.")
		return member.Key == "@id" || member.Key == "@type" && !isProtobufType || isIRI(member.Key) && member.Kind == jsontree.Array
	})
}

// IsRecord reports whether an object is plainly JSON-LD. Other JSON has "@id" and "@type" too, so
// those count only beside an IRI.
func IsRecord(n *jsontree.Node) bool {
	isNamed := n.Member("@id") != nil || n.Member("@type") != nil
	return n.Kind == jsontree.Object && slices.ContainsFunc(n.Children, func(member jsontree.Node) bool {
		switch {
		case member.Key == "@context" || member.Key == "@graph":
			return true
		case member.Key == "@type":
			return n.Member("@value") == nil && slices.ContainsFunc(member.Items(), func(class jsontree.Node) bool { return isIRI(class.Text) })
		case isIRI(member.Key):
			return isNamed || slices.ContainsFunc(member.Items(), func(value jsontree.Node) bool {
				return value.Member("@id") != nil || value.Member("@value") != nil
			})
		}
		id := n.Member("@id")
		return id != nil && isIRI(id.Text) && strings.Contains(member.Key, ":") && member.Key[0] != '@'
	})
}

// isRDFJSON recognises a subject's description in RDF/JSON, which is not JSON-LD.
func isRDFJSON(n *jsontree.Node) bool {
	return slices.ContainsFunc(n.Children, func(member jsontree.Node) bool {
		if !isIRI(member.Key) || member.Kind != jsontree.Array || len(member.Children) == 0 {
			return false
		}
		kind := member.Children[0].Member("type")
		return kind != nil && member.Children[0].Member("value") != nil && slices.Contains([]string{"uri", "literal", "bnode"}, kind.Text)
	})
}

type jsonSearch struct {
	text           []byte
	start, reached piece.Position
	found          JSON
	// covered holds the spans of the records, in order.
	covered []rdf.Span
	// metRDFJSON keeps that fault to one report.
	metRDFJSON bool
}

// pieceAt is quick for spans that come in order.
func (s *jsonSearch) pieceAt(span rdf.Span) piece.Piece {
	if s.reached.Offset-s.start.Offset > int64(span.Start) {
		s.reached = s.start
	}
	s.reached = s.reached.After(s.text[s.reached.Offset-s.start.Offset : span.Start])
	return piece.Piece{Text: s.text[span.Start:span.End], At: s.reached}
}

// search takes the template that the objects around a value name.
func (s *jsonSearch) search(n *jsontree.Node, template string) {
	switch {
	case IsRecord(n) || n.Kind == jsontree.Array && slices.ContainsFunc(n.Children, func(item jsontree.Node) bool { return IsRecord(&item) }):
		s.found.Records = append(s.found.Records, piece.Record{Body: s.pieceAt(n.Span), Template: strings.Clone(template)})
		s.covered = append(s.covered, n.Span)
	case n.Kind == jsontree.String && holdsRDF([]byte(n.Text)):
		s.found.Records = append(s.found.Records, piece.Unread(s.pieceAt(n.Span),
			"this string holds RDF, which was not read", "export the record as JSON-LD within the JSON, or as a file of its own"))
	case isRDFJSON(n):
		if !s.metRDFJSON {
			s.found.Records = append(s.found.Records, piece.Unread(s.pieceAt(n.Span),
				"this is RDF/JSON, which biblint cannot read", "convert it to JSON-LD or Turtle"))
		}
		s.metRDFJSON = true
	default:
		if name := cmp.Or(n.Member("templateId"), n.Member("profile")); name != nil && name.Kind == jsontree.String {
			template = name.Text
		}
		for i := range n.Children {
			s.search(&n.Children[i], template)
		}
	}
}

// hidesRecord reports whether a warning is about a repeated key that leads to a record. The
// key's earlier value is dropped, and is likely one too.
func (s *jsonSearch) hidesRecord(p rdf.Problem) bool {
	next, _ := slices.BinarySearchFunc(s.covered, p.Span.End, func(record rdf.Span, offset uint32) int { return int(record.Start) - int(offset) })
	return next < len(s.covered) && string(bytes.TrimSpace(s.text[p.Span.End:s.covered[next].Start])) == ":"
}

// addProblems adds those outside the records; the reader of a record finds its own.
func (s *jsonSearch) addProblems(problems []rdf.Problem) {
	slices.SortStableFunc(problems, func(a, b rdf.Problem) int { return int(a.Span.Start) - int(b.Span.Start) })
	records := s.covered
	for _, p := range problems {
		for len(records) > 0 && records[0].End <= p.Span.Start {
			records = records[1:]
		}
		if len(records) > 0 && records[0].Start <= p.Span.Start && p.Rule != rdf.RuleLimit {
			continue
		}
		if !p.IsError() {
			p.Rule = rdf.RuleUnread
		}
		s.found.Records = append(s.found.Records, piece.Faulty(s.pieceAt(p.Span), rdf.Problem{Rule: p.Rule, Message: p.Message, Help: p.Help}))
	}
}
