package explain

import (
	"slices"

	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// Once leaves one finding for each slip.
func Once(findings []*finding.Finding) []*finding.Finding { return distinct(withoutYielding(findings)) }

// withoutYielding drops the findings that give way to another rule's on the same statement.
func withoutYielding(findings []*finding.Finding) []*finding.Finding {
	type claim struct {
		statement rdf.Statement
		rule      string
	}
	claims := map[claim]bool{}
	wins := map[string]bool{}
	for _, f := range findings {
		for _, rule := range f.YieldsTo {
			wins[rule] = true
		}
	}
	for _, f := range findings {
		if wins[f.Rule] && f.Statement != rdf.NoStatement {
			claims[claim{f.Statement, f.Rule}] = true
		}
	}
	return slices.DeleteFunc(findings, func(f *finding.Finding) bool {
		return slices.ContainsFunc(f.YieldsTo, func(rule string) bool { return claims[claim{f.Statement, rule}] })
	})
}

// distinct keeps the gravest of the findings that say the same at one place.
func distinct(findings []*finding.Finding) []*finding.Finding {
	type sameness struct {
		document      *input.Document
		span          rdf.Span
		rule, message string
	}
	first := make(map[sameness]*finding.Finding, len(findings))
	return slices.DeleteFunc(findings, func(f *finding.Finding) bool {
		key := sameness{f.Document, f.Span, f.Rule, f.Message}
		earlier := first[key]
		if earlier == nil {
			first[key] = f
		} else if f.Severity.AtLeast(earlier.Severity) {
			earlier.Severity = f.Severity
		}
		return earlier != nil
	})
}

// OncePerFile drops what several documents of one file have each reported: its encoding, and the
// faults of declarations that they share.
func OncePerFile(findings []report.Finding) []report.Finding {
	report.Sort(findings)
	var kept []report.Finding
	hasEncoding := false
	for i, f := range findings {
		isRepeat := i > 0 && f.Range == findings[i-1].Range && f.Rule == findings[i-1].Rule && f.Message == findings[i-1].Message
		if !isRepeat && (f.Rule != rdf.RuleEncoding || !hasEncoding) {
			kept = append(kept, f)
		}
		hasEncoding = hasEncoding || f.Rule == rdf.RuleEncoding
	}
	return kept
}
