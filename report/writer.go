package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/spell"
)

// Options adjust an output.
type Options struct {
	Color bool
	// FailOn is the least severity that fails the run; "" means Error.
	FailOn Severity
	// Quiet leaves out the findings that do not fail the run, and the closing counts.
	Quiet bool
	// MaxFindings, if positive, is the most findings to write.
	MaxFindings int
	// All makes the text show every finding, and not only the first few of each cause if there are many.
	All     bool
	Version string
	// Date, if set, is shown in HTML as that of the run.
	Date time.Time
}

// format writes findings one by one, or has no finding function and gets them all at its end.
type format struct {
	start   func(*Writer)
	finding func(*Writer, *Finding)
	end     func(*Writer) error
	// hasCauses is set if it needs the findings counted by cause.
	hasCauses bool
}

var formats = map[string]format{
	"text":   {finding: addToText, end: endText, hasCauses: true},
	"line":   {finding: writeLine},
	"json":   {start: startJSON, finding: writeJSONFinding, end: endJSON},
	"csv":    {start: startCSV, finding: writeCSVFinding},
	"github": {finding: writeGitHubCommand, end: endGitHub},
	"sarif":  {end: writeSARIF},
	"gitlab": {end: writeGitLab},
	"junit":  {end: writeJUnit},
	"html":   {end: writeHTML},
}

// Formats returns the names of the output formats.
func Formats() []string {
	return []string{"text", "line", "json", "sarif", "github", "gitlab", "junit", "html", "csv"}
}

// Writer writes findings as they come. In the text, line, JSON, CSV and GitHub formats it keeps only counts and a few examples.
type Writer struct {
	// out keeps the first error until it is flushed.
	out     *bufio.Writer
	format  format
	options Options
	// report is set at the end.
	report Report
	all    tally
	causes causes
	// shown counts the findings that the format got, and omitted those that MaxFindings left out.
	shown, omitted int
	held           []Finding
	err            error
}

// NewWriter starts an output in one of the Formats.
func NewWriter(w io.Writer, format string, options Options) (*Writer, error) {
	chosen, isKnown := formats[format]
	if !isKnown {
		return nil, fmt.Errorf("the format %q is not one of %s%s", format, strings.Join(Formats(), ", "), spell.DidYouMean(format, Formats()))
	}
	options.FailOn = cmp.Or(options.FailOn, Error)
	o := &Writer{out: bufio.NewWriterSize(w, 2*flushSize), format: chosen, options: options}
	if chosen.start != nil {
		chosen.start(o)
	}
	return o, nil
}

// flushSize is how much waits before it is written. That happens between findings, so that no other output lands inside one.
const flushSize = 16 << 10

// Add takes the next finding. Those of one file belong together.
func (o *Writer) Add(f Finding) {
	o.all.add(&f)
	if o.options.Quiet && f.Severity != Error && !f.Severity.AtLeast(o.options.FailOn) {
		return
	}
	if o.format.hasCauses {
		o.causes.add(&f)
	}
	if o.options.MaxFindings > 0 && o.shown == o.options.MaxFindings {
		o.omitted++
		return
	}
	o.shown++
	if o.format.finding == nil {
		o.held = append(o.held, f)
		return
	}
	o.format.finding(o, &f)
	if o.out.Buffered() >= flushSize {
		_ = o.out.Flush() // Close reports a failure
	}
}

// Close adds the findings of a report, if it has any, and ends the output with its counts.
func (o *Writer) Close(r Report) error {
	for _, f := range r.Findings {
		o.Add(f)
	}
	o.causes.recountFiles(r.Findings)
	o.report = r
	if o.format.end != nil {
		o.err = cmp.Or(o.err, o.format.end(o))
	}
	return cmp.Or(o.err, o.out.Flush())
}

// Write writes a report in one of the Formats.
func Write(w io.Writer, format string, r Report, options Options) error {
	o, err := NewWriter(w, format, options)
	if err != nil {
		return err
	}
	return o.Close(r)
}

func (o *Writer) summary() Summary { return o.report.summary(o.all) }

func (o *Writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(o.out, format, args...) }

func (o *Writer) write(pieces ...string) {
	for _, piece := range pieces {
		_, _ = o.out.WriteString(piece)
	}
}

func (o *Writer) encode(value any) error {
	text, err := marshal(value, "  ")
	o.printf("%s\n", text)
	return err
}

// rulesInUse describes each rule that has a finding, in the order of first use.
func (o *Writer) rulesInUse() (rules []Rule, index map[string]int) {
	index = map[string]int{}
	for i := range o.held {
		f := &o.held[i]
		if _, known := index[f.Rule]; !known {
			rule := Rule{ID: f.Rule, Severity: f.Severity}
			if at := slices.IndexFunc(o.report.Rules, func(r Rule) bool { return r.ID == f.Rule }); at >= 0 {
				rule = o.report.Rules[at]
			}
			index[f.Rule] = len(rules)
			rules = append(rules, rule)
		}
	}
	return rules, index
}
