package explain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
)

type placedCause struct {
	cause
	at location
}

// explainByPart sorts the causes by the part of a large file that they lie in, so that each part is woken once.
func (v Validation) explainByPart(jobs int) []*finding.Finding {
	sorter := v.newExplainer()
	sorter.postponed = map[*input.Document][]placedCause{}
	for i := range v.Report.Results {
		sorter.addResult(&v.Report.Results[i])
	}
	for _, d := range v.Written.Documents {
		if !d.File.Background {
			d.PrepareToShare()
		}
	}
	parts := slices.SortedFunc(maps.Keys(sorter.postponed), func(a, b *input.Document) int {
		return cmp.Compare(sorter.postponed[a][0].at.statement, sorter.postponed[b][0].at.statement)
	})
	found := make([][]*finding.Finding, len(parts))
	parallel.Each(jobs, len(parts), func(i int) {
		e := v.newExplainer()
		parts[i].WhileAwake(func() {
			for _, placed := range sorter.postponed[parts[i]] {
				e.addFinding(placed.cause, placed.at)
			}
		})
		found[i] = e.findings
	})
	return slices.Concat(append(found, sorter.findings)...)
}
