package project

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spool"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

func (plan *Plan) jobs() int { return cmp.Or(plan.project.flags.Jobs, runtime.GOMAXPROCS(0)) }

// Check runs the plan, passes the findings to sink in their order, and calls done after each graph. The report
// has all else. An error names the files that could not be read; the report covers the others.
func (plan *Plan) Check(ctx context.Context, done func(files int), sink func(report.Finding)) (report.Report, error) {
	slices.SortStableFunc(plan.batches, func(a, b batch) int { return strings.Compare(a.sources[0].Name, b.sources[0].Name) })
	if plan.comesInOrder() {
		err := plan.checkBatches(ctx, done, sink)
		return plan.report, err
	}
	tidy := func(findings []report.Finding) []report.Finding {
		report.Sort(findings)
		return findings
	}
	const heldInMemory = 2048
	sorter := spool.Sorter[report.Finding]{Limit: heldInMemory, Compare: (*report.Finding).Compare, Tidy: tidy}
	defer sorter.Close()
	err := plan.checkBatches(ctx, done, func(f report.Finding) { sorter.Add([]report.Finding{f}) })
	for f, failure := range sorter.All() {
		if failure != nil {
			return plan.report, errors.Join(err, failure)
		}
		sink(*f)
	}
	return plan.report, err
}

// comesInOrder reports whether no batch can bring a finding that belongs before those of an earlier one, or change what fails the run.
func (plan *Plan) comesInOrder() bool {
	for i := 1; i < len(plan.batches); i++ {
		earlier, later := plan.batches[i-1].sources, plan.batches[i].sources
		mayEnclose := strings.HasPrefix(later[0].Name, earlier[0].Name) // a.zip/b.ttl sorts behind a.zip.ttl
		if len(earlier) > 1 || len(later) > 1 || mayEnclose {
			return false
		}
	}
	failOn := map[string]bool{}
	for _, s := range plan.scopes {
		failOn[s.failOn()] = true
	}
	mayHaveUnusedIgnores := func(c *config.Config) bool { return len(c.Ignore) > 0 && plan.walkedAllOf(c) }
	return len(failOn) <= 1 && !slices.ContainsFunc(slices.Collect(maps.Values(plan.project.configs)), mayHaveUnusedIgnores)
}

type checkedBatch struct {
	batch
	lint.Result
	findings iter.Seq2[report.Finding, error]
}

func (plan *Plan) checkBatches(ctx context.Context, done func(files int), sink func(report.Finding)) error {
	ctx = xpath.WithBudget(ctx)
	plan.report = report.Report{FocusNodes: map[string]int{}, Excluded: plan.excluded}
	sifting := plan.newSifting()
	var errs []error
	check := func(b batch) checkedBatch {
		result, findings := b.linter.Stream(ctx, b.sources...)
		done(b.size())
		return checkedBatch{b, result, findings}
	}
	parallel.Ordered(min(plan.jobs(), len(plan.batches)), slices.Values(plan.batches), check, func(c checkedBatch) bool {
		plan.count(c)
		for f, err := range c.findings {
			if err != nil {
				errs = append(errs, err)
			} else if sifting.keeps(&f) {
				sink(f)
			}
		}
		return true
	})
	err := errors.Join(append(errs, plan.Unreadable)...)
	plan.report.Baselined = sifting.known
	slices.Sort(plan.report.Files)
	plan.describeShapes(&plan.report)
	if len(plan.marc) > 0 {
		plan.project.warnOnce(filetype.SkippedMARC(plan.marc))
	}
	plan.project.watchContexts()
	if err == nil {
		for _, f := range plan.unusedIgnores(sifting.usedIgnores) {
			sink(f)
		}
	}
	if ctx.Err() == nil {
		err = errors.Join(err, sifting.saveBaselines())
	}
	return err
}

func (plan *Plan) count(c checkedBatch) {
	r := &plan.report
	for rule, count := range c.FocusNodes {
		r.FocusNodes[rule] += count
	}
	maps.Copy(plan.usedShapes, c.UsedShapes)
	plan.ownFocusNodes += c.OwnFocusNodes
	r.Files = append(r.Files, c.Files...)
	r.Skipped += len(c.Skipped)
	plan.marc = append(plan.marc, c.MARC...)
	if !c.repeated {
		r.Triples += c.Triples
	}
	r.Records += c.Records
	r.Coverage.Merge(c.Coverage)
	for _, name := range c.Skipped {
		if plan.named[name] && !slices.Contains(c.MARC, name) {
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
		if !slices.Contains(r.Profiles, linter.Title()) {
			r.Profiles = append(r.Profiles, linter.Title())
		}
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

// FailOn returns the strictest setting among the configurations of the checked files, or "". It is
// settled by the time that Check passes on its first finding.
func (plan *Plan) FailOn() string {
	order, strictest := []string{"never", "error", "warning", "info"}, ""
	for _, file := range plan.report.Files {
		setting := plan.scopeOf(file).failOn()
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

func (s *Scope) failOn() string { return cmp.Or(s.Config.FailOn, "error") }
