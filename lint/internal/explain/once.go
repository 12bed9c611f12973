package explain

import (
	"slices"

	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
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
		stored        input.Stored
		span          rdf.Span
		rule, message string
	}
	first := make(map[sameness]*finding.Finding, len(findings))
	return slices.DeleteFunc(findings, func(f *finding.Finding) bool {
		key := sameness{f.Stored, f.Span, f.Rule, f.Message}
		earlier := first[key]
		if earlier == nil {
			first[key] = f
		} else if f.Severity.AtLeast(earlier.Severity) {
			earlier.Severity = f.Severity
		}
		return earlier != nil
	})
}
