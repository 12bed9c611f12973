package vocab

import (
	"iter"
	"strings"
	"sync"
)

// termRow is a row of a table of terms. A record uses a few of thousands, so each is worked out when it is asked for.
type termRow struct {
	text string
	// named is the row whose alias this is.
	named *termRow
	once  sync.Once
	term  *Term
}

func (n *Namespace) load() { n.once.Do(n.read) }

// read lists the rows of the namespace's table, and then applies those of model.tsv.
func (n *Namespace) read() {
	n.defined = make(map[string]*Term, len(n.relations))
	if n.source != nil {
		n.table = n.source.folder.open(n.source.name)
		n.listRows()
	}
	for _, r := range n.relations {
		n.relate(n.define(r.local), r)
	}
	n.isRead.Store(true)
}

func (n *Namespace) listRows() {
	t := n.table
	all := make([]termRow, 0, strings.Count(t.text, "\n")+1)
	n.rows = make(map[string]*termRow, cap(all))
	for row := range t.rows("iri", "kind", "parents", "inverse", "domain", "range", "status", "successor", "former kind", "relator", "label", "alias") {
		local := strings.TrimPrefix(n.vocabulary.expand(row[0]), n.IRI)
		if strings.ContainsAny(local, ":/#") {
			t.fail("<%s> is not in the namespace <%s>", local, n.IRI)
			continue
		}
		oneOf(t, "kind", row[1], Class, ObjectProperty, DatatypeProperty, Property, Individual, Datatype)
		oneOf(t, "status", row[6], "", "deprecated", "removed")
		oneOf(t, "former kind", row[8], "", ObjectProperty, DatatypeProperty, Property)
		all = append(all, termRow{text: t.row})
		n.rows[local] = &all[len(all)-1]
		if alias := row[11]; alias != "" && n.rows[alias] == nil {
			n.rows[alias] = &termRow{named: n.rows[local], text: local}
		}
	}
	n.fault = t.err()
}

func (n *Namespace) termOf(r *termRow, local string) *Term {
	r.once.Do(func() {
		if r.named != nil {
			r.term = n.mirror(n.termOf(r.named, r.text), local)
		} else {
			r.term = n.parseRow(r.text, strings.Clone(local))
		}
	})
	return r.term
}

func (n *Namespace) parseRow(text, local string) *Term {
	resolve := func(name string) string { return n.vocabulary.resolve(name, n.IRI) }
	row, _ := n.table.cellsOf(text)
	t := &Term{IRI: n.IRI + local, Local: local, Namespace: n, Kind: Kind(row[1]), Inverse: resolve(row[3]), Domain: resolve(row[4]), Range: resolve(row[5]),
		Status: row[6], Successor: resolve(row[7]), FormerKind: Kind(row[8]), Relator: row[9], Label: row[10]}
	for super := range strings.FieldsSeq(row[2]) {
		t.Supers = append(t.Supers, resolve(super))
	}
	return t
}

// own returns a term that the namespace does not borrow, or nil.
func (n *Namespace) own(local string) *Term {
	if r := n.rows[local]; r != nil {
		return n.termOf(r, local)
	}
	return n.defined[local]
}

func (n *Namespace) find(local string) *Term {
	if t := n.own(local); t != nil {
		return t
	}
	for _, mirrored := range n.mirrors {
		mirrored.load()
		if t := mirrored.own(local); t != nil {
			return n.mirror(t, local)
		}
	}
	return nil
}

// define returns a term, and adds it if it is new.
func (n *Namespace) define(local string) *Term {
	if t := n.own(local); t != nil {
		return t
	}
	t := n.find(local)
	if t == nil {
		t = &Term{IRI: n.IRI + local, Local: local, Namespace: n}
	}
	n.defined[local] = t
	return t
}

// mirror returns another name in this namespace for a term.
func (n *Namespace) mirror(t *Term, local string) *Term {
	same := *t
	same.IRI = n.IRI + local
	same.Local = same.IRI[len(n.IRI):]
	same.Namespace = n
	same.Same = t
	return &same
}

func (n *Namespace) ownTerms(yield func(*Term) bool) {
	n.load()
	for local, r := range n.rows {
		if !yield(n.termOf(r, local)) {
			return
		}
	}
	for _, t := range n.defined {
		if !yield(t) {
			return
		}
	}
}

// Terms yields the namespace's terms in no fixed order.
func (n *Namespace) Terms() iter.Seq[*Term] {
	return func(yield func(*Term) bool) {
		for t := range n.ownTerms {
			if !yield(t) {
				return
			}
		}
		for _, source := range n.mirrors {
			for t := range source.ownTerms {
				if borrowed := n.Term(t.Local); n.own(t.Local) == nil && borrowed.Same == t && !yield(borrowed) {
					return
				}
			}
		}
	}
}
