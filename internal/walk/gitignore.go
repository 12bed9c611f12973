package walk

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// rule is one line of a .gitignore file.
type rule struct {
	dir, pattern      string
	negated, onlyDirs bool
}

// inheritedRules returns the rules of the user, the repository and the directories above dir.
func inheritedRules(dir string) []rule {
	root := RepositoryRoot(dir)
	if root == "" {
		return nil
	}
	rules := withFile(nil, settingsOf(root).excludesFile, root)
	rules = withFile(rules, filepath.Join(commonDirectory(root), "info", "exclude"), root)
	var above []string
	for ; dir != root; above = append(above, dir) {
		dir = filepath.Dir(dir)
	}
	for _, parent := range slices.Backward(above) {
		rules = withFile(rules, filepath.Join(parent, ".gitignore"), parent)
	}
	return rules
}

func withFile(rules []rule, path, dir string) []rule {
	text, err := os.ReadFile(path)
	if err != nil {
		return rules
	}
	rules = slices.Clip(rules)
	for line := range strings.Lines(strings.TrimPrefix(string(text), "\ufeff")) {
		line = strings.TrimRight(line, " \r\n")
		if line == "" || line[0] == '#' {
			continue
		}
		if strings.HasSuffix(line, `\`) {
			line += " "
		}
		r := rule{dir: dir}
		line, r.negated = strings.CutPrefix(line, "!")
		line, r.onlyDirs = strings.CutSuffix(line, "/")
		if !strings.Contains(line, "/") {
			line = "**/" + line
		}
		if strings.HasSuffix(line, "/**") { // everything inside, but not the directory itself
			line += "/*"
		}
		r.pattern = strings.NewReplacer("{", `\{`, "}", `\}`).Replace(strings.TrimPrefix(line, "/"))
		rules = append(rules, r)
	}
	return rules
}

func isIgnored(rules []rule, path string, isDir, ignoresCase bool) bool {
	for _, r := range slices.Backward(rules) {
		relative := filepath.ToSlash(strings.TrimLeft(path[len(r.dir):], string(filepath.Separator)))
		if ignoresCase {
			r.pattern = strings.ToLower(r.pattern)
			relative = strings.ToLower(relative)
		}
		if (isDir || !r.onlyDirs) && doublestar.MatchUnvalidated(r.pattern, relative) {
			return !r.negated
		}
	}
	return false
}
