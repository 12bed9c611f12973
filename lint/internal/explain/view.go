package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// viewer lays records out as fields.
type viewer struct {
	*Records
	// beside holds the findings by the statement that they are about, and on those about a node as a whole.
	beside map[rdf.Statement][]*finding.Finding
	on     map[rdf.Term][]*finding.Finding
	// later holds the nodes that lie too deep to be shown inside another.
	later []rdf.Term
}

// Views lays out the records that are checked, each finding at its field.
func (r *Records) Views(findings []*finding.Finding) (views []report.View) {
	v := &viewer{Records: r, beside: map[rdf.Statement][]*finding.Finding{}, on: map[rdf.Term][]*finding.Finding{}}
	for _, f := range findings {
		switch {
		case f.Near == rdf.NoStatement:
		case f.IsOnSubject:
			node := r.written.Triples()[f.Near].Subject
			v.on[node] = append(v.on[node], f)
		default:
			v.beside[f.Near] = append(v.beside[f.Near], f)
		}
	}
	for i, record := range r.Records {
		if !r.isChecked(i) {
			continue
		}
		view := report.View{Record: *r.public(i, r.Division.Name(i))}
		v.later = slices.DeleteFunc(slices.Clone(record.Nodes), func(node rdf.Term) bool { return !r.StandsAlone(node) })
		for next := 0; next < len(v.later); next++ {
			part := report.Field{Label: r.Heading(v.later[next]), Value: v.text(v.later[next])}
			v.describe(&part, v.later[next], 0)
			view.Parts = append(view.Parts, part)
		}
		views = append(views, view)
	}
	return views
}

func (v *viewer) text(t rdf.Term) string {
	if v.written.Kind(t) == rdf.Blank {
		return ""
	}
	return strings.Clone(v.written.Text(t))
}

// describe adds the fields of a node to the field that holds it.
func (v *viewer) describe(holder *report.Field, node rdf.Term, depth int) {
	for _, f := range v.on[node] {
		v.place(holder, f)
	}
	isShown := map[rdf.Triple]bool{}
	for _, s := range v.Statements(node) {
		t := v.written.Triples()[s]
		isPlain := v.beside[s] == nil
		switch property := v.written.Text(t.Predicate); {
		case isShown[t] && isPlain, t.Object == v.written.Find(ns.Nil) && record.IsOfList(property) && isPlain:
		case property == ns.Type && isPlain && !v.Holds(s):
			holder.Types = append(holder.Types, record.Label(v.text(t.Object), v.profile.Vocabulary))
		case property == ns.Rest && v.Holds(s) && isPlain && depth < deepestField:
			v.describe(holder, t.Object, depth+1)
		default:
			holder.Fields = append(holder.Fields, v.field(s, depth))
		}
		isShown[t] = true
	}
	slices.SortStableFunc(holder.Fields, func(a, b report.Field) int { return record.Rank(a.Label) - record.Rank(b.Label) })
}

const deepestField = 24

func (v *viewer) field(s rdf.Statement, depth int) report.Field {
	t := v.written.Triples()[s]
	field := report.Field{Label: v.label(t.Subject, v.written.Text(t.Predicate)), Value: v.text(t.Object), IsText: v.written.Kind(t.Object) == rdf.Literal}
	switch v.written.Text(t.Predicate) {
	case ns.First:
		field.Label = "Part"
	case ns.Type:
		field.Value = v.profile.Name(field.Value)
	}
	if v.Holds(s) && depth < deepestField {
		v.describe(&field, t.Object, depth+1)
	} else if v.Holds(s) {
		v.later = append(v.later, t.Object)
	}
	for _, f := range v.beside[s] {
		v.place(&field, f)
	}
	return field
}

// place puts a finding at a field, or at one inside it that is missing.
func (v *viewer) place(field *report.Field, f *finding.Finding) {
	if f.Missing == nil {
		field.Findings = append(field.Findings, f.Key())
		return
	}
	label := cmp.Or(f.Label, v.label(rdf.None, f.Missing[len(f.Missing)-1]))
	field.Fields = append(field.Fields, report.Field{Label: label, IsMissing: true, Findings: []string{f.Key()}})
}
