package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// cause counts the findings that have one Cause.
type cause struct {
	// label and rule are those of the first.
	label, rule string
	// severity is the gravest.
	severity     Severity
	count, files int
	fixes        fixCount
	records      recordCount
	lastFile     string
}

// causes are in the order of their first findings.
type causes struct {
	all    []*cause
	byName map[string]*cause
}

func causeOf(f *Finding) string { return cmp.Or(f.Cause, f.Rule) }

func (cs *causes) of(f *Finding) *cause { return cs.byName[causeOf(f)] }

func (cs *causes) add(f *Finding) {
	c := cs.of(f)
	if c == nil {
		if cs.byName == nil {
			cs.byName = map[string]*cause{}
		}
		c = &cause{label: causeOf(f), rule: f.Rule, severity: f.Severity}
		cs.byName[causeOf(f)] = c
		cs.all = append(cs.all, c)
	}
	if c.count == 0 || c.lastFile != f.File {
		c.files++
		c.lastFile = f.File
	}
	c.count++
	c.fixes.add(f.Fix)
	c.records.add(f.Record)
	if f.Severity.AtLeast(c.severity) {
		c.severity = f.Severity
	}
}

// recountFiles corrects the counts for a caller's findings, which may come back to a file.
func (cs *causes) recountFiles(findings []Finding) {
	type inFile struct {
		cause *cause
		file  string
	}
	isCounted := map[inFile]bool{}
	lastFile := map[*cause]string{}
	for i := range findings {
		at := inFile{cs.of(&findings[i]), findings[i].File}
		if at.cause != nil && isCounted[at] && lastFile[at.cause] != at.file {
			at.cause.files--
		}
		isCounted[at] = true
		lastFile[at.cause] = at.file
	}
}

// ordered lists the gravest first, and among those the commonest.
func (cs *causes) ordered() []*cause {
	gravity := []Severity{Error, Warning, Info}
	return slices.SortedStableFunc(slices.Values(cs.all), func(a, b *cause) int {
		return cmp.Or(slices.Index(gravity, a.severity)-slices.Index(gravity, b.severity), b.count-a.count)
	})
}

// isHabit reports whether a cause is in nearly every record, so that software must have written it.
func (c *cause) isHabit(records int) bool {
	const fewestRecords = 10
	return records >= fewestRecords && 10*c.records.count >= 9*records
}

// remedy says what mends the findings.
func (c *cause) remedy() string {
	switch {
	case c.fixes.safe == c.count:
		return "--fix"
	case c.fixes.safe > 0:
		return "--fix, in part"
	case c.fixes.unsafe == c.count:
		return "--unsafe-fixes"
	case c.fixes.unsafe > 0:
		return "--unsafe-fixes, in part"
	}
	return "hand"
}

const (
	// longRun is the number of findings above which the text goes by cause.
	longRun = 50
	// mostOfOneCause is how many findings of a cause it then shows.
	mostOfOneCause = 3
)

// sample keeps the first few findings of each cause. It returns, for the last of each, how many more there are.
func (cs *causes) sample(findings []Finding) (kept []Finding, further map[int]int) {
	const mostOfAll = 60
	quota := max(1, min(mostOfOneCause, mostOfAll/len(cs.all)))
	taken, further := map[*cause]int{}, map[int]int{}
	for i := range findings {
		c := cs.of(&findings[i])
		if taken[c] == quota {
			continue
		}
		taken[c]++
		if taken[c] == quota {
			further[len(kept)] = c.count - quota
		}
		kept = append(kept, findings[i])
	}
	return kept, further
}

func (o *Writer) writeCauses() {
	table := tabwriter.NewWriter(o.out, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "findings\t records\t   files\tlevel\tmended by\tcause") // the output keeps the first error
	hasHabit := false
	for _, c := range o.causes.ordered() {
		words := o.inWords(c)
		if c.isHabit(o.report.Records) {
			words += " *"
			hasHabit = true
		}
		_, _ = fmt.Fprintf(table, "%8d\t%8d\t%8d\t%s\t%s\t%s\n", c.count, c.records.count, c.files, c.severity, c.remedy(), Printable(words))
	}
	_ = table.Flush()
	if hasHabit {
		o.write("* in nearly every record: a habit of the software, not a cataloguer's slip\n")
	}
	o.write("\n")
	if o.report.Baselined == 0 {
		o.write("To silence a cause, give its rule to --ignore, or list it under ignore: in .biblint.yaml.\n",
			"To see only new findings from now on, run once with --baseline FILE --update-baseline.\n\n")
	}
}

// inWords adds the rule's summary to a cause that is only a term.
func (o *Writer) inWords(c *cause) string {
	at := slices.IndexFunc(o.report.Rules, func(r Rule) bool { return r.ID == c.rule })
	if at < 0 || o.report.Rules[at].Summary == "" || strings.Count(c.label, " ") > 1 {
		return c.label
	}
	return c.label + " (" + strings.TrimSuffix(o.report.Rules[at].Summary, ".") + ")"
}
