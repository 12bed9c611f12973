package vocab

import (
	"cmp"
	"strings"

	"github.com/biblint/biblint/internal/ns"
)

// relation is what a row of model.tsv says of one term. It waits until the term's namespace is read.
type relation struct{ local, name, value string }

func (v *Vocabulary) readModel(t *table) error {
	for row := range t.rows("relation", "value", "terms") {
		name := oneOf(t, "relation", row[0], "draft", "takes", "codes", "kind", "former", "super", "edtf", "copyright",
			"same", "link", "back", "implies", "expects", "numbers", "successor")
		for term := range strings.FieldsSeq(row[2]) {
			switch name {
			case "draft":
				v.drafts[term] = v.expand(row[1])
			case "takes":
				v.takes[takes{v.expand(term), ValueKind(row[1])}] = true
			case "codes":
				v.assignLists(t, v.expand(term), row[1])
			default:
				v.addRelation(t, v.expand(term), name, v.expand(row[1]))
			}
			if name == "back" {
				v.addRelation(t, v.expand(row[1]), "inverse", v.expand(term))
			}
		}
	}
	return t.err()
}

func (v *Vocabulary) addRelation(t *table, iri, name, value string) {
	namespace, local := ns.Split(iri)
	n := v.byIRI[namespace]
	if n == nil {
		t.fail("the namespace of %s is not known", iri)
		return
	}
	n.relations = append(n.relations, relation{local, name, value})
}

func (n *Namespace) relate(t *Term, r relation) {
	switch r.name {
	case "kind":
		t.Kind = Kind(r.value)
	case "former":
		t.FormerKind = Kind(r.value)
	case "super":
		t.Supers = append(t.Supers, r.value)
	case "edtf":
		t.Kind = Datatype
		t.EDTFLevel = strings.Index("012", r.value) + 1
	case "copyright":
		t.Copyright = true
	case "same":
		if first := n.vocabulary.Term(r.value + t.Local); first != nil { // a user's pack may have dropped it
			*t = *n.mirror(first, t.Local)
		}
	case "link":
		t.Link = r.value
		t.Back = false
	case "back":
		t.Link = r.value
		t.Back = true
		t.Inverse = cmp.Or(t.Inverse, r.value)
	case "inverse":
		t.Inverse = cmp.Or(t.Inverse, r.value)
	case "implies":
		t.Implies = r.value
		t.Expects = r.value
	case "expects":
		t.Expects = r.value
	case "numbers":
		t.ForNumbers = r.value
	case "successor":
		t.Successor = r.value
	}
}
