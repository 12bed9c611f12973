package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/rdfxml"
)

// source names the current file of one vocabulary, and patterns for its earlier versions, oldest first.
type source struct{ prefix, current, earlier, vocabulary, version string }

var sources = []source{
	{"bf", "bibframe-3.0.1.rdf", "bibframe-earlier/*.rdf bibframe-2.6.rdf", "BIBFRAME", "3.0.1"},
	{"bflc", "bflc-3.0.rdf", "", "BFLC", "3.0"},
	{"bib", "bibliotek-o-1.1.owl", "bibliotek-o-1.0.owl", "bibliotek-o", "1.1"},
	{"arm", "arm-0.1-core.rdf", "", "ARM core", "0.1"},
	{"activity", "arm-0.1-activity.rdf", "", "ARM activity", "0.1"},
	{"award", "arm-0.1-award.rdf", "", "ARM award", "0.1"},
	{"ch", "arm-0.1-custodial_history.rdf", "", "ARM custodial history", "0.1"},
	{"measure", "arm-0.1-measurement.rdf", "", "ARM measurement", "0.1"},
	{"arm1", "arm-1.0.rdf", "", "ARM", "1.0"},
	{prefix: "frapo", current: "frapo-excerpt.rdf"},
	{prefix: "seq", current: "sequence.rdf"},
	{prefix: "dcterms", current: "dcterms.rdf"},
	{prefix: "foaf", current: "foaf.rdf"},
	{prefix: "oa", current: "oa.rdf"},
	{prefix: "prov", current: "prov-o.owl"},
	{prefix: "skos", current: "skos.rdf"},
}

func namespaceOf(prefix string) string { return usual.Usual.Namespaces[prefix][0] }

// unversioned folds the namespaces of bibliotek-o's files into the one that data uses.
var unversioned = strings.NewReplacer("bibliotek-o.org/1.0/", "bibliotek-o.org/", "bibliotek-o.org/1.1/", "bibliotek-o.org/")

func readTerms(path, namespace string, roles relators) (map[string]vocab.Term, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	doc := rdfxml.Read(text, rdf.Options{Base: strings.TrimRight(namespace, "#")})
	if len(doc.Problems) > 0 {
		return nil, fmt.Errorf("%s: %s", path, doc.Problems[0].Message)
	}
	terms := map[string]vocab.Term{}
	for _, t := range vocab.Extract(doc.Graph, roles.namespace) {
		for _, iri := range []*string{&t.IRI, &t.Inverse, &t.Domain, &t.Range, &t.Successor} {
			*iri = unversioned.Replace(*iri)
		}
		for i, super := range t.Supers {
			t.Supers[i] = unversioned.Replace(super)
		}
		if t.IRI == namespace+t.Local {
			terms[t.Local] = t
		}
	}
	return terms, nil
}

// readVersions returns the terms of a vocabulary by their local names, those that it has removed included.
func readVersions(folder string, s source, roles relators) (map[string]vocab.Term, error) {
	current, err := readTerms(filepath.Join(folder, s.current), namespaceOf(s.prefix), roles)
	if err != nil {
		return nil, err
	}
	all := maps.Clone(current)
	for pattern := range strings.FieldsSeq(s.earlier) {
		paths, _ := filepath.Glob(filepath.Join(folder, pattern))
		for _, path := range paths {
			earlier, err := readTerms(path, namespaceOf(s.prefix), roles)
			if err != nil {
				return nil, err
			}
			addEarlier(all, current, earlier)
		}
	}
	return all, nil
}

// corePack holds the ontologies of the model, and those that they reuse.
func corePack(folder string, roles relators) (*pack, error) {
	p := newPack("core")
	codes := map[string]string{}
	for label, code := range roles.byLabel {
		codes[vocab.Fold(label)+"activity"] = code
	}
	byPrefix := map[string]map[string]vocab.Term{}
	for _, s := range sources {
		all, err := readVersions(folder, s, roles)
		if err != nil {
			return nil, err
		}
		byPrefix[s.prefix] = all
		var terms []term
		for _, t := range all {
			// ARM's activities repeat bibliotek-o's under the same names.
			if first, isRepeated := byPrefix["bib"][t.Local]; isRepeated && t.Kind == vocab.Class && s.prefix == "activity" {
				t.Supers = append(t.Supers, first.IRI)
			}
			// Where a class is named after a relator, its name outweighs the note that cites one.
			t.Relator = cmp.Or(codes[strings.ToLower(t.Local)], t.Relator)
			terms = append(terms, term{Term: t})
		}
		name := s.prefix + ".tsv"
		p.tables[name] = termTable(namespaceOf(s.prefix), terms)
		p.list(entry{namespace: namespaceOf(s.prefix), terms: name, vocabulary: s.vocabulary, version: s.version, source: s.current})
	}
	return p, nil
}

func addEarlier(all, current, earlier map[string]vocab.Term) {
	for name, old := range earlier {
		t, kept := current[name]
		if kept && old.Kind != t.Kind && old.Kind.IsProperty() {
			t.FormerKind = old.Kind
			all[name] = t
		} else if !kept {
			old.Status = "removed"
			for _, near := range spell.Nearest(name, maps.Keys(current), 2) {
				if current[near].Kind.IsProperty() == old.Kind.IsProperty() {
					old.Successor = current[near].IRI
				}
			}
			all[name] = old
		}
	}
}
