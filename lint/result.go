package lint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/parallel"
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
	// named is the nearest outer rule with an ID of its own, and lead the nearest outer result whose message still applies.
	named *rule
	lead  *shacl.Result
}

type explanation struct {
	first    *shacl.Result
	via      rdf.Statement
	severity report.Severity
	named    *rule
}

// addResults reports all results, on several cores if there are many that need no explaining.
func (c *checker) addResults(validation shacl.Report, jobs int) {
	const resultsPerTask = 1024
	results := validation.Results
	if len(results) <= resultsPerTask || slices.ContainsFunc(results, func(r shacl.Result) bool { return r.Causes != nil }) {
		for i := range results {
			c.addResult(validation.Data, &results[i])
		}
		return
	}
	for _, u := range c.units {
		if !u.background { // what is built on first use must be there before the cores share it
			u.index().Complete()
			u.prefixes()
		}
	}
	found := make([][]*finding, (len(results)-1)/resultsPerTask+1)
	parallel.Each(jobs, len(found), func(task int) {
		own := *c
		own.findings, own.lists = nil, map[rdf.Term][]rdf.Edge{}
		for i := task * resultsPerTask; i < min(len(results), (task+1)*resultsPerTask); i++ {
			own.addResult(validation.Data, &results[i])
		}
		found[task] = own.findings
	})
	c.findings = append(c.findings, slices.Concat(found...)...)
}

// addResult reports a result, or in its place the inner results that caused it.
func (c *checker) addResult(data *shacl.Data, r *shacl.Result) {
	for pending := []cause{{Result: r, severity: c.rules[r.Shape].severity, via: rdf.NoStatement}}; len(pending) > 0; {
		outer := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		inner := likeliestCause(outer.Causes)
		if len(inner) == 0 {
			// A recursive shape's explanation is empty if it leads back to a cause that was reported.
			if len(outer.Causes) != 1 || len(c.findings) == 0 {
				c.addCause(data, outer)
			}
			continue
		}
		next, own := outer, c.rules[outer.Shape]
		if len(outer.Marks) > 0 {
			next.via = outer.Marks[0]
		}
		if own.named {
			next.named = own
		}
		if next.lead == nil && (own.message != "" || outer.Missing) {
			next.lead = outer.Result
		}
		key := explanation{&inner[0], next.via, next.severity, next.named}
		if c.explained[key] {
			continue
		}
		if c.explained == nil {
			c.explained = map[explanation]bool{}
		}
		c.explained[key] = true
		for i := range inner {
			next.Result = &inner[i]
			pending = append(pending, next)
		}
	}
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
		if own := cost(results); own < outright && (best < 0 || own <= cost(alternatives[best])) {
			tied = best >= 0 && own == cost(alternatives[best])
			best = i
		}
	}
	if best < 0 || tied {
		return nil
	}
	return alternatives[best]
}

func (c *checker) isWritten(s rdf.Statement) bool { return s >= 0 && int(s) < len(c.Triples()) }

func (c *checker) addCause(data *shacl.Data, r cause) {
	own := c.rules[r.Shape]
	if doubt := c.doubts[r.Focus]; r.Missing && (c.truncated || doubt == rdf.CutShort || doubt == rdf.Dropped && own.isPattern) {
		return
	}
	marks := slices.DeleteFunc(slices.Clone(r.Marks), func(s rdf.Statement) bool { return !c.isWritten(s) })
	for _, mark := range marks {
		part := r.Part
		if own.marksPredicate {
			part = shacl.Predicate
		}
		c.addFinding(data, r, mark, part, true)
	}
	if len(marks) > 0 {
		return
	}
	description := c.reading.Description(r.Focus)
	switch referrers := data.Graph.Referrers(r.Focus); {
	case c.isWritten(r.via) && (!r.Missing || description == rdf.NoStatement):
		c.addFinding(data, r, r.via, shacl.Object, false)
	case description != rdf.NoStatement:
		c.addFinding(data, r, description, shacl.Subject, false)
	case len(referrers) > 0 && c.isWritten(referrers[0].Statement):
		c.addFinding(data, r, referrers[0].Statement, shacl.Object, false)
	default:
		c.addFinding(data, r, rdf.NoStatement, shacl.Subject, false)
	}
}

// addFinding reports a cause at one statement, which is at fault itself if isMark is set.
func (c *checker) addFinding(data *shacl.Data, r cause, s rdf.Statement, part shacl.Part, isMark bool) {
	u, span := c.units[0], spanOf(c.Place(s), part)
	if s != rdf.NoStatement {
		u, _ = c.owner(s)
	}
	if u.background {
		return
	}
	own, mark := c.rules[r.Shape], rdf.NoStatement
	if isMark {
		mark = s
	}
	correction := cmp.Or(checks.Suggest(c.plan, data, r.Result, mark), &shacl.Correction{})
	if correction.Span.End > 0 {
		span = correction.Span
	}
	w := &wording{checker: c, data: data.Graph, unit: u, at: span.Start, Result: r.Result, mark: mark, suggestion: correction.Suggestion}
	id := own.id
	if r.named != nil && !own.named {
		id = r.named.id
	}
	f := newFinding(u, span, id, r.severity, w.message(r.lead))
	f.statement, f.yieldsTo, f.Shape = mark, own.yieldsTo, own.origin
	f.Help, f.Suggestion = w.help(correction), w.plainSuggestion()
	if f.Help == "" && r.lead != nil {
		f.Help = w.about(r.lead).help(&shacl.Correction{})
	}
	f.Focus, f.Path, f.Value = w.plain(r.Focus), w.path(func(iri string) string { return iri }), w.plain(w.value())
	f.Path = strings.Clone(f.Path)
	f.Fingerprint = c.fingerprintOf(data.Graph, f, r.Result)
	c.addFix(data.Graph, f, correction, correction.Safe && !own.unsafe)
	c.findings = append(c.findings, f)
}

func (c *checker) fingerprintOf(g *rdf.Graph, f *finding, r *shacl.Result) string {
	if r.Key == nil {
		path := f.Path
		if r.Path != nil {
			path = r.Path.Format(func(iri string) string { return iri })
		}
		value := ""
		if g.Kind(r.Value) != rdf.Blank {
			value = anchor(g, r.Value, 0)
		}
		return fingerprint(f.Rule, anchor(g, r.Focus, 0), path, value)
	}
	var parts []string
	for _, node := range r.Key {
		parts = append(parts, anchor(g, node, 0))
	}
	slices.Sort(parts)
	return fingerprint(append(parts, f.Rule)...)
}

// addFix has the unit's editor write a correction. There is no fix if any of its changes cannot be written there.
func (c *checker) addFix(g *rdf.Graph, f *finding, correction *shacl.Correction, safe bool) {
	edits := slices.Clone(correction.Edits)
	for _, change := range correction.Changes {
		if !c.isWritten(change.Statement) {
			return
		}
		first := change.Statement
		for _, s := range append([]rdf.Statement{first}, g.Repeats(first)...) {
			var u *unit
			if u, change.Statement = c.owner(s); s != first && (u != f.unit || c.Triples()[s] != c.Triples()[first]) {
				continue
			}
			if u != f.unit || u.doc.Editor == nil {
				return
			}
			u.editing.Lock()
			written := u.doc.Editor.Rewrite(change)
			u.editing.Unlock()
			if written == nil {
				return
			}
			edits, f.changes = append(edits, written...), append(f.changes, change)
		}
	}
	f.setFix(edits, safe)
}

// usesComponents reports whether any shape uses a component that needs the graph's meaning.
func (set *shapeSet) usesComponents() bool {
	return set.Find(ns.Lint+"slips")|set.Find(ns.Lint+"avoid")|set.Find(ns.Lint+"inverseAgrees") != rdf.None
}
