package vocab

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shapes"
)

// Builtin returns the vocabulary of the embedded tables.
var Builtin = sync.OnceValue(load)

const maxColumns = 10

// rows yields the rows of an embedded table.
func rows(name string) iter.Seq[[maxColumns]string] { return rowsOf(readTable(name)) }

func readTable(name string) string {
	text, err := shapes.Files.ReadFile("vocabulary/" + name)
	if err != nil {
		panic(err) // embedded at build time
	}
	return syntax.View(text)
}

func rowsOf(table string) iter.Seq[[maxColumns]string] {
	return func(yield func([maxColumns]string) bool) {
		for line := range strings.SplitSeq(table, "\n") {
			line = strings.TrimSuffix(line, "\r")
			if line == "" || line[0] == '#' {
				continue
			}
			var cells [maxColumns]string
			for i := 0; line != ""; i++ {
				cells[i], line, _ = strings.Cut(line, "\t")
			}
			if !yield(cells) {
				return
			}
		}
	}
}

// Empty returns the built-in namespaces without their terms.
func Empty() *Vocabulary {
	v := &Vocabulary{
		Usual: rdf.UsualPrefixes{Namespaces: map[string][]string{}, Prefixes: map[string]string{}},
		byIRI: map[string]*Namespace{}, byFolder: map[string][]*Namespace{}, drafts: map[string]string{}, takes: map[takes]bool{},
	}
	for row := range rows("namespaces.tsv") {
		n := &Namespace{IRI: row[1], Coverage: Coverage(row[2]), Family: row[3], Name: row[4], Version: row[6]}
		if n.Coverage == Authority {
			v.authorities = append(v.authorities, n.IRI)
			continue
		}
		for prefix := range strings.FieldsSeq(strings.TrimPrefix(row[0], "-")) {
			v.Usual.Namespaces[prefix] = append(v.Usual.Namespaces[prefix], n.IRI)
			if n.Prefix == "" {
				n.Prefix = prefix
				v.Usual.Prefixes[n.IRI] = prefix
			}
		}
		if row[5] != "" {
			n.mirrors = []*Namespace{v.byIRI[v.expand(row[5]+":")]}
		}
		v.addNamespace(n)
	}
	return v
}

func (v *Vocabulary) addNamespace(n *Namespace) {
	n.terms = map[string]*Term{}
	v.namespaces = append(v.namespaces, n)
	v.byIRI[n.IRI] = n
	if n.Coverage == Whole || n.Coverage == Part || n.Coverage == Names {
		parent, _ := ns.Split(strings.TrimRight(n.IRI, "/#"))
		for _, key := range []string{folderKey(n.IRI), folderKey(parent)} {
			v.byFolder[key] = append(v.byFolder[key], n)
		}
	}
}

// expand turns a name in a table into an IRI.
func (v *Vocabulary) expand(name string) string {
	prefix, local, found := strings.Cut(name, ":")
	if !found {
		return name
	}
	if namespaces := v.Usual.Namespaces[prefix]; len(namespaces) > 0 {
		return namespaces[0] + local
	}
	return name
}

// Abbreviate writes an IRI with its usual prefix. It reports false if it has none.
func (v *Vocabulary) Abbreviate(iri string) (string, bool) {
	namespace, local := ns.Split(iri)
	if prefix := v.Usual.Prefixes[namespace]; prefix != "" {
		return prefix + ":" + local, true
	}
	return iri, false
}

// define returns a term, adding it to its namespace if it is new.
func (v *Vocabulary) define(iri string) *Term {
	namespace, local := ns.Split(iri)
	n := v.byIRI[namespace]
	t := n.Term(local)
	if t == nil {
		t = &Term{IRI: iri, Local: local, Namespace: n}
	}
	n.terms[local] = t
	return t
}

func load() *Vocabulary {
	v := Empty()
	table := readTable("terms.tsv")
	v.makeRoom(table)
	for row := range rowsOf(table) {
		t := v.define(v.expand(row[0]))
		t.Kind = Kind(row[1])
		t.Inverse = v.expand(row[3])
		t.Range = v.expand(row[4])
		t.Status = row[5]
		t.Successor = v.expand(row[6])
		t.FormerKind = Kind(row[7])
		t.Relator = row[8]
		t.Domain = v.expand(row[9])
		for super := range strings.FieldsSeq(row[2]) {
			t.Supers = append(t.Supers, v.expand(super))
		}
	}
	for row := range rows("model.tsv") {
		for name := range strings.FieldsSeq(row[2]) {
			switch row[0] {
			case "draft":
				v.drafts[name] = v.expand(row[1])
			case "takes":
				v.takes[takes{v.expand(name), ValueKind(row[1])}] = true
			default:
				v.relate(v.define(v.expand(name)), row[0], v.expand(row[1]))
			}
		}
	}
	return v
}

// makeRoom sizes the namespaces for a table of terms, as maps that grow are a good part of a short run.
func (v *Vocabulary) makeRoom(table string) {
	counts := map[string]int{}
	for line := range strings.Lines(table) {
		counts[line[:strings.IndexByte(line, ':')+1]]++
	}
	for _, n := range v.namespaces {
		if count := counts[n.Prefix+":"]; count > 0 {
			n.terms = make(map[string]*Term, count)
		}
	}
}

func (v *Vocabulary) relate(t *Term, relation, value string) {
	switch relation {
	case "kind":
		t.Kind = Kind(value)
	case "former":
		t.FormerKind = Kind(value)
	case "super":
		t.Supers = append(t.Supers, value)
	case "edtf":
		t.Kind = Datatype
		t.EDTFLevel = int(value[0]-'0') + 1
	case "copyright":
		t.Copyright = true
	case "same":
		*t = *t.Namespace.mirror(v.Term(value + t.Local))
	case "link", "back":
		t.Link = value
		t.Back = relation == "back"
		if t.Back && t.Inverse == "" {
			t.Inverse, v.Term(value).Inverse = value, cmp.Or(v.Term(value).Inverse, t.IRI)
		}
	case "implies":
		t.Implies = value
		t.Expects = value
	case "expects":
		t.Expects = value
	case "numbers":
		t.ForNumbers = value
	case "successor":
		t.Successor = value
	default:
		panic("model.tsv: unknown relation " + relation)
	}
}

// aliasTargets gives the prefixes that each name for --alias stands for.
var aliasTargets = map[string][]string{"bibliotek-o": {"bib"}, "arm": {"arm", "activity", "award", "ch", "measure", "arm1"}}

// Extended returns the built-in vocabulary with a user's aliases and ontologies.
func Extended(aliases map[string]string, ontologies []*rdf.Graph) (*Vocabulary, error) {
	if len(aliases)+len(ontologies) == 0 {
		return Builtin(), nil
	}
	v := load()
	v.added = map[string][]string{}
	for iri, target := range aliases {
		n := v.byIRI[iri]
		switch namespace, _ := ns.Split(iri); {
		case aliasTargets[target] == nil:
			return nil, fmt.Errorf("the alias of %s is %q; it must be arm or bibliotek-o", iri, target)
		case namespace != iri || iri == "":
			return nil, fmt.Errorf(`the alias %q is not a namespace; it must end in "/", "#" or ":"`, iri)
		case n == nil:
			n = &Namespace{IRI: iri, Name: target}
			v.addNamespace(n)
		}
		n.Coverage = Whole
		n.Family = "library"
		n.Added = true
		for _, prefix := range aliasTargets[target] {
			if mirrored := v.byIRI[v.expand(prefix+":")]; mirrored != n {
				n.mirrors = append(n.mirrors, mirrored)
			}
		}
	}
	for _, g := range ontologies {
		v.addOntology(g)
	}
	return v, nil
}

func (v *Vocabulary) addOntology(g *rdf.Graph) {
	for _, found := range Extract(g) {
		v.added[found.IRI] = append(v.added[found.IRI], found.Supers...)
		namespace, local := ns.Split(found.IRI)
		if v.byIRI[namespace] == nil {
			n := &Namespace{IRI: namespace, Name: "<" + namespace + ">", Coverage: Part, Added: true}
			if declaresOntology(g, namespace) {
				n.Coverage = Whole
			}
			v.addNamespace(n)
		}
		if n := v.byIRI[namespace]; !n.Added && len(n.mirrors) > 0 {
			found.IRI = n.mirrors[0].IRI + local
		}
		t := v.define(found.IRI)
		if t.Kind != found.Kind && (t.Kind == "" || found.Kind != Property) {
			t.Kind, t.FormerKind = found.Kind, t.Kind
		}
		t.Status = found.Status
		t.Supers = slices.Concat(t.Supers, found.Supers)
		for field, value := range map[*string]string{&t.Inverse: found.Inverse, &t.Domain: found.Domain, &t.Range: found.Range, &t.Successor: found.Successor, &t.Relator: found.Relator} {
			if value != "" {
				*field = value
			}
		}
	}
}

func declaresOntology(g *rdf.Graph, namespace string) bool {
	return slices.ContainsFunc(g.In(g.Find(ns.OWL+"Ontology"), g.Find(ns.Type)), func(e rdf.Edge) bool {
		return strings.TrimRight(g.Text(e.Node), "/#") == strings.TrimRight(namespace, "/#")
	})
}
