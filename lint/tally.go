package lint

import (
	"errors"
	"iter"
	"slices"

	"github.com/biblint/biblint/internal/spool"
	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/lint/internal/silence"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// tally collects what the graphs of one check gave, and keeps none of them in memory.
type tally struct {
	profile  *profile.Profile
	result   Result
	findings *spool.Sorter[report.Finding]
	byFile   map[string]*fileTally
}

type fileTally struct {
	comments    []silence.Comment
	statements  int
	hasErrors   bool
	hasEncoding bool
	// isChecked and silencing are set at the end. silencing is nil if the file has no comments.
	isChecked bool
	silencing *silence.Set
}

func newTally(p *profile.Profile, heldInMemory int) *tally {
	tidy := func(findings []report.Finding) []report.Finding {
		report.Sort(findings)
		return slices.CompactFunc(findings, isRepeat)
	}
	return &tally{profile: p, result: Result{FocusNodes: map[string]int{}, UsedShapes: map[string]bool{}}, byFile: map[string]*fileTally{},
		findings: &spool.Sorter[report.Finding]{Limit: heldInMemory, Compare: (*report.Finding).Compare, Tidy: tidy}}
}

// isRepeat recognises the fault of a declaration that several records share.
func isRepeat(a, b report.Finding) bool { return a.Range == b.Range && a.Compare(&b) == 0 }

func (t *tally) of(file string) *fileTally {
	if t.byFile[file] == nil {
		t.byFile[file] = &fileTally{}
	}
	return t.byFile[file]
}

func (t *tally) add(c checked) {
	t.result.Triples += c.triples
	t.result.Records += c.records
	t.result.Coverage.Add(c.uses...)
	t.result.Views = append(t.result.Views, c.views...)
	for name, count := range c.statements {
		file := t.of(name)
		file.statements += count
		file.comments = append(file.comments, c.comments[name]...)
	}
	findings := make([]report.Finding, 0, len(c.findings))
	for _, f := range c.findings {
		file := t.of(f.File)
		file.hasErrors = file.hasErrors || f.Severity == report.Error
		if f.Rule != rdf.RuleEncoding || !file.hasEncoding {
			findings = append(findings, f.Finding)
		}
		file.hasEncoding = file.hasEncoding || f.Rule == rdf.RuleEncoding
	}
	t.findings.Add(findings)
	for _, counts := range c.focusNodes {
		for shape, count := range counts {
			t.countFocusNodes(t.profile.Rule(shape), count)
		}
	}
}

func (t *tally) countFocusNodes(rule *profile.Rule, count int) {
	if rule.Origin != nil {
		t.result.OwnFocusNodes += count
		t.result.UsedShapes[rule.Title] = true
	}
	for _, id := range rule.Counted {
		t.result.FocusNodes[id] += count
	}
}

// finish settles what only a whole file can tell. The findings end with the failure, if there is one.
func (t *tally) finish(files []*input.File, failure error) (Result, iter.Seq2[report.Finding, error]) {
	var sets []*silence.Set
	for _, file := range files {
		switch {
		case file.Background:
		case file.IsMARC:
			t.result.MARC = append(t.result.MARC, file.Name)
			fallthrough
		case file.IsSkipped:
			t.result.Skipped = append(t.result.Skipped, file.Name)
		default:
			t.result.Files = append(t.result.Files, file.Name)
			sets = append(sets, t.finishFile(file)...)
		}
	}
	if sets != nil {
		t.addUnusedComments(sets)
	}
	return t.result, func(yield func(report.Finding, error) bool) {
		defer t.findings.Close()
		var previous report.Finding
		for f, err := range t.findings.All() {
			if err != nil {
				failure = errors.Join(failure, err)
				break
			}
			file := t.byFile[f.File]
			if file.isChecked && !isRepeat(previous, *f) && !file.silencing.Covers(f) && !yield(*f, nil) {
				return
			}
			previous = *f
		}
		if failure != nil {
			yield(report.Finding{}, failure)
		}
	}
}

// finishFile returns the set of a file's comments, if it has any.
func (t *tally) finishFile(file *input.File) []*silence.Set {
	tallied := t.of(file.Name)
	tallied.isChecked = true
	if tallied.statements == 0 && !tallied.hasErrors {
		t.findings.Add([]report.Finding{explain.NoStatements(file.Name)})
	}
	tallied.comments = append(tallied.comments, silence.Around(file, t.profile)...)
	if len(tallied.comments) == 0 {
		return nil
	}
	tallied.silencing = silence.NewSet(t.profile, tallied.comments)
	return []*silence.Set{tallied.silencing}
}

func (t *tally) addUnusedComments(sets []*silence.Set) {
	for f, err := range t.findings.All() {
		if err == nil && t.byFile[f.File].silencing != nil { // the second reading reports a failure
			t.byFile[f.File].silencing.Note(f)
		}
	}
	for _, set := range sets {
		t.findings.Add(set.Unused())
	}
}
