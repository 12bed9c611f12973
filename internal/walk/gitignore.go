package walk

import (
	"cmp"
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
	rules := withFile(nil, userExcludes(), root)
	rules = withFile(rules, filepath.Join(root, ".git", "info", "exclude"), root)
	var above []string
	for ; dir != root; above = append(above, dir) {
		dir = filepath.Dir(dir)
	}
	for _, parent := range slices.Backward(above) {
		rules = withFile(rules, filepath.Join(parent, ".gitignore"), parent)
	}
	return rules
}

func userExcludes() string {
	home, _ := os.UserHomeDir()
	settings := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	for _, path := range []string{filepath.Join(home, ".gitconfig"), filepath.Join(settings, "config")} {
		text, _ := os.ReadFile(path)
		for line := range strings.Lines(string(text)) {
			if key, value, _ := strings.Cut(line, "="); strings.EqualFold(strings.TrimSpace(key), "excludesFile") {
				value = strings.Trim(value, " \t\r\n\"")
				if rest, inHome := strings.CutPrefix(value, "~/"); inHome {
					return filepath.Join(home, rest)
				}
				return value
			}
		}
	}
	return filepath.Join(settings, "ignore")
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

func isIgnored(rules []rule, path string, isDir bool) bool {
	for _, r := range slices.Backward(rules) {
		relative := filepath.ToSlash(strings.TrimLeft(path[len(r.dir):], string(filepath.Separator)))
		if (isDir || !r.onlyDirs) && doublestar.MatchUnvalidated(r.pattern, relative) {
			return !r.negated
		}
	}
	return false
}
