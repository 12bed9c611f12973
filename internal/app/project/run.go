package project

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/app/baseline"
	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

func (plan *Plan) each(do func(i int, b batch)) {
	parallel.Each(cmp.Or(plan.project.flags.Jobs, runtime.GOMAXPROCS(0)), len(plan.batches), func(i int) { do(i, plan.batches[i]) })
}

// Check runs the plan, and calls done after each graph. An error names the files that could not
// be read; the report covers the others.
func (plan *Plan) Check(ctx context.Context, done func(files int)) (report.Report, error) {
	r := report.Report{FocusNodes: map[string]int{}, Excluded: plan.excluded}
	results, err := plan.checkBatches(xpath.WithBudget(ctx), r.FocusNodes, done)
	err = errors.Join(err, plan.Unreadable)

	used := map[*config.Ignore]bool{}
	parts := make([][]report.Finding, len(results))
	for i, result := range results {
		plan.count(&r, result, plan.batches[i])
		parts[i] = slices.DeleteFunc(plan.withSeverities(result.Findings), func(f report.Finding) bool {
			return !plan.project.admits(plan.scopeOf(f.File), &f, used)
		})
	}
	if len(parts) == 1 { // one file may have a million findings
		r.Findings = parts[0]
	} else {
		r.Findings = slices.Concat(parts...)
	}
	slices.Sort(r.Files)
	plan.describeShapes(&r)
	if len(plan.marc) > 0 {
		plan.project.warnOnce(filetype.SkippedMARC(plan.marc))
	}
	plan.project.watchContexts()

	isComplete := err == nil
	if plan.project.flags.UpdateBaseline && ctx.Err() == nil {
		err = errors.Join(err, plan.recordBaselines(r))
	}
	all := len(r.Findings)
	r.Findings = plan.withoutKnown(r.Findings)
	r.Baselined = all - len(r.Findings)
	if isComplete {
		r.Findings = append(r.Findings, plan.unusedIgnores(used)...)
	}
	report.Sort(r.Findings)
	return r, err
}

func (plan *Plan) checkBatches(ctx context.Context, focusNodes map[string]int, done func(files int)) ([]lint.Result, error) {
	results := make([]lint.Result, len(plan.batches))
	errs := make([]error, len(plan.batches))
	var counting sync.Mutex
	plan.each(func(i int, b batch) {
		results[i], errs[i] = b.linter.Check(ctx, b.sources...)
		counting.Lock()
		for rule, count := range results[i].FocusNodes {
			focusNodes[rule] += count
		}
		maps.Copy(plan.usedShapes, results[i].UsedShapes)
		counting.Unlock()
		results[i].UsedShapes = nil
		results[i].FocusNodes = nil // only findings are kept of a finished file
		done(b.size())
	})
	return results, errors.Join(errs...)
}

func (plan *Plan) count(r *report.Report, result lint.Result, b batch) {
	plan.ownFocusNodes += result.OwnFocusNodes
	r.Files = append(r.Files, result.Files...)
	r.Skipped += len(result.Skipped)
	plan.marc = append(plan.marc, result.MARC...)
	if !b.repeated {
		r.Triples += result.Triples
	}
	for _, name := range result.Skipped {
		if plan.named[name] && !slices.Contains(result.MARC, name) {
			plan.project.warnOnce(name + ": skipped, as it is not RDF; --input-format checks it anyway")
		}
	}
}

// describeShapes says which of the user's shapes and constraints took no part in the run.
func (plan *Plan) describeShapes(r *report.Report) {
	isSeen := map[*lint.Linter]bool{}
	leftOut := map[string]bool{}
	idle := map[string]bool{}
	for _, file := range r.Files {
		linter := plan.scopeOf(file).Linter
		if isSeen[linter] {
			continue
		}
		isSeen[linter] = true
		for _, place := range linter.LeftOut() {
			leftOut[place] = true
		}
		for _, title := range linter.ShapesWithTargets() {
			if !plan.usedShapes[title] && !idle[title] {
				idle[title] = true
				r.IdleShapes = append(r.IdleShapes, title)
			}
		}
	}
	r.LeftOut = len(leftOut)
}

func (plan *Plan) withSeverities(findings []report.Finding) []report.Finding {
	for i := range findings {
		f := &findings[i]
		f.Severity = plan.scopeOf(f.File).severityOf(f)
	}
	return findings
}

// baselineOf returns the baseline of a checked file, or nil. Plan has loaded it.
func (plan *Plan) baselineOf(file string) *baseline.Baseline {
	known, _ := plan.project.baseline(plan.scopeOf(file).Config)
	return known
}

func (plan *Plan) recordBaselines(r report.Report) (err error) {
	files := map[*baseline.Baseline][]string{}
	findings := map[*baseline.Baseline][]report.Finding{}
	for _, s := range plan.scopes { // also one whose files are all gone or skipped
		known, _ := plan.project.baseline(s.Config)
		files[known] = nil
	}
	for _, file := range r.Files {
		known := plan.baselineOf(file)
		files[known] = append(files[known], file)
	}
	for _, f := range r.Findings {
		known := plan.baselineOf(f.File)
		findings[known] = append(findings[known], f)
	}
	delete(files, nil)
	for known := range files {
		known.Record(files[known], plan.walked, plan.project.selects, findings[known])
		err = errors.Join(err, known.Save())
	}
	return err
}

// withoutKnown drops what the baselines hold from findings that are grouped by file.
func (plan *Plan) withoutKnown(findings []report.Finding) []report.Finding {
	if len(plan.project.baselines) == 0 {
		return findings
	}
	fresh := findings[:0]
	for len(findings) > 0 {
		file := findings[0].File
		end := 1
		for end < len(findings) && findings[end].File == file {
			end++
		}
		ofFile := findings[:end]
		if known := plan.baselineOf(file); known != nil {
			ofFile = known.Filter(file, ofFile)
		}
		fresh = append(fresh, ofFile...)
		findings = findings[end:]
	}
	return fresh
}

// Fix repairs the plan's sources in memory, and passes each to use, possibly on several goroutines.
// Findings that the settings silence are not fixed; those in a baseline are.
func (plan *Plan) Fix(ctx context.Context, unsafe bool, use func(lint.Fixed)) {
	ctx = xpath.WithBudget(ctx)
	isFixable := plan.fixable()
	options := lint.FixOptions{Unsafe: unsafe, OnlyChanged: true, Keep: func(f report.Finding) bool {
		return plan.project.admits(plan.scopeOf(f.File), &f, map[*config.Ignore]bool{})
	}}
	plan.each(func(_ int, b batch) {
		sources := slices.Clone(b.sources)
		for i, s := range sources {
			sources[i].Background = s.Background || !isFixable[s.Name]
		}
		if !slices.ContainsFunc(sources, func(s lint.Source) bool { return !s.Background }) {
			return
		}
		fixed, _ := b.linter.Fix(ctx, options, sources...) // Check reports the files that cannot be read
		for i := 0; i < len(fixed) && ctx.Err() == nil; i++ {
			use(fixed[i])
		}
	})
}

// fixable returns the sources to fix. A file that symbolic links give several names is fixed under one.
func (plan *Plan) fixable() map[string]bool {
	isFixable, isTaken := map[string]bool{}, map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(plan.scopes)) {
		path := plan.project.absolute(name)
		target, _ := filepath.EvalSymlinks(path)
		path = cmp.Or(target, path)
		isFixable[name] = !isTaken[path] && !plan.unfixable[name]
		isTaken[path] = true
	}
	return isFixable
}

// HasBaseline reports whether a baseline applies to every file of the plan.
func (plan *Plan) HasBaseline() bool {
	lacksOne := func(s *Scope) bool { return s.Config.Baseline == "" }
	return plan.project.flags.Baseline != "" || !slices.ContainsFunc(plan.dataScopes(), lacksOne)
}

// dataScopes leaves out the scopes of stray files, such as a README above the project, unless there are no others.
func (plan *Plan) dataScopes() []*Scope {
	var scopes []*Scope
	for name, s := range plan.scopes {
		if plan.named[name] || filetype.HasDataName(name) {
			scopes = append(scopes, s)
		}
	}
	if scopes == nil {
		return slices.Collect(maps.Values(plan.scopes))
	}
	return scopes
}

// FailOn returns the strictest setting among the configurations of the checked files, or "".
func (plan *Plan) FailOn(checked []string) string {
	order, strictest := []string{"never", "error", "warning", "info"}, ""
	for _, file := range checked {
		setting := cmp.Or(plan.scopeOf(file).Config.FailOn, "error")
		if slices.Index(order, setting) > slices.Index(order, strictest) {
			strictest = setting
		}
	}
	return strictest
}

// ShapesWereIdle reports, after Check, whether the user has shapes of which none had a focus node.
func (plan *Plan) ShapesWereIdle() bool {
	return plan.ownFocusNodes == 0 && slices.ContainsFunc(plan.dataScopes(), func(s *Scope) bool { return s.hasShapes })
}
