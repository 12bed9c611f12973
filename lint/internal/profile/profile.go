// Package profile is the stage that loads what data is checked against: the built-in shapes, the
// user's shapes and tables, vocabularies and JSON Schemas.
package profile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/jsonschema"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/template"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// The built-in profiles.
const (
	Recommended = "recommended"
	Strict      = "strict"
	BibliotekO  = "bibliotek-o"
	None        = "none"
)

// Names lists the built-in profiles.
func Names() []string { return []string{Recommended, Strict, BibliotekO, None} }

// Options say what to load. lint.Options describes the fields.
type Options struct {
	Name, Language                                                string
	Shapes, Prefixes, Vocabularies, JSONSchemas, Rules, Templates []string
	Ontologies, Inference                                         []string
	Lenient                                                       bool
	Aliases                                                       map[string]string
	// Input says how to read the user's files, and its Loader reads what they refer to.
	Input input.Settings
}

// Profile is compiled shapes, with the rules that they stand for. It is safe for concurrent use.
type Profile struct {
	// labels holds what the user's shapes call each property, or "" if they disagree.
	labels map[string]string

	Vocabulary *vocab.Vocabulary
	Plan       *shacl.Plan
	Schemas    []Schema
	// Templates is nil if the shapes hold no editor's templates.
	Templates *template.Set
	// OntologyClasses are those of the ontologies that the vocabularies know more about.
	OntologyClasses []string
	// HasPatterns and HasOthers say which views of the data have shapes with targets.
	HasPatterns, HasOthers bool
	// Warnings are the faults that leave the shapes usable; Inputs are the files that were read.
	Warnings, Inputs []string
	// LeftOut holds the places of the constraints that are not evaluated.
	LeftOut []string

	ontology                *rdf.Graph
	infersRDFS, infersRules bool
	rulePlaces              map[rdf.Statement]string

	language         string
	shapes           *shapeSet
	rules            map[*shacl.Shape]*Rule
	running          map[string]bool
	schemaNamespaces map[string]bool
	listed           func() []report.Rule
}

// Schema is a user's JSON Schema.
type Schema struct {
	*jsonschema.Schema
	File string
}

// loader builds a profile.
type loader struct {
	options Options
	profile *Profile
	// ontologies holds the names that owl:imports finds among the files read.
	ontologies map[string]bool
	// templates wait, by file, until all files are read.
	templates     []*dctap.Templates
	templateFiles []string

	warnings []notice
	// couldBeLenient is set by an error that Options.Lenient would have left out.
	couldBeLenient bool
}

// Load loads and compiles all that the options name. Its error lists every fault found, each with its place.
func Load(options Options) (*Profile, error) {
	if !slices.Contains(Names(), options.Name) {
		return nil, fmt.Errorf("the profile %q is not one of %s%s", options.Name, strings.Join(Names(), ", "), spell.DidYouMean(options.Name, Names()))
	}
	p := &Profile{language: options.Language, shapes: newShapeSet()}
	p.listed = sync.OnceValue(p.listRules)
	l := &loader{options: options, profile: p, ontologies: map[string]bool{}}
	if err := l.load(); err != nil {
		return nil, l.failure(err)
	}
	p.Warnings = summarised(l.warnings)
	return p, nil
}

func (l *loader) load() error {
	if err := errors.Join(l.checkInference(), l.checkCopies()); err != nil {
		return err
	}
	builtin := l.readBuiltinShapes()
	if err := l.loadVocabularies(); err != nil {
		return err
	}
	users, err := l.readShapes()
	if err := errors.Join(err, l.loadOntologies()); err != nil {
		return err
	}
	warnings, leftOut := l.warnings, l.profile.LeftOut
	if err := l.compile(slices.Concat(builtin, users)); err != nil {
		return err
	}
	l.describeRules()
	// Only now is it known which of the rules that were asked for are the user's own.
	if added := l.readSingleRules(); added != nil {
		l.warnings = warnings
		l.profile.LeftOut = leftOut
		if err := l.compile(slices.Concat(builtin, added, users)); err != nil {
			return err
		}
		l.describeRules()
	}
	if err := errors.Join(l.checkListNames(), l.listTemplates()); err != nil {
		return err
	}
	if len(users) > 0 {
		l.checkVocabularyTerms()
		l.checkEmptyShapes()
		l.noteSchemaNamespaces()
		l.profile.noteRulePlaces()
	}
	return l.loadSchemas()
}
