// Package testenv finds the outside data and programs that some tests need.
package testenv

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Data returns a path inside the folder that BIBLINT_TESTDATA names, or skips the test.
func Data(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("BIBLINT_TESTDATA")
	if root == "" {
		Skip(t, "BIBLINT_TESTDATA is not set")
	}
	path := filepath.Join(append([]string{root}, parts...)...)
	if _, err := os.Stat(path); err != nil {
		Skip(t, path+" is absent")
	}
	return path
}

// Program returns the path of a program, or skips the test.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, name+" is not installed")
	}
	return path
}

// Skip skips the test, or fails it if BIBLINT_NO_SKIP is set, as it is in CI.
func Skip(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("BIBLINT_NO_SKIP") != "" {
		t.Fatal("this test may not skip: " + reason)
	}
	t.Skip(reason)
}

// Read returns the content of a file.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// Write creates a file, with its folder, and returns its path.
func Write(t testing.TB, path, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// RunSeeded runs a package's tests with a fixed seed for its property tests, unless one is given.
func RunSeeded(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1597", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
