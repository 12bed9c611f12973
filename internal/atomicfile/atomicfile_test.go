package atomicfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestAFileThatChangedMeanwhileIsLeftWhole(t *testing.T) {
	path := testenv.Write(t, filepath.Join(t.TempDir(), "a.ttl"), "edited")
	if err := Replace(path, []byte("as read"), []byte("fixed")); err == nil || err.Error() != "it has changed since it was read" {
		t.Errorf("got %v", err)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(testenv.Read(t, path)) != "edited" || len(entries) != 1 {
		t.Error("the file was touched, or another was left beside it")
	}
}
