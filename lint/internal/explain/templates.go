package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/lint/internal/template"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

const ruleNoTemplate = "no-template"

// NoTemplate returns one finding for each file that has records without a template.
func NoTemplate(open []template.Open, written *input.Graph, p *profile.Profile) (findings []*finding.Finding) {
	var files []*input.File
	byFile := map[*input.File][]template.Open{}
	for _, o := range open {
		file := written.Locate(o.At).File
		if byFile[file] == nil && !file.Background {
			files = append(files, file)
		}
		byFile[file] = append(byFile[file], o)
	}
	for _, file := range files {
		first := byFile[file][0].At
		at := written.Locate(first)
		d := at.Open()
		f := finding.New(d, d.Span(at.Statement, shacl.Subject), ruleNoTemplate, report.Warning, describeOpen(byFile[file], p))
		f.Help = "choose with --template ID, or add the record's own template with --shapes"
		f.Near = first
		f.IsOnSubject = true
		f.Unread = true
		f.Fingerprint = finding.Fingerprint(ruleNoTemplate)
		findings = append(findings, f)
	}
	return findings
}

func describeOpen(open []template.Open, p *profile.Profile) string {
	var reasons []string
	records := map[int]bool{}
	for _, o := range open {
		records[o.Record] = true
		reason := "the profile lacks the template " + o.Unknown
		if o.Unknown == "" {
			reason = fmt.Sprintf("for %s there are %s", p.Name(o.Class), strings.Join(o.Candidates, ", "))
		}
		if !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
	}
	subject := "this record is"
	if len(records) > 1 {
		subject = fmt.Sprintf("this record and %d more are", len(records)-1)
	}
	return subject + " not checked in full, as no template is chosen: " + joinSome(len(reasons), "; ", func(i int) string { return reasons[i] })
}
