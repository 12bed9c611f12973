package input

import (
	"sort"

	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Union is the graph of several documents.
type Union struct {
	*rdf.Graph
	Documents []*Document
	// Firsts holds the first statement of each document.
	Firsts []rdf.Statement
	Doubts map[rdf.Term]rdf.Doubt
	// IsTruncated is set if part of a text was not read, so that nothing can be called missing.
	IsTruncated bool
}

// Unite joins parsed documents.
func Unite(documents []*Document) *Union {
	// A background document is shared, and checking adds terms to a graph.
	if len(documents) == 1 && !documents[0].File.Background {
		parsed := documents[0].Parsed
		return &Union{parsed.Graph, documents, []rdf.Statement{0}, parsed.Doubts, parsed.Truncated}
	}
	size := 0
	for _, d := range documents {
		size += len(d.Text)
	}
	u := &Union{Graph: rdf.NewGraph(size), Documents: documents, Doubts: map[rdf.Term]rdf.Doubt{}}
	for _, d := range documents {
		u.Firsts = append(u.Firsts, rdf.Statement(len(u.Triples())))
		u.IsTruncated = u.IsTruncated || d.Parsed.Truncated
		here := u.Append(d.Parsed.Graph)
		for node, doubt := range d.Parsed.Doubts {
			u.Doubts[here[node]] = max(u.Doubts[here[node]], doubt)
		}
	}
	return u
}

// Owner returns the document that holds a statement, and the statement's number there.
func (u *Union) Owner(s rdf.Statement) (*Document, rdf.Statement) {
	i := sort.Search(len(u.Firsts), func(i int) bool { return u.Firsts[i] > s }) - 1
	return u.Documents[i], s - u.Firsts[i]
}

// IsWritten reports whether a statement stands in a text, and was not inferred.
func (u *Union) IsWritten(s rdf.Statement) bool { return s >= 0 && int(s) < len(u.Triples()) }

// Span returns the place of one part of a statement, in its owner's text.
func (u *Union) Span(s rdf.Statement, part shacl.Part) rdf.Span {
	place := u.Place(s)
	switch part {
	case shacl.Subject:
		return place.Subject
	case shacl.Predicate:
		return place.Predicate
	default:
		return place.Object
	}
}
