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
	first *Finding
	// severity is the gravest.
	severity            Severity
	count, safe, unsafe int
	files               map[string]bool
}

func causeOf(f *Finding) string { return cmp.Or(f.Cause, f.Rule) }

// causesOf lists the gravest first, and among those the commonest.
func causesOf(findings []Finding) (ordered []*cause, byName map[string]*cause) {
	byName = map[string]*cause{}
	for i := range findings {
		f := &findings[i]
		c := byName[causeOf(f)]
		if c == nil {
			c = &cause{first: f, severity: f.Severity, files: map[string]bool{}}
			byName[causeOf(f)] = c
			ordered = append(ordered, c)
		}
		c.add(f)
	}
	gravity := []Severity{Error, Warning, Info}
	slices.SortStableFunc(ordered, func(a, b *cause) int {
		return cmp.Or(slices.Index(gravity, a.severity)-slices.Index(gravity, b.severity), b.count-a.count)
	})
	return ordered, byName
}

func (c *cause) add(f *Finding) {
	c.count++
	c.files[f.File] = true
	if f.Severity.AtLeast(c.severity) {
		c.severity = f.Severity
	}
	if f.Fix != nil && f.Fix.Safe {
		c.safe++
	} else if f.Fix != nil {
		c.unsafe++
	}
}

// label gives an example in the place of a pattern.
func (c *cause) label() string {
	name := causeOf(c.first)
	if kind, _, isPattern := strings.Cut(name, ": values like "); isPattern {
		example := []rune(c.first.Value)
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

// longRun is the number of findings above which the text goes by cause.
const longRun = 50

// sample keeps the first few findings of each cause. It returns, for the last of each, how many it stands for.
func sample(findings []Finding) (kept []Finding, further map[int]int) {
	const mostOfOneCause, mostOfAll = 3, 60
	causes, byName := causesOf(findings)
	quota := max(1, min(mostOfOneCause, mostOfAll/len(causes)))
	taken, further := map[*cause]int{}, map[int]int{}
	for i := range findings {
		c := byName[causeOf(&findings[i])]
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

func (o *output) writeCauses() {
	causes, _ := causesOf(o.Findings)
	table := tabwriter.NewWriter(o, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "findings\t   files\tlevel\tmended by\tcause") // the output keeps the first error
	for _, c := range causes {
		_, _ = fmt.Fprintf(table, "%8d\t%8d\t%s\t%s\t%s\n", c.count, len(c.files), c.severity, c.remedy(), Printable(c.label()))
	}
	_ = table.Flush()
	o.write("\n")
}
