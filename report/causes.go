package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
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
	fixCount
	lastFile string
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
		c = &cause{label: labelOf(f), rule: f.Rule, severity: f.Severity}
		cs.byName[causeOf(f)] = c
		cs.all = append(cs.all, c)
	}
	if c.count == 0 || c.lastFile != f.File {
		c.files++
		c.lastFile = f.File
	}
	c.count++
	c.fixCount.add(f.Fix)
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

// labelOf gives an example in the place of a pattern.
func labelOf(f *Finding) string {
	name := causeOf(f)
	if kind, _, isPattern := strings.Cut(name, ": values like "); isPattern {
		example := []rune(f.Value)
		const longest = 40
		return kind + ": values like " + strconv.Quote(string(example[:min(len(example), longest)]))
	}
	return name
}

// remedy says what mends the findings, or is "".
func (c *cause) remedy() string {
	switch {
	case c.safe == c.count:
		return "--fix"
	case c.safe > 0:
		return "--fix, in part"
	case c.unsafe == c.count:
		return "--unsafe-fixes"
	case c.unsafe > 0:
		return "--unsafe-fixes, in part"
	}
	return ""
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
	_, _ = fmt.Fprintln(table, "findings\t   files\tlevel\tmended by\tcause") // the output keeps the first error
	for _, c := range o.causes.ordered() {
		_, _ = fmt.Fprintf(table, "%8d\t%8d\t%s\t%s\t%s\n", c.count, c.files, c.severity, c.remedy(), Printable(c.label))
	}
	_ = table.Flush()
	o.write("\n")
}
