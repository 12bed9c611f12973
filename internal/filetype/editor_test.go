package filetype

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestVSCodeChecksEveryExtensionThatHasAReader(t *testing.T) {
	source := string(testenv.Read(t, "../../editors/vscode/src/extension.ts"))
	list := regexp.MustCompile(`dataExtensions = "(.*)"`).FindStringSubmatch(source)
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
	manifest := string(testenv.Read(t, "../../editors/vscode/package.json"))
	for extension := range formatByExtension {
		isBuiltIn := extension == "json" || extension == "xml"
		if !isBuiltIn && !strings.Contains(manifest, `".`+extension+`"`) {
			t.Errorf("package.json gives .%s no language", extension)
		}
	}
}
