package lint

import (
	"slices"

	"github.com/biblint/biblint/lint/internal/explain"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
	"github.com/biblint/biblint/lint/internal/silence"
	"github.com/biblint/biblint/report"
)

// tally collects what the graphs of one check gave, and keeps none of them in memory.
type tally struct {
	result Result
	byFile map[*input.File]*fileTally
}

type fileTally struct {
	findings   []report.Finding
	comments   []silence.Comment
	statements int
	documents  int
}

func newTally() *tally {
	return &tally{Result{FocusNodes: map[string]int{}, UsedShapes: map[string]bool{}}, map[*input.File]*fileTally{}}
}

func (t *tally) of(file *input.File) *fileTally {
	if t.byFile[file] == nil {
		t.byFile[file] = &fileTally{}
	}
	return t.byFile[file]
}

func (t *tally) add(c checked, p *profile.Profile) {
	t.result.Triples += c.triples
	for _, d := range c.documents {
		if !d.File.Background {
			file := t.of(d.File)
			for text := range input.Remarkable(d) {
				file.comments = append(file.comments, silence.In(text, p)...)
				file.documents++
			}
			file.statements += len(d.Parsed.Graph.Triples())
		}
	}
	if len(c.documents) == 1 {
		file := t.of(c.documents[0].File)
		file.findings = slices.Grow(file.findings, len(c.findings))
	}
	for _, f := range c.findings {
		file := t.of(f.Document.File)
		file.findings = append(file.findings, f.Finding)
	}
	for _, counts := range c.focusNodes {
		for shape, count := range counts {
			t.countFocusNodes(p.Rule(shape), count)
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

// finish settles what only a whole file can tell.
func (t *tally) finish(files []*input.File, p *profile.Profile) Result {
	result := t.result
	for _, file := range files {
		switch {
		case file.Background:
		case file.IsSkipped:
			result.Skipped = append(result.Skipped, file.Name)
			if file.IsMARC {
				result.MARC = append(result.MARC, file.Name)
			}
		case result.Findings == nil:
			result.Files = append(result.Files, file.Name)
			result.Findings = t.of(file).finish(file, p)
		default:
			result.Files = append(result.Files, file.Name)
			result.Findings = append(result.Findings, t.of(file).finish(file, p)...)
		}
	}
	report.Sort(result.Findings)
	return result
}

func (t *fileTally) finish(file *input.File, p *profile.Profile) []report.Finding {
	findings := t.findings
	if t.documents > 1 {
		findings = explain.OncePerFile(findings)
	}
	if t.statements == 0 && !slices.ContainsFunc(findings, func(f report.Finding) bool { return f.Severity == report.Error }) {
		findings = append(findings, explain.NoStatements(file.Name))
	}
	return silence.NewSet(p, append(t.comments, silence.Around(file, p)...)).Filter(findings)
}
