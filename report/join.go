package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// stored is the JSON of one run.
type stored struct {
	Version    int
	Findings   *[]Finding
	Summary    *Summary
	Files      []string
	Profiles   []string
	Stats      []ruleCount
	IdleShapes []string
	Coverage   []Use
}

// Joiner makes the report of one run from the JSON of several. Its zero value is ready.
type Joiner struct {
	joined Report
	runs   int
	// lacksCoverage is set if a run has records and has not counted their fields, so that any share would be wrong.
	lacksCoverage bool
}

// Add reads the JSON of one run, or of several that follow each other.
func (j *Joiner) Add(r io.Reader) error {
	decoder := json.NewDecoder(r)
	for isFirst := true; ; isFirst = false {
		var run stored
		switch err := decoder.Decode(&run); {
		case errors.Is(err, io.EOF) && isFirst:
			return errors.New("this report is empty")
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return errors.New("this report is cut off")
		case err != nil:
			return fmt.Errorf("this is not the JSON of a biblint report, or it is damaged (%w)", err)
		}
		if err := run.check(); err != nil {
			return err
		}
		j.add(run)
	}
}

func (run stored) check() error {
	if run.Version > 1 {
		return fmt.Errorf("this report has version %d, which needs a newer biblint", run.Version)
	}
	if run.Version < 1 || run.Findings == nil || run.Summary == nil {
		return errors.New("this is not the JSON of a biblint report")
	}
	isDamaged := func(f Finding) bool {
		return f.Rule == "" || f.File == "" || f.Message == "" || f.Line < 1 || !f.Severity.AtLeast(Info)
	}
	if at := slices.IndexFunc(*run.Findings, isDamaged); at >= 0 {
		return fmt.Errorf("finding %d of this report lacks its rule, severity, message or place", at+1)
	}
	listed, said := Report{Findings: *run.Findings}.Summary(), run.Summary
	if listed.Errors != said.Errors || listed.Warnings != said.Warnings || listed.Infos != said.Infos {
		return errors.New("this report does not list the findings that it counts; write it without --quiet and --max-findings")
	}
	if len(run.Files) != said.Files {
		return errors.New("this report does not list the files that it counts; write it again with this version of biblint")
	}
	return nil
}

func (j *Joiner) add(run stored) {
	r, s := &j.joined, run.Summary
	r.Findings = append(r.Findings, *run.Findings...)
	r.Files = append(r.Files, run.Files...)
	r.Profiles = append(r.Profiles, run.Profiles...)
	r.Triples += s.Triples
	r.Records += s.Records
	r.Baselined += s.Baselined
	r.Fixed += s.Fixed
	r.Skipped += s.Skipped
	r.Excluded += s.Excluded
	r.LeftOut = max(r.LeftOut, s.LeftOut)
	r.Incomplete = r.Incomplete || s.Incomplete
	r.Coverage.Add(run.Coverage...)
	j.lacksCoverage = j.lacksCoverage || s.Records > 0 && run.Coverage == nil
	for _, row := range run.Stats {
		if r.FocusNodes == nil {
			r.FocusNodes = map[string]int{}
		}
		r.FocusNodes[row.Rule] += row.FocusNodes
	}
	if s.Files == 0 {
		return
	}
	if j.runs == 0 {
		r.IdleShapes = run.IdleShapes
	}
	r.IdleShapes = slices.DeleteFunc(r.IdleShapes, func(shape string) bool { return !slices.Contains(run.IdleShapes, shape) })
	j.runs++
}

// Report returns all that was added, in the order of one run.
func (j *Joiner) Report() Report {
	r := j.joined
	Sort(r.Findings)
	r.Files = slices.Compact(slices.Sorted(slices.Values(r.Files)))
	r.Profiles = slices.Compact(slices.Sorted(slices.Values(r.Profiles)))
	if j.lacksCoverage {
		r.Coverage = Coverage{}
	}
	return r
}
