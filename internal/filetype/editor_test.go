package filetype

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func readEditorFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile("../../editors/vscode/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestVSCodeChecksEveryExtensionThatHasAReader(t *testing.T) {
	list := regexp.MustCompile(`dataExtensions = "(.*)"`).FindStringSubmatch(readEditorFile(t, "src/extension.ts"))
	if list == nil {
		t.Fatal("extension.ts has no dataExtensions")
	}
	got := slices.Sorted(strings.SplitSeq(list[1], ","))
	want := slices.Sorted(maps.Keys(formatByExtension))
	if !slices.Equal(got, want) {
		t.Errorf("dataExtensions is %v, want %v", got, want)
	}
}

func TestVSCodeActivatesForEveryExtensionThatHasAReader(t *testing.T) {
	manifest := readEditorFile(t, "package.json")
	for extension := range formatByExtension {
		isBuiltIn := extension == "json" || extension == "xml"
		if !isBuiltIn && !strings.Contains(manifest, `".`+extension+`"`) {
			t.Errorf("package.json gives .%s no language", extension)
		}
	}
}
