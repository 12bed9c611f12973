package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"strings"
	"time"
)

var (
	//go:embed page/page.html
	page string
	//go:embed page/overview.css
	pageStyle string
	// pageScript is built from web/src/report.ts by "make web".
	//
	//go:embed page/report.js
	pageScript string
)

// pageData is what web/src/report.ts reads.
type pageData struct {
	Date     string   `json:"date"`
	Profiles []string `json:"profiles"`
	Summary  Summary  `json:"summary"`
	Omitted  int      `json:"omitted"`
	Rules    []Rule   `json:"rules"`
	Coverage []Use    `json:"coverage"`
	Texts    []string `json:"texts"`
	// Findings has a row for each: its line, its column, the line of its shape, and the places of its texts, as 100,000 repeat most of them.
	Findings [][]int `json:"findings"`

	positions map[string]int
}

func (d *pageData) add(f *Finding) {
	record := cmp.Or(f.Record, &Record{})
	shape := cmp.Or(f.Shape, &Origin{})
	row := []int{f.Line, f.Column, shape.Line}
	for _, text := range [...]string{f.Rule, string(f.Severity), causeOf(f), f.Message, f.Help, f.fixInAWord(), f.File, record.ID, record.Title,
		record.Identifier, f.Field, strings.TrimLeft(f.Excerpt.Before, " \t"), f.Excerpt.Token, f.Excerpt.After, shape.File} {
		position, isKnown := d.positions[text]
		if !isKnown {
			position = len(d.Texts)
			d.positions[text] = position
			d.Texts = append(d.Texts, visible(text))
		}
		row = append(row, position)
	}
	d.Findings = append(d.Findings, row)
}

// writeHTML writes one page that needs nothing else. Its script puts data in as text only.
func writeHTML(o *Writer) error {
	rules, _ := o.rulesInUse()
	data := pageData{Profiles: append([]string{}, o.report.Profiles...), Summary: o.summary(), Omitted: o.all.all - o.shown, Rules: append([]Rule{}, rules...),
		Coverage: o.report.Coverage.rows(o.report.Records), Texts: []string{}, Findings: [][]int{}, positions: map[string]int{}}
	if !o.options.Date.IsZero() {
		data.Date = o.options.Date.Format(time.DateOnly)
	}
	for i := range o.held {
		data.add(&o.held[i])
	}
	text, err := json.Marshal(data) // escapes "<", so that no value can end the script element
	o.write(strings.NewReplacer("{{style}}", pageStyle, "{{data}}", string(text), "{{script}}", pageScript).Replace(page))
	return err
}
