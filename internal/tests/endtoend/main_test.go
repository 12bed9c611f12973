package endtoend

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/biblint/biblint/report"
)

const bf = "@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .\n"

var (
	scratch string
	top, _  = filepath.Abs("../../..")
)

func TestMain(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "biblint-test")
	if err != nil {
		panic(err)
	}
	code := m.Run()
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

var build = sync.OnceValues(func() (string, error) {
	path := filepath.Join(scratch, "biblint")
	cmd := exec.Command("go", "build", "-o", path, "./cmd/biblint")
	cmd.Dir, cmd.Env = top, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return path, nil
})

func binary(t *testing.T) string {
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// run runs a program in a directory, and fails the test unless it ends with the wanted code.
func run(t *testing.T, dir string, wanted int, program string, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errOut bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errOut
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != wanted {
		t.Fatalf("%s %v: %v, want exit %d\n%.2000s\n%.2000s", program, args, err, wanted, &out, &errOut)
	}
	return out.String(), errOut.String()
}

func findings(t *testing.T, dir string, args ...string) ([]report.Finding, report.Summary) {
	t.Helper()
	stdout, _ := run(t, dir, 0, binary(t), append([]string{"--format", "json", "--fail-on", "never"}, args...)...)
	var decoded struct {
		Findings []report.Finding
		Summary  report.Summary
	}
	if err := json.Unmarshal([]byte(stdout), &decoded); err != nil {
		t.Fatal(err)
	}
	return decoded.Findings, decoded.Summary
}
