package baseline_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/app/baseline"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/report"
)

// findings reads words such as a.ttl/rule/fingerprint/fault/former. A "!" at the end marks one as unread.
func findings(words string) (all []report.Finding) {
	for word := range strings.FieldsSeq(words) {
		text, isUnread := strings.CutSuffix(word, "!")
		parts := strings.Split(text+"//", "/")
		all = append(all, report.Finding{File: parts[0], Rule: parts[1], Fingerprint: parts[2], Fault: parts[3], FormerFingerprint: parts[4], Message: word, Unread: isUnread})
	}
	return all
}

type entry struct {
	File, Rule, Fingerprint, Fault string
	Count                          int
}

// load writes and loads a baseline whose heading is its version, and a word for each entry.
func load(t *testing.T, heading string) *baseline.Baseline {
	version, words, _ := strings.Cut(heading, ":")
	entries := []entry{}
	for _, f := range findings(words) {
		entries = append(entries, entry{f.File, f.Rule, f.Fingerprint, f.Fault, 1})
	}
	list, _ := json.Marshal(entries)
	b, err := baseline.Load(testenv.Write(t, "base.json", fmt.Sprintf(`{"version": %s, "findings": %s}`, version, list)))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// fresh returns the findings that a sieve lets through.
func fresh(sieveFor func(string) func(*report.Finding) bool, words string) (left []string) {
	sieves := map[string]func(*report.Finding) bool{}
	for _, f := range findings(words) {
		if sieves[f.File] == nil {
			sieves[f.File] = sieveFor(f.File)
		}
		if !sieves[f.File](&f) {
			left = append(left, f.Message)
		}
	}
	return left
}

// inEmptyFolder runs a table, and each of its cases in a folder that holds only kept.ttl.
func inEmptyFolder(t *testing.T, table string, run func(heading, input string) string) {
	path, _ := filepath.Abs(table)
	t.Chdir(t.TempDir())
	testenv.Write(t, "kept.ttl", "")
	testenv.Table(t, path, run)
}

func TestWhatIsNew(t *testing.T) {
	inEmptyFolder(t, "testdata/new.txt", func(stored, words string) string { return fmt.Sprint(fresh(load(t, stored).Sieve, words)) })
}

// An update checks a.ttl, with every rule but "off".
func TestWhatAnUpdateLeaves(t *testing.T) {
	inEmptyFolder(t, "testdata/updates.txt", func(stored, words string) string {
		b := load(t, stored)
		update := b.NewUpdate()
		update.Checked("a.ttl")
		words, walksFolder := strings.CutSuffix(words, "in the folder")
		shown := fresh(update.Sieve, words)
		here, _ := os.Getwd()
		update.Apply([]string{map[bool]string{true: here, false: filepath.Join(here, "sub")}[walksFolder]}, func(rule string) bool { return rule != "off" })
		if err := b.Save(); err != nil {
			t.Fatal(err)
		}
		var saved struct{ Findings []entry }
		if err := json.Unmarshal(testenv.Read(t, "base.json"), &saved); err != nil {
			t.Fatal(err)
		}
		return fmt.Sprint(saved.Findings, " new: ", shown)
	})
}

func TestWhatIsNoBaseline(t *testing.T) {
	inEmptyFolder(t, "testdata/faulty.txt", func(_, text string) string {
		_, err := baseline.Load(testenv.Write(t, "base.json", strings.TrimSuffix(text, "(empty)")))
		return fmt.Sprint(err)
	})
	if _, err := baseline.Load("missing.json"); !errors.Is(err, fs.ErrNotExist) {
		t.Error(err)
	}
	if err := baseline.New(filepath.Join("kept.ttl", "base.json")).Save(); err == nil {
		t.Error("a baseline was saved inside a file")
	}
}
