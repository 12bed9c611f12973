package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

func validateCommand(s streams) *cobra.Command {
	var flags settings
	var failOn string
	cmd := &cobra.Command{
		Use:   "validate --shapes FILE DATA...",
		Short: "Validate the merged data with plain W3C SHACL, and print the W3C report in Turtle",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(flags.Shapes) == 0 {
				return errors.New("validate needs --shapes FILE")
			}
			flags.Profile = lint.NoProfile
			linter, sources, err := s.prepare(cmd.Context(), &flags, args)
			if err != nil {
				return err
			}
			verdict, err := linter.Judge(cmd.Context(), s.out, sources...)
			if count := len(linter.LeftOut()); count > 0 {
				s.say(fmt.Sprintf("warning: %d of the shapes' constraints were left out", count))
			}
			if err == nil && verdict.FocusNodes == 0 {
				s.say(noFocusNodes)
			}
			if err == nil && verdict.Gravest.AtLeast(report.Severity(cmp.Or(failOn, "info"))) {
				return errFindings
			}
			return s.asFindings(err)
		},
	}
	addChoice(cmd, &failOn, "fail-on", "the least severity that gives exit 1 (default info, so any result)", "error", "warning", "info", "never")
	flags.addShapeFlags(cmd)
	flags.addInputFlags(cmd)
	return cmd
}

func inferCommand(s streams) *cobra.Command {
	var flags settings
	cmd := &cobra.Command{
		Use:   "infer --inference WORDS [--shapes FILE] [--ontology FILE] DATA...",
		Short: "Print what RDFS or the shapes' rules derive from the merged data, as N-Triples",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(flags.Inference) == 0 {
				return errors.New("infer needs --inference rdfs, rules or both")
			}
			if slices.Contains(flags.Inference, "rules") && len(flags.Shapes) == 0 {
				return errors.New("--inference rules needs --shapes FILE, which holds the rules")
			}
			flags.Profile = lint.NoProfile
			linter, sources, err := s.prepare(cmd.Context(), &flags, args)
			if err != nil {
				return err
			}
			return s.asFindings(linter.WriteInferred(cmd.Context(), s.out, sources...))
		},
	}
	flags.addShapeFlags(cmd)
	flags.addInputFlags(cmd)
	return cmd
}

func triplesCommand(s streams) *cobra.Command {
	var flags settings
	cmd := &cobra.Command{
		Use:   "triples [--base IRI] FILE",
		Short: "Print what the reader saw as N-Quads, with no repairs",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				p := project.New(flags.Flags, s.say)
				c, err := p.ConfigIn(filepath.Dir(args[0]))
				if err != nil {
					return err
				}
				configured := p.Options(c, c.Settings)
				flags.Contexts = configured.Contexts
				flags.Root = configured.Root
			}
			flags.Profile = lint.NoProfile
			linter, sources, err := s.prepare(cmd.Context(), &flags, args)
			if err != nil {
				return err
			}
			return s.asFindings(linter.WriteTriples(cmd.Context(), s.out, sources...))
		},
	}
	flags.addConfigFlags(cmd)
	flags.addInputFlags(cmd)
	return cmd
}

// prepare loads the shapes, and lists the files, of a command that reads one graph.
func (s streams) prepare(ctx context.Context, flags *settings, args []string) (*lint.Linter, []lint.Source, error) {
	given, err := flags.sources(args, s.in)
	if err != nil {
		return nil, nil, err
	}
	var sources []lint.Source
	for _, one := range given {
		if info, statErr := os.Stat(one.Name); one.Reader != nil || statErr != nil || !info.IsDir() {
			sources = append(sources, one)
			continue
		}
		listing, err := walk.Files(ctx, one.Name)
		if err != nil {
			return nil, nil, err
		}
		if len(listing.Unopened) > 0 {
			return nil, nil, fmt.Errorf("%s: this link leads nowhere, or this is no regular file", listing.Unopened[0])
		}
		for _, file := range listing.Files {
			sources = append(sources, lint.Source{Name: file, Found: true})
		}
	}
	if len(sources) == 0 {
		return nil, nil, errors.New("no data file was given or found")
	}
	linter, err := s.newLinter(flags.Options)
	return linter, sources, err
}

func (s streams) newLinter(options lint.Options) (*lint.Linter, error) {
	options.Warn = s.say
	linter, err := lint.New(options)
	if err == nil {
		for _, warning := range linter.Warnings() {
			s.say(warning)
		}
	}
	return linter, err
}

// asFindings gives the syntax errors of data the exit code of findings.
func (s streams) asFindings(err error) error {
	if faults := (*lint.SyntaxError)(nil); errors.As(err, &faults) {
		s.say(faults.Error())
		return errFindings
	}
	return err
}
