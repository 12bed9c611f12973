package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/lint"
)

// choice is a flag that takes one of some words.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "WORD" }

func (c choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("it is not one of %s%s", strings.Join(c.words, ", "), strings.TrimSuffix(spell.DidYouMean(word, c.words), "?"))
	}
	*c.value = word
	return nil
}

func addChoice(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	cmd.Flags().Var(choice{value, words}, name, usage+": "+strings.Join(words, ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// list is a repeatable flag. Those of pflag take 4 KiB each at every start, just to print that they are empty.
type list struct {
	values    *[]string
	hasCommas bool
}

func (l list) String() string { return strings.Join(*l.values, ",") }
func (l list) Type() string   { return "stringArray" } // by which the completions know that it repeats

func (l list) Set(text string) error {
	if !l.hasCommas {
		*l.values = append(*l.values, text)
	} else if text != "" {
		*l.values = append(*l.values, strings.Split(text, ",")...)
	}
	return nil
}

// mapping is a repeatable flag of the form KEY=VALUE. The key is a URL, and may hold "=" itself.
type mapping struct{ pairs *map[string]string }

func (m mapping) String() string { return "" }
func (m mapping) Type() string   { return "KEY=VALUE" }

func (m mapping) Set(pair string) error {
	cut := strings.LastIndexByte(pair, '=')
	if cut < 1 || cut == len(pair)-1 {
		return errors.New(`it needs two parts with "=" between them`)
	}
	if *m.pairs == nil {
		*m.pairs = map[string]string{}
	}
	(*m.pairs)[pair[:cut]] = pair[cut+1:]
	return nil
}

// settings are the flags that several commands share.
type settings struct {
	project.Flags
	stdinName            string
	firstLine, edtfLevel int
}

func (s *settings) addConfigFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.Config, "config", "", "use this configuration `FILE` in place of the nearest .biblint.yaml")
	cmd.Flags().BoolVar(&s.NoConfig, "no-config", false, "use no configuration file")
}

func (s *settings) addProfileFlag(cmd *cobra.Command) {
	addChoice(cmd, &s.Profile, "profile", "the built-in rules (default recommended)", lint.Recommended, lint.Strict, lint.BibliotekO, lint.NoProfile)
}

func (s *settings) addShapeFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(list{values: &s.Shapes}, "shapes", "add SHACL shapes, a DCTAP table or an editor's profile from a `FILE` or directory (repeatable)")
	flags.Var(list{values: &s.Templates}, "template", "hold the records that name no template of the editor's profile to this `ID` (repeatable)")
	flags.BoolVar(&s.Lenient, "lenient", false, "leave out what is ill-formed or unsupported in the shapes, and run the rest")
	flags.BoolVar(&s.Subclasses, "subclasses", false, "let your shapes know the subclasses of BIBFRAME and the other built-in vocabularies")
	flags.Var(list{values: &s.Ontologies}, "ontology", "put the statements of an ontology `FILE` beside each graph, for your shapes (repeatable)")
	flags.Var(list{values: &s.Inference, hasCommas: true}, "inference", "derive statements for your shapes by these `WORDS`: rdfs, rules")
	flags.Var(list{values: &s.Prefixes}, "prefixes", "read DCTAP's prefixes from a table `FILE` (repeatable)")
	flags.Var(list{values: &s.Vocabularies}, "vocab", "add the terms of an ontology, or the codes of a concept scheme, table or pack, from `FILE` (repeatable)")
	flags.Var(mapping{&s.Aliases}, "alias", "treat a local namespace as a known one: `NAMESPACE=arm|bibliotek-o` (repeatable)")
}

func (s *settings) addRuleFlags(cmd *cobra.Command) {
	s.addProfileFlag(cmd)
	s.addShapeFlags(cmd)
	flags := cmd.Flags()
	flags.Var(list{values: &s.JSONSchemas}, "json-schema", "check the JSON form of JSON-LD against a schema `FILE` (repeatable)")
	flags.Var(list{values: &s.Select, hasCommas: true}, "select", "report only these `RULES`")
	flags.Var(list{values: &s.Ignore, hasCommas: true}, "ignore", "do not report these `RULES`")
	flags.IntVar(&s.edtfLevel, "edtf-level", 2, "the highest `LEVEL` of EDTF to allow")
}

func (s *settings) settleEDTFLevel(cmd *cobra.Command) {
	if cmd.Flags().Changed("edtf-level") {
		s.EDTFLevel = &s.edtfLevel
	}
}

func (s *settings) addLanguageFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.Language, "language", "", "choose this language `TAG` among a shape's messages (default en)")
}

func (s *settings) addGraphFlags(cmd *cobra.Command, merge *bool) {
	cmd.Flags().BoolVar(&s.ByRecord, "by-record", false, "check each named graph of N-Quads and TriG, and each top-level description of RDF/XML, on its own")
	cmd.Flags().BoolVar(merge, "merge", false, "check all files as one graph")
}

func (s *settings) settleMerge(cmd *cobra.Command, merge bool) error {
	if merge && s.ByRecord {
		return errors.New("--merge joins all records and --by-record keeps them apart; choose one")
	}
	if cmd.Flags().Changed("merge") || s.ByRecord {
		s.Merge = &merge
	}
	return nil
}

func (s *settings) addRemoteFlags(cmd *cobra.Command) {
	cmd.Flags().Var(mapping{&s.Contexts}, "context", "read a JSON-LD context, import or schema from a local copy: `URL=FILE` (repeatable)")
	cmd.Flags().BoolVar(&s.AllowRemote, "allow-remote", false, "fetch remote contexts, imports and schemas, and cache them")
}

func (s *settings) addReadingFlags(cmd *cobra.Command) {
	s.addRemoteFlags(cmd)
	cmd.Flags().StringVar(&s.InputFormat, "input-format", "", "read every file in this `SYNTAX`: "+strings.Join(filetype.Formats, ", "))
	cmd.Flags().StringVar(&s.Base, "base", "", "resolve relative IRIs against this `IRI` in place of the file's location")
}

func (s *settings) addInputFlags(cmd *cobra.Command) {
	s.addReadingFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&s.stdinName, "stdin-filename", "", "the `PATH` that standard input stands for")
	flags.IntVar(&s.firstLine, "first-line", 1, "number the lines of standard input from `N`, as it is a piece of a longer file")
	flags.IntVarP(&s.Jobs, "jobs", "j", 0, "use `N` cores (default all)")
}

// sources turns arguments into sources; "-" is standard input.
func (s *settings) sources(args []string, stdin io.Reader) ([]lint.Source, error) {
	if s.Jobs < 0 {
		return nil, errors.New("--jobs needs a number of 1 or more")
	}
	if s.Jobs > 0 && s.Jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(s.Jobs) // the collector too
	}
	if len(args) == 0 && s.stdinName != "" {
		args = []string{"-"}
	}
	if s.firstLine < 1 || s.firstLine > 1 && !slices.Contains(args, "-") {
		return nil, errors.New("--first-line needs a number of 1 or more, and applies only to standard input")
	}
	var sources []lint.Source
	for _, arg := range args {
		switch {
		case arg != "-":
			for _, name := range expandGlob(arg) {
				sources = append(sources, lint.Source{Name: name})
			}
		case s.stdinName != "":
			sources = append(sources, lint.Source{Name: s.stdinName, Reader: stdin, FirstLine: s.firstLine})
		default:
			sources = append(sources, lint.Source{Name: project.StandardInput, Reader: stdin, FirstLine: s.firstLine})
		}
	}
	return sources, nil
}
