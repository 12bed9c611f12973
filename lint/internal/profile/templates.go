package profile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/template"
	"github.com/biblint/biblint/rdf"
)

// readGraphs reads a file of shapes that is no table. It keeps back the templates of an editor.
func (l *loader) readGraphs(source input.Source) ([]*input.Document, error) {
	if templates, problems := dctap.ReadMarva(source.Text); templates != nil || problems != nil {
		l.addTemplates(source.Name, templates)
		return nil, l.tableProblems(source.Name, problems)
	}
	documents, err := l.readStrictly(source)
	earlier := len(l.templates)
	documents = slices.DeleteFunc(documents, func(d *input.Document) bool {
		templates := dctap.ReadSinopia(d.Parsed.Graph, func(s rdf.Statement) int { return d.Range(d.Parsed.Graph.Place(s).Subject).Line })
		l.addTemplates(d.File.Name, templates)
		return templates != nil && d.Parsed.Graph.Find(ns.SH+"path") == rdf.None
	})
	isJSON := filetype.StartsAsJSON(source.Text) && !slices.ContainsFunc(documents, func(d *input.Document) bool { return !d.Format.IsJSON() })
	if err == nil && isJSON && !source.Found && len(l.templates) == earlier && !slices.ContainsFunc(documents, mayServeShapes) {
		return nil, fmt.Errorf("%s: error: this JSON holds no SHACL, no profile of Marva or the BIBFRAME Editor, and no template of Sinopia", source.Name)
	}
	return documents, err
}

// mayServeShapes also admits an ontology, which shapes may import.
func mayServeShapes(d *input.Document) bool {
	g := d.Parsed.Graph
	return slices.ContainsFunc(g.Triples(), func(t rdf.Triple) bool {
		predicate, object := g.Text(t.Predicate), g.Text(t.Object)
		isDeclaration := predicate == ns.Type && (strings.HasPrefix(object, ns.OWL) || strings.HasPrefix(object, ns.RDFS) || strings.HasPrefix(object, ns.SH))
		return isDeclaration || strings.HasPrefix(predicate, ns.SH) || predicate == ns.SubClassOf || predicate == ns.OWL+"imports"
	})
}

func (l *loader) addTemplates(path string, templates *dctap.Templates) {
	if templates != nil {
		l.templates = append(l.templates, templates)
		l.templateFiles = append(l.templateFiles, path)
		l.profile.Inputs = append(l.profile.Inputs, path)
	}
}

func (l *loader) convertTemplates() (documents []*input.Document, err error) {
	for i, shapes := range dctap.ConvertTemplates(l.templates, l.profile.Vocabulary) {
		converted, fault := l.addTable(l.templateFiles[i], shapes)
		documents = append(documents, converted...)
		err = errors.Join(err, fault)
	}
	return documents, err
}

func (l *loader) listTemplates() (err error) {
	l.profile.Templates, err = template.In(l.profile.Plan.Graph(), l.profile.Vocabulary, l.options.Templates)
	return err
}
