package endtoend

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// codeBlocks returns the fenced blocks of a page that are in a language.
func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	for _, rest := range strings.Split(string(testenv.Read(t, filepath.Join(top, page))), "```"+language+"\n")[1:] {
		block, _, _ := strings.Cut(rest, "```")
		blocks = append(blocks, block)
	}
	return blocks
}

func putOnPath(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestNeovim(t *testing.T) {
	nvim, dir := testenv.Program(t, "nvim"), t.TempDir()
	putOnPath(t)
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("SETUP", testenv.Write(t, filepath.Join(dir, "setup.lua"), codeBlocks(t, "docs/editors.md", "lua")[0]))
	testenv.Write(t, filepath.Join(dir, "a.ttl"), strings.ReplaceAll(bf+"<urn:𝄞> bf:date \"19uu\" .\n<urn:𝄞> bf:subjcet <urn:b> .\n", "\n", "\r\n"))
	stdout, stderr := run(t, dir, 0, nvim, "--headless", "--clean", "-n", "-c", "luafile "+filepath.Join(top, "internal/tests/endtoend/testdata/quickfix.lua"), "-c", "cquit")
	testenv.Equal(t, stderr, stdout, "non-edtf-date \"19uu\"\nterm-typo bf:subjcet\nterm-typo bf:subjcet\n<urn:𝄞> bf:date \"19XX\" .")
}
