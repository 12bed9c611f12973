package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/spf13/cobra"
)

func coverageCommand(s streams) *cobra.Command {
	c := &check{streams: s, format: "text"}
	var merge bool
	cmd := &cobra.Command{
		Use:   "coverage [flags] [PATH...]",
		Short: "Count the records that have each class and property, and compare that with your shapes",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.settleMerge(cmd, merge); err != nil {
				return err
			}
			return c.runCoverage(cmd.Context(), args)
		},
	}
	addChoice(cmd, &c.format, "format", "the output format", "text", "csv", "json")
	c.addShapeFlags(cmd)
	c.addGraphFlags(cmd, &merge)
	c.addConfigFlags(cmd)
	c.addInputFlags(cmd)
	return cmd
}

// runCoverage fails if something was not read, as the counts then lack it.
func (c *check) runCoverage(ctx context.Context, args []string) error {
	sources, err := c.sources(args, c.in)
	if err != nil {
		return err
	}
	if len(sources) == 0 {
		sources = []lint.Source{{Name: "."}}
	}
	c.Profile = lint.NoProfile
	c.Coverage = true
	c.Select = []string{rdf.RuleSyntax}
	c.Outputs = c.outputFiles()
	plan, err := project.New(c.Flags, c.say).Plan(ctx, sources)
	if err != nil {
		return err
	}
	faults := 0
	r, err := plan.Check(ctx, func(int) {}, func(f report.Finding) {
		const mostShown = 10
		faults++
		if faults <= mostShown {
			c.say(fmt.Sprintf("%s:%d:%d: %s: %s [%s]", f.File, f.Line, f.Column, f.Severity, f.Message, f.Rule))
		}
	})
	if len(r.Files) == 0 && err == nil {
		c.say("no file to count was found")
	}
	err = errors.Join(err, report.WriteCoverage(c.out, c.format, r))
	if faults > 0 {
		c.say(fmt.Sprintf("the counts may lack what could not be read; faults in the files: %d", faults))
		return cmp.Or(err, errFindings)
	}
	return err
}
