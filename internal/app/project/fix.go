package project

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// Fix repairs the plan's sources in memory, and passes each to use, possibly on several goroutines.
// Findings that the settings silence are not fixed; those in a baseline are.
func (plan *Plan) Fix(ctx context.Context, unsafe bool, use func(lint.Fixed)) {
	ctx = xpath.WithBudget(ctx)
	isFixable := plan.fixable()
	options := lint.FixOptions{Unsafe: unsafe, OnlyChanged: true, Keep: func(f report.Finding) bool {
		return plan.project.admits(plan.scopeOf(f.File), &f, map[*config.Ignore]bool{})
	}}
	parallel.Each(plan.jobs(), len(plan.batches), func(i int) {
		b := plan.batches[i]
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
