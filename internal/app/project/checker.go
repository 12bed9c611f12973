package project

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// Checker applies the settings of the working directory to texts that lie in no file. It is safe for concurrent use.
type Checker struct {
	project *Project
	scope   *Scope
	// plain has only the user's shapes. It is nil if there are none.
	plain *lint.Linter
}

// ErrNoShapes is the error of Validate if the settings name no shapes.
var ErrNoShapes = errors.New("plain SHACL needs shapes, and none are configured")

// NewChecker loads all that the settings name, and passes the warnings about that to warn.
func NewChecker(flags Flags, warn func(string)) (*Checker, error) {
	flags.Sealed = true
	flags.NameRecords = true
	p := New(flags, warn)
	scope, err := p.ScopeOf(filepath.Join(p.here, "-"))
	if err != nil {
		return nil, err
	}
	c := &Checker{project: p, scope: scope}
	if scope.hasShapes {
		options := p.Options(scope.Config, scope.Config.Settings)
		options.Profile = lint.NoProfile
		options.Rules = nil
		c.plain, err = p.linter(options)
	}
	err = errors.Join(err, p.checkRuleFlags())
	p.isMuted = true
	return c, err
}

// Rules returns those that can be reported.
func (c *Checker) Rules() []report.Rule { return c.scope.Linter.Rules() }

// FailOn returns the least severity that fails a check.
func (c *Checker) FailOn() string { return c.scope.failOn() }

func (c *Checker) admits(f *report.Finding) bool {
	f.Severity = c.scope.severityOf(f)
	return c.project.admits(c.scope, f, map[*config.Ignore]bool{})
}

// Check returns the report of one source.
func (c *Checker) Check(ctx context.Context, source lint.Source) (report.Report, error) {
	linter := c.scope.Linter
	result, err := linter.Check(ctx, source)
	r := report.Report{Files: slices.Sorted(slices.Values(result.Files)), Triples: result.Triples, Records: result.Records, Skipped: len(result.Skipped),
		LeftOut: len(linter.LeftOut()), Profiles: []string{linter.Title()}, Findings: result.Findings[:0]}
	r.IdleShapes = slices.DeleteFunc(linter.ShapesWithTargets(), func(title string) bool { return result.UsedShapes[title] })
	for _, f := range result.Findings {
		if c.admits(&f) {
			r.Findings = append(r.Findings, f)
		}
	}
	return r, err
}

// Fix applies the safe fixes to a text.
func (c *Checker) Fix(ctx context.Context, source lint.Source) (lint.Fixed, error) {
	fixed, err := c.scope.Linter.Fix(ctx, lint.FixOptions{Keep: func(f report.Finding) bool { return c.admits(&f) }}, source)
	if err != nil {
		return lint.Fixed{}, err
	}
	return fixed[0], nil
}

// Validate writes the W3C report of a source.
func (c *Checker) Validate(ctx context.Context, w io.Writer, source lint.Source) (conforms bool, err error) {
	if c.plain == nil {
		return false, ErrNoShapes
	}
	conforms, _, err = c.plain.Validate(ctx, w, source)
	return conforms, err
}
