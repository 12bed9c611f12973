package report

import (
	"fmt"
	"path/filepath"
	"strings"
)

var (
	gitHubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	gitHubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// writeGitHubCommand writes what GitHub Actions turns into an annotation. It keeps ten of
// each level, and logs only the message of the rest: so each message starts with its place.
func writeGitHubCommand(o *Writer, f *Finding) {
	command := map[Severity]string{Error: "error", Warning: "warning", Info: "notice"}[f.Severity]
	place := fmt.Sprintf("line=%d,endLine=%d", f.Line, f.EndLine)
	if f.Line == f.EndLine { // GitHub takes columns only within one line
		place += fmt.Sprintf(",col=%d,endColumn=%d", f.Column, f.EndColumn)
	}
	message := fmt.Sprintf("%s:%d:%d: %s", filepath.ToSlash(f.File), f.Line, f.Column, f.withHelp("\nhelp: "))
	o.printf("::%s file=%s,%s,title=%s::%s\n", command, Printable(gitHubProperty.Replace(filepath.ToSlash(f.File))), place,
		Printable(gitHubProperty.Replace("biblint "+f.Rule)), Printable(gitHubData.Replace(message)))
}

func endGitHub(o *Writer) error {
	o.printf("biblint: %s\n", o.summary().sentence())
	return nil
}
