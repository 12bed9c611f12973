package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"strings"
)

//go:embed page.html
var page string

// pageFinding has short keys, and numbers whatever repeats, as a page may hold 100,000 of them.
type pageFinding struct {
	Cause    int      `json:"k"`
	Severity Severity `json:"s"`
	Line     int      `json:"l"`
	Column   int      `json:"c"`
	Shape    *Origin  `json:"o,omitempty"`
	// The others are positions in pageData.Texts.
	File       int    `json:"f"`
	Title      int    `json:"t"`
	Identifier int    `json:"i"`
	Message    int    `json:"m"`
	Help       int    `json:"h"`
	Excerpt    [3]int `json:"x"`
}

type pageCause struct {
	Label  string `json:"label"`
	Rule   int    `json:"rule"`
	Remedy string `json:"remedy"`
}

type pageData struct {
	Summary  string        `json:"summary"`
	Omitted  int           `json:"omitted"`
	Rules    []Rule        `json:"rules"`
	Causes   []pageCause   `json:"causes"`
	Texts    []string      `json:"texts"`
	Findings []pageFinding `json:"findings"`

	positions map[string]int
}

func (d *pageData) text(text string) int {
	position, isKnown := d.positions[text]
	if !isKnown {
		position = len(d.Texts)
		d.positions[text] = position
		d.Texts = append(d.Texts, visible(text))
	}
	return position
}

// writeHTML writes one page that needs nothing else. Its script puts data in as text only.
func writeHTML(o *Writer) error {
	rules, ruleIndex := o.rulesInUse()
	data := pageData{Summary: o.summary().sentence(), Omitted: o.omitted, Rules: append([]Rule{}, rules...),
		Causes: []pageCause{}, Texts: []string{}, Findings: []pageFinding{}, positions: map[string]int{}}
	var causes causes
	for i := range o.held {
		causes.add(&o.held[i])
	}
	causeIndex := map[*cause]int{}
	for i, c := range causes.ordered() {
		causeIndex[c] = i
		data.Causes = append(data.Causes, pageCause{Printable(c.label), ruleIndex[c.rule], c.remedy()})
	}
	for i := range o.held {
		f := &o.held[i]
		record := cmp.Or(f.Record, &Record{})
		data.Findings = append(data.Findings, pageFinding{
			Cause: causeIndex[causes.of(f)], Severity: f.Severity, Line: f.Line, Column: f.Column, Shape: f.Shape,
			File: data.text(f.File), Title: data.text(record.Title), Identifier: data.text(record.Identifier),
			Message: data.text(f.Message), Help: data.text(f.Help),
			Excerpt: [3]int{data.text(strings.TrimLeft(f.Excerpt.Before, " \t")), data.text(f.Excerpt.Token), data.text(f.Excerpt.After)},
		})
	}
	text, err := json.Marshal(data) // escapes "<", so that no value can end the script element
	before, after, _ := strings.Cut(page, "{{data}}")
	o.printf("%s%s%s", before, text, after)
	return err
}
