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
	explainPart := func(part *input.Document) []*finding.Finding {
		e := v.newExplainer()
		part.WhileAwake(func() {
			for _, placed := range sorter.postponed[part] {
				e.addFinding(placed.cause, placed.at)
			}
		})
		return e.findings
	}
	findings := sorter.findings
	shared := sharedTexts{}
	parallel.Ordered(jobs, slices.Values(parts), explainPart, func(found []*finding.Finding) bool {
		for _, f := range found {
			shared.slim(f)
		}
		findings = append(findings, found...)
		return true
	})
	return findings
}

// sharedTexts lets findings share the texts that a converter's slip repeats by the million.
type sharedTexts map[string]string

// slim also drops what only the fix stage needs, which never gets a file in parts.
func (s sharedTexts) slim(f *finding.Finding) {
	const mostTexts = 1 << 16
	f.Edits = nil
	f.Changes = nil
	for _, text := range []*string{&f.Message, &f.Help, &f.Suggestion, &f.Path, &f.Value, &f.Cause, &f.Excerpt.Token, &f.Excerpt.After} {
		if known, isKnown := s[*text]; isKnown {
			*text = known
		} else if len(s) < mostTexts {
			s[*text] = *text
		}
	}
}
