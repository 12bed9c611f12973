package input

import (
	"runtime"
	"slices"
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
	if slices.ContainsFunc(documents, (*Document).IsInParts) { // each owner has the places of its own
		u.DropPlaces()
	}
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

// Owner returns the document or part that holds a statement, and the statement's number there.
func (u *Union) Owner(s rdf.Statement) (*Document, rdf.Statement) {
	i := sort.Search(len(u.Firsts), func(i int) bool { return u.Firsts[i] > s }) - 1
	d := u.Documents[i]
	s -= u.Firsts[i]
	if d.IsInParts() {
		d = d.parts[sort.Search(len(d.parts), func(i int) bool { return d.parts[i].sleep.first > s })-1]
		s -= d.sleep.first
	}
	return d, s
}

// FirstStatements returns the number of the first statement of each document and part.
func (u *Union) FirstStatements() map[*Document]rdf.Statement {
	firsts := map[*Document]rdf.Statement{}
	for i, d := range u.Documents {
		firsts[d] = u.Firsts[i]
		for _, part := range d.parts {
			firsts[part] = u.Firsts[i] + part.sleep.first
		}
	}
	return firsts
}

// Span returns the place of one part of a statement, in the text of its owner, which must be awake.
func (u *Union) Span(s rdf.Statement, part shacl.Part) rdf.Span {
	var place rdf.Place
	if u.IsWritten(s) {
		owner, local := u.Owner(s)
		place = owner.Parsed.Graph.Place(local)
	}
	switch part {
	case shacl.Subject:
		return place.Subject
	case shacl.Predicate:
		return place.Predicate
	default:
		return place.Object
	}
}

// ForgetDocuments keeps only the graph.
func (u *Union) ForgetDocuments() {
	const worthCollecting = 16 << 20
	size := 0
	for _, d := range u.Documents {
		size += len(d.Text)
	}
	clear(u.Documents)
	u.Documents = nil
	u.Firsts = nil
	if size > worthCollecting { // the indexes then take the texts' memory
		runtime.GC()
	}
}
