// Package template is the stage that decides which of an editor's templates each record is held to.
package template

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// Template is a shape with a lint:template.
type Template struct {
	ID string
	// Labels holds that of the first field for each property.
	Labels map[string]string

	class  string
	nested map[string][]*Template
	// isNested is set if a field of some template leads to it.
	isNested bool
}

// Set is the templates of a profile. It is safe for concurrent use.
type Set struct {
	vocabulary *vocab.Vocabulary
	all, given []*Template
	byName     map[string]*Template
}

// In returns the templates among some shapes, or nil. given names those for the records that name none.
func In(shapes *rdf.Graph, vocabulary *vocab.Vocabulary, given []string) (*Set, error) {
	set := &Set{vocabulary: vocabulary, byName: map[string]*Template{}}
	byNode := map[rdf.Term]*Template{}
	for _, s := range shapes.Statements(shapes.Find(ns.Lint + "template")) {
		node := shapes.Triples()[s].Subject
		t := &Template{ID: shapes.Text(shapes.Triples()[s].Object), class: shapes.Text(shapes.Object(node, ns.Lint+"templateClass")),
			Labels: map[string]string{}, nested: map[string][]*Template{}}
		byNode[node] = t
		set.all = append(set.all, t)
		set.byName[t.ID] = t
		if alias := shapes.Object(node, ns.Lint+"templateAlias"); alias != rdf.None {
			set.byName[shapes.Text(alias)] = t
		}
	}
	for node, t := range byNode {
		for _, field := range shapes.Out(node, shapes.Find(ns.SH+"property")) {
			t.addField(shapes, field.Node, byNode)
		}
	}
	for _, id := range given {
		if set.byName[id] == nil {
			return nil, fmt.Errorf("the shapes have no template %q%s", id, spell.DidYouMean(id, slices.Sorted(maps.Keys(set.byName))))
		}
		set.given = append(set.given, set.byName[id])
	}
	if set.all == nil {
		return nil, nil
	}
	return set, nil
}

func (t *Template) addField(shapes *rdf.Graph, field rdf.Term, byNode map[rdf.Term]*Template) {
	property := shapes.Text(shapes.Object(field, ns.SH+"path"))
	if t.Labels[property] == "" {
		t.Labels[property] = shapes.Text(shapes.Object(field, ns.SH+"name"))
	}
	inside := []rdf.Term{field}
	for i := 0; i < len(inside); i++ {
		for _, e := range shapes.Edges(inside[i]) {
			if nested := byNode[e.Node]; nested != nil {
				nested.isNested = true
				t.nested[property] = append(t.nested[property], nested)
			} else if shapes.Kind(e.Node) == rdf.Blank && !slices.Contains(inside, e.Node) {
				inside = append(inside, e.Node)
			}
		}
	}
}

// named returns the template that a record means by a name, or nil. Marva numbers the copies of one, and Sinopia may give an address.
func (s *Set) named(name string) *Template {
	original := name
	if stem := strings.TrimRight(name, "0123456789"); stem != name && strings.TrimRight(stem, "-_") != stem {
		original = stem[:len(stem)-1]
	}
	return cmp.Or(s.byName[name], s.byName[original], s.byName[name[strings.LastIndexByte(name, '/')+1:]])
}
