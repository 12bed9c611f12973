// Docs writes the parts of the documentation that come from the product itself. Run it from the top of the project.
package main

import (
	"bytes"
	"fmt"
	"html"
	"log"
	"os"
	"regexp"
	"strings"

	"github.com/biblint/biblint/internal/app/cli"
	"github.com/biblint/biblint/lint"
)

var pages = map[string]func() (string, error){"docs/rules.md": ruleReference, "docs/output.svg": picture}

func main() {
	for path, generate := range pages {
		text, err := generate()
		if err == nil {
			err = os.WriteFile(path, []byte(text), 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

const rulesIntroduction = `<!-- Generated from shapes/ by "make docs"; do not edit. -->
# Rules

` + "`biblint rules` prints this list, and `biblint explain RULE` one entry. `recommended` is the default profile, and\n" +
	"`strict` and `bibliotek-o` each add to it. The level is that of the rule's main case; [configuration](configuration.md) changes it.\n" +
	"The examples leave out their prefixes. [model.md](model.md) relates the rules to the model documents.\n" + `
| rule | level | profile | reports |
|---|---|---|---|
`

func ruleReference() (string, error) {
	linter, err := lint.New(lint.Options{})
	if err != nil {
		return "", err
	}
	var table, entries strings.Builder
	for _, r := range linter.Rules() {
		profile := strings.Replace(r.Profile, lint.NoProfile, "all", 1)
		language := map[byte]string{'{': "json", '<': "xml", ':': "turtle", '@': "turtle"}[r.Faulty[0]]
		fmt.Fprintf(&table, "| [%s](#%[1]s) | %s | %s | %s |\n", r.ID, r.Severity, profile, r.Summary)
		fmt.Fprintf(&entries, "\n## %s\n\n%s %s\n\nAvoid:\n\n```%s\n%s\n```\n\nPrefer:\n\n```%[4]s\n%[6]s\n```\n", r.ID, r.Summary, r.Why, language, r.Faulty, r.Correct)
	}
	return rulesIntroduction + table.String() + entries.String(), nil
}

// picture draws what the command prints on a terminal.
func picture() (string, error) {
	const lineHeight, characterWidth, margin = 18, 7.85, 16
	args := []string{"--select", "literal-role,role-typo,invalid-edtf", "examples/faulty/herbal.ttl"}
	var out bytes.Buffer
	if code := cli.Run(append(args, "--color", "always"), nil, &out, &out); code != 1 {
		return "", fmt.Errorf("exit %d: %s", code, &out)
	}
	colours := map[string]string{"31;1": "#ff7b72", "33;1": "#e3b341", "34;1": "#79c0ff", "1": "#ffffff"}
	styled := regexp.MustCompile("\x1b\\[([0-9;]+)m([^\x1b]*)\x1b\\[[0-9;]+m")
	lines := strings.Split("$ biblint "+strings.Join(args, " ")+"\n"+strings.TrimSpace(out.String()), "\n")
	var body strings.Builder
	longest := 0
	for i, line := range lines {
		longest = max(longest, len([]rune(styled.ReplaceAllString(line, "$2"))))
		fmt.Fprintf(&body, "<text x=\"%d\" y=\"%d\">%s</text>\n", margin, margin+lineHeight*(i+1)-5, styled.ReplaceAllStringFunc(html.EscapeString(line), func(piece string) string {
			parts := styled.FindStringSubmatch(piece)
			return `<tspan font-weight="bold" fill="` + colours[parts[1]] + `">` + parts[2] + "</tspan>"
		}))
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%d" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13">
<style>text { white-space: pre; fill: #c9d1d9 }</style>
<rect width="100%%" height="100%%" rx="8" fill="#161b22"/>
%s</svg>
`, float64(longest)*characterWidth+2*margin, len(lines)*lineHeight+2*margin, &body), nil
}
