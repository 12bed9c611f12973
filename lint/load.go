package lint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/dctap"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsonschema"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/vocab"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
	"github.com/biblint/biblint/shapes"
)

func (l *Linter) checkCopies() error {
	var errs []error
	for _, url := range slices.Sorted(maps.Keys(l.options.Contexts)) {
		if _, err := l.loader.Load(url, nil); err != nil {
			errs = append(errs, fmt.Errorf("the local copy of <%s> cannot be read: %w", url, fileError(l.options.Contexts[url], err)))
		}
	}
	return errors.Join(errs...)
}

// readStrictly reads shapes or an ontology, in which a syntax error leaves the meaning unsure.
func (l *Linter) readStrictly(s Source) ([]*unit, error) {
	units, err := l.read(context.Background(), s, reading{usual: l.vocabulary.Usual})
	l.inputs = append(l.inputs, s.Name)
	for _, u := range units {
		for _, p := range u.doc.Problems {
			if !p.IsError() {
				l.warn(u.place(p.Span), p.Message)
			}
		}
	}
	return units, cmp.Or(err, syntaxErrors(units))
}

// expand replaces each directory by the wanted files in it.
func expand(paths []string, wanted func(string) bool) ([]string, error) {
	var files []string
	var errs []error
	for _, path := range paths {
		found := []string{path}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			if found, err = walk.Files(context.Background(), path, wanted); len(found) == 0 && err == nil {
				err = fmt.Errorf("%s: this directory holds no file that biblint can read", path)
			}
			errs = append(errs, err)
		}
		for _, file := range found {
			if !slices.Contains(files, file) {
				files = append(files, file)
			}
		}
	}
	return files, errors.Join(errs...)
}

func (l *Linter) loadVocabularies() error {
	l.vocabulary = vocab.Builtin() // for its prefixes, until the user's ontologies are read
	files, err := expand(l.options.Vocabularies, source.HasRDFName)
	var graphs []*rdf.Graph
	for _, path := range files {
		units, readErr := l.readStrictly(Source{Name: path})
		err = errors.Join(err, readErr)
		for _, u := range units {
			graphs = append(graphs, u.doc.Graph)
			if l.shapes.noteOntologies(u); readErr == nil && len(vocab.Extract(u.doc.Graph)) == 0 {
				l.warn(path, "this ontology defines no class or property")
			}
		}
	}
	if err == nil {
		l.vocabulary, err = vocab.Extended(l.options.Aliases, graphs)
	}
	return err
}

// builtinFiles lists the embedded files of a profile.
func builtinFiles(profile string) []string {
	var files []string
	for _, folder := range map[string][]string{Recommended: {Recommended}, BibliotekO: {Recommended, BibliotekO}}[profile] {
		found, _ := fs.Glob(shapes.Files, folder+"/*.ttl")
		files = append(files, found...)
	}
	return files
}

func builtinUnit(name string) *unit {
	text, _ := shapes.Files.ReadFile(name) // embedded, and read by the tests
	f := &file{name: name, parser: source.TurtleParser()}
	return f.unit(source.Text{Bytes: text}, 1)
}

func (l *Linter) loadShapes() error {
	var units []*unit
	for _, name := range builtinFiles(l.options.Profile) {
		units = append(units, builtinUnit(name))
		l.shapes.builtin[units[len(units)-1]] = true
	}
	own, err := l.readShapes()
	if err != nil {
		return err
	}
	l.shapes.union = unite(append(units, own...))
	extension := checks.Extension()
	extension.Terms = append(extension.Terms, ruleTerms()...)
	plan, problems := shacl.Compile(l.shapes.Graph, extension)
	for _, p := range problems {
		place := l.shapes.place(p.Statement, p.Part)
		if message := dctap.WithShapeIDs(p.Message); p.Fatal {
			err = errors.Join(err, fmt.Errorf("%s: error: %s", place, message))
		} else {
			l.warn(place, message)
		}
	}
	if l.plan = plan; err == nil {
		l.describeRules()
	}
	return err
}

func (l *Linter) readShapes() ([]*unit, error) {
	files, err := expand(l.options.Shapes, func(path string) bool { return source.HasRDFName(path) || isTable(path) })
	prefixes, prefixErr := l.readPrefixes(files)
	errs := []error{err, prefixErr}
	var units []*unit
	for _, path := range files {
		raw, err := os.ReadFile(path)
		isNamed := slices.Contains(l.options.Shapes, path)
		var read []*unit
		switch {
		case err != nil:
			err = fileError(path, err)
		case !isTable(path) && (isNamed || !source.IsForeign(path, source.Decode(raw).Bytes)):
			read, err = l.readStrictly(Source{Name: path, Text: raw})
		case !isTable(path) || dctap.IsPrefixTable(raw):
		case isNamed || dctap.IsProfile(raw):
			read, err = l.readTable(path, raw, prefixes)
		default:
			l.warn(path, "this table has no column propertyID, and is skipped")
		}
		units, errs = append(units, read...), append(errs, err)
	}
	for _, u := range units {
		l.shapes.noteOntologies(u)
	}
	for i := 0; i < len(units); i++ {
		imported, err := l.readImports(units[i])
		units, errs = append(units, imported...), append(errs, err)
	}
	return units, errors.Join(errs...)
}

func (l *Linter) readImports(u *unit) ([]*unit, error) {
	g := u.doc.Graph
	var imported []*unit
	for s, t := range g.Triples() {
		url := g.Text(t.Object)
		name := strings.TrimRight(url, "/#")
		if g.Text(t.Predicate) != ns.OWL+"imports" || l.shapes.ontologies[name] || name+"#" == ns.SH {
			continue
		}
		l.shapes.ontologies[name] = true
		path, isFile := iri.ToPath(url)
		from := Source{Name: cmp.Or(l.loader.Copy(url), path, url)}
		var err error
		if isFile {
			_, err = os.Stat(from.Name)
		} else if from.Name == url {
			from.Text, err = l.loader.Load(url, nil)
		}
		if err != nil {
			l.warn(u.place(g.Place(rdf.Statement(s)).Object), fmt.Sprintf(
				"the import <%s> is left out, with any shapes in it: %v; add it with --shapes, or map it with --context URL=FILE", url, err))
			continue
		}
		read, err := l.readStrictly(from)
		if err != nil {
			return nil, err
		}
		for _, other := range read {
			l.shapes.noteOntologies(other)
		}
		imported = append(imported, read...)
	}
	return imported, nil
}

func (l *Linter) loadSchemas() (err error) {
	for _, path := range l.options.JSONSchemas {
		if _, statErr := os.Stat(path); statErr != nil {
			err = errors.Join(err, fileError(path, statErr))
			continue
		}
		url := iri.FromPath(path)
		compiled, compileErr := jsonschema.Compile(url, func(url string) ([]byte, error) { return l.loader.Load(url, nil) })
		switch fault := (*jsonschema.Error)(nil); {
		case errors.As(compileErr, &fault):
			err = errors.Join(err, fmt.Errorf("%s:%d:%d: error: %s", strings.Replace(fault.URL, url, path, 1), fault.Line, fault.Column, fault.Message))
		case errors.Is(compileErr, remote.ErrOffline):
			err = errors.Join(err, fmt.Errorf("%s: error: %w; use --context URL=FILE or --allow-remote", path, compileErr))
		case compileErr != nil:
			err = errors.Join(err, fmt.Errorf("%s: error: %w", path, compileErr))
		}
		l.schemas = append(l.schemas, userSchema{compiled, path})
	}
	return err
}
