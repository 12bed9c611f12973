package project

import (
	"errors"

	"github.com/biblint/biblint/internal/app/baseline"
	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/report"
)

// sifting applies the settings and the baselines to findings that come file by file.
type sifting struct {
	plan        *Plan
	usedIgnores map[*config.Ignore]bool
	// updates is empty unless the run updates its baselines.
	updates map[*baseline.Baseline]*baseline.Update
	known   int

	// scope and isKnown belong to the latest file.
	file    string
	scope   *Scope
	isKnown func(*report.Finding) bool
}

func (plan *Plan) newSifting() *sifting {
	s := &sifting{plan: plan, usedIgnores: map[*config.Ignore]bool{}, updates: map[*baseline.Baseline]*baseline.Update{}}
	if !plan.project.flags.UpdateBaseline {
		return s
	}
	for _, scope := range plan.scopes { // also one whose files are all gone or skipped
		if b := plan.baselineOf(scope); b != nil && s.updates[b] == nil {
			s.updates[b] = b.NewUpdate()
		}
	}
	return s
}

// baselineOf returns nil if there is none. Plan has loaded it.
func (plan *Plan) baselineOf(s *Scope) *baseline.Baseline {
	known, _ := plan.project.baseline(s.Config)
	return known
}

// keeps gives a finding its severity, and reports whether it is to be shown.
func (s *sifting) keeps(f *report.Finding) bool {
	if s.scope == nil || f.File != s.file {
		s.turnTo(f.File)
	}
	f.Severity = s.scope.severityOf(f)
	if !s.plan.project.admits(s.scope, f, s.usedIgnores) {
		return false
	}
	if s.isKnown != nil && s.isKnown(f) {
		s.known++
		return false
	}
	return true
}

func (s *sifting) turnTo(file string) {
	s.file = file
	s.scope = s.plan.scopeOf(file)
	switch b := s.plan.baselineOf(s.scope); {
	case b == nil:
		s.isKnown = nil
	case s.updates[b] != nil:
		s.isKnown = s.updates[b].Sieve(file)
	default:
		s.isKnown = b.Sieve(file)
	}
}

func (s *sifting) saveBaselines() (err error) {
	if len(s.updates) == 0 {
		return nil
	}
	for _, file := range s.plan.report.Files {
		if update := s.updates[s.plan.baselineOf(s.plan.scopeOf(file))]; update != nil {
			update.Checked(file)
		}
	}
	for b, update := range s.updates {
		update.Apply(s.plan.walked, func(rule string) bool { return s.plan.project.selects(rule) })
		err = errors.Join(err, b.Save())
	}
	return err
}
