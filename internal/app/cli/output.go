package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/fatih/color"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// output takes the findings of a check to where the flags say. It opens with the first.
type output struct {
	*check
	project       *project.Project
	plan          *project.Plan
	progress      *progress
	stdoutIsTaken bool

	failOn    report.Severity
	hasFailed bool
	findings  int
	// writer is nil if nothing is to be written, or can be.
	writer  *report.Writer
	to      io.Writer
	file    *os.File
	paths   *repositoryPaths
	failure error
}

func (o *output) open() {
	if o.failOn != "" {
		return
	}
	o.failOn = report.Severity(cmp.Or(o.check.failOn, o.plan.FailOn(), "error"))
	options := report.Options{FailOn: o.failOn, Quiet: o.quiet, MaxFindings: o.maxFindings, All: o.all, Version: Version, Date: time.Now(),
		Color: o.color == "always"}
	switch {
	case o.output != "" && o.output != "-":
		file, err := os.Create(o.output)
		if err != nil {
			o.failure = fmt.Errorf("the output cannot be written: %w", err)
			return
		}
		o.file = file
		o.to = file
	case o.diff:
		return
	case o.stdoutIsTaken:
		o.to = o.progress.endingAtFirstWrite(o.err)
	default:
		options.Color = options.Color || o.color == "auto" && o.out == os.Stdout && !color.NoColor
		o.to = o.progress.endingAtFirstWrite(o.out)
		if options.Color && o.out == os.Stdout {
			o.to = o.progress.endingAtFirstWrite(color.Output) // translates for older Windows consoles
		}
	}
	if o.format == "github" || o.format == "gitlab" || o.format == "sarif" {
		o.paths = newRepositoryPaths()
	}
	o.writer, o.failure = report.NewWriter(o.to, o.format, options)
}

func (o *output) add(f report.Finding) {
	o.open()
	o.findings++
	o.hasFailed = o.hasFailed || f.Severity.AtLeast(o.failOn)
	if o.paths != nil {
		o.paths.rewrite(&f)
	}
	if o.writer != nil {
		o.writer.Add(f)
	}
}

func (o *output) close(r report.Report) (err error) {
	o.open()
	if o.writer == nil {
		return o.failure
	}
	if o.file != nil {
		defer func() { err = errors.Join(err, o.file.Close()) }()
	}
	const longRun = 50
	if o.stats || o.format == "sarif" || o.format == "html" || o.format == "text" && o.findings > longRun {
		r.Rules = o.project.Rules()
	}
	for _, rule := range r.Rules {
		if r.FocusNodes != nil && rule.Profile != lint.NoProfile && o.project.Runs(rule.ID) {
			r.FocusNodes[rule.ID] += 0 // list the rules that examined nothing too
		}
	}
	if !o.stats {
		r.FocusNodes = nil
	}
	const mostForCodeScanning = 24_999
	if o.format == "sarif" && o.findings > mostForCodeScanning && o.maxFindings == 0 && !o.quiet {
		o.say(fmt.Sprintf("warning: SARIF lists only the %d gravest of %d findings, as code scanning takes no more", mostForCodeScanning, o.findings))
	}
	err = o.writer.Close(r)
	switch {
	case err != nil || !o.stats || o.format == "json":
		return err
	case o.format == "text":
		return o.writer.WriteStats(o.to)
	}
	return o.writer.WriteStats(o.err)
}
