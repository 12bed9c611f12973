package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/walk"
)

// meet notes that a configuration takes part in the run.
func (plan *Plan) meet(c *config.Config) {
	if len(c.Include) > 0 && plan.matchedGlobs[c] == nil {
		plan.matchedGlobs[c] = map[string]bool{}
	}
}

// covers is c.Covers, and notes the globs of include that match a file which may hold records.
func (plan *Plan) covers(c *config.Config, path string) bool {
	plan.meet(c)
	for _, glob := range c.Include {
		if !plan.matchedGlobs[c][glob] && !filetype.KindOf(path).IsNoData() && c.Matches([]string{glob}, path) {
			plan.matchedGlobs[c][glob] = true
		}
	}
	return c.Covers(path)
}

func (plan *Plan) walkedAllOf(c *config.Config) bool {
	return slices.ContainsFunc(plan.walked, func(dir string) bool {
		_, inside := walk.Inside(dir, c.Dir)
		return inside
	})
}

// checkIncludes refuses an include that matches no file of its project, as every run would pass with it.
func (plan *Plan) checkIncludes(ctx context.Context) (err error) {
	byPath := func(a, b *config.Config) int { return cmp.Compare(a.Path, b.Path) }
	for _, c := range slices.SortedFunc(maps.Keys(plan.matchedGlobs), byPath) {
		matched := plan.matchedGlobs[c]
		if len(matched) == 0 && !plan.walkedAllOf(c) {
			listing, _ := walk.Files(ctx, c.Dir) // what cannot be listed matches nothing
			for _, path := range listing.Files {
				plan.covers(c, path)
			}
		}
		for _, glob := range c.IncludeGlobs {
			place := fmt.Sprintf("%s:%d:%d", c.Path, glob.Line, glob.Column)
			if len(matched) == 0 {
				err = errors.Join(err, fmt.Errorf("%s: error: include leaves out every record: %q matches no file", place, glob.Text))
			} else if !matched[glob.Text] && plan.walkedAllOf(c) {
				plan.project.warnOnce(fmt.Sprintf("%s: warning: %q in include matches no file", place, glob.Text))
			}
		}
	}
	return err
}
