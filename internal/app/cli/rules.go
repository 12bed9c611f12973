package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// ruleCommand returns a command that is about the rules in force here.
func ruleCommand(s streams, cmd *cobra.Command, use func(l *lint.Linter, flags *settings, args []string) error) *cobra.Command {
	var flags settings
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scope, err := project.New(flags.Flags, s.say).ScopeOf("-")
		if err != nil {
			return err
		}
		return use(scope.Linter, &flags, args)
	}
	flags.addProfileFlag(cmd)
	flags.addShapeFlags(cmd)
	flags.addConfigFlags(cmd)
	return cmd
}

func profileName(r report.Rule) string {
	return cmp.Or(map[string]string{lint.NoProfile: "all", "": "yours"}[r.Profile], r.Profile)
}

func rulesCommand(s streams) *cobra.Command {
	format := "text"
	cmd := ruleCommand(s, &cobra.Command{Use: "rules", Short: "List the rules", Args: cobra.NoArgs}, func(l *lint.Linter, flags *settings, _ []string) error {
		rules := slices.DeleteFunc(l.Rules(), func(r report.Rule) bool { return flags.Profile != "" && !l.Runs(r.ID) })
		if format == "json" {
			return s.printJSON(rules)
		}
		table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
		_, _ = fmt.Fprintln(table, "RULE\tLEVEL\tPROFILE\tREPORTS") // Flush reports a failure
		for _, r := range rules {
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", report.Printable(r.ID), r.Severity, profileName(r), report.Printable(r.Summary))
		}
		return table.Flush()
	})
	addChoice(cmd, &format, "format", "the output format", "text", "json")
	return cmd
}

func explainCommand(s streams) *cobra.Command {
	return ruleCommand(s, &cobra.Command{Use: "explain RULE", Short: "Say why a rule exists, with a faulty and a correct example", Args: cobra.ExactArgs(1)},
		func(l *lint.Linter, _ *settings, args []string) error {
			rules := l.Rules()
			if complaint := project.UnknownRule(args[0], rules); complaint != "" {
				return errors.New(complaint)
			}
			r := rules[slices.IndexFunc(rules, func(r report.Rule) bool { return r.ID == args[0] })]
			parts := []string{fmt.Sprintf("%s (%s; profile: %s)", r.ID, r.Severity, profileName(r)), wrap(r.Summary), wrap(r.Why)}
			for i, example := range []string{r.Faulty, r.Correct} {
				if example != "" {
					parts = append(parts, []string{"Faulty:", "Correct:"}[i]+strings.ReplaceAll("\n"+example, "\n", "\n    "))
				}
			}
			lines := strings.Split(strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n"), "\n")
			for i := range lines {
				lines[i] = report.Printable(lines[i])
			}
			return s.print(strings.Join(lines, "\n") + "\n")
		})
}

func wrap(text string) string {
	const width = 88
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

func shapesCommand(s streams) *cobra.Command {
	var flags settings
	cmd := &cobra.Command{
		Use:   "shapes [FILE...]",
		Short: "Print the built-in shapes, or the SHACL that a DCTAP table stands for",
		RunE: func(_ *cobra.Command, args []string) error {
			flags.Shapes = append(flags.Shapes, args...)
			if len(flags.Shapes) > 0 {
				flags.Profile = cmp.Or(flags.Profile, lint.NoProfile)
			}
			linter, err := s.newLinter(flags.Options)
			if err != nil {
				return err
			}
			text, err := linter.Shapes()
			return cmp.Or(err, s.print(text))
		},
	}
	flags.addProfileFlag(cmd)
	flags.addShapeFlags(cmd)
	flags.addRemoteFlags(cmd)
	return cmd
}
