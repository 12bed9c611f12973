package explain

import (
	"slices"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Validation is the outcome of checking a graph against a profile.
type Validation struct {
	Profile *profile.Profile
	Written *input.Graph
	Reading *meaning.Reading
	Report  shacl.Report
	// Inferred is set if the graph that was validated came of inference.
	Inferred *profile.Inferred
	// KeepsEdits is set if the findings are for the fix stage.
	KeepsEdits bool
}

// Results returns the findings of a validation. It first finds the text that each lies in, so that a
// text is opened once for many. It then words them on several cores.
func Results(v Validation, jobs int) []*finding.Finding {
	const causesPerTask, worthSharingTexts = 1024, 50_000
	p := &placer{Validation: v, explained: map[explanation]bool{}, byText: map[input.Stored][]placedCause{}}
	for i := range v.Report.Results {
		p.addResult(&v.Report.Results[i])
	}
	var tasks [][]placedCause
	for _, text := range p.texts {
		tasks = slices.AppendSeq(tasks, slices.Chunk(p.byText[text], causesPerTask))
	}
	if p.count <= causesPerTask {
		jobs = 1
	}
	findings := make([]*finding.Finding, 0, p.count)
	shared := sharedTexts{}
	parallel.Ordered(jobs, slices.Values(tasks), v.explain, func(found []*finding.Finding) bool {
		for i := 0; p.count > worthSharingTexts && i < len(found); i++ {
			shared.share(found[i])
		}
		findings = append(findings, found...)
		return true
	})
	return findings
}

func (v Validation) explain(causes []placedCause) []*finding.Finding {
	e := &explainer{Validation: v, document: v.Written.Locate(causes[0].at.statement).Open(), data: v.Report.Data,
		lists: map[rdf.Term][]rdf.Edge{}, mentions: map[string][]mention{}, constraints: map[constraint]string{}}
	findings := make([]*finding.Finding, len(causes))
	for i, placed := range causes {
		findings[i] = e.newFinding(placed.cause, placed.at)
	}
	return findings
}

// sharedTexts lets findings share the texts that a converter's slip repeats by the million.
type sharedTexts map[string]string

func (s sharedTexts) share(f *finding.Finding) {
	const mostTexts = 1 << 16
	for _, text := range []*string{&f.Message, &f.Help, &f.Suggestion, &f.Path, &f.Value, &f.Cause, &f.Fault, &f.Excerpt.Token, &f.Excerpt.After} {
		if known, isKnown := s[*text]; isKnown {
			*text = known
		} else if len(s) < mostTexts {
			s[*text] = *text
		}
	}
}

// placer sorts the causes of results by the text that they lie in.
type placer struct {
	Validation
	// explained holds the causes that have been placed already.
	explained map[explanation]bool
	texts     []input.Stored
	byText    map[input.Stored][]placedCause
	count     int
}

type placedCause struct {
	cause
	at location
}

// mayBeUnread reports whether what a cause misses may stand in text that the reader lost.
func (p *placer) mayBeUnread(c cause) bool {
	doubt := p.Written.Doubts[c.Focus]
	return p.Written.IsTruncated || doubt == rdf.CutShort || doubt == rdf.Dropped && p.Profile.Rule(c.Shape).IsPattern
}

// location is a part of a statement. The statement itself is at fault if isMark is set.
type location struct {
	statement rdf.Statement
	part      shacl.Part
	isMark    bool
	// derived, if it is not 0, is the statement at fault, which follows from this one. A derived one is never the first.
	derived rdf.Statement
}

func (p *placer) addCause(c cause) {
	if c.Missing && p.mayBeUnread(c) {
		return
	}
	part := c.Part
	if p.Profile.Rule(c.Shape).MarksPredicate {
		part = shacl.Predicate
	}
	isMarked := false
	for _, mark := range c.Marks {
		if p.Report.Data.Graph.IsWritten(mark) {
			p.place(c, location{statement: mark, part: part, isMark: true})
			isMarked = true
		} else if at, hasOrigin := p.locateDerived(mark, part); hasOrigin {
			p.place(c, at)
			isMarked = true
		}
	}
	if !isMarked {
		p.place(c, p.locateFocus(c))
	}
}

func (p *placer) locateFocus(c cause) location {
	description := p.Reading.Description(c.Focus)
	switch {
	case p.Report.Data.Graph.IsWritten(c.via) && (!c.Missing || description == rdf.NoStatement):
		return location{statement: c.via, part: shacl.Object}
	case description != rdf.NoStatement:
		return location{statement: description, part: shacl.Subject}
	}
	if at, isPlaced := p.locateInferred(c); isPlaced {
		return at
	}
	if referrers := p.Report.Data.Graph.Referrers(c.Focus); len(referrers) > 0 && p.Report.Data.Graph.IsWritten(referrers[0].Statement) {
		return location{statement: referrers[0].Statement, part: shacl.Object}
	}
	return location{statement: rdf.NoStatement, part: shacl.Subject}
}

func (p *placer) place(c cause, at location) {
	where := p.Written.Locate(at.statement)
	isInBackground := where.File.Background || at.statement == rdf.NoStatement && !c.Unevaluated && p.Written.Members[0].File.Background
	if isInBackground {
		return
	}
	if p.byText[where.Stored] == nil {
		p.texts = append(p.texts, where.Stored)
	}
	p.byText[where.Stored] = append(p.byText[where.Stored], placedCause{c, at})
	p.count++
}
