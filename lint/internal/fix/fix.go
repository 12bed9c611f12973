// Package fix is the stage that applies the fixes of findings. It reads each result again, and
// leaves out any fix that adds a syntax error or changes a triple that it should not.
package fix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// Fixer repairs documents.
type Fixer struct {
	// Check returns the findings of a graph whose fixes are wanted.
	Check      func([]*input.Document) []*finding.Finding
	Vocabulary *vocab.Vocabulary
}

// Repair is what became of one document. It keeps only the text that changed.
type Repair struct {
	File         *input.File
	count        int
	refusals     []string
	replacements []input.Replacement
	// failure is why the changed text cannot be written.
	failure error
}

var errGuessed = errors.New("it has a syntax error, and its name does not say that it is RDF; if it is, rename it or pass --input-format")

// Graph repairs the documents of one graph until nothing more changes. It returns a Repair for
// each document that has something to tell.
func (x Fixer) Graph(ctx context.Context, documents []*input.Document) []Repair {
	var repairs []Repair
	for _, d := range documents {
		if d.IsGuessed() {
			repairs = append(repairs, Repair{File: d.File, failure: errGuessed})
		}
		if problems := d.Parsed.Problems; len(problems) == 1 && problems[0].Rule == rdf.RuleLimit && len(d.Text) == 0 {
			repairs = append(repairs, Repair{File: d.File, refusals: []string{d.File.Name + ": not fixed, because " + problems[0].Message}})
		}
	}
	endless := map[string]bool{}
	a := x.attempt(ctx, documents, endless)
	for a.unsettled != nil && ctx.Err() == nil {
		for _, f := range a.unsettled {
			if !endless[f.Rule] {
				refusal := fmt.Sprintf("%s: the fixes for %s were left out, because they never come to an end", f.File, f.Rule)
				repairs = append(repairs, Repair{File: f.Stored.Open().File, refusals: []string{refusal}})
			}
			endless[f.Rule] = true
		}
		a = x.attempt(ctx, documents, endless)
	}
	for i, d := range a.documents {
		repair := Repair{File: d.File, count: a.counts[i], refusals: a.refusals[i]}
		if repair.count > 0 && d.File.Packing == "" {
			repair.replacements, repair.failure = d.Replacements()
		}
		if repair.count > 0 || repair.refusals != nil {
			repairs = append(repairs, repair)
		}
	}
	return repairs
}

// Outcome is a source after its repairs.
type Outcome struct {
	After    []byte
	Count    int
	Refusals []string
}

// ChangesText reports whether Apply needs the source's bytes.
func ChangesText(repairs []Repair) bool {
	return slices.ContainsFunc(repairs, func(r Repair) bool { return r.replacements != nil })
}

// Apply makes the repairs of one source in its bytes: all of them, or none.
func Apply(before []byte, repairs []Repair) Outcome {
	outcome := Outcome{After: before}
	refuse := func(file *input.File, why string) {
		outcome.Refusals = append(outcome.Refusals, fmt.Sprintf("%s: not fixed, because %s", file.Name, why))
		outcome.Refusals = slices.Compact(outcome.Refusals)
	}
	var replacements []input.Replacement
	var failure error
	count := 0
	for _, r := range repairs {
		if r.File.Packing != "" && r.count > 0 {
			refuse(r.File, "it is "+r.File.Packing)
			continue
		}
		outcome.Refusals = append(outcome.Refusals, r.refusals...)
		replacements = append(replacements, r.replacements...)
		failure = cmp.Or(failure, r.failure)
		count += r.count
	}
	if count == 0 {
		return outcome
	}
	after, repeats, err := input.Splice(before, replacements)
	if err := cmp.Or(failure, err); err != nil {
		refuse(repairs[0].File, err.Error())
		return outcome
	}
	outcome.After = after
	outcome.Count = max(1, count-repeats)
	return outcome
}
