package main

import (
	"archive/zip"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
)

// pack holds tables by their names.
type pack struct {
	name   string
	tables map[string]string
}

func newPack(name string) *pack {
	header := row("namespace", "terms", "codes", "coverage", "name", "prefixes", "traits", "vocabulary", "version", "source")
	return &pack{name, map[string]string{vocab.PackIndex: header}}
}

// entry is a row of a pack's index.
type entry struct {
	namespace, terms, codes, coverage, name, prefixes, traits, vocabulary, version, source string
}

func (p *pack) list(e entry) {
	p.tables[vocab.PackIndex] += row(e.namespace, e.terms, e.codes, e.coverage, e.name, e.prefixes, e.traits, e.vocabulary, e.version, e.source)
}

var codesHeader = row("iri", "label", "status", "other labels")

// term is a row of a table of terms.
type term struct {
	vocab.Term
	alias string
}

var usual, _ = vocab.Empty() // CheckBuiltin's test reports a fault in its table

// termTable writes the terms of a namespace in the order of their IRIs.
func termTable(namespace string, terms []term) string {
	short := func(iri string) string {
		if own, local := ns.Split(iri); own == namespace {
			return local
		}
		name, _ := usual.Abbreviate(iri)
		return name
	}
	table := row("iri", "kind", "parents", "inverse", "domain", "range", "status", "successor", "former kind", "relator", "label", "alias")
	slices.SortFunc(terms, func(a, b term) int { return strings.Compare(a.IRI, b.IRI) })
	for _, t := range terms {
		var supers []string
		for _, super := range t.Supers {
			if super != ns.RDFS+"Resource" && super != ns.OWL+"Thing" {
				supers = append(supers, short(super))
			}
		}
		table += row(short(t.IRI), string(t.Kind), strings.Join(supers, " "), short(t.Inverse), short(t.Domain), short(t.Range),
			t.Status, short(t.Successor), string(t.FormerKind), t.Relator, t.Label, t.alias)
	}
	return table
}

// zipped does not compress the index, which every run reads, or a table too small to gain by it.
func (p *pack) zipped() (string, error) {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(p.tables)) {
		const worthCompressing = 2048
		method := zip.Deflate
		if name == vocab.PackIndex || len(p.tables[name]) < worthCompressing {
			method = zip.Store
		}
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err != nil {
			return "", err
		}
		if _, err := io.WriteString(member, p.tables[name]); err != nil {
			return "", err
		}
	}
	err := archive.Close()
	return out.String(), err
}
