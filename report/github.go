package report

import (
	"fmt"
	"path/filepath"
	"strings"
)

// writeGitHub writes the workflow commands that GitHub Actions turns into annotations.
func writeGitHub(o *output) error {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	commands := map[Severity]string{Error: "error", Warning: "warning", Info: "notice"}
	for i := range o.shown {
		f := &o.shown[i]
		place := fmt.Sprintf("line=%d,endLine=%d", f.Line, f.EndLine)
		if f.Line == f.EndLine { // GitHub takes columns only within one line
			place += fmt.Sprintf(",col=%d,endColumn=%d", f.Column, f.EndColumn)
		}
		o.printf("::%s file=%s,%s,title=%s::%s\n", commands[f.Severity], Printable(property.Replace(filepath.ToSlash(f.File))), place,
			Printable(property.Replace("biblint "+f.Rule)), Printable(data.Replace(f.withHelp("\nhelp: "))))
	}
	return nil
}
