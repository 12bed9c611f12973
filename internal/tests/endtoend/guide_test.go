package endtoend

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// The guide's files are those in examples/, and its commands print what it says they print.
func TestGuide(t *testing.T) {
	const guide = "docs/own-rules.md"
	for language, files := range map[string][]string{"turtle": {"faulty/pamphlet.ttl", "shapes/house-rules.ttl"}, "csv": {"shapes/printed-books.csv", "shapes/prefixes.csv"}} {
		for i, file := range files {
			testenv.Equal(t, file, codeBlocks(t, guide, language)[i], string(testenv.Read(t, filepath.Join(top, "examples", file))))
		}
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(top, "examples", "shapes"))); err != nil {
		t.Fatal(err)
	}
	testenv.Write(t, filepath.Join(dir, "pamphlet.ttl"), codeBlocks(t, guide, "turtle")[0])
	testenv.Write(t, filepath.Join(dir, "query.ttl"), codeBlocks(t, guide, "turtle")[2])
	sessions := codeBlocks(t, guide, "console")
	for _, session := range sessions {
		command, want, _ := strings.Cut(session, "\n")
		stdout, stderr := run(t, dir, 0, binary(t), append(strings.Fields(command)[2:], "--fail-on", "never")...)
		testenv.Equal(t, command, stderr+stdout, want)
	}
	if len(sessions) < 4 {
		t.Errorf("the guide has %d commands", len(sessions))
	}
}

func TestConfigurationInTheDocsIsValid(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(top, "examples"))); err != nil {
		t.Fatal(err)
	}
	for _, text := range append(codeBlocks(t, "docs/configuration.md", "yaml"), codeBlocks(t, "docs/own-rules.md", "yaml")...) {
		testenv.Write(t, filepath.Join(dir, ".biblint.yaml"), text)
		run(t, dir, 0, binary(t), "rules")
	}
}
