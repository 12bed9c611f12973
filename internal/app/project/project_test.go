package project_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

const prefixes = "@prefix bf: <http://id.loc.gov/ontologies/bibframe/> . @prefix sh: <http://www.w3.org/ns/shacl#> . "

// The words that stand for texts in the cases. A TYPO is a warning of unknown-term, and a SLIP has a safe fix.
var samples = strings.NewReplacer(
	"TYPO", prefixes+"<http://x.example/works/1> bf:zzz 1 .",
	"LOCAL", prefixes+"<#w> bf:zzz 1 .",
	"SLIP", prefixes+"<urn:a> <urn:b> “1” .",
	"SHAPES", prefixes+"<urn:Shape> sh:targetSubjectsOf bf:zzz ; sh:class bf:Work .",
	"IDLE", prefixes+"<urn:Idle> sh:targetClass bf:Item ; sh:class bf:Work .",
	"MARC", `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam</leader></record>`)

// lay writes the files of a case into the working directory: each starts with "-- NAME". It returns the lines before the first.
func lay(t *testing.T, input string) (commands []string) {
	t.Chdir(t.TempDir())
	parts := strings.Split(input, "\n-- ")
	for _, file := range parts[1:] {
		name, content, _ := strings.Cut(file, "\n")
		testenv.Write(t, name, samples.Replace(content))
	}
	return strings.Split(parts[0], "\n")
}

// parse reads a command of words such as select=RULE, and paths.
func parse(t *testing.T, command string) (flags project.Flags, sources []lint.Source) {
	t.Setenv("PRE_COMMIT", "")
	for word := range strings.FieldsSeq(command) {
		switch name, value, _ := strings.Cut(word, "="); name {
		case "select":
			flags.Select = append(flags.Select, value)
		case "ignore":
			flags.Ignore = append(flags.Ignore, value)
		case "shapes":
			flags.Shapes = append(flags.Shapes, value)
		case "config":
			flags.Config = value
			flags.NoConfig = value == ""
		case "baseline", "update":
			flags.Baseline = value
			flags.UpdateBaseline = name == "update"
		case "merge":
			flags.Merge = new(value == "yes")
		case "hook":
			t.Setenv("PRE_COMMIT", "1")
		case "output":
			info, _ := os.Stat(value)
			flags.Outputs = append(flags.Outputs, info)
		case "buffer":
			sources = append(sources, lint.Source{Name: value, Text: []byte(samples.Replace("TYPO"))})
		case "fix":
		default:
			sources = append(sources, lint.Source{Name: word})
		}
	}
	return flags, sources
}

func run(t *testing.T, command string) (lines []string) {
	say := func(format string, args ...any) {
		lines = append(lines, filepath.ToSlash(fmt.Sprintf(format, args...)))
	}
	flags, sources := parse(t, command)
	flags.Jobs = 1
	plan, err := project.New(flags, func(warning string) { say("said: %s", warning) }).Plan(t.Context(), sources)
	if err != nil {
		return []string{"refused: " + err.Error()}
	}
	if strings.HasPrefix(command, "fix") {
		plan.Fix(t.Context(), false, func(f lint.Fixed) {
			if f.Count > 0 {
				say("fixes %s", f.Name)
				plan.Replace(f.Name, f.After)
			}
		})
	}
	done := 0
	r, err := plan.Check(t.Context(), func(files int) { done += files }, func(f report.Finding) {
		say("%s:%d %s %s (fails on %s)", f.File, f.Line, f.Severity, f.Rule, plan.FailOn())
	})
	counts, _ := json.Marshal(r.Summary())
	say("%s %s", r.Files, strings.NewReplacer(`,"errors":0,"warnings":0,"infos":0`, "", `"`, "").Replace(string(counts)))
	for _, remark := range []struct {
		applies bool
		text    string
	}{
		{errors.Is(err, fs.ErrNotExist), "a file is missing"}, {err != nil, "the run has failed"}, {plan.ShapesWereIdle(), "the shapes were idle"},
		{plan.HasBaseline(), "it has a baseline"}, {done != plan.Size(), "the progress is wrong"},
	} {
		if remark.applies {
			say("%s", remark.text)
		}
	}
	return lines
}

func TestRuns(t *testing.T) {
	cases, _ := filepath.Abs("testdata/*.txt")
	testenv.Cases(t, cases, func(t *testing.T, _, input string) string {
		var lines []string
		for _, command := range lay(t, input) {
			lines = append(append(lines, "$ "+command), run(t, command)...)
		}
		return strings.Join(lines, "\n")
	})
}

func TestWhatAProjectDependsOn(t *testing.T) {
	const files = "\n-- .biblint.yaml\nversion: 1\nshapes: shapes\n-- shapes/s.ttl\nSHAPES\n-- in/a.jsonld\n" + `{"@context": "c.json", "b": 1}` +
		"\n-- in/c.json\n" + `{"@context": {"b": "urn:b"}}` + "\n-- other.ttl\n"
	for file, isSetting := range map[string]bool{".biblint.yaml": true, "shapes/s.ttl": true, "in/c.json": true, "in/.biblint.yaml": true, "other.ttl": false, "in/a.jsonld": false} {
		lay(t, files)
		p := project.New(project.Flags{}, func(string) {})
		plan, err := p.Plan(t.Context(), []lint.Source{{Name: "in/a.jsonld"}})
		if err == nil {
			_, err = plan.Check(t.Context(), func(int) {}, func(report.Finding) {})
		}
		if err != nil || p.Stale() {
			t.Fatal("stale at once:", err)
		}
		info, _ := os.Stat(testenv.Write(t, file, "changed"))
		if p.Stale() != isSetting || p.ReadsAsSetting(info) != isSetting || plan.Names(info) != (file == "in/a.jsonld") {
			t.Error(file, p.Stale(), p.ReadsAsSetting(info), plan.Names(info))
		}
	}
}
