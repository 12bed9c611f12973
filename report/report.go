// Package report holds the finding, and writes findings in each output format.
package report

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/biblint/biblint/internal/spell"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
)

// AtLeast reports whether s matters as much as other, or more. Nothing reaches a severity that is not one of the three.
func (s Severity) AtLeast(other Severity) bool {
	return s == other || s == Error && (other == Warning || other == Info) || s == Warning && other == Info
}

// Range is a piece of a file. Lines and columns start at 1, columns count code points, and the end is exclusive.
type Range struct {
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

// Finding is one fault at one place.
type Finding struct {
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	// Suggestion is the term or value to write; Help says in a sentence what to do.
	Suggestion string `json:"suggestion,omitempty"`
	Help       string `json:"help,omitempty"`
	File       string `json:"file"`
	Range
	// Focus, Path and Value are IRIs in full, a literal's text, or "[]" for a blank node.
	Focus string `json:"focus"`
	Path  string `json:"path"`
	Value string `json:"value"`
	// Shape is where a user's shape declares the rule.
	Shape *Origin `json:"shape,omitempty"`
	// Link is where the link stands that made the focus node a target, if the finding is elsewhere.
	Link *Origin `json:"link,omitempty"`
	// Cause is the same for the findings of one rule about the same term, pattern or kind of value. It starts with the rule.
	Cause string `json:"cause"`
	// Record is the record that the finding is in, if that was asked for and can be told.
	Record *Record `json:"record,omitempty"`
	Fix    *Fix    `json:"fix,omitempty"`
	// Fingerprint identifies the fault within its file, wherever it moves. Copies of a fault share it.
	Fingerprint string `json:"fingerprint"`
	// FormerFingerprint, if set, is the same with other line ends or decomposed accents, as a baseline may hold it.
	FormerFingerprint string `json:"-"`
	// Fault tells apart the faults that share a Fingerprint, such as too few values and too many. Baselines hold both.
	Fault   string  `json:"-"`
	Excerpt Excerpt `json:"-"`
	// Unread is set if the finding says that something was not read or not evaluated. No baseline
	// hides it, nor any ignore that does not name its rule.
	Unread bool `json:"-"`
}

// Record names a record as a cataloguer knows it.
type Record struct {
	Title      string `json:"title,omitempty"`
	Identifier string `json:"identifier,omitempty"`
}

// Origin is a line of a file.
type Origin struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

// Fix is a set of edits that belong together.
type Fix struct {
	// Safe is set if the fix involves no guess and loses nothing.
	Safe  bool   `json:"safe"`
	Edits []Edit `json:"edits"`
}

// Edit replaces a range of the finding's file.
type Edit struct {
	Range
	Text string `json:"text"`
}

// Excerpt is the first line of a finding, cut to a readable width.
type Excerpt struct{ Before, Token, After string }

// Rule describes a rule. A user's rule may have no more than its ID and severity.
type Rule struct {
	ID       string   `json:"id"`
	Severity Severity `json:"severity"`
	// Profile is the first profile that has the rule: "none" if all have it, and "" for a user's rule.
	Profile string `json:"profile,omitempty"`
	Summary string `json:"summary,omitempty"`
	Why     string `json:"why,omitempty"`
	Faulty  string `json:"faulty,omitempty"`
	Correct string `json:"correct,omitempty"`
}

// Summary counts a run. It includes the findings that an output leaves out.
type Summary struct {
	Files    int `json:"files"`
	Triples  int `json:"triples"`
	Errors   int `json:"errors"`
	Warnings int `json:"warnings"`
	Infos    int `json:"infos"`
	// Baselined counts the findings that a baseline hid, and Fixed those that were repaired.
	Baselined int `json:"baselined,omitempty"`
	Fixed     int `json:"fixed,omitempty"`
	// Skipped counts the files that are not RDF, and Excluded those that the settings leave out.
	Skipped  int `json:"skipped,omitempty"`
	Excluded int `json:"excluded,omitempty"`
	// LeftOut counts the constraints that were not evaluated, and IdleShapes the user's shapes that had no focus node.
	LeftOut    int `json:"leftOut,omitempty"`
	IdleShapes int `json:"idleShapes,omitempty"`
}

// Report is the outcome of a run.
type Report struct {
	Findings []Finding
	// Files names every file that was checked.
	Files                     []string
	Triples, Baselined, Fixed int
	Skipped, Excluded         int
	LeftOut                   int
	// IdleShapes names the user's shapes that have a target, but had no focus node.
	IdleShapes []string
	Rules      []Rule
	// FocusNodes, if set, counts the nodes that each rule examined, and adds statistics to the output.
	FocusNodes map[string]int
}

// Summary counts the report.
func (r Report) Summary() Summary {
	s := Summary{Files: len(r.Files), Triples: r.Triples, Baselined: r.Baselined, Fixed: r.Fixed, Skipped: r.Skipped, Excluded: r.Excluded,
		LeftOut: r.LeftOut, IdleShapes: len(r.IdleShapes)}
	for i := range r.Findings {
		switch r.Findings[i].Severity {
		case Error:
			s.Errors++
		case Warning:
			s.Warnings++
		case Info:
			s.Infos++
		}
	}
	return s
}

// Compare orders findings by file, line, column and rule.
func (f *Finding) Compare(other *Finding) int {
	if f.File != other.File {
		return strings.Compare(f.File, other.File)
	}
	if order := cmp.Or(f.Line-other.Line, f.Column-other.Column); order != 0 {
		return order
	}
	return cmp.Or(strings.Compare(f.Rule, other.Rule), strings.Compare(f.Message, other.Message))
}

// Sort puts findings in the order of Compare.
func Sort(findings []Finding) {
	compare := func(i, j int) int { return cmp.Or(findings[i].Compare(&findings[j]), i-j) }
	// A finding is large, so positions are sorted, and each finding is then moved once.
	order := make([]int, len(findings))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, compare)
	for start := range order {
		held, at := findings[start], start
		for order[at] != start {
			from := order[at]
			findings[at] = findings[from]
			order[at] = at
			at = from
		}
		findings[at] = held
		order[at] = at
	}
}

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
}

// output is a report on its way out. Its writer keeps the first error until Flush.
type output struct {
	*bufio.Writer
	Report
	Options
	shown []Finding
	// omitted counts the findings that MaxFindings left out.
	omitted int
}

var writers = map[string]func(*output) error{
	"text": writeText, "line": writeLines, "json": writeJSON, "sarif": writeSARIF,
	"github": writeGitHub, "gitlab": writeGitLab, "junit": writeJUnit, "html": writeHTML, "csv": writeCSV,
}

// Formats returns the names of the output formats.
func Formats() []string {
	return []string{"text", "line", "json", "sarif", "github", "gitlab", "junit", "html", "csv"}
}

// Write writes a report in one of the Formats.
func Write(w io.Writer, format string, r Report, options Options) error {
	write := writers[format]
	if write == nil {
		return fmt.Errorf("the format %q is not one of %s%s", format, strings.Join(Formats(), ", "), spell.DidYouMean(format, Formats()))
	}
	options.FailOn = cmp.Or(options.FailOn, Error)
	o := &output{Writer: bufio.NewWriterSize(w, 16<<10), Report: r, Options: options, shown: r.Findings}
	if options.Quiet {
		o.shown = slices.DeleteFunc(slices.Clone(o.shown), func(f Finding) bool { return f.Severity != Error && !f.Severity.AtLeast(options.FailOn) })
	}
	if options.MaxFindings > 0 && len(o.shown) > options.MaxFindings {
		o.shown, o.omitted = o.shown[:options.MaxFindings], len(o.shown)-options.MaxFindings
	}
	if err := write(o); err != nil {
		return err
	}
	return o.Flush()
}

func (o *output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

func (o *output) write(pieces ...string) {
	for _, piece := range pieces {
		_, _ = o.WriteString(piece)
	}
}

func (o *output) encode(value any) error {
	text, err := marshal(value, "  ")
	o.printf("%s\n", text)
	return err
}

// marshal writes JSON in which no character can act on a terminal.
func marshal(value any, indent string) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return escapeWhere(strings.TrimSuffix(text.String(), "\n"), func(r rune) bool { return r != '\n' && isActive(r) }), err
}

// isActive reports whether a terminal would act on a character, or reorder the text around it.
func isActive(r rune) bool {
	if r < 0x7f {
		return r < ' '
	}
	return unicode.IsControl(r) || r >= 0x2028 && r <= 0x202E || r >= 0x2066 && r <= 0x2069
}

func escapeWhere(text string, needed func(rune) bool) string {
	if !strings.ContainsFunc(text, needed) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if needed(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Printable returns text on one line, with control characters spelt out.
func Printable(text string) string {
	for i := range len(text) {
		if text[i] < ' ' || text[i] >= 0x7f {
			return escapeWhere(text, isActive)
		}
	}
	return text
}

func (f *Finding) withHelp(separator string) string {
	if f.Help == "" {
		return f.Message
	}
	return f.Message + separator + f.Help
}

// rulesInUse describes each rule that has a finding, in the order of first use.
func (o *output) rulesInUse() (rules []Rule, index map[string]int) {
	index = map[string]int{}
	for i := range o.shown {
		f := &o.shown[i]
		if _, known := index[f.Rule]; !known {
			rule := Rule{ID: f.Rule, Severity: f.Severity}
			if at := slices.IndexFunc(o.Rules, func(r Rule) bool { return r.ID == f.Rule }); at >= 0 {
				rule = o.Rules[at]
			}
			index[f.Rule] = len(rules)
			rules = append(rules, rule)
		}
	}
	return rules, index
}

// ruleCount is a row of the statistics.
type ruleCount struct {
	Rule       string `json:"rule"`
	FocusNodes int    `json:"focusNodes"`
	Findings   int    `json:"findings"`
}

// counts lists the rules that have findings or were counted in FocusNodes, those with the most findings first.
func (r Report) counts() []ruleCount {
	findings := map[string]int{}
	for rule := range r.FocusNodes {
		findings[rule] = 0
	}
	for i := range r.Findings {
		findings[r.Findings[i].Rule]++
	}
	var rows []ruleCount
	for rule, count := range findings {
		rows = append(rows, ruleCount{rule, r.FocusNodes[rule], count})
	}
	slices.SortFunc(rows, func(a, b ruleCount) int { return cmp.Or(b.Findings-a.Findings, strings.Compare(a.Rule, b.Rule)) })
	return rows
}

// WriteStats writes the focus nodes and findings of each rule as a table.
func WriteStats(w io.Writer, r Report) error {
	table := "focus nodes  findings  rule\n"
	for _, row := range r.counts() {
		table += fmt.Sprintf("%11d  %8d  %s\n", row.FocusNodes, row.Findings, Printable(row.Rule))
	}
	for _, shape := range r.IdleShapes {
		table += "no focus node: " + Printable(shape) + "\n"
	}
	_, err := io.WriteString(w, table)
	return err
}
