package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/report"
	"github.com/spf13/cobra"
)

func reportCommand(s streams) *cobra.Command {
	c := &check{streams: s, format: "text", color: "auto"}
	cmd := &cobra.Command{
		Use:   "report [flags] REPORT.json...",
		Short: "Make the report of one run from the JSON of several, or of - for standard input",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("report needs the files that --format json has written")
			}
			if !cmd.Flags().Changed("format") {
				c.warnOfOutputName()
			}
			return c.runReport(cmd.Context(), args)
		},
	}
	addChoice(cmd, &c.format, "format", "the output format", report.Formats()...)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write the findings to a `FILE`")
	addChoice(cmd, &c.failOn, "fail-on", "the least severity that gives exit 1 (default error)", "error", "warning", "info", "never")
	cmd.Flags().BoolVar(&c.all, "all", false, "show every finding of a long run, and not only the first few of each cause")
	return cmd
}

func (c *check) runReport(ctx context.Context, args []string) error {
	r, err := c.join(args)
	if err != nil {
		return err
	}
	p := project.New(project.Flags{NoConfig: true}, c.say) // for the descriptions of the built-in rules
	plan, err := p.Plan(ctx, nil)
	if err == nil {
		err = c.checkOutput(ctx, p, plan)
	}
	if err != nil {
		return err
	}
	c.stats = r.FocusNodes != nil && c.format == "json"
	out := &output{check: c, project: p, plan: plan, progress: &progress{}}
	for _, f := range r.Findings {
		out.add(f)
	}
	r.Findings = nil
	switch err := out.close(r); {
	case err != nil:
		return err
	case r.Incomplete:
		return errors.New("one of the runs could not read all that it was given, so this report is incomplete")
	case out.hasFailed:
		return errFindings
	}
	return nil
}

func (c *check) join(args []string) (report.Report, error) {
	var joiner report.Joiner
	var errs []error
	isRead := map[string]bool{}
	for _, arg := range args {
		for _, name := range expandGlob(arg) {
			if path, _ := filepath.Abs(name); !isRead[path] {
				isRead[path] = true
				errs = append(errs, c.addReport(&joiner, name))
			}
		}
	}
	return joiner.Report(), errors.Join(errs...)
}

func (c *check) addReport(joiner *report.Joiner, name string) error {
	in := c.in
	if name == "-" {
		name = project.StandardInput
	} else {
		file, err := os.Open(name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, cmp.Or(errors.Unwrap(err), err))
		}
		defer func() { _ = file.Close() }() // only read from
		in = file
	}
	raw, err := io.ReadAll(in)
	if err == nil {
		err = joiner.Add(bytes.NewReader(charset.Decode(raw).Bytes)) // PowerShell redirects as UTF-16
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
