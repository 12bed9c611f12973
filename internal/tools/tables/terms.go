package main

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
)

var kinds = map[string]vocab.Kind{"class": vocab.Class, "property": vocab.Property, "individual": vocab.Individual,
	"object property": vocab.ObjectProperty, "datatype property": vocab.DatatypeProperty}

// termOf reads a row of the tables in vocabularies/terms. They have some prefixes of their own.
func termOf(cells map[string]string, prefixes map[string]string) term {
	expand := func(name string) string {
		prefix, local, _ := strings.Cut(name, ":")
		if namespaces := usual.Usual.Namespaces[prefix]; prefixes[prefix] == "" && namespaces != nil {
			return namespaces[0] + local
		}
		if prefixes[prefix] == "" {
			return name
		}
		return prefixes[prefix] + local
	}
	t := term{Term: vocab.Term{IRI: cells["IRI"], Kind: kinds[cells["kind"]]}}
	for name := range strings.FieldsSeq(cells["parents"]) {
		t.Supers = append(t.Supers, expand(name))
	}
	for field, column := range map[*string]string{&t.Domain: "domain", &t.Range: "range", &t.Inverse: "inverse"} {
		if !strings.Contains(cells[column], " ") { // a union constrains nothing here
			*field = expand(cells[column])
		}
	}
	if deprecated := cells["deprecated"]; deprecated != "" {
		t.Status = "deprecated"
		if deprecated != "yes" {
			t.Successor = expand(deprecated)
		}
	}
	return t
}

const (
	rdaRegistry = "http://rdaregistry.info/"
	rdaVersion  = "5.4.13"
	rdaSource   = "RDA Steering Committee, CC BY 4.0"
)

// rdaPack holds RDA's elements and values.
func rdaPack(folder string) (*pack, error) {
	p := newPack("rda")
	prefixRows, prefixErr := readRows(filepath.Join(folder, "rda-prefixes.tsv"))
	prefixes, prefixOf := map[string]string{}, map[string]string{}
	for _, cells := range prefixRows {
		namespace := strings.TrimSuffix(cells["namespace"], "/") + "/"
		prefixes[cells["prefix"]] = namespace
		prefixOf[namespace] = cells["prefix"]
	}
	tableName := func(namespace string) string {
		return strings.TrimSuffix(strings.TrimPrefix(namespace, rdaRegistry), "/") + ".tsv"
	}
	labelOf := func(cells map[string]string) string { return strings.TrimSuffix(cells["label"], " (Deprecated)") }

	elements, elementsErr := readRows(filepath.Join(folder, "rda-elements.tsv"))
	byNamespace := map[string][]term{}
	for _, cells := range elements {
		t := termOf(cells, prefixes)
		t.Label = labelOf(cells)
		t.alias = ns.Local(cells["lexical alias"])
		namespace, _ := ns.Split(t.IRI)
		byNamespace[namespace] = append(byNamespace[namespace], t)
	}
	for _, namespace := range slices.Sorted(maps.Keys(byNamespace)) {
		p.tables[tableName(namespace)] = termTable(namespace, byNamespace[namespace])
		p.list(entry{namespace: namespace, terms: tableName(namespace), coverage: string(vocab.Whole), name: "RDA",
			prefixes: prefixOf[namespace], traits: "opaque foreign", version: rdaVersion, source: rdaSource})
	}

	values, valuesErr := readRows(filepath.Join(folder, "rda-values.tsv"))
	for _, cells := range values {
		namespace, code := ns.Split(cells["IRI"])
		name := tableName(namespace)
		if !strings.HasPrefix(namespace, rdaRegistry+"termList/") {
			continue
		}
		if p.tables[name] == "" {
			p.tables[name] = codesHeader
			p.list(entry{namespace: namespace, codes: name, coverage: string(vocab.Closed), name: "RDA's list " + ns.Local(strings.TrimSuffix(namespace, "/")),
				prefixes: prefixOf[namespace], traits: "opaque", vocabulary: "RDA", version: rdaVersion, source: rdaSource})
		}
		p.tables[name] += row(code, labelOf(cells), termOf(cells, prefixes).Status)
	}
	return p, errors.Join(prefixErr, elementsErr, valuesErr)
}

// otherVocabularies name in terms the files of their versions, oldest first.
var otherVocabularies = []entry{
	{namespace: "http://www.loc.gov/mads/rdf/v1#", terms: "madsrdf", coverage: "part", name: "MADS", version: "1.4.0", source: "Library of Congress"},
	{namespace: "http://schema.org/", terms: "schema-org", coverage: "part", name: "schema.org", version: "undated", source: "schema.org, CC BY-SA 3.0"},
	{namespace: "http://purl.org/ontology/bibo/", terms: "bibo", coverage: "whole", name: "BIBO", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
	{namespace: "http://www.loc.gov/premis/rdf/v1#", terms: "premis-1", coverage: "whole", name: "PREMIS 1", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
	{namespace: "http://www.loc.gov/premis/rdf/v3/", terms: "premis-3", coverage: "whole", name: "PREMIS", prefixes: "premis", version: "3.0.0", source: "Library of Congress"},
	{namespace: "http://performedmusicontology.org/ontology/", terms: "pmo-1 pmo-2", coverage: "whole", name: "the Performed Music Ontology",
		vocabulary: "Performed Music Ontology", version: "2.0", source: "LD4P"},
	{namespace: "http://www.europeana.eu/schemas/edm/", terms: "edm", coverage: "part", name: "EDM", prefixes: "edm", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
	{namespace: "http://www.openarchives.org/ore/terms/", terms: "ore", coverage: "whole", name: "ORE", prefixes: "ore", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
	{namespace: "http://purl.org/dc/dcmitype/", terms: "dcmitype", coverage: "whole", name: "DCMI Types", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
	{namespace: "http://www.w3.org/2008/05/skos-xl#", terms: "skosxl", coverage: "whole", name: "SKOS-XL", prefixes: "skosxl", version: "2024-11", source: "ruby-rdf/rdf-vocab"},
}

// othersPack holds the vocabularies that records use beside the model's.
func othersPack(folder string) (*pack, error) {
	p := newPack("others")
	for _, e := range otherVocabularies {
		byIRI := map[string]term{}
		for file := range strings.FieldsSeq(e.terms) {
			rows, err := readRows(filepath.Join(folder, file+".tsv"))
			if err != nil {
				return nil, err
			}
			for _, cells := range rows {
				addVersion(byIRI, termOf(cells, nil), e)
			}
		}
		e.terms = strings.Fields(e.terms)[0] + ".tsv"
		if n := usual.Namespace(e.namespace); n == nil || n.Family != "library" {
			e.traits = "foreign"
		}
		p.tables[e.terms] = termTable(e.namespace, slices.Collect(maps.Values(byIRI)))
		p.list(e)
		if secure := strings.Replace(e.namespace, "http:", "https:", 1); usual.Namespace(secure) != nil {
			e.namespace = secure
			p.list(e)
		}
	}
	return p, nil
}

func addVersion(byIRI map[string]term, t term, e entry) {
	if namespace, _ := ns.Split(t.IRI); namespace != e.namespace {
		return
	}
	earlier := byIRI[t.IRI].Kind
	// A vocabulary that has moved on, or whose versions disagree, may allow either kind of value.
	if t.Kind.IsProperty() && (vocab.Coverage(e.coverage) == vocab.Part || earlier != "" && earlier != t.Kind) {
		t.Kind = vocab.Property
	}
	byIRI[t.IRI] = t
}
