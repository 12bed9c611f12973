//go:build unix

package endtoend

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/biblint/biblint/internal/app/cli"
	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestArchiveWorksInAnEmptyDirectory(t *testing.T) {
	dist, empty := t.TempDir(), t.TempDir()
	run(t, top, 0, testenv.Program(t, "make"), "dist", "DIST="+dist, "PLATFORMS="+runtime.GOOS+"/"+runtime.GOARCH)
	name := "biblint-" + cli.Version + "-" + runtime.GOOS + "-" + runtime.GOARCH + ".tar.gz"
	_, lastSum, _ := strings.Cut(string(testenv.Read(t, filepath.Join(dist, "checksums.txt"))), ".whl\n")
	testenv.Equal(t, "checksums", lastSum, fmt.Sprintf("%x  %s", sha256.Sum256(testenv.Read(t, filepath.Join(dist, name))), name))
	run(t, dist, 0, testenv.Program(t, "tar"), "xzf", name)
	testenv.Write(t, filepath.Join(empty, "a.ttl"), bf+"<urn:a> bf:subjcet <urn:b> .")
	version, _ := run(t, empty, 0, filepath.Join(dist, "biblint"), "version")
	found, _ := run(t, empty, 1, filepath.Join(dist, "biblint"))
	if !strings.HasPrefix(version, "biblint "+cli.Version+"\nBIBFRAME 3") || !strings.Contains(found, "term-typo") || len(testenv.Read(t, filepath.Join(dist, "completions", "_biblint"))) == 0 {
		t.Errorf("got %s%s", version, found)
	}
}

// GitHub itself cannot run here, but the action's shell steps can.
func TestActionSteps(t *testing.T) {
	var action struct {
		Runs struct{ Steps []struct{ Run string } }
	}
	if err := yaml.Unmarshal(testenv.Read(t, filepath.Join(top, "action.yml")), &action); err != nil {
		t.Fatal(err)
	}
	summary := filepath.Join(t.TempDir(), "summary.md")
	spaced := testenv.Write(t, filepath.Join(t.TempDir(), "a $b.ttl"), "<urn:a> <urn:b> 1 .")
	bash, steps := testenv.Program(t, "bash"), action.Runs.Steps
	for name, value := range map[string]string{"GITHUB_ACTION_PATH": top, "RUNNER_TEMP": t.TempDir(), "GITHUB_STEP_SUMMARY": summary,
		"BIBLINT_ARGS": `--select missing-agent "examples/**/faulty/herbal.*" '` + spaced + `'`} {
		t.Setenv(name, value)
	}
	run(t, top, 0, bash, "-ec", steps[1].Run)
	if stdout, _ := run(t, top, 1, bash, "-ec", steps[2].Run); !strings.Contains(stdout, "::error file=examples/faulty/herbal.ttl,line=18") {
		t.Errorf("got %s", stdout)
	}
	testenv.Equal(t, "summary", string(testenv.Read(t, summary)), "### biblint\n\n1 error in 2 files (13 triples).\n\n"+
		"    error: examples/faulty/herbal.ttl:18:1: :printing has no agent; help: say who acted, with bf:agent or bib:hasAgent")
}

func TestTheExtensionHasTheCommandsVersion(t *testing.T) {
	var manifest struct{ Version string }
	if err := json.Unmarshal(testenv.Read(t, filepath.Join(top, "editors", "vscode", "package.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	testenv.Equal(t, "version", manifest.Version, cli.Version)
}
