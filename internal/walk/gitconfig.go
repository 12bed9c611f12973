package walk

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// gitSettings are those of git's configuration that decide what it ignores.
type gitSettings struct {
	excludesFile string
	ignoresCase  bool
}

// settingsOf reads the files in git's order, so that a later one wins.
func settingsOf(root string) gitSettings {
	home, _ := os.UserHomeDir()
	folder := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	files := []string{filepath.Join(folder, "config"), filepath.Join(home, ".gitconfig")}
	if global, isSet := os.LookupEnv("GIT_CONFIG_GLOBAL"); isSet {
		files = []string{global}
	}
	if os.Getenv("GIT_CONFIG_NOSYSTEM") == "" {
		files = slices.Insert(files, 0, cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"))
	}
	settings := gitSettings{excludesFile: filepath.Join(folder, "ignore")}
	for _, file := range append(files, filepath.Join(commonDirectory(root), "config")) {
		settings.read(file, 0)
	}
	settings.excludesFile = resolvedPath(settings.excludesFile, root)
	return settings
}

// commonDirectory is where all working trees of a repository have their settings.
func commonDirectory(root string) string {
	dir := gitDirectory(root)
	common, _ := os.ReadFile(filepath.Join(dir, "commondir"))
	return cmp.Or(resolvedPath(strings.TrimSpace(string(common)), dir), dir)
}

func resolvedPath(path, dir string) string {
	if rest, isInHome := strings.CutPrefix(path, "~/"); isInHome {
		home, _ := os.UserHomeDir()
		return filepath.Join(home, rest)
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

func (s *gitSettings) read(file string, depth int) {
	const deepestInclude = 10
	text, _ := os.ReadFile(file) // most of them do not exist
	section := ""
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "[") {
			section, line, _ = strings.Cut(line[1:], "]")
		}
		key, value, hasValue := strings.Cut(line, "=")
		value = settingValue(value)
		switch strings.ToLower(section + "." + strings.TrimSpace(key)) {
		case "core.excludesfile":
			s.excludesFile = value
		case "core.ignorecase":
			s.ignoresCase = !hasValue || slices.Contains([]string{"true", "yes", "on", "1"}, strings.ToLower(value))
		case "include.path":
			if depth < deepestInclude {
				s.read(resolvedPath(value, filepath.Dir(file)), depth+1)
			}
		}
	}
}

// settingValue takes off the quotes, or the comment.
func settingValue(written string) string {
	value := strings.TrimSpace(written)
	if quoted, isQuoted := strings.CutPrefix(value, `"`); isQuoted {
		value, _, _ = strings.Cut(quoted, `"`)
	} else if comment := strings.IndexAny(value, "#;"); comment >= 0 {
		value = strings.TrimSpace(value[:comment])
	}
	return strings.ReplaceAll(value, `\\`, `\`)
}
