package meaning

import (
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/rdf"
)

// ListOf returns the list of codes in whose namespace a term is, or nil. Several rules ask that of every term.
func (r *Reading) ListOf(t rdf.Term) *vocab.CodeList {
	r.codesOnce.Do(r.findCodes)
	if int(t) < len(r.listNumbers) {
		return r.codeLists[r.listNumbers[t]]
	}
	return r.lookUpList(t)
}

func (r *Reading) lookUpList(t rdf.Term) *vocab.CodeList {
	if r.Written.Kind(t) != rdf.IRI {
		return nil
	}
	return r.Vocabulary.ListOf(r.Written.Text(t))
}

func (r *Reading) findCodes() {
	r.listNumbers = make([]uint32, r.Written.TermLimit())
	r.codeLists = []*vocab.CodeList{nil}
	for t := range r.Written.TermLimit() {
		if list := r.lookUpList(t); list != nil {
			r.listNumbers[t] = uint32(len(r.codeLists))
			r.codeLists = append(r.codeLists, list)
		}
	}
}
