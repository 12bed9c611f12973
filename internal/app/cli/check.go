package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

type check struct {
	streams
	settings
	format, output, failOn, color string
	quiet, stats, all             bool
	maxFindings                   int
	fix, unsafeFixes, diff        bool
}

func checkCommand(s streams) *cobra.Command {
	c := &check{streams: s, format: "text", color: "auto"}
	var merge bool
	cmd := &cobra.Command{
		Use:   "check [flags] [PATH...]",
		Short: "Check files, directories, or - for standard input (the default command)",
		Long: `Check files, directories, or - for standard input. The default is the current directory.

Exit 0: nothing at or above --fail-on. Exit 1: findings. Exit 2: biblint could not do its job.`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.settleMerge(cmd, merge); err != nil {
				return err
			}
			c.settleEDTFLevel(cmd)
			if err := mistypedCommand(cmd, args); err != nil {
				return err
			}
			if !cmd.Flags().Changed("format") {
				c.warnOfOutputName()
			}
			return c.run(cmd.Context(), args)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.addRuleFlags(cmd)
	c.addGraphFlags(cmd, &merge)
	c.addConfigFlags(cmd)
	c.addInputFlags(cmd)
	addChoice(cmd, &c.format, "format", "the output format", report.Formats()...)
	flags.StringVarP(&c.output, "output", "o", "", "write the findings to a `FILE`")
	addChoice(cmd, &c.failOn, "fail-on", "the least severity that gives exit 1 (default error)", "error", "warning", "info", "never")
	addChoice(cmd, &c.color, "color", "use colour", "auto", "always", "never")
	c.addLanguageFlag(cmd)
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "show only errors and what else fails the run, and no counts")
	flags.BoolVar(&c.all, "all", false, "show every finding of a long run, and not only the first few of each cause")
	flags.IntVar(&c.maxFindings, "max-findings", 0, "show at most `N` findings")
	flags.BoolVar(&c.stats, "stats", false, "show the focus nodes and findings of each rule")
	flags.BoolVar(&c.fix, "fix", false, "apply the safe fixes")
	flags.BoolVar(&c.unsafeFixes, "unsafe-fixes", false, "apply the fixes that involve a guess too")
	flags.BoolVar(&c.diff, "diff", false, "print the fixes as a diff, and write nothing")
	flags.StringVar(&c.Baseline, "baseline", "", "hide the known findings in a `FILE`")
	flags.BoolVar(&c.UpdateBaseline, "update-baseline", false, "record today's findings in the baseline")
	return cmd
}

func mistypedCommand(cmd *cobra.Command, args []string) error {
	var names []string
	for _, other := range cmd.Commands() {
		names = append(names, other.Name())
	}
	if len(args) == 0 {
		return nil
	}
	if _, missing := os.Stat(args[0]); missing != nil && spell.Suggest(args[0], slices.Values(names)) != "" {
		return fmt.Errorf("there is no command or file %q%s", args[0], spell.DidYouMean(args[0], names))
	}
	return nil
}

func (c *check) run(ctx context.Context, args []string) error {
	sources, err := c.sources(args, c.in)
	switch {
	case err != nil:
		return err
	case c.maxFindings < 0:
		return errors.New("--max-findings needs a number of 1 or more")
	case c.diff && c.UpdateBaseline:
		return errors.New("--diff writes nothing, so it cannot go with --update-baseline")
	case len(sources) == 0:
		sources = []lint.Source{{Name: "."}}
	}
	progress := newProgress(c.err)
	defer progress.stop()
	c.Progress = progress.documentDone
	c.NameRecords = slices.Contains([]string{"text", "json", "html", "csv"}, c.format)
	c.Coverage = c.format == "html" || c.format == "json" && c.stats
	c.Outputs = c.outputFiles()
	p := project.New(c.Flags, progress.interrupting(c.say))
	plan, err := p.Plan(ctx, sources)
	switch {
	case err != nil:
		return err
	case c.UpdateBaseline && !plan.HasBaseline():
		return errors.New("--update-baseline needs --baseline FILE, or a baseline in the configuration")
	}
	if err := c.checkOutput(ctx, p, plan); err != nil {
		return err
	}
	progress.start(plan.Size())
	repairs := &repairs{check: c, progress: progress}
	if c.fix || c.unsafeFixes || c.diff {
		if err := repairs.run(ctx, plan, sources); err != nil {
			return err
		}
	}
	out := &output{check: c, project: p, plan: plan, progress: progress, stdoutIsTaken: repairs.usedOutput}
	r, err := plan.Check(ctx, progress.filesDone, out.add)
	progress.stop()
	r.Fixed = repairs.count
	r.Incomplete = err != nil
	if len(r.Files) == 0 && err == nil {
		c.say("no file to check was found")
	} else if len(r.Files) > 0 && plan.ShapesWereIdle() {
		c.say(noFocusNodes)
	}
	if len(r.Files) > 0 || err == nil || c.format != "text" {
		err = errors.Join(err, out.close(r))
	}
	err = errors.Join(repairs.failures, err)
	if err == nil && out.hasFailed {
		return errFindings
	}
	return err
}

const noFocusNodes = "warning: none of your shapes had a focus node, so they checked nothing; look at their targets and namespaces, or try --subclasses"
