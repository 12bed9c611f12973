package profile

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// noteOntologies remembers the names under which documents can be imported.
func (l *loader) noteOntologies(documents []*input.Document) {
	note := func(name string) { l.ontologies[strings.TrimRight(name, "/#")] = true }
	for _, d := range documents {
		note(d.File.Base)
		g := d.Parsed.Graph
		for _, t := range g.Triples() {
			if g.Text(t.Object) == ns.OWL+"Ontology" || g.Text(t.Predicate) == ns.OWL+"imports" {
				note(g.Text(t.Subject))
			} else if g.Text(t.Predicate) == ns.OWL+"versionIRI" {
				note(g.Text(t.Object))
			}
		}
	}
}

func (l *loader) readImports(importer *input.Document) ([]*input.Document, error) {
	g := importer.Parsed.Graph
	var imported []*input.Document
	for s, t := range g.Triples() {
		url := g.Text(t.Object)
		name := strings.TrimRight(url, "/#")
		if g.Text(t.Predicate) != ns.OWL+"imports" || l.ontologies[name] || name+"#" == ns.SH {
			continue
		}
		l.ontologies[name] = true
		source, err := l.locate(url)
		if err != nil {
			l.warn(importer.Place(g.Place(rdf.Statement(s)).Object), fmt.Sprintf(
				"the import <%s> is left out, with any shapes in it: %v; add it with --shapes, or map it with --context URL=FILE", url, err))
			continue
		}
		read, err := l.readStrictly(source)
		if err != nil {
			return nil, err
		}
		l.noteOntologies(read)
		imported = append(imported, read...)
	}
	return imported, nil
}

// locate finds an import as a file, as a local copy or on the network.
func (l *loader) locate(url string) (source input.Source, err error) {
	remote := l.options.Input.Loader
	path, isFile := iri.ToPath(url)
	source.Name = cmp.Or(remote.Copy(url), path, url)
	if isFile {
		_, err = os.Stat(source.Name)
	} else if source.Name == url {
		source.Text, err = remote.Load(url, nil, func(text []byte) error { return l.parses(url, text) })
	}
	return source, err
}

func (l *loader) parses(name string, text []byte) error {
	reader := l.options.Input
	reader.Usual = l.profile.Vocabulary.Usual
	contents, err := reader.For(input.Loading).All(context.Background(), input.Source{Name: name, Text: text})
	return cmp.Or(err, input.SyntaxErrors(contents.Graphs, func(string, string) {}))
}
