package profile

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
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsonschema"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/shacl"
	"github.com/biblint/biblint/shapes"
)

func (l *loader) checkCopies() error {
	var errs []error
	for _, url := range slices.Sorted(maps.Keys(l.options.Input.Loader.Copies)) {
		if _, err := l.options.Input.Loader.Load(url, nil, nil); err != nil {
			errs = append(errs, fmt.Errorf("the local copy of <%s> cannot be read: %w", url, input.FileError(l.options.Input.Loader.Copies[url], err)))
		}
	}
	return errors.Join(errs...)
}

// readStrictly reads shapes or an ontology, in which a syntax error leaves the meaning unsure.
func (l *loader) readStrictly(source input.Source) ([]*input.Document, error) {
	settings := l.options.Input
	settings.Usual = l.profile.Vocabulary.Usual
	contents, err := settings.For(input.Loading).All(context.Background(), source)
	l.profile.Inputs = append(l.profile.Inputs, source.Name)
	return contents.Documents(), cmp.Or(err, input.SyntaxErrors(contents.Graphs, l.warn))
}

// expand replaces each directory by the wanted files in it.
func expand(paths []string, wanted func(string) bool) ([]string, error) {
	var files []string
	var errs []error
	for _, path := range paths {
		found, err := filesAt(path, wanted)
		errs = append(errs, err)
		for _, file := range found {
			if !slices.Contains(files, file) {
				files = append(files, file)
			}
		}
	}
	return files, errors.Join(errs...)
}

func filesAt(path string, wanted func(string) bool) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // reading it reports the failure
	}
	listing, err := walk.Files(context.Background(), path)
	files := slices.DeleteFunc(append(listing.Files, listing.Unopened...), func(file string) bool { return !wanted(file) })
	if len(files) == 0 && err == nil {
		err = fmt.Errorf("%s: this directory holds no file that biblint can read", path)
	}
	return files, err
}

// builtinFiles lists the embedded files of a profile.
func builtinFiles(profile string) []string {
	switch profile {
	case None:
		return nil
	case Recommended:
		return filesOf(Recommended)
	}
	return append(filesOf(Recommended), filesOf(profile)...)
}

func filesOf(folder string) []string {
	files, _ := fs.Glob(shapes.Files, folder+"/*.ttl")
	return files
}

func builtinDocument(name string) *input.Document {
	text, _ := shapes.Files.ReadFile(name) // embedded, and read by the tests
	return input.Turtle(name, text)
}

func (l *loader) readBuiltinShapes() []*input.Document {
	return l.readBuiltin(builtinFiles(l.options.Name))
}

// readSingleRules reads the rules of Strict that were asked for and do not run yet. Each has a file of its name.
func (l *loader) readSingleRules() []*input.Document {
	var names []string
	for _, id := range slices.Compact(slices.Sorted(slices.Values(l.options.Rules))) {
		name := Strict + "/" + id + ".ttl"
		if _, err := fs.Stat(shapes.Files, name); err == nil && !l.profile.running[id] {
			names = append(names, name)
		}
	}
	return l.readBuiltin(names)
}

func (l *loader) readBuiltin(names []string) []*input.Document {
	var documents []*input.Document
	for _, name := range names {
		d := builtinDocument(name)
		l.profile.shapes.builtin[d] = true
		documents = append(documents, d)
	}
	return documents
}

func (l *loader) compile(documents []*input.Document) (err error) {
	set := l.profile.shapes
	set.union = input.GraphOf(documents...)
	extension := checks.Extension()
	extension.Terms = append(extension.Terms, ruleTerms()...)
	settings := shacl.Settings{Lenient: l.options.Lenient, Namespace: set.namespaceAt, Rules: l.profile.infersRules, RDFS: l.profile.infersRDFS}
	plan, problems := shacl.CompileWith(set.union.Graph, extension, settings)
	l.profile.Plan = plan
	for _, p := range problems {
		place := set.placeOf(p)
		message := dctap.WithShapeIDs(p.Message)
		switch {
		case p.Fatal:
			l.couldBeLenient = true
			err = errors.Join(err, notice{place, "error", message})
		case p.LeftOut:
			l.leaveOut(place, message)
		default:
			l.warn(place, message)
		}
	}
	return err
}

// readShapes reads the user's shapes and tables, and then all that they import.
func (l *loader) readShapes() ([]*input.Document, error) {
	files, err := expand(l.options.Shapes, func(path string) bool {
		return filetype.HasRDFName(path) || isTable(path)
	})
	prefixes, prefixErr := l.readPrefixes(files)
	errs := []error{err, prefixErr}
	var documents []*input.Document
	for _, path := range files {
		read, err := l.readShapeFile(path, prefixes)
		documents = append(documents, read...)
		errs = append(errs, err)
	}
	templates, err := l.convertTemplates()
	documents = append(documents, templates...)
	errs = append(errs, err)
	l.noteOntologies(documents)
	for i := 0; i < len(documents); i++ {
		imported, err := l.readImports(documents[i])
		documents = append(documents, imported...)
		errs = append(errs, err)
	}
	return documents, errors.Join(errs...)
}

func (l *loader) readShapeFile(path string, prefixes map[string]string) ([]*input.Document, error) {
	raw, err := l.readFile(path)
	isNamed := slices.Contains(l.options.Shapes, path)
	switch {
	case err != nil:
		return nil, input.FileError(path, err)
	case !isTable(path):
		return l.readGraphs(input.Source{Name: path, Text: raw, Found: !isNamed})
	case isWorkbook(path):
		return l.readWorkbook(path, raw, prefixes)
	case dctap.IsPrefixTable(raw):
		return nil, nil
	case isNamed || dctap.IsProfile(raw):
		return l.readTable(path, raw, prefixes)
	}
	l.warn(path, "this table has no column propertyID, and is skipped")
	return nil, nil
}

func (l *loader) loadSchemas() (err error) {
	for _, path := range l.options.JSONSchemas {
		if _, statErr := os.Stat(path); statErr != nil {
			err = errors.Join(err, input.FileError(path, statErr))
			continue
		}
		url := iri.FromPath(path)
		compiled, compileErr := jsonschema.Compile(url, func(url string) ([]byte, error) { return l.options.Input.Loader.LoadJSON(url, nil) })
		switch fault := (*jsonschema.Error)(nil); {
		case errors.As(compileErr, &fault):
			err = errors.Join(err, fmt.Errorf("%s:%d:%d: error: %s", strings.Replace(fault.URL, url, path, 1), fault.Line, fault.Column, fault.Message))
		case errors.Is(compileErr, remote.ErrOffline):
			err = errors.Join(err, fmt.Errorf("%s: error: %w; use --context URL=FILE or --allow-remote", path, compileErr))
		case compileErr != nil:
			err = errors.Join(err, fmt.Errorf("%s: error: %w", path, compileErr))
		}
		l.profile.Schemas = append(l.profile.Schemas, Schema{compiled, path})
	}
	return err
}

func (l *loader) readFile(path string) ([]byte, error) {
	if text, isHeld := l.options.Input.Loader.Texts[path]; isHeld {
		return text, nil
	}
	return os.ReadFile(path)
}
