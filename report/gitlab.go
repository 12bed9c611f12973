package report

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
)

type codeQualityIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
			End   int `json:"end"`
		} `json:"lines"`
	} `json:"location"`
}

// uniqueFingerprints tells apart the files, and the copies of a fault within one.
func (o *Writer) uniqueFingerprints() []string {
	unique, copies := make([]string, len(o.held)), map[[2]string]int{}
	for i := range o.held {
		key := [2]string{filepath.ToSlash(o.held[i].File), o.held[i].Fingerprint}
		copies[key]++
		sum := sha256.Sum256(fmt.Append(nil, key, copies[key]))
		unique[i] = fmt.Sprintf("%x", sum[:16])
	}
	return unique
}

// writeGitLab writes a Code Quality report.
func writeGitLab(o *Writer) error {
	severities := map[Severity]string{Error: "major", Warning: "minor", Info: "info"}
	issues := make([]codeQualityIssue, len(o.held))
	for i, fingerprint := range o.uniqueFingerprints() {
		f := &o.held[i]
		issues[i] = codeQualityIssue{Description: f.withHelp("; "), CheckName: f.Rule, Fingerprint: fingerprint, Severity: severities[f.Severity]}
		at := &issues[i].Location
		at.Path = filepath.ToSlash(f.File)
		at.Lines.Begin = f.Line
		at.Lines.End = f.EndLine
	}
	return o.encode(issues)
}
