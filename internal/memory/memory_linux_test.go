package memory

import (
	"context"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestSetting(t *testing.T) {
	for text, want := range map[string]int64{"500M": 500 << 20, "1.5g": 3 << 29, "8 GiB": 8 << 30, "2GB": 2 << 30, "500": 0, "-1G": 0, "G": 0} {
		t.Setenv(Variable, text)
		if got, err := Setting(); got != want || (err == nil) != (want > 0) {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

func TestGroupLimit(t *testing.T) {
	root := t.TempDir()
	testenv.Write(t, filepath.Join(root, "a/memory.max"), "3000\n")
	testenv.Write(t, filepath.Join(root, "a/b/memory.max"), "max\n")
	testenv.Write(t, filepath.Join(root, "memory/memory.limit_in_bytes"), "2000\n")
	for memberships, want := range map[string]int64{"0::/a/b\n": 3000, "0::/\n": Unknown, "5:cpu:/a\n4:memory:/docker/x\n": 2000, "": Unknown} {
		if got := groupLimit(memberships, root); got != want {
			t.Errorf("%q: got %d, want %d", memberships, got, want)
		}
	}
}

func TestWatchGivesUpWhenTheMemoryIsUsed(t *testing.T) {
	t.Setenv(Variable, "40M")
	used := strings.Repeat("x", 48<<20)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	said := ""
	Watch(ctx, func(message string) { said = message })
	runtime.KeepAlive(used)
	if !strings.Contains(said, "do not fit in the 40 MiB") {
		t.Error(said)
	}
}
