package endtoend

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestRecipesForSeveralMachines(t *testing.T) {
	testenv.Program(t, "parallel")
	git, dir := testenv.Program(t, "git"), t.TempDir()
	putOnPath(t)
	t.Setenv("PARALLEL_HOME", t.TempDir())
	testenv.Write(t, filepath.Join(dir, "hosts"), ":\n") // this machine, without ssh
	var dump strings.Builder
	for i := range 25 {
		testenv.Write(t, filepath.Join(dir, "records", fmt.Sprint("книга ", i, ".ttl")), fmt.Sprintf(`%s<urn:%d> bf:date "19uu" .`, bf, i))
		fmt.Fprintf(&dump, `{"@id": "urn:%d", "http://id.loc.gov/ontologies/bibframe/date": "19uu"}`+"\n%s", i, strings.Repeat("\n", i%2))
	}
	testenv.Write(t, filepath.Join(dir, "dump.jsonl"), dump.String())
	run(t, dir, 0, "gzip", "dump.jsonl")
	run(t, dir, 0, git, "init", "-q")
	run(t, dir, 0, git, "add", "records")

	withoutDate := func(page string) string { return regexp.MustCompile(`"date":"[\d-]+"`).ReplaceAllString(page, "") }
	recipes := codeBlocks(t, "docs/catalogues.md", "sh")[1:]
	inSmallPieces := strings.NewReplacer("2000", "7", "10000", "7")
	for i, c := range []struct{ whole, script string }{
		{"biblint --format html records", "%s cat report.html"},
		{"gzip -dc dump.jsonl.gz | biblint --format html --stdin-filename dump.jsonl.gz", "%s cat report.html"},
		{"biblint --format html records", "TOTAL=3; for INDEX in 0 1 2; do %s done; biblint report --format html run-*.json"},
	} {
		want, _ := run(t, dir, 0, "bash", "-ec", c.whole)
		got, _ := run(t, dir, 0, "bash", "-ec", fmt.Sprintf(c.script, inSmallPieces.Replace(recipes[i])))
		if !strings.Contains(want, `"records":25,"faultyRecords":25`) {
			t.Fatal(want)
		}
		testenv.Equal(t, recipes[i], withoutDate(got), withoutDate(want))
	}
}
