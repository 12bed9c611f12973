// Package lint checks bibliographic linked data: sources and options in, findings out.
// The command line and the language server both call it.
//
// It puts the stages in their order. New loads a profile. Check reads the input, validates each
// graph, explains the results as findings and silences those that comments name. Fix does the same
// and applies the fixes. Each stage is a package in lint/internal.
package lint

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/report"
)

// The profiles.
const (
	Recommended = "recommended"
	Strict      = "strict"
	BibliotekO  = "bibliotek-o"
	// NoProfile leaves only the user's shapes and the readers' own rules.
	NoProfile = "none"
)

// Options configure a Linter. The zero value is the recommended profile, offline, on all cores.
type Options struct {
	Profile string
	// Rules names rules of the profile Strict that run whatever the profile is. Other names have no effect.
	Rules []string
	// Shapes are files or directories of SHACL, in any syntax, of DCTAP tables, or of the profiles of Marva and Sinopia.
	Shapes []string
	// Templates names those of an editor's profile that hold for the records which name none.
	Templates []string
	// Lenient leaves out what is ill-formed or unsupported in the shapes, in place of refusing them.
	Lenient bool
	// Subclasses lets the shapes know the subclasses of the built-in vocabularies.
	Subclasses bool
	// Ontologies are files or directories whose statements stand beside each graph, for the user's shapes. They get no findings.
	Ontologies []string
	// Inference says what to derive before the user's shapes are applied: "rdfs", "rules" or both.
	Inference []string
	// Prefixes are tables of prefixes for DCTAP.
	Prefixes []string
	// Vocabularies are ontologies that add terms and subclasses, lists of codes, or packs of both.
	Vocabularies []string
	// Aliases map a namespace to "arm" or "bibliotek-o".
	Aliases     map[string]string
	JSONSchemas []string
	// Contexts map the URLs of JSON-LD contexts, owl:imports and JSON Schemas to local copies.
	Contexts    map[string]string
	AllowRemote bool
	// Sealed lets a document name only the Contexts, and no other file or address. It is for data that is not trusted.
	Sealed bool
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
	// NameRecords fills each finding's Record and Field, and Result.Records. Coverage and Views do so too, and fill their namesakes there.
	NameRecords, Coverage, Views bool
	// Texts hold, by their paths, files of Shapes, Ontologies, Prefixes and Contexts that are not to be read from disk.
	Texts map[string][]byte
	// OneGraph joins the lines, records or members of a lone source too, which are otherwise graphs of their own.
	OneGraph bool
	// ByRecord makes a graph of each named graph in N-Quads and TriG, and of each top-level description
	// in RDF/XML. Only a few are in memory at a time. It has no effect where sources are joined.
	ByRecord bool
	// Jobs is the number of goroutines for one graph.
	Jobs int
	// Progress, if set, is called after each document is checked, possibly on several goroutines.
	Progress func()
	// Warn, if set, is told what is worth knowing but is no finding, possibly on several goroutines.
	Warn func(message string)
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
	// Found marks a file that was met in a directory, and not given by name. Unless its name or
	// its content says that it is RDF, it is skipped.
	Found bool
	// Root, if set, takes the place of Options.Root for this source.
	Root string
	// FirstLine, if set, is the number of the source's first line in the file that it was cut from.
	FirstLine int
}

// Result is the outcome of checking one graph.
type Result struct {
	Findings []report.Finding
	// Files names the files that were checked, and Skipped those that are not RDF. A member of an
	// archive is a file, named as if the archive were a directory.
	Files, Skipped []string
	// MARC names those of Skipped that hold MARC or MARCXML.
	MARC             []string
	Triples, Records int
	// Coverage has a row for each class and property in the records, and for each in the user's shapes.
	Coverage report.Coverage
	Views    []report.View
	// FocusNodes counts the nodes that each rule examined.
	FocusNodes map[string]int
	// OwnFocusNodes counts those of the shapes that Options.Shapes added.
	OwnFocusNodes int
	// UsedShapes holds those of Linter.ShapesWithTargets that had a focus node.
	UsedShapes map[string]bool
}

// Linter holds compiled shapes. It is safe for concurrent use.
type Linter struct {
	options     Options
	profile     *profile.Profile
	input       input.Settings
	backgrounds input.Cache
	preloading  sync.Once
}

// New loads and compiles all that the options name. Its error lists every fault found, each with its place.
func New(options Options) (*Linter, error) {
	if options.Jobs < 1 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	if level := options.EDTFLevel; level != nil && (*level < 0 || *level > 2) {
		return nil, fmt.Errorf("the EDTF level %d is not 0, 1 or 2", *level)
	}
	format, err := filetype.ParseFormat(options.InputFormat)
	if err != nil {
		return nil, err
	}
	settings := input.Settings{
		Base:   options.Base,
		Root:   options.Root,
		Loader: &remote.Loader{Copies: options.Contexts, Texts: options.Texts, AllowRemote: options.AllowRemote, Warn: options.Warn},
	}
	loaded, err := profile.Load(profile.Options{
		Name:         cmp.Or(options.Profile, Recommended),
		Language:     cmp.Or(options.Language, "en"),
		Lenient:      options.Lenient,
		Rules:        options.Rules,
		Shapes:       options.Shapes,
		Templates:    options.Templates,
		Ontologies:   options.Ontologies,
		Inference:    options.Inference,
		Prefixes:     options.Prefixes,
		Vocabularies: options.Vocabularies,
		JSONSchemas:  options.JSONSchemas,
		Aliases:      options.Aliases,
		Input:        settings,
	})
	if err != nil {
		return nil, err
	}
	if options.Sealed {
		settings.Loader = settings.Loader.Sealed()
	}
	settings.Format = format
	settings.Usual = loaded.Vocabulary.Usual
	settings.Jobs = options.Jobs
	return &Linter{options: options, profile: loaded, input: settings}, nil
}

// Title names the profile and the shapes, for a report.
func (l *Linter) Title() string {
	names := []string{cmp.Or(l.options.Profile, Recommended)}
	for _, path := range l.options.Shapes {
		names = append(names, filepath.Base(path))
	}
	if len(names) > 1 && names[0] == NoProfile {
		names = names[1:]
	}
	return strings.Join(names, " + ")
}

// Warnings returns the faults of the shapes that leave them usable, each with its place.
func (l *Linter) Warnings() []string { return l.profile.Warnings }

// LeftOut returns the place of each constraint in the shapes that is not evaluated. Warnings gives the reasons.
func (l *Linter) LeftOut() []string { return l.profile.LeftOut }

// ShapesWithTargets names the shapes of Options.Shapes that have a target, each with its place.
func (l *Linter) ShapesWithTargets() []string { return l.profile.ShapesWithTargets() }

// Inputs returns the files of shapes and ontologies that were read, imports included.
func (l *Linter) Inputs() []string { return l.profile.Inputs }

// LocalContexts returns the files that have been asked for as contexts so far.
func (l *Linter) LocalContexts() []string { return l.input.Loader.LocalFiles() }

// Rules returns the built-in rules of every profile, followed by those of the user's shapes.
func (l *Linter) Rules() []report.Rule { return slices.Clone(l.profile.Rules()) }

// Runs reports whether a rule is in the linter's profile or shapes.
func (l *Linter) Runs(id string) bool { return l.profile.Runs(id) }

// Shapes returns, in Turtle, the built-in shapes of the profile followed by the user's. A DCTAP
// table is given as the SHACL that it stands for.
func (l *Linter) Shapes() (string, error) { return l.profile.Turtle() }

func (l *Linter) warn(messages ...string) {
	for _, message := range messages {
		if l.options.Warn != nil && message != "" {
			l.options.Warn(message)
		}
	}
}

// superclasses returns what the user's shapes know of the hierarchy of classes, beyond what the data says.
func (l *Linter) superclasses() func(string) []string {
	switch {
	case l.options.Subclasses:
		return l.profile.Vocabulary.Superclasses
	case len(l.options.Vocabularies) > 0:
		return l.profile.Vocabulary.AddedSuperclasses
	}
	return nil
}
