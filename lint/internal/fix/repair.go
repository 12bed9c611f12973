package fix

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// maxRounds ends fixes that would undo each other. A file may need a round for each prefix that it lacks.
const maxRounds = 100

// attempt is a graph after its rounds of fixes. Its counts and refusals are by document.
type attempt struct {
	documents []*input.Document
	counts    []int
	refusals  [][]string
	refused   map[fault]bool
	// unsettled holds the fixes of the last round if the rounds ran out. The rest is then of no use.
	unsettled []*finding.Finding
}

type fault struct{ file, fingerprint string }

func (x Fixer) attempt(ctx context.Context, documents []*input.Document, leftOut map[string]bool) *attempt {
	a := &attempt{
		documents: slices.Clone(documents),
		counts:    make([]int, len(documents)),
		refusals:  make([][]string, len(documents)),
		refused:   map[fault]bool{},
	}
	hasChanged := false // since the refusals were last forgotten
	for range maxRounds {
		candidates := map[input.Stored][]*finding.Finding{}
		for _, f := range x.Check(a.documents) {
			if !a.refused[fault{f.File, f.Fingerprint}] && !leftOut[f.Rule] {
				candidates[f.Stored] = append(candidates[f.Stored], f)
			}
		}
		a.unsettled = nil
		switch {
		case len(candidates) > 0:
			x.round(ctx, a, candidates)
			hasChanged = hasChanged || a.unsettled != nil
		case hasChanged && len(a.refused) > 0: // what was refused may work now that other faults are gone
			clear(a.refused)
			clear(a.refusals)
			hasChanged = false
		default:
			return a
		}
	}
	return a
}

func (x Fixer) round(ctx context.Context, a *attempt, candidates map[input.Stored][]*finding.Finding) {
	for i, d := range a.documents {
		if candidates[d] == nil {
			continue
		}
		t := trial{fixer: x, before: d, after: d}
		t.try(ctx, compatible(d, candidates[d]), func(f *finding.Finding, why string) {
			a.refused[fault{f.File, f.Fingerprint}] = true
			a.refusals[i] = append(a.refusals[i], fmt.Sprintf("%s: the fix for %s was left out, because %s", d.Place(f.Span), f.Rule, why))
		})
		a.documents[i] = t.after
		a.counts[i] += len(t.accepted)
		a.unsettled = append(a.unsettled, t.accepted...)
	}
}

func safeOnesFirst(a, b *finding.Finding) int {
	switch {
	case a.IsSafe == b.IsSafe:
		return cmp.Compare(a.Span.Start, b.Span.Start)
	case a.IsSafe:
		return -1
	}
	return 1
}

// compatible picks fixes whose edits are the same or do not overlap; the others wait for the next round.
func compatible(d *input.Document, findings []*finding.Finding) []*finding.Finding {
	slices.SortStableFunc(findings, safeOnesFirst)
	taken := map[rdf.Edit]bool{}
	// An edit also claims the place after it, so that two never touch.
	claimed := make([]bool, len(d.Text)+1)
	collides := func(e rdf.Edit) bool { return !taken[e] && slices.Contains(claimed[e.Span.Start:e.Span.End+1], true) }
	var picked []*finding.Finding
	for _, f := range findings {
		if slices.ContainsFunc(f.Edits, collides) {
			continue
		}
		picked = append(picked, f)
		for _, e := range f.Edits {
			taken[e] = true
			for at := e.Span.Start; at <= e.Span.End; at++ {
				claimed[at] = true
			}
		}
	}
	return picked
}

// trial finds the fixes that pass the check, by halving any set that fails it.
type trial struct {
	fixer         Fixer
	before, after *input.Document
	accepted      []*finding.Finding
}

func (t *trial) try(ctx context.Context, fixes []*finding.Finding, refuse func(*finding.Finding, string)) {
	all := slices.Concat(t.accepted, fixes)
	after, why := t.apply(all)
	switch {
	case ctx.Err() != nil:
	case why == "":
		t.after = after
		t.accepted = all
	case len(fixes) == 1:
		refuse(fixes[0], why)
	default:
		t.try(ctx, fixes[:len(fixes)/2], refuse)
		t.try(ctx, fixes[len(fixes)/2:], refuse)
	}
}

func (t *trial) apply(fixes []*finding.Finding) (after *input.Document, refusal string) {
	var edits []rdf.Edit
	for _, f := range fixes {
		edits = append(edits, f.Edits...)
	}
	slices.SortFunc(edits, func(a, b rdf.Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End), cmp.Compare(a.Text, b.Text))
	})
	edits = slices.Compact(edits)
	for i := 1; i < len(edits); i++ {
		if edits[i].Span.Start < edits[i-1].Span.End {
			return nil, "its edits overlap"
		}
	}
	after = t.before.Edited(edits)
	if bytes.Equal(after.Text, t.before.Text) {
		return nil, "it changes nothing"
	}
	return after, t.fixer.unintended(t.before.Parsed, after.Parsed, fixes)
}
