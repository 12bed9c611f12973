package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// cause is a validation result with what it takes from the results around it.
type cause struct {
	*shacl.Result
	severity report.Severity
	// via is the statement by which the outer result reached the focus node.
	via rdf.Statement
	// namedRule is the nearest outer rule with an ID of its own.
	namedRule *profile.Rule
	// opening is the nearest outer result whose message still applies.
	opening *shacl.Result
	// closest names the alternative that the outer value came closest to, if it has a name.
	closest string
}

// explanation identifies a list of causes, which several results may share.
type explanation struct {
	first     *shacl.Result
	via       rdf.Statement
	severity  report.Severity
	namedRule *profile.Rule
}

// addResult reports a result, or in its place the inner results that caused it.
func (p *placer) addResult(result *shacl.Result) {
	pending := []cause{{Result: result, severity: profile.SeverityOf(p.Profile.Plan.Severity(result)), via: rdf.NoStatement}}
	for len(pending) > 0 {
		outer := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		inner := likeliestCause(outer.Causes)
		if inner == nil {
			inner = p.closestNamed(outer.Causes)
		}
		if len(inner) == 0 {
			// A recursive shape's explanation is empty if it leads back to a cause that was reported.
			if len(outer.Causes) != 1 || p.count == 0 {
				p.addCause(outer)
			}
			continue
		}
		next := p.inherit(outer)
		if len(outer.Causes) > 1 && !outer.Missing {
			next.closest = cmp.Or(next.closest, p.Profile.Rule(inner[0].Shape).Alternative)
		}
		key := explanation{&inner[0], next.via, next.severity, next.namedRule}
		if p.explained[key] {
			continue
		}
		p.explained[key] = true
		for i := range inner {
			next.Result = &inner[i]
			pending = append(pending, next)
		}
	}
}

// inherit returns what the causes of a result take from it.
func (p *placer) inherit(outer cause) cause {
	next := outer
	shapeRule := p.Profile.Rule(outer.Shape)
	if len(outer.Marks) > 0 {
		next.via = outer.Marks[0]
	}
	if shapeRule.IsNamed {
		next.namedRule = shapeRule
	}
	if next.opening == nil && (shapeRule.Message != "" || outer.Missing) {
		next.opening = outer.Result
	}
	return next
}

// closestNamed picks, among alternatives that have names, the first one that a value fails in the fewest ways.
// Being another kind of node counts for more than all else.
func (p *placer) closestNamed(alternatives [][]shacl.Result) []shacl.Result {
	const otherKind = 100
	isUnnamed := func(results []shacl.Result) bool {
		return len(results) == 0 || p.Profile.Rule(results[0].Shape).Alternative == ""
	}
	if len(alternatives) < 2 || slices.ContainsFunc(alternatives, isUnnamed) {
		return nil
	}
	distance := func(results []shacl.Result) int {
		if slices.ContainsFunc(results, func(r shacl.Result) bool { return r.Component.Parameter == ns.SH+"nodeKind" }) {
			return otherKind + len(results)
		}
		return len(results)
	}
	return slices.MinFunc(alternatives, func(a, b []shacl.Result) int { return distance(a) - distance(b) })
}

// likeliestCause picks the alternative that a value came closest to: one that it fails only
// further in, and in the fewest ways. It returns nil if none stands out.
func likeliestCause(alternatives [][]shacl.Result) []shacl.Result {
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	const outright, absent = 1 << 20, 1 << 10
	cost := func(results []shacl.Result) int {
		total := 0
		for _, r := range results {
			switch {
			case r.Missing:
				total += absent
			case len(r.Marks) == 0 && len(r.Causes) != 1:
				total += outright
			default:
				total++
			}
		}
		return total
	}
	best, tied := -1, false
	for i, results := range alternatives {
		// Each value of a qualified shape is one alternative, and any of them will do.
		if len(results) == 1 && len(results[0].Causes) == 1 && strings.Contains(results[0].Component.Parameter, "#qualified") {
			if best < 0 || cost(results[0].Causes[0]) < cost(alternatives[best][0].Causes[0]) {
				best = i
			}
			continue
		}
		if distance := cost(results); distance < outright && (best < 0 || distance <= cost(alternatives[best])) {
			tied = best >= 0 && distance == cost(alternatives[best])
			best = i
		}
	}
	if best < 0 || tied {
		return nil
	}
	return alternatives[best]
}
