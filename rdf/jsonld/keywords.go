package jsonld

import (
	"slices"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/syntax"
)

// keywords is a set of keywords.
type keywords uint16

const (
	atContext keywords = 1 << iota
	atDirection
	atGraph
	atID
	atIncluded
	atIndex
	atLanguage
	atList
	atNest
	atReverse
	atSet
	atType
	atValue
)

var keywordsByName = map[string]keywords{
	"@context": atContext, "@direction": atDirection, "@graph": atGraph, "@id": atID, "@included": atIncluded, "@index": atIndex,
	"@language": atLanguage, "@list": atList, "@nest": atNest, "@reverse": atReverse, "@set": atSet, "@type": atType, "@value": atValue,
}

// keyword returns the first member that stands for a keyword, or nil.
func (o *object) keyword(wanted keywords) *jsontree.Node {
	for i := 0; o.keywords&wanted != 0 && i < len(o.entries); i++ {
		if o.entries[i].key.keyword == wanted {
			return o.entries[i].Node
		}
	}
	return nil
}

// hasOnly reports whether every entry that expansion keeps is one of the keywords.
func (o *object) hasOnly(allowed keywords) bool {
	return !slices.ContainsFunc(o.entries, func(e entry) bool {
		return e.key.isProperty && e.Kind != jsontree.Null || e.key.isKeyword && e.key.keyword&allowed == 0
	})
}

// noteKeywords fills the object's keywords. It reports false if one of them is at fault.
func (w *walker) noteKeywords(o *object) bool {
	for i := range o.entries {
		e := &o.entries[i]
		if !e.key.isKeyword {
			continue
		}
		keyword := e.key.keyword
		mayRepeat := keyword == atIncluded || keyword == atType && !w.reader.options.Version10
		isSame := func(earlier entry) bool { return earlier.key.iri == e.key.iri }
		switch {
		case !mayRepeat && slices.ContainsFunc(o.entries[:i], isSame):
			w.Errorf(e.KeySpan, "two keys of this object stand for %s", e.key.iri)
			return false
		case keyword == atID && e.Kind == jsontree.Object && len(e.Children) > 1:
			w.Report(syntax.NewerRDF(e.Head(), "a triple in @id"))
			return false
		case keyword&(atID|atIndex|atLanguage|atDirection) != 0 && e.Kind != jsontree.String && !e.Damaged:
			w.Errorf(e.Head(), "%s takes a string", e.key.iri)
			return false
		}
		o.keywords |= keyword
	}
	return true
}
