package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// tally counts findings.
type tally struct {
	all, errors, warnings, infos int
	fixes                        fixCount
	byRule                       map[string]int
	faulty                       recordCount
}

type fixCount struct{ safe, unsafe int }

func (c *fixCount) add(fix *Fix) {
	if fix != nil && fix.Safe {
		c.safe++
	} else if fix != nil {
		c.unsafe++
	}
}

func (t *tally) add(f *Finding) {
	if t.byRule == nil {
		t.byRule = map[string]int{}
	}
	t.all++
	t.byRule[f.Rule]++
	t.fixes.add(f.Fix)
	if f.Severity.AtLeast(Warning) {
		t.faulty.add(f.Record)
	}
	switch f.Severity {
	case Error:
		t.errors++
	case Warning:
		t.warnings++
	case Info:
		t.infos++
	}
}

func (r Report) tally() (t tally) {
	for i := range r.Findings {
		t.add(&r.Findings[i])
	}
	return t
}

func (r Report) summary(t tally) Summary {
	return Summary{Files: len(r.Files), Triples: r.Triples, Records: r.Records, FaultyRecords: min(t.faulty.count, r.Records), Incomplete: r.Incomplete,
		Errors: t.errors, Warnings: t.warnings, Infos: t.infos, Baselined: r.Baselined,
		Fixed: r.Fixed, Skipped: r.Skipped, Excluded: r.Excluded, LeftOut: r.LeftOut, IdleShapes: len(r.IdleShapes)}
}

// ruleCount is a row of the statistics.
type ruleCount struct {
	Rule       string `json:"rule"`
	FocusNodes int    `json:"focusNodes"`
	Findings   int    `json:"findings"`
}

// counts lists the rules that have findings or were counted in FocusNodes, those with the most findings first.
func (r Report) counts(t tally) []ruleCount {
	findings := map[string]int{}
	for rule := range r.FocusNodes {
		findings[rule] = 0
	}
	maps.Copy(findings, t.byRule)
	var rows []ruleCount
	for rule, count := range findings {
		rows = append(rows, ruleCount{rule, r.FocusNodes[rule], count})
	}
	slices.SortFunc(rows, func(a, b ruleCount) int { return cmp.Or(b.Findings-a.Findings, strings.Compare(a.Rule, b.Rule)) })
	return rows
}

// WriteStats writes the focus nodes and findings of each rule as a table.
func WriteStats(w io.Writer, r Report) error { return r.writeStats(w, r.tally()) }

// WriteStats writes the table of an output that has been closed.
func (o *Writer) WriteStats(w io.Writer) error { return o.report.writeStats(w, o.all) }

func (r Report) writeStats(w io.Writer, t tally) error {
	table := "focus nodes  findings  rule\n"
	for _, row := range r.counts(t) {
		table += fmt.Sprintf("%11d  %8d  %s\n", row.FocusNodes, row.Findings, Printable(row.Rule))
	}
	for _, shape := range r.IdleShapes {
		table += "no focus node: " + Printable(shape) + "\n"
	}
	_, err := io.WriteString(w, table)
	return err
}
