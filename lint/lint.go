// Package lint checks bibliographic linked data: sources and options in, findings out.
// The command line and the language server both call it.
package lint

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/dctap"
	"github.com/biblint/biblint/internal/jsonschema"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/vocab"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// The profiles.
const (
	Recommended = "recommended"
	BibliotekO  = "bibliotek-o"
	// NoProfile leaves only the user's shapes and the readers' own rules.
	NoProfile = "none"
)

// Options configure a Linter. The zero value is the recommended profile, offline, on all cores.
type Options struct {
	Profile string
	// Shapes are files or directories of SHACL, in any syntax, or of DCTAP tables.
	Shapes []string
	// Prefixes are tables of prefixes for DCTAP.
	Prefixes []string
	// Vocabularies are ontologies that add terms and subclasses.
	Vocabularies []string
	// Aliases map a namespace to "arm" or "bibliotek-o".
	Aliases     map[string]string
	JSONSchemas []string
	// Contexts map the URLs of JSON-LD contexts, owl:imports and JSON Schemas to local copies.
	Contexts    map[string]string
	AllowRemote bool
	// Root is the directory inside which a document may name local contexts. If it is empty, that is
	// the document's repository, else the working directory if it holds the document, else the document's own.
	Root string
	// InputFormat overrides the syntax that a source's name or content implies.
	InputFormat string
	// Base resolves relative IRIs in place of each source's own location.
	Base string
	// EDTFLevel, if set, is the highest level of EDTF to allow.
	EDTFLevel *int
	// RoleWords are local roles that are never taken for slips.
	RoleWords []string
	// Language chooses among the languages of sh:message. The default is "en".
	Language string
	// Jobs is the number of goroutines for one graph.
	Jobs int
	// Progress, if set, is called after each document is checked, possibly on several goroutines.
	Progress func()
}

// Source is a file, or a text that stands for one.
type Source struct {
	// Name is the path. It is used in findings, to tell the syntax, and to resolve relative IRIs.
	Name string
	// Text or Reader, if set, is read in place of the file.
	Text   []byte
	Reader io.Reader
	// Background marks a source that only adds to the graph, and gets no findings or fixes.
	Background bool
}

// Result is the outcome of checking one graph.
type Result struct {
	Findings []report.Finding
	// Files names the sources that were checked; Skipped those that are JSON or XML but not RDF.
	Files, Skipped []string
	Triples        int
	// FocusNodes counts the nodes that each rule examined.
	FocusNodes map[string]int
	// OwnFocusNodes counts those of the shapes that Options.Shapes added.
	OwnFocusNodes int
}

// Linter holds compiled shapes. It is safe for concurrent use.
type Linter struct {
	options    Options
	format     source.Format
	vocabulary *vocab.Vocabulary
	loader     *remote.Loader
	shapes     *shapeSet
	plan       *shacl.Plan
	rules      map[*shacl.Shape]*rule
	allRules   func() []report.Rule
	// hasPatterns and hasOthers say which views of the data have shapes with targets.
	hasPatterns, hasOthers bool
	schemas                []userSchema
	warnings, inputs       []string

	// backgrounds keeps the files that an editor's every keystroke would otherwise read again.
	backgrounds sync.Map
}

type userSchema struct {
	*jsonschema.Schema
	file string
}

// New loads and compiles all that the options name. Its error lists every fault found, each with its place.
func New(options Options) (*Linter, error) {
	options.Profile, options.Language = cmp.Or(options.Profile, Recommended), cmp.Or(options.Language, "en")
	if options.Jobs < 1 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	if profiles := []string{Recommended, BibliotekO, NoProfile}; !slices.Contains(profiles, options.Profile) {
		return nil, fmt.Errorf("the profile %q is not one of %s%s", options.Profile, strings.Join(profiles, ", "), spell.DidYouMean(options.Profile, profiles))
	}
	if level := options.EDTFLevel; level != nil && (*level < 0 || *level > 2) {
		return nil, fmt.Errorf("the EDTF level %d is not 0, 1 or 2", *level)
	}
	l := &Linter{options: options, loader: &remote.Loader{Copies: options.Contexts, AllowRemote: options.AllowRemote}}
	l.allRules = sync.OnceValue(l.listRules)
	var err error
	if l.format, err = source.ParseFormat(options.InputFormat); err != nil {
		return nil, err
	}
	l.shapes = &shapeSet{builtin: map[*unit]bool{}, tables: map[*unit][]dctap.Cell{}, ontologies: map[string]bool{}}
	steps := []func() error{l.checkCopies, l.loadVocabularies, l.loadShapes, l.loadSchemas}
	if len(options.Shapes) == 0 { // the built-in shapes need not wait for the tables
		steps[1], steps[2] = steps[2], steps[1]
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, fmt.Errorf("%s%w", strings.Join(append(l.warnings, ""), "\n"), err)
		}
	}
	return l, nil
}

// Warnings returns the faults of the shapes that leave them usable, each with its place.
func (l *Linter) Warnings() []string { return l.warnings }

func (l *Linter) warn(place, message string) {
	l.warnings = append(l.warnings, place+": warning: "+syntax.Shorten(message, 400))
}

// Inputs returns the files of shapes and ontologies that were read, imports included.
func (l *Linter) Inputs() []string { return l.inputs }
