package report

import (
	"fmt"
	"path/filepath"
	"strings"
)

// writeGitHub writes the workflow commands that GitHub Actions turns into annotations. It keeps ten of
// each level, and logs only the message of the rest: so each message starts with its place.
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
		message := fmt.Sprintf("%s:%d:%d: %s", filepath.ToSlash(f.File), f.Line, f.Column, f.withHelp("\nhelp: "))
		o.printf("::%s file=%s,%s,title=%s::%s\n", commands[f.Severity], Printable(property.Replace(filepath.ToSlash(f.File))), place,
			Printable(property.Replace("biblint "+f.Rule)), Printable(data.Replace(message)))
	}
	o.printf("biblint: %s\n", o.Summary().sentence())
	return nil
}
