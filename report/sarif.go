package report

import (
	"cmp"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/biblint/biblint/internal/iri"
)

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver struct {
			Name    string      `json:"name"`
			Version string      `json:"version,omitempty"`
			Rules   []sarifRule `json:"rules"`
		} `json:"driver"`
	} `json:"tool"`
	ColumnKind       string            `json:"columnKind"`
	NewlineSequences []string          `json:"newlineSequences"`
	Results          []sarifResult     `json:"results"`
	Invocations      []sarifInvocation `json:"invocations,omitempty"`
}

type sarifInvocation struct {
	Succeeded     bool                `json:"executionSuccessful"`
	Notifications []sarifNotification `json:"toolExecutionNotifications"`
}

type sarifNotification struct {
	Level   string    `json:"level"`
	Message sarifText `json:"message"`
}

type sarifText struct {
	Text     string `json:"text"`
	Markdown string `json:"markdown,omitempty"`
}

type sarifRule struct {
	ID               string    `json:"id"`
	ShortDescription sarifText `json:"shortDescription"`
	FullDescription  sarifText `json:"fullDescription"`
	Help             sarifText `json:"help"`
	Configuration    struct {
		Level string `json:"level"`
	} `json:"defaultConfiguration"`
}

type sarifResult struct {
	RuleID       string            `json:"ruleId"`
	RuleIndex    int               `json:"ruleIndex"`
	Level        string            `json:"level"`
	Message      sarifText         `json:"message"`
	Locations    []sarifLocation   `json:"locations"`
	Related      []sarifLocation   `json:"relatedLocations,omitempty"`
	Fingerprints map[string]string `json:"partialFingerprints"`
	Fixes        []sarifFix        `json:"fixes,omitempty"`
}

type sarifLocation struct {
	Physical sarifPlace `json:"physicalLocation"`
}

type sarifPlace struct {
	Artifact sarifArtifact `json:"artifactLocation"`
	Region   sarifRegion   `json:"region"`
}

type sarifArtifact struct {
	URI string `json:"uri"`
}

type sarifRegion struct {
	Line      int `json:"startLine"`
	Column    int `json:"startColumn,omitempty"`
	EndLine   int `json:"endLine,omitempty"`
	EndColumn int `json:"endColumn,omitempty"`
}

type sarifFix struct {
	Description sarifText     `json:"description"`
	Changes     []sarifChange `json:"artifactChanges"`
}

type sarifChange struct {
	Artifact     sarifArtifact      `json:"artifactLocation"`
	Replacements []sarifReplacement `json:"replacements"`
}

type sarifReplacement struct {
	Deleted  sarifRegion `json:"deletedRegion"`
	Inserted sarifText   `json:"insertedContent"`
}

var sarifLevels = map[Severity]string{Error: "error", Warning: "warning", Info: "note"}

func artifact(path string) sarifArtifact {
	if filepath.IsAbs(path) {
		return sarifArtifact{iri.FromPath(path)}
	}
	return sarifArtifact{(&url.URL{Path: filepath.ToSlash(path)}).String()}
}

// In a message, braces mark a placeholder and square brackets a link (SARIF 2.1.0, 3.11.5 and 3.11.6).
var (
	inSARIFText     = strings.NewReplacer("{", "{{", "}", "}}", "[", `\[`, "]", `\]`)
	inSARIFMarkdown = strings.NewReplacer("{", "{{", "}", "}}")
)

func sarifMessage(text string) sarifText { return sarifText{Text: inSARIFText.Replace(text)} }

// mostSARIFResults is where GitHub's code scanning rejects a file.
const mostSARIFResults = 25_000

// keepGravest cuts the findings to those that code scanning takes, and returns a note if there were more.
func (o *Writer) keepGravest() []sarifInvocation {
	all := len(o.held)
	if all < mostSARIFResults {
		return nil
	}
	var kept []Finding
	for _, severity := range []Severity{Error, Warning, Info} {
		for i := 0; i < all && len(kept) < mostSARIFResults-1; i++ {
			if o.held[i].Severity == severity {
				kept = append(kept, o.held[i])
			}
		}
	}
	o.held = kept
	note := fmt.Sprintf("Only the %d gravest of %d findings are listed, as code scanning takes no more.", len(kept), all)
	return []sarifInvocation{{true, []sarifNotification{{"warning", sarifMessage(note)}}}}
}

func writeSARIF(o *Writer) error {
	run := sarifRun{ColumnKind: "unicodeCodePoints", NewlineSequences: []string{"\r\n", "\n", "\r"}, Results: []sarifResult{}}
	run.Invocations = o.keepGravest()
	driver := &run.Tool.Driver
	driver.Name = "biblint"
	driver.Version = o.options.Version
	driver.Rules = []sarifRule{}
	rules, index := o.rulesInUse()
	for _, r := range rules {
		summary := cmp.Or(r.Summary, r.ID)
		why := cmp.Or(r.Why, summary)
		rule := sarifRule{ID: r.ID, ShortDescription: sarifMessage(summary), FullDescription: sarifMessage(why), Help: sarifMessage(why)}
		if r.Faulty != "" {
			rule.Help = sarifMessage(why + "\n\nFaulty:\n" + r.Faulty + "\n\nCorrect:\n" + r.Correct)
			rule.Help.Markdown = inSARIFMarkdown.Replace(why + "\n\nFaulty:\n```\n" + r.Faulty + "\n```\n\nCorrect:\n```\n" + r.Correct + "\n```")
		}
		rule.Configuration.Level = sarifLevels[r.Severity]
		driver.Rules = append(driver.Rules, rule)
	}
	for i, fingerprint := range o.uniqueFingerprints() {
		f := &o.held[i]
		result := sarifResult{RuleID: f.Rule, RuleIndex: index[f.Rule], Level: sarifLevels[f.Severity], Message: sarifMessage(f.withHelp("; ")),
			Locations:    []sarifLocation{{sarifPlace{artifact(f.File), sarifRegion(f.Range)}}},
			Fingerprints: map[string]string{"biblint/v1": fingerprint, "primaryLocationLineHash": fingerprint[:16] + ":1"}}
		if f.Shape != nil {
			result.Related = []sarifLocation{{sarifPlace{artifact(f.Shape.File), sarifRegion{Line: f.Shape.Line}}}}
		}
		if f.Fix != nil {
			change := sarifChange{Artifact: artifact(f.File)}
			for _, edit := range f.Fix.Edits {
				change.Replacements = append(change.Replacements, sarifReplacement{sarifRegion(edit.Range), sarifText{Text: edit.Text}})
			}
			description := cmp.Or(f.Help, "Apply the fix")
			if !f.Fix.Safe {
				description += " (involves a guess)"
			}
			result.Fixes = []sarifFix{{sarifMessage(description), []sarifChange{change}}}
		}
		run.Results = append(run.Results, result)
	}
	return o.encode(sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}
