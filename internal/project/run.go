package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/baseline"
	"github.com/biblint/biblint/internal/config"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/vocab"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

func (plan *Plan) each(do func(i int, b batch)) {
	parallel.Each(cmp.Or(plan.project.flags.Jobs, runtime.GOMAXPROCS(0)), len(plan.batches), func(i int) { do(i, plan.batches[i]) })
}

// selects reports whether the flags let a rule through. A file that could not be read is never
// passed in silence, so --select keeps the rules that say so.
func (p *Project) selects(rule string) bool {
	isUnread := rule == rdf.RuleSyntax || rule == rdf.RuleLimit || rule == rdf.RuleUnresolvedContext
	return !slices.Contains(p.flags.Ignore, rule) && (len(p.flags.Select) == 0 || isUnread || slices.Contains(p.flags.Select, rule))
}

// admit applies the settings to a finding, and reports whether it stays. It adds the entries that silence it to used.
func (p *Project) admit(s *Scope, f *report.Finding, used map[*config.Ignore]bool) bool {
	ignored := false
	for i := range s.Config.Ignore {
		if entry := &s.Config.Ignore[i]; entry.Rule == f.Rule && isFocus(entry.Focus, f.Focus) &&
			(len(entry.Files) == 0 || s.Config.Matches(entry.Files, p.absolute(f.File))) {
			ignored, used[entry] = true, true
		}
	}
	isOff := func(rule string) bool { return s.rules[rule] == "off" && !slices.Contains(p.flags.Select, rule) }
	if level := s.rules[f.Rule]; level != "" && level != "off" {
		f.Severity = report.Severity(level)
	}
	return !ignored && !isOff(f.Rule) && p.selects(f.Rule)
}

func isFocus(pattern, focus string) bool {
	if prefix, local, _ := strings.Cut(pattern, ":"); len(vocab.Builtin().Usual.Namespaces[prefix]) > 0 {
		pattern = vocab.Builtin().Usual.Namespaces[prefix][0] + local
	}
	stem, isOpen := strings.CutSuffix(strings.Trim(pattern, "<>"), "*")
	isRelative := strings.HasPrefix(focus, "file:") && !strings.Contains(stem, ":") && (strings.HasSuffix(focus, "/"+stem) || strings.HasPrefix(stem, "#") && strings.HasSuffix(focus, stem))
	return pattern == "" || focus == stem || isOpen && strings.HasPrefix(focus, stem) || isRelative
}

// Check runs the plan, and calls done after each graph. An error names the files that could not
// be read; the report covers the others.
func (plan *Plan) Check(ctx context.Context, done func(files int)) (report.Report, error) {
	p := plan.project
	results, errs := make([]lint.Result, len(plan.batches)), make([]error, len(plan.batches))
	r := report.Report{FocusNodes: map[string]int{}}
	var counting sync.Mutex
	plan.each(func(i int, b batch) {
		results[i], errs[i] = b.scope.Linter.Check(ctx, b.sources...)
		counting.Lock()
		for rule, count := range results[i].FocusNodes {
			r.FocusNodes[rule] += count
		}
		counting.Unlock()
		results[i].FocusNodes = nil // only findings are kept of a finished file
		done(len(results[i].Files))
	})
	used, parts := map[*config.Ignore]bool{}, make([][]report.Finding, len(plan.batches))
	recorded := map[*baseline.Baseline]*report.Report{}
	for i, b := range plan.batches {
		result := &results[i]
		plan.ownFocusNodes += result.OwnFocusNodes
		kept := result.Findings[:0]
		for _, f := range result.Findings {
			if p.admit(b.scope, &f, used) {
				kept = append(kept, f)
			}
		}
		if r.Files = append(r.Files, result.Files...); !b.repeated {
			r.Triples += result.Triples
		}
		for _, name := range result.Skipped {
			if plan.named[name] {
				p.warnOnce(name + ": skipped, as it is not RDF; --input-format checks it anyway")
			}
		}
		fresh := kept
		if known, _ := p.baseline(b.scope.Config); known != nil && p.flags.UpdateBaseline {
			recorded[known] = cmp.Or(recorded[known], &report.Report{})
			recorded[known].Files, recorded[known].Findings = append(recorded[known].Files, result.Files...), append(recorded[known].Findings, kept...)
			fresh = nil
		} else if known != nil {
			fresh = newFindings(known, kept)
		}
		r.Baselined += len(kept) - len(fresh)
		parts[i], result.Findings = fresh, nil
	}
	if len(parts) == 1 {
		r.Findings = parts[0]
	} else {
		r.Findings = slices.Concat(parts...)
	}
	err := errors.Join(errors.Join(errs...), plan.Unreadable)
	if err == nil {
		r.Findings = append(r.Findings, plan.unusedIgnores(used)...)
	}
	for known, all := range recorded {
		if known.Record(all.Files, plan.walked, p.selects, all.Findings); ctx.Err() == nil {
			err = errors.Join(err, known.Save())
		}
	}
	report.Sort(r.Findings)
	slices.Sort(r.Files)
	return r, err
}

// newFindings filters findings that are ordered by file.
func newFindings(known *baseline.Baseline, findings []report.Finding) (fresh []report.Finding) {
	for len(findings) > 0 {
		end := 1
		for end < len(findings) && findings[end].File == findings[0].File {
			end++
		}
		fresh, findings = append(fresh, known.Filter(findings[0].File, findings[:end])...), findings[end:]
	}
	return fresh
}

// unusedIgnores reports the entries that silenced nothing. Only a run over all of a project can tell.
func (plan *Plan) unusedIgnores(used map[*config.Ignore]bool) (findings []report.Finding) {
	p := plan.project
	for _, path := range slices.Sorted(maps.Keys(p.configs)) {
		c := p.configs[path]
		if len(c.Ignore) == 0 || !slices.ContainsFunc(plan.walked, func(dir string) bool { _, inside := walk.Inside(dir, c.Dir); return inside }) {
			continue
		}
		base, err := p.scope(c, func(int) bool { return false })
		for i := 0; i < len(c.Ignore) && err == nil; i++ {
			entry, at := &c.Ignore[i], c.Ignore[i].At
			f := report.Finding{Rule: "unused-ignore", Severity: report.Warning, File: c.Path, Focus: entry.Focus, Value: entry.Rule,
				Range:   report.Range{Line: at.Line, Column: at.Column, EndLine: at.Line, EndColumn: at.Column + len(at.Text)},
				Message: fmt.Sprintf("this entry silences no %s finding", entry.Rule), Help: "remove it", Fingerprint: entry.Rule + " " + entry.Focus}
			if !used[entry] && p.Runs(entry.Rule) && p.admit(base, &f, used) {
				findings = append(findings, f)
			}
		}
	}
	return findings
}

// Fix repairs the plan's sources in memory, and passes each to use, possibly on several goroutines.
// Findings that the settings silence are not fixed; those in a baseline are.
func (plan *Plan) Fix(ctx context.Context, unsafe bool, use func(lint.Fixed)) {
	plan.each(func(_ int, b batch) {
		// Check reports the files that cannot be read.
		fixed, _ := b.scope.Linter.Fix(ctx, lint.FixOptions{Unsafe: unsafe, Keep: func(f report.Finding) bool {
			return plan.project.admit(b.scope, &f, map[*config.Ignore]bool{})
		}}, b.sources...)
		for i := 0; i < len(fixed) && ctx.Err() == nil; i++ {
			use(fixed[i])
		}
	})
}

// HasBaseline reports whether a baseline applies to every file of the plan.
func (plan *Plan) HasBaseline() bool {
	return plan.project.flags.Baseline != "" || !slices.ContainsFunc(plan.batches, func(b batch) bool { return b.scope.Config.Baseline == "" })
}

// FailOn returns the strictest setting among the plan's configurations, or "".
func (plan *Plan) FailOn() string {
	order, strictest := []string{"never", "error", "warning", "info"}, ""
	for _, b := range plan.batches {
		if own := cmp.Or(b.scope.Config.FailOn, "error"); slices.Index(order, own) > slices.Index(order, strictest) {
			strictest = own
		}
	}
	return strictest
}

// ShapesWereIdle reports, after Check, whether the user has shapes of which none had a focus node.
func (plan *Plan) ShapesWereIdle() bool {
	return plan.ownFocusNodes == 0 && slices.ContainsFunc(plan.batches, func(b batch) bool { return b.scope.hasShapes })
}
