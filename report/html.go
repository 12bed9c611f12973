package report

import (
	_ "embed"
	"encoding/json"
	"strings"
)

//go:embed page.html
var page string

// pageFinding has short keys and numbers its rule and file, as a page may hold 50,000 of them.
type pageFinding struct {
	Rule     int       `json:"r"`
	Severity Severity  `json:"s"`
	File     int       `json:"f"`
	Line     int       `json:"l"`
	Column   int       `json:"c"`
	Message  string    `json:"m"`
	Help     string    `json:"h,omitempty"`
	Excerpt  [3]string `json:"x"`
	Shape    *Origin   `json:"o,omitempty"`
}

type pageData struct {
	Summary  string        `json:"summary"`
	Omitted  int           `json:"omitted"`
	Rules    []Rule        `json:"rules"`
	Files    []string      `json:"files"`
	Findings []pageFinding `json:"findings"`
}

// writeHTML writes one page that needs nothing else. Its script puts data in as text only.
func writeHTML(o *output) error {
	rules, index := o.rulesInUse()
	data := pageData{Summary: o.Summary().sentence(), Omitted: o.omitted, Rules: append([]Rule{}, rules...), Files: []string{}, Findings: []pageFinding{}}
	for i := range o.shown {
		f := &o.shown[i]
		if i == 0 || f.File != o.shown[i-1].File {
			data.Files = append(data.Files, Printable(f.File))
		}
		data.Findings = append(data.Findings, pageFinding{index[f.Rule], f.Severity, len(data.Files) - 1, f.Line, f.Column, Printable(f.Message),
			Printable(f.Help), [3]string{strings.TrimLeft(visible(f.Excerpt.Before), " "), visible(f.Excerpt.Token), visible(f.Excerpt.After)}, f.Shape})
	}
	text, err := json.Marshal(data) // escapes "<", so that no value can end the script element
	before, after, _ := strings.Cut(page, "{{data}}")
	o.printf("%s%s%s", before, text, after)
	return err
}
