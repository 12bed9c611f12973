package explain

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/lint/internal/template"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// Records holds those of one graph.
type Records struct {
	*record.Division
	written *input.Graph
	profile *profile.Profile
	// templates holds that of each node that has one.
	templates map[rdf.Term]*template.Template
	// graphID starts the ID of each record.
	graphID string
	labels  map[string]string
	ways    map[rdf.Term]string
	shared  map[report.Record]*report.Record
}

// NewRecords takes the division of a graph.
func NewRecords(division *record.Division, written *input.Graph, p *profile.Profile, choice template.Choice) *Records {
	return &Records{Division: division, written: written, profile: p, templates: choice.Of, graphID: finding.Fingerprint(written.Start()),
		labels: map[string]string{}, ways: map[rdf.Term]string{}, shared: map[report.Record]*report.Record{}}
}

// isChecked reports whether a record starts in a file that gets findings.
func (r *Records) isChecked(number int) bool {
	return !r.written.Locate(r.Statements(r.Records[number].Parts[0])[0]).File.Background
}

// Count returns the number of records that are checked.
func (r *Records) Count() (count int) {
	for i := range r.Records {
		if r.isChecked(i) {
			count++
		}
	}
	return count
}

// label prefers what the node's own template calls a property.
func (r *Records) label(node rdf.Term, property string) string {
	if t := r.templates[node]; t != nil && t.Labels[property] != "" {
		return t.Labels[property]
	}
	if r.labels[property] == "" {
		r.labels[property] = cmp.Or(r.profile.Label(property), record.Label(property, r.profile.Vocabulary))
	}
	return r.labels[property]
}

func (r *Records) public(number int, name record.Name) *report.Record {
	public := report.Record{IRI: name.IRI, Title: name.Title, Identifier: name.Identifier, ID: r.graphID + "-" + strconv.Itoa(number+1)}
	if r.shared[public] == nil {
		r.shared[public] = &public
	}
	return r.shared[public]
}

// Name gives each finding its record and its field.
func (r *Records) Name(findings []*finding.Finding) {
	for _, f := range findings {
		if f.Near == rdf.NoStatement {
			continue
		}
		node := r.written.Triples()[f.Near].Subject
		f.Record = r.public(r.RecordOf(node), r.NameAt(node))
		if r.ways[node] == "" {
			r.ways[node] = strings.Join(r.Way(node, r.label), report.FieldSeparator)
		}
		f.Field = strings.Join(append([]string{r.ways[node]}, r.lastSteps(f)...), report.FieldSeparator)
		if r.profile.HasOthers {
			f.Template, f.OuterLabel = r.outerField(f, node)
		}
	}
}

// outerField returns the template and the field of an editor's form that hold a finding.
func (r *Records) outerField(f *finding.Finding, node rdf.Term) (id, label string) {
	top, first := r.Top(node)
	var property string
	switch {
	case first != rdf.NoStatement:
		property = r.written.Text(r.written.Triples()[first].Predicate)
	case !f.IsOnSubject:
		property = r.written.Text(r.written.Triples()[f.Near].Predicate)
	case f.Missing != nil:
		property = f.Missing[0]
	}
	label = r.profile.Label(property)
	if t := r.templates[top]; t != nil {
		label = t.Labels[property]
	}
	isOwnField := first == rdf.NoStatement && f.Path == property // one of several fields for the property, perhaps
	if f.Label != "" && (isOwnField || label == "") {
		label = f.Label
	}
	if t := cmp.Or(r.templates[top], r.templates[node]); t != nil {
		id = t.ID
	}
	return id, label
}

// lastSteps returns the labels from the subject of a finding's statement on.
func (r *Records) lastSteps(f *finding.Finding) (steps []string) {
	near := r.written.Triples()[f.Near]
	property := r.written.Text(near.Predicate)
	if !f.IsOnSubject && !record.IsOfList(property) {
		steps = append(steps, r.label(near.Subject, property))
	}
	for _, missing := range f.Missing {
		steps = append(steps, r.label(rdf.None, missing))
	}
	if f.Label != "" && (f.Missing != nil || f.Path == property) && steps != nil {
		steps[len(steps)-1] = f.Label
	}
	return steps
}

// Coverage counts the classes and properties in the records that are checked.
func (r *Records) Coverage() []report.Use {
	name := func(t rdf.Term) string {
		if r.written.Kind(t) != rdf.IRI {
			return ""
		}
		return strings.Clone(r.profile.Name(r.written.Text(t)))
	}
	var uses []report.Use
	for use, count := range r.Division.Coverage(r.isChecked) {
		uses = append(uses, report.Use{Class: name(use.Class), Property: name(use.Property), Records: count.Records, Values: count.Values})
	}
	return uses
}
