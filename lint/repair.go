package lint

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/rdf"
)

// maxRounds ends fixes that would undo each other. A file may need a round for each prefix that it lacks.
const maxRounds = 100

// fixGraph replaces the units by their fixed versions.
func (l *Linter) fixGraph(ctx context.Context, units []*unit, options FixOptions, byName map[string]*Fixed) {
	endless := map[string]bool{}
	wanted := func(f *finding) bool {
		return f.edits != nil && (f.safe || options.Unsafe) && !endless[f.Rule] && (options.Keep == nil || options.Keep(f.Finding))
	}
	for {
		r := l.repair(ctx, units, wanted)
		for _, f := range r.unsettled {
			if fixed := byName[f.File]; !endless[f.Rule] {
				endless[f.Rule] = true
				fixed.Refusals = append(fixed.Refusals, fmt.Sprintf("%s: the fixes for %s were left out, because they never come to an end", f.File, f.Rule))
			}
		}
		if r.unsettled != nil {
			continue
		}
		copy(units, r.units)
		for name, count := range r.counts {
			byName[name].Count += count
			byName[name].Refusals = append(byName[name].Refusals, r.refusals[name]...)
		}
		return
	}
}

// repaired is a graph after its rounds of fixes, with counts and refusals by file.
type repaired struct {
	units    []*unit
	counts   map[string]int
	refusals map[string][]string
	// unsettled holds the fixes of the last round if the rounds ran out. The rest is then of no use.
	unsettled []*finding
}

func (l *Linter) repair(ctx context.Context, units []*unit, wanted func(*finding) bool) repaired {
	r := repaired{units: slices.Clone(units), counts: map[string]int{}, refusals: map[string][]string{}}
	refused := map[[2]string]bool{}
	changed := false // since the refusals were last forgotten
	for range maxRounds {
		candidates := map[*unit][]*finding{}
		for _, f := range l.checkUnits(ctx, r.units, l.options.Jobs).findings {
			if !refused[[2]string{f.File, f.Fingerprint}] && wanted(f) {
				candidates[f.unit] = append(candidates[f.unit], f)
			}
		}
		if r.unsettled = nil; len(candidates) == 0 {
			if !changed || len(refused) == 0 {
				break
			}
			// What was refused may work now that other faults are gone.
			clear(refused)
			clear(r.refusals)
			changed = false
		}
		for i, u := range r.units {
			if candidates[u] == nil {
				continue
			}
			t := trial{linter: l, before: u, after: u}
			t.try(ctx, compatible(candidates[u]), func(f *finding, why string) {
				refused[[2]string{f.File, f.Fingerprint}] = true
				r.refusals[u.name] = append(r.refusals[u.name], fmt.Sprintf("%s: the fix for %s was left out, because %s", u.place(f.span), f.Rule, why))
			})
			r.units[i], r.unsettled, changed = t.after, append(r.unsettled, t.accepted...), changed || t.after != u
			r.counts[u.name] += len(t.accepted)
		}
	}
	return r
}

// compatible picks fixes whose edits are the same or do not overlap; the others wait for the next round.
func compatible(findings []*finding) []*finding {
	slices.SortStableFunc(findings, func(a, b *finding) int {
		if a.safe != b.safe {
			return map[bool]int{true: -1, false: 1}[a.safe]
		}
		return cmp.Compare(a.span.Start, b.span.Start)
	})
	taken, claimed := map[rdf.Edit]bool{}, make([]bool, len(findings[0].unit.text.Bytes)+1)
	return slices.DeleteFunc(findings, func(f *finding) bool {
		// An edit also claims the place after it, so that two never touch.
		if slices.ContainsFunc(f.edits, func(e rdf.Edit) bool { return !taken[e] && slices.Contains(claimed[e.Span.Start:e.Span.End+1], true) }) {
			return true
		}
		for _, e := range f.edits {
			taken[e] = true
			for at := e.Span.Start; at <= e.Span.End; at++ {
				claimed[at] = true
			}
		}
		return false
	})
}

// trial finds the fixes that pass the check, by halving any set that fails it.
type trial struct {
	linter        *Linter
	before, after *unit
	accepted      []*finding
}

func (t *trial) try(ctx context.Context, fixes []*finding, refuse func(*finding, string)) {
	all := slices.Concat(t.accepted, fixes)
	text, why := applied(t.before.text.Bytes, all)
	var after *unit
	if why == "" {
		after = t.before.unit(source.Text{Bytes: text}, t.before.firstLine)
		why = t.linter.unintended(t.before.doc, after.doc, all)
	}
	switch {
	case ctx.Err() != nil:
	case why == "":
		t.after, t.accepted = after, all
	case len(fixes) == 1:
		refuse(fixes[0], why)
	default:
		t.try(ctx, fixes[:len(fixes)/2], refuse)
		t.try(ctx, fixes[len(fixes)/2:], refuse)
	}
}

func applied(text []byte, fixes []*finding) (result []byte, refusal string) {
	var edits []rdf.Edit
	for _, f := range fixes {
		edits = append(edits, f.edits...)
	}
	slices.SortFunc(edits, func(a, b rdf.Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End), cmp.Compare(a.Text, b.Text))
	})
	var out bytes.Buffer
	done := uint32(0)
	for _, e := range slices.Compact(edits) {
		if e.Span.Start < done {
			return text, "its edits overlap"
		}
		out.Write(text[done:e.Span.Start])
		out.WriteString(e.Text)
		done = e.Span.End
	}
	if out.Write(text[done:]); bytes.Equal(out.Bytes(), text) {
		return text, "it changes nothing"
	}
	return out.Bytes(), ""
}
