package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/checks"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// explainer words the findings in one document.
type explainer struct {
	Validation
	document *input.Document
	// data holds the graph that was validated, which may be the meant one.
	data *shacl.Data

	// linking is the document that was last opened for the place of a link.
	linking     *input.Document
	lists       map[rdf.Term][]rdf.Edge
	mentions    map[string][]mention
	constraints map[constraint]string
}

func (e *explainer) newFinding(c cause, at location) *finding.Finding {
	d := e.document
	mark := rdf.NoStatement
	if at.isMark {
		mark = at.statement
	}
	correction := &shacl.Correction{}
	if !c.Unevaluated {
		correction = cmp.Or(checks.Suggest(e.Profile.Plan, e.data, c.Result, mark), correction)
	}
	span := d.Span(e.Written.Locate(at.statement).Statement, at.part)
	if correction.Span.End > 0 && at.derived == 0 {
		span = correction.Span
	}
	shapeRule := e.Profile.Rule(c.Shape)
	id := shapeRule.ID
	if c.namedRule != nil && !shapeRule.IsNamed {
		id = c.namedRule.ID
	}

	w := &wording{Result: c.Result, explainer: e, data: e.data.Graph, document: d, at: span.Start, mark: mark, suggestion: correction.Suggestion}
	f := finding.New(d, span, id, c.severity, w.message(c.opening))
	if c.closest != "" {
		f.Message = "no alternative fits; the closest is " + c.closest + ": " + f.Message
	}
	f.Message += w.derivation(at)
	f.Statement = mark
	f.Near = at.statement
	f.IsOnSubject = at.part == shacl.Subject
	if c.Missing && !at.isMark && c.Path != nil {
		f.Missing = propertiesOf(c.Path)
	}
	f.Label = shapeRule.Label
	if f.Label != "" && !strings.Contains(f.Message, f.Label) {
		f.Message = f.Label + ": " + f.Message
	}
	if id == shapeRule.ID {
		f.FormerRule = shapeRule.FormerID
	}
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
		f.FormerRule = ""
		f.Unread = true
		f.YieldsTo = nil
		f.Message, _ = w.fill(c.Message)
		if origin := shapeRule.Origin; origin != nil && !strings.Contains(f.Message, origin.File) {
			f.Message += fmt.Sprintf(" (in the shape at %s:%d)", origin.File, origin.Line)
		}
		f.Help = "simplify the constraint"
	}
	f.Cause = w.cause(f.Rule).String()
	f.SetFingerprint(e.fingerprintOf(f, c.Result)...)
	f.Fault = e.faultOf(c)
	if at.derived == 0 {
		e.addFix(f, at, correction, correction.Safe && !shapeRule.IsUnsafe)
	}
	if !e.KeepsEdits {
		f.Edits = nil
		f.Changes = nil
	}
	return f
}

// propertiesOf returns the steps of a sequence, and of any other path its first property.
func propertiesOf(path *shacl.Path) (properties []string) {
	form := path.Format(func(iri string) string {
		properties = append(properties, iri)
		return ""
	})
	if strings.Contains(form, "^") { // what is missing is a field of another node
		return nil
	}
	if strings.Trim(form, "/() ") != "" {
		return properties[:1]
	}
	return properties
}

// targeting returns the shape whose targets gave a shape its focus node, as far as that can be told.
func targeting(s *shacl.Shape) *shacl.Shape {
	for !s.HasTargets() && s.Parent != nil && s.Parent.Path == nil {
		s = s.Parent
	}
	return s
}

// targetingLink returns the place of the link that made a node a target, if the finding stands at the node's description.
func (e *explainer) targetingLink(c cause, at location) *report.Origin {
	shapes := e.Profile.Plan.Graph()
	for _, target := range shapes.Out(targeting(c.Shape).Node, shapes.Find(ns.SH+"targetObjectsOf")) {
		links := e.data.Graph.In(c.Focus, e.data.Graph.Find(shapes.Text(target.Node)))
		if at.part == shacl.Subject && len(links) > 0 && e.data.Graph.IsWritten(links[0].Statement) && e.data.Graph.Kind(c.Focus) == rdf.IRI {
			return e.originOf(links[0].Statement)
		}
	}
	return nil
}

func (e *explainer) originOf(s rdf.Statement) *report.Origin {
	at := e.Written.Locate(s)
	if at.Stored == e.document.Stored {
		e.linking = e.document
	} else if e.linking == nil || at.Stored != e.linking.Stored {
		e.linking = at.Open()
	}
	line, _ := e.linking.Position(e.linking.Span(at.Statement, shacl.Object).Start)
	return &report.Origin{File: at.File.Name, Line: line}
}

// addFix has the document's editor write a correction. There is no fix if any of its changes cannot be written there.
func (e *explainer) addFix(f *finding.Finding, at location, correction *shacl.Correction, isSafe bool) {
	edits := slices.Clone(correction.Edits)
	if edits != nil && correction.Suggestion.Kind == rdf.IRI && at.isMark {
		f.Renames = finding.Renaming{Old: strings.Clone(e.Written.Text(termOf(e.Written.Triples()[at.statement], at.part))), New: strings.Clone(correction.Suggestion.Text)}
	}
	triples := e.Written.Triples()
	for _, change := range correction.Changes {
		first := change.Statement
		breaksList := e.Reading.IsMember(first) && (change.Remove || change.Predicate != "")
		if !e.data.Graph.IsWritten(first) || breaksList {
			return
		}
		for _, s := range append([]rdf.Statement{first}, e.data.Graph.Repeats(first)...) {
			where := e.Written.Locate(s)
			if s != first && (where.Stored != f.Stored || triples[s] != triples[first]) {
				continue
			}
			if where.Stored != f.Stored {
				return
			}
			change.Statement = where.Statement
			written := e.document.Rewrite(change)
			if written == nil {
				return
			}
			edits = append(edits, written...)
			f.Changes = append(f.Changes, change)
		}
	}
	f.SetFix(e.document, edits, isSafe)
}
