// Package report holds the finding, and writes findings in each output format.
package report

import (
	"cmp"
	"slices"
	"strings"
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
	// Cause is the same for the findings that one decision mends. It starts with the rule.
	Cause string `json:"cause"`
	// Record is the record that the finding is in, if that was asked for and can be told.
	Record *Record `json:"record,omitempty"`
	// Field is the way from the top of the record, in labels with FieldSeparator between them.
	Field string `json:"field,omitempty"`
	// Template is set with Field, if the record is held to a template of an editor. OuterLabel is what the
	// user's profile calls the outermost field that holds the finding, if it names that.
	Template   string `json:"template,omitempty"`
	OuterLabel string `json:"-"`
	Fix        *Fix   `json:"fix,omitempty"`
	// Fingerprint identifies the fault within its file, wherever it moves. Copies of a fault share it.
	Fingerprint string `json:"fingerprint"`
	// FormerFingerprint, if set, is the same with other line ends or decomposed accents, as a baseline may hold it.
	FormerFingerprint string `json:"-"`
	// FormerRule, if set, is an older spelling of Rule, as settings and baselines may hold it.
	FormerRule string `json:"-"`
	// Fault tells apart the faults that share a Fingerprint, such as too few values and too many. Baselines hold both.
	Fault   string  `json:"-"`
	Excerpt Excerpt `json:"excerpt,omitzero"`
	// Unread is set if the finding says that something was not read or not evaluated. No baseline
	// hides it, nor any ignore that does not name its rule.
	Unread bool `json:"-"`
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
type Excerpt struct {
	Before string `json:"before"`
	Token  string `json:"token"`
	After  string `json:"after"`
}

// Rule describes a rule. A user's rule may have no more than its ID and severity.
type Rule struct {
	ID       string   `json:"id"`
	Severity Severity `json:"severity"`
	// FormerID, if set, is an older spelling that still works.
	FormerID string `json:"-"`
	// Profile is the first profile that has the rule: "none" if all have it, and "" for a user's rule.
	Profile string `json:"profile,omitempty"`
	Summary string `json:"summary,omitempty"`
	Why     string `json:"why,omitempty"`
	Faulty  string `json:"faulty,omitempty"`
	Correct string `json:"correct,omitempty"`
}

// Summary counts a run. It includes the findings that an output leaves out.
type Summary struct {
	Files   int `json:"files"`
	Triples int `json:"triples"`
	// Records counts those that were checked, and FaultyRecords those with an error or a warning.
	Records       int `json:"records"`
	FaultyRecords int `json:"faultyRecords"`
	Errors        int `json:"errors"`
	Warnings      int `json:"warnings"`
	Infos         int `json:"infos"`
	// Baselined counts the findings that a baseline hid, and Fixed those that were repaired.
	Baselined int `json:"baselined,omitempty"`
	Fixed     int `json:"fixed,omitempty"`
	// Skipped counts the files that are not RDF, and Excluded those that the settings leave out.
	Skipped  int `json:"skipped,omitempty"`
	Excluded int `json:"excluded,omitempty"`
	// LeftOut counts the constraints that were not evaluated, and IdleShapes the user's shapes that had no focus node.
	LeftOut    int `json:"leftOut,omitempty"`
	IdleShapes int `json:"idleShapes,omitempty"`
	// Incomplete is set if the run could not read all that it was given.
	Incomplete bool `json:"incomplete,omitempty"`
}

// Report is the outcome of a run.
type Report struct {
	Findings []Finding
	// Files names every file that was checked.
	Files                     []string
	Triples, Baselined, Fixed int
	Skipped, Excluded         int
	LeftOut, Records          int
	Incomplete                bool
	// Profiles says what the files were checked against.
	Profiles []string
	Coverage Coverage
	// IdleShapes names the user's shapes that have a target, but had no focus node.
	IdleShapes []string
	Rules      []Rule
	// FocusNodes, if set, counts the nodes that each rule examined, and adds statistics to the output.
	FocusNodes map[string]int
}

// Summary counts the report.
func (r Report) Summary() Summary { return r.summary(r.tally()) }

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

func (f *Finding) withHelp(separator string) string {
	if f.Help == "" {
		return f.Message
	}
	return f.Message + separator + f.Help
}

// fixInAWord returns "safe", "unsafe" or "".
func (f *Finding) fixInAWord() string {
	switch {
	case f.Fix == nil:
		return ""
	case f.Fix.Safe:
		return "safe"
	}
	return "unsafe"
}
