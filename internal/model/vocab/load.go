package vocab

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Builtin returns the vocabulary of the embedded tables. CheckBuiltin reports their faults.
var Builtin = sync.OnceValue(func() *Vocabulary {
	v, _ := load()
	return v
})

// CheckBuiltin reads every embedded table, and returns the faults.
func CheckBuiltin() error {
	v, err := load()
	return errors.Join(err, v.readTables(func(*source) bool { return true }))
}

// Empty returns the namespaces that are built in apart from the packs, without their terms.
func Empty() (*Vocabulary, error) {
	v := &Vocabulary{
		Usual:       rdf.UsualPrefixes{Namespaces: map[string][]string{}, Prefixes: map[string]string{}},
		byIRI:       map[string]*Namespace{},
		byFolder:    map[string][]*Namespace{},
		starts:      map[string][]start{},
		drafts:      map[string]string{},
		takes:       map[takes]bool{},
		added:       map[string][]string{},
		listAt:      map[string]*CodeList{},
		listsIn:     map[string][]*CodeList{},
		namedLists:  map[string]*CodeList{},
		takenLists:  map[string][]string{},
		isListTaken: map[string]bool{},
	}
	return v, v.readIndex(builtinFolder(), "namespaces.tsv")
}

func load() (*Vocabulary, error) {
	v, err := Empty()
	faults := []error{err}
	f := builtinFolder()
	packs, _ := fs.Glob(f.files, "packs/*.zip") // fails only for an invalid pattern
	for _, name := range packs {
		faults = append(faults, v.addBuiltinPack(f, name))
	}
	faults = append(faults, v.readModel(f.open("model.tsv")), v.readAuthorities(f.open("authorities.tsv")), v.readRecords(f.open("records.tsv")))
	return v, errors.Join(faults...)
}

// addBuiltinPack reads the zip file in place, so that the tables which no graph needs are never touched.
func (v *Vocabulary) addBuiltinPack(f folder, name string) error {
	file, err := f.files.Open(name)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	reader, isReadable := file.(io.ReaderAt)
	if err != nil || !isReadable {
		return fmt.Errorf("%s: error: this is no ordinary file", name)
	}
	pack, isPack := ZippedPack(name, reader, info.Size())
	if !isPack {
		return fmt.Errorf("%s: error: this is no pack", name)
	}
	return v.readIndex(pack.folder, PackIndex)
}

// Additions are what a user adds to the built-in vocabulary.
type Additions struct {
	// Aliases map a namespace to "arm" or "bibliotek-o".
	Aliases    map[string]string
	Packs      []Pack
	Ontologies []*rdf.Graph
	Lists      []OwnList
}

// Extended returns the built-in vocabulary with a user's additions.
func Extended(more Additions) (*Vocabulary, error) {
	if len(more.Aliases)+len(more.Packs)+len(more.Ontologies)+len(more.Lists) == 0 {
		return Builtin(), nil
	}
	v, err := load()
	for _, pack := range more.Packs {
		err = errors.Join(err, v.readIndex(pack.folder, PackIndex))
	}
	for iri, target := range more.Aliases {
		err = errors.Join(err, v.addAlias(iri, target))
	}
	isUsers := func(s *source) bool {
		return s != nil && slices.ContainsFunc(more.Packs, func(p Pack) bool { return p.folder.name == s.folder.name })
	}
	if err = errors.Join(err, v.readTables(isUsers)); err != nil {
		return nil, err
	}
	for _, g := range more.Ontologies {
		v.addOntology(g)
	}
	v.addOwnLists(more.Lists)
	return v, nil
}

// aliasTargets gives the prefixes that each name for --alias stands for.
var aliasTargets = map[string][]string{"bibliotek-o": {"bib"}, "arm": {"arm", "activity", "award", "ch", "measure", "arm1"}}

func (v *Vocabulary) addAlias(iri, target string) error {
	n := v.byIRI[iri]
	switch namespace, _ := ns.Split(iri); {
	case aliasTargets[target] == nil:
		return fmt.Errorf("the alias of %s is %q; it must be arm or bibliotek-o", iri, target)
	case namespace != iri || iri == "":
		return fmt.Errorf(`the alias %q is not a namespace; it must end in "/", "#" or ":"`, iri)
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
	return nil
}

func (v *Vocabulary) addOntology(g *rdf.Graph) {
	for _, found := range Extract(g, v.rolesAt) {
		v.added[found.IRI] = append(v.added[found.IRI], found.Supers...)
		namespace, local := ns.Split(found.IRI)
		if v.listAt[namespace] != nil { // a download of a list also types its codes as properties or classes
			continue
		}
		if v.byIRI[namespace] == nil {
			n := &Namespace{IRI: namespace, Name: "<" + namespace + ">", Coverage: Part, Added: true}
			if declaresOntology(g, namespace) {
				n.Coverage = Whole
			}
			v.addNamespace(n)
		}
		n := v.byIRI[namespace]
		if !n.Added && len(n.mirrors) > 0 {
			n = n.mirrors[0]
		}
		n.load()
		t := n.define(local)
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
