package profile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/workbook"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/shacl"
)

// loadVocabularies reads the user's packs, ontologies, concept schemes and tables of codes.
func (l *loader) loadVocabularies() error {
	l.profile.Vocabulary = vocab.Builtin() // for its prefixes, until the user's files are read
	more := vocab.Additions{Aliases: l.options.Aliases}
	var others []string
	for _, path := range l.options.Vocabularies {
		if pack, isPack := packAt(path); isPack {
			more.Packs = append(more.Packs, pack)
		} else {
			others = append(others, path)
		}
	}
	files, err := expand(others, func(path string) bool { return filetype.HasRDFName(path) || isTable(path) })
	for _, path := range files {
		if isTable(path) {
			err = errors.Join(err, l.readCodeTable(path, &more))
		} else {
			err = errors.Join(err, l.readOntology(path, &more))
		}
	}
	if err != nil {
		return err
	}
	l.profile.Vocabulary, err = vocab.Extended(more)
	return err
}

func packAt(path string) (vocab.Pack, bool) {
	if filetype.Extension(path) != "zip" {
		return vocab.PackIn(path, os.DirFS(path))
	}
	raw, _ := os.ReadFile(path) // reading it as an ontology reports the failure
	return vocab.ZippedPack(path, bytes.NewReader(raw), int64(len(raw)))
}

func (l *loader) readOntology(path string, more *vocab.Additions) error {
	documents, err := l.readStrictly(input.Source{Name: path})
	l.noteOntologies(documents)
	for _, d := range documents {
		schemes := vocab.Schemes(d.Parsed.Graph)
		more.Lists = append(more.Lists, schemes...)
		more.Ontologies = append(more.Ontologies, d.Parsed.Graph)
		isTerm := func(t vocab.Term) bool { return t.Kind != vocab.Individual }
		if err == nil && schemes == nil && !slices.ContainsFunc(vocab.Extract(d.Parsed.Graph, ""), isTerm) {
			l.warn(path, "this file defines no class, property or concept scheme")
		}
	}
	return err
}

func (l *loader) readCodeTable(path string, more *vocab.Additions) error {
	raw, err := l.readFile(path)
	if err != nil {
		return input.FileError(path, err)
	}
	l.profile.Inputs = append(l.profile.Inputs, path)
	if !isWorkbook(path) {
		list, problems := dctap.ReadCodes(raw, stem(path), l.profile.Vocabulary)
		more.Lists = append(more.Lists, list)
		return l.tableProblems(path, problems)
	}
	sheets, err := workbook.Read(raw)
	if err != nil {
		return input.FileError(path, err)
	}
	lists, problems := dctap.SheetCodes(sheets, stem(path), l.profile.Vocabulary)
	more.Lists = append(more.Lists, lists...)
	return l.tableProblems(path, problems)
}

// stem returns the name of a file without its folder and its extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// checkListNames refuses shapes that name a list which no one has given.
func (l *loader) checkListNames() (err error) {
	g := l.profile.Plan.Graph()
	for _, s := range g.Statements(g.Find(ns.Lint + "inList")) {
		if name := g.Text(g.Triples()[s].Object); l.profile.Vocabulary.ListNamed(name) == nil {
			place := l.profile.shapes.place(s, shacl.Object)
			err = errors.Join(err, fmt.Errorf("%s: error: no list is called %q; give its file with --vocab", place, name))
		}
	}
	return err
}

// ListsFor returns the lists that the user's shapes give a property, or else the usual one.
func (p *Profile) ListsFor(property string) (lists []*vocab.CodeList) {
	g := p.Plan.Graph()
	for _, shape := range g.In(g.Find(property), g.Find(ns.SH+"path")) {
		for _, name := range g.Out(shape.Node, g.Find(ns.Lint+"inList")) {
			if list := p.Vocabulary.ListNamed(g.Text(name.Node)); !slices.Contains(lists, list) {
				lists = append(lists, list)
			}
		}
	}
	if usual, _ := p.Vocabulary.ListsFor(property); lists == nil && len(usual) > 0 {
		return usual[:1]
	}
	return lists
}
