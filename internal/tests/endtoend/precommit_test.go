package endtoend

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestPreCommit(t *testing.T) {
	preCommit, git := testenv.Program(t, "pre-commit"), testenv.Program(t, "git")
	// pre-commit gives the build a GOPATH of its own, which would hide the modules at hand.
	modules, _ := run(t, "", 0, "go", "env", "GOMODCACHE")
	for name, value := range map[string]string{"GOMODCACHE": strings.TrimSpace(modules), "PRE_COMMIT_HOME": t.TempDir(), "GIT_CONFIG_GLOBAL": filepath.Join(t.TempDir(), "none"),
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@library.example", "GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@library.example"} {
		t.Setenv(name, value)
	}
	hooks, repository := t.TempDir(), t.TempDir()
	run(t, hooks, 0, git, "init", "-q")
	run(t, hooks, 0, git, "--work-tree", top, "add", "-A")
	run(t, hooks, 0, git, "commit", "-qm", "hooks")
	revision, _ := run(t, hooks, 0, git, "rev-parse", "HEAD")

	write := func(name, text string) { testenv.Write(t, filepath.Join(repository, name), text) }
	useHook := func(id string) {
		write(".pre-commit-config.yaml", "repos:\n- repo: file://"+hooks+"\n  rev: "+revision+"  hooks: [{id: "+id+"}]\n")
	}
	commit := func(wanted int) string {
		t.Helper()
		run(t, repository, 0, git, "add", "-A")
		stdout, stderr := run(t, repository, wanted, git, "commit", "-m", "change")
		return stdout + stderr
	}
	const bib, manifest = "@prefix bib: <http://bibliotek-o.org/ontology/> .\n", `{"name": "site",}`
	run(t, repository, 0, git, "init", "-q")
	useHook("biblint")
	run(t, repository, 0, preCommit, "install")
	write(".biblint.yaml", "merge: true\nfail-on: warning\n")
	write("package.json", manifest)
	write("item.ttl", bib+"<urn:item> bib:hasActivity <urn:binding> .\n")
	commit(0)

	write("activity.ttl", bib+"<urn:binding> a bib:BinderActivity .\n")
	if output := commit(1); !strings.Contains(output, "missing-agent") || strings.Contains(output, "orphan") {
		t.Errorf("the bad commit gives:\n%s", output)
	}
	// Without item.ttl, which is not staged, this would be an orphan.
	write("activity.ttl", bib+"<urn:binding> a bib:BinderActivity ; bib:hasAgent <urn:bindery> .\n")
	commit(0)

	useHook("biblint-fix")
	write("date.ttl", bf+"<urn:item> bf:date \"19uu\" .\n")
	write("package.json", manifest+"\n")
	if output := commit(1); !strings.Contains(output, "files were modified") {
		t.Errorf("the fixing hook gives:\n%s", output)
	}
	commit(0)
	testenv.Equal(t, "date.ttl", string(testenv.Read(t, filepath.Join(repository, "date.ttl"))), bf+`<urn:item> bf:date "19XX" .`)
	testenv.Equal(t, "package.json", string(testenv.Read(t, filepath.Join(repository, "package.json"))), manifest)
}
