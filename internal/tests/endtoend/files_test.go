package endtoend

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/pkg/xattr"
)

const fixable = bf + `<urn:a> bf:date "19uu" .`

func TestTrackedFilesAreCheckedThoughIgnored(t *testing.T) {
	git := testenv.Program(t, "git")
	for _, indexVersion := range []string{"2", "4"} {
		dir := t.TempDir()
		testenv.Write(t, filepath.Join(dir, ".gitignore"), "exports/\n")
		testenv.Write(t, filepath.Join(dir, "exports/tracked.ttl"), fixable)
		testenv.Write(t, filepath.Join(dir, "exports/untracked.ttl"), fixable)
		run(t, dir, 0, git, "init", "--quiet")
		run(t, dir, 0, git, "add", "--force", ".gitignore", "exports/tracked.ttl")
		run(t, dir, 0, git, "update-index", "--index-version", indexVersion)
		found, _ := findings(t, dir)
		if len(found) != 1 || found[0].File != "exports/tracked.ttl" {
			t.Errorf("index version %s gives %+v", indexVersion, found)
		}
	}
}

func TestAFixDoesNotPartHardLinks(t *testing.T) {
	dir := t.TempDir()
	path := testenv.Write(t, filepath.Join(dir, "a.ttl"), fixable)
	if err := os.Link(path, filepath.Join(dir, "b.ttl")); err != nil {
		t.Fatal(err)
	}
	if _, stderr := run(t, dir, 2, binary(t), "--fix", "a.ttl"); !strings.Contains(stderr, "hard link") {
		t.Errorf("the message is %q", stderr)
	}
	testenv.Equal(t, "a.ttl", string(testenv.Read(t, path)), fixable)
}

func TestAFixKeepsExtendedAttributes(t *testing.T) {
	path := testenv.Write(t, filepath.Join(t.TempDir(), "a.ttl"), fixable)
	if err := xattr.Set(path, "user.shelf", []byte("rare")); err != nil {
		t.Skip("this file system has no extended attributes")
	}
	run(t, top, 0, binary(t), "--fix", path)
	shelf, _ := xattr.Get(path, "user.shelf")
	testenv.Equal(t, "attribute", string(shelf), "rare")
	testenv.Equal(t, "text", string(testenv.Read(t, path)), strings.Replace(fixable, "19uu", "19XX", 1))
}

// The files that biblint checks are those that git itself lists.
func TestGitsOwnSettingsDecideWhatIsIgnored(t *testing.T) {
	git, dir, home := testenv.Program(t, "git"), t.TempDir(), t.TempDir()
	t.Setenv("GIT_CONFIG_GLOBAL", testenv.Write(t, filepath.Join(home, "config"), "[other]\nexcludesFile = nothing\n[include]\npath = more # the rest\n"))
	testenv.Write(t, filepath.Join(home, "more"), "[core]\n\texcludesFile = \""+testenv.Write(t, filepath.Join(home, "my ignores"), "global.ttl\n")+"\"\n")
	for _, name := range []string{"global.ttl", "local.ttl", "Upper.ttl", "kept.ttl"} {
		testenv.Write(t, filepath.Join(dir, name), fixable)
	}
	testenv.Write(t, filepath.Join(dir, ".gitignore"), "upper.ttl\n")
	testenv.Write(t, filepath.Join(dir, "ignores"), "local.ttl\n")
	run(t, dir, 0, git, "init", "--quiet")
	for _, setting := range [][2]string{{"user.name", "test"}, {"core.ignoreCase", "true"}, {"core.excludesFile", "ignores"}} {
		run(t, dir, 0, git, "config", setting[0], setting[1])
		want, _ := run(t, dir, 0, git, "ls-files", "--others", "--exclude-standard", "*.ttl")
		found, _ := findings(t, dir)
		got := ""
		for _, f := range found {
			got += f.File + "\n"
		}
		testenv.Equal(t, setting[0], got, want)
	}
}

func TestABaselineSurvivesOtherSystems(t *testing.T) {
	const text = bf + "<#work> bf:date \"\"\"18\n50\"\"\" .\n"
	dir := t.TempDir()
	composed := testenv.Write(t, filepath.Join(dir, "kr\u00e4uter.ttl"), text)
	run(t, dir, 0, binary(t), "--baseline", "known.json", "--update-baseline")
	if err := os.Remove(composed); err != nil {
		t.Fatal(err)
	}
	testenv.Write(t, filepath.Join(dir, "kra\u0308uter.ttl"), strings.ReplaceAll(text, "\n", "\r\n"))
	if found, summary := findings(t, dir, "--baseline", "known.json"); len(found) > 0 || summary.Baselined != 1 {
		t.Errorf("got %+v and %+v", found, summary)
	}
}
