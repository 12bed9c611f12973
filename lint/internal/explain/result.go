package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// Validation is the outcome of checking a graph against a profile.
type Validation struct {
	Profile *profile.Profile
	Written *input.Union
	Reading *meaning.Reading
	Report  shacl.Report
}

// Results returns the findings of a validation, on several cores if there are many that need no explaining.
func Results(v Validation, jobs int) []*finding.Finding {
	const resultsPerTask = 1024
	results := v.Report.Results
	if slices.ContainsFunc(v.Written.Documents, (*input.Document).IsInParts) {
		return v.explainByPart(jobs)
	}
	if len(results) <= resultsPerTask || slices.ContainsFunc(results, func(r shacl.Result) bool { return r.Causes != nil }) {
		return v.explain(results)
	}
	for _, d := range v.Written.Documents {
		if !d.File.Background {
			d.PrepareToShare()
		}
	}
	tasks := slices.Collect(slices.Chunk(results, resultsPerTask))
	found := make([][]*finding.Finding, len(tasks))
	parallel.Each(jobs, len(tasks), func(i int) { found[i] = v.explain(tasks[i]) })
	return slices.Concat(found...)
}

// explainer collects the findings of some results.
type explainer struct {
	profile *profile.Profile
	written *input.Union
	reading *meaning.Reading
	// data holds the graph that was validated, which may be the meant one.
	data *shacl.Data

	findings []*finding.Finding
	// explained holds the causes that have been reported already.
	explained   map[explanation]bool
	lists       map[rdf.Term][]rdf.Edge
	mentions    map[string][]mention
	constraints map[constraint]string
	// postponed, if set, collects the causes that lie in sleeping parts.
	postponed map[*input.Document][]placedCause
}

func (v Validation) newExplainer() *explainer {
	return &explainer{profile: v.Profile, written: v.Written, reading: v.Reading, data: v.Report.Data,
		explained: map[explanation]bool{}, lists: map[rdf.Term][]rdf.Edge{}, mentions: map[string][]mention{}, constraints: map[constraint]string{}}
}

func (v Validation) explain(results []shacl.Result) []*finding.Finding {
	e := v.newExplainer()
	for i := range results {
		e.addResult(&results[i])
	}
	return e.findings
}

// mayBeUnread reports whether what a cause misses may stand in text that the reader lost.
func (e *explainer) mayBeUnread(c cause) bool {
	doubt := e.written.Doubts[c.Focus]
	return e.written.IsTruncated || doubt == rdf.CutShort || doubt == rdf.Dropped && e.profile.Rule(c.Shape).IsPattern
}

// location is a part of a statement. The statement itself is at fault if isMark is set.
type location struct {
	statement rdf.Statement
	part      shacl.Part
	isMark    bool
}

func (e *explainer) addCause(c cause) {
	if c.Missing && e.mayBeUnread(c) {
		return
	}
	part := c.Part
	if e.profile.Rule(c.Shape).MarksPredicate {
		part = shacl.Predicate
	}
	isMarked := false
	for _, mark := range c.Marks {
		if e.data.Graph.IsWritten(mark) {
			e.addFinding(c, location{mark, part, true})
			isMarked = true
		}
	}
	if !isMarked {
		e.addFinding(c, e.locateFocus(c))
	}
}

func (e *explainer) locateFocus(c cause) location {
	description := e.reading.Description(c.Focus)
	switch {
	case e.data.Graph.IsWritten(c.via) && (!c.Missing || description == rdf.NoStatement):
		return location{statement: c.via, part: shacl.Object}
	case description != rdf.NoStatement:
		return location{statement: description, part: shacl.Subject}
	}
	if referrers := e.data.Graph.Referrers(c.Focus); len(referrers) > 0 && e.data.Graph.IsWritten(referrers[0].Statement) {
		return location{statement: referrers[0].Statement, part: shacl.Object}
	}
	return location{statement: rdf.NoStatement, part: shacl.Subject}
}

func (e *explainer) addFinding(c cause, at location) {
	d := e.written.Documents[0]
	if at.statement != rdf.NoStatement {
		d, _ = e.written.Owner(at.statement)
	} else if first := slices.IndexFunc(e.written.Documents, func(d *input.Document) bool { return !d.File.Background }); first >= 0 && c.Unevaluated {
		d = e.written.Documents[first]
	}
	if d.File.Background {
		return
	}
	if d.IsPart() && e.postponed != nil {
		e.postponed[d] = append(e.postponed[d], placedCause{c, at})
		return
	}
	mark := rdf.NoStatement
	if at.isMark {
		mark = at.statement
	}
	correction := &shacl.Correction{}
	if !c.Unevaluated {
		correction = cmp.Or(checks.Suggest(e.profile.Plan, e.data, c.Result, mark), correction)
	}
	span := e.written.Span(at.statement, at.part)
	if correction.Span.End > 0 {
		span = correction.Span
	}
	shapeRule := e.profile.Rule(c.Shape)
	id := shapeRule.ID
	if c.namedRule != nil && !shapeRule.IsNamed {
		id = c.namedRule.ID
	}

	w := &wording{Result: c.Result, explainer: e, data: e.data.Graph, document: d, at: span.Start, mark: mark, suggestion: correction.Suggestion}
	f := finding.New(d, span, id, c.severity, w.message(c.opening))
	if c.closest != "" {
		f.Message = "no alternative fits; the closest is " + c.closest + ": " + f.Message
	}
	f.Statement = mark
	f.Near = at.statement
	f.YieldsTo = shapeRule.YieldsTo
	f.Shape = shapeRule.Origin
	f.Help = w.help(correction)
	if f.Help == "" && c.opening != nil {
		f.Help = w.about(c.opening).help(&shacl.Correction{})
	}
	if shapeRule.Origin != nil {
		f.Help = cmp.Or(w.subclassAdvice(), f.Help)
		f.Link = e.targetingLink(c, at)
	}
	f.Suggestion = w.plainSuggestion()
	f.Focus = w.plain(c.Focus)
	f.Path = strings.Clone(w.path(func(iri string) string { return iri }))
	f.Value = w.plain(w.value())
	if c.Unevaluated {
		f.Rule = rdf.RuleLimit
		f.Severity = report.Error
		f.Unread = true
		f.YieldsTo = nil
		f.Message, _ = w.fill(c.Message)
		f.Help = "simplify the constraint"
	}
	f.Cause = w.cause(f.Rule)
	f.SetFingerprint(e.fingerprintOf(f, c.Result)...)
	f.Fault = e.faultOf(c)
	e.addFix(f, at, correction, correction.Safe && !shapeRule.IsUnsafe)
	e.findings = append(e.findings, f)
}

// targetingLink returns the place of the link that made a node a target, if the finding stands at the node's description.
func (e *explainer) targetingLink(c cause, at location) *report.Origin {
	shapes := e.profile.Plan.Graph()
	s := c.Shape
	for !s.HasTargets() && s.Parent != nil && s.Parent.Path == nil {
		s = s.Parent
	}
	for _, target := range shapes.Out(s.Node, shapes.Find(ns.SH+"targetObjectsOf")) {
		links := e.data.Graph.In(c.Focus, e.data.Graph.Find(shapes.Text(target.Node)))
		if at.part == shacl.Subject && len(links) > 0 && e.data.Graph.IsWritten(links[0].Statement) && e.data.Graph.Kind(c.Focus) == rdf.IRI {
			d, _ := e.written.Owner(links[0].Statement)
			link := &report.Origin{File: d.File.Name}
			d.WhileAwake(func() { link.Line, _ = d.Position(e.written.Span(links[0].Statement, shacl.Object).Start) })
			return link
		}
	}
	return nil
}

func (e *explainer) termAt(at location) rdf.Term {
	t := e.written.Triples()[at.statement]
	return [...]rdf.Term{shacl.Object: t.Object, shacl.Predicate: t.Predicate, shacl.Subject: t.Subject}[at.part]
}

// addFix has the document's editor write a correction. There is no fix if any of its changes cannot be written there.
func (e *explainer) addFix(f *finding.Finding, at location, correction *shacl.Correction, isSafe bool) {
	edits := slices.Clone(correction.Edits)
	if edits != nil && correction.Suggestion.Kind == rdf.IRI && at.isMark {
		f.Renames = finding.Renaming{Old: strings.Clone(e.written.Text(e.termAt(at))), New: strings.Clone(correction.Suggestion.Text)}
	}
	triples := e.written.Triples()
	for _, change := range correction.Changes {
		first := change.Statement
		breaksList := e.reading.IsMember(first) && (change.Remove || change.Predicate != "")
		if !e.data.Graph.IsWritten(first) || breaksList {
			return
		}
		for _, s := range append([]rdf.Statement{first}, e.data.Graph.Repeats(first)...) {
			owner, local := e.written.Owner(s)
			if s != first && (owner != f.Document || triples[s] != triples[first]) {
				continue
			}
			if owner != f.Document {
				return
			}
			change.Statement = local
			written := owner.Rewrite(change)
			if written == nil {
				return
			}
			edits = append(edits, written...)
			f.Changes = append(f.Changes, change)
		}
	}
	f.SetFix(edits, isSafe)
}
