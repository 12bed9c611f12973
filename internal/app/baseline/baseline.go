// Package baseline keeps the findings that a catalogue is known to have, so that only new ones fail a run.
package baseline

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/biblint/biblint/internal/atomicfile"
	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/report"
)

// version 2 added the fault of an entry. An entry of version 1 has anyFault.
const version = 2

// anyFault hides whatever has the entry's fingerprint.
const anyFault = "any"

// Baseline is one baseline file.
type Baseline struct {
	path, dir string
	entries   map[key]entry
}

type key struct{ file, rule, fingerprint, fault string }

type entry struct {
	File        string `json:"file"`
	Rule        string `json:"rule"`
	Fingerprint string `json:"fingerprint"`
	Fault       string `json:"fault"`
	Count       int    `json:"count"`
	// Message is for those who review the file; matching does not use it.
	Message string `json:"message"`
}

// New returns an empty baseline that will be stored at a path.
func New(path string) *Baseline {
	dir, _ := filepath.Abs(filepath.Dir(path))
	return &Baseline{path, dir, map[key]entry{}}
}

// Load reads a baseline.
func Load(path string) (*Baseline, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the baseline cannot be read: %w; --update-baseline creates it", err)
	}
	b, text := New(path), charset.Decode(raw).Bytes
	if len(text) == 0 {
		return b, nil
	}
	var stored struct {
		Version  int
		Findings []entry
	}
	if err := json.Unmarshal(text, &stored); err != nil {
		if _, problem := jsontree.ParseStrictly(text); problem != nil {
			line, column := textpos.NewIndex(text).Position(problem.Span.Start)
			return nil, fmt.Errorf("%s:%d:%d: error: the baseline is not valid JSON: %s", path, line, column, problem.Message)
		}
	}
	if stored.Version > version {
		return nil, fmt.Errorf("%s: error: this baseline has version %d, which needs a newer biblint", path, stored.Version)
	}
	if stored.Version < 1 || stored.Findings == nil || slices.ContainsFunc(stored.Findings, func(e entry) bool { return e.Count < 1 || e.Fingerprint == "" }) {
		return nil, fmt.Errorf("%s: error: this file is not a biblint baseline", path)
	}
	for _, e := range stored.Findings {
		e.File = norm.NFC.String(e.File)
		if stored.Version == 1 {
			e.Fault = anyFault
		}
		k := key{e.File, e.Rule, e.Fingerprint, e.Fault}
		e.Count += b.entries[k].Count
		b.entries[k] = e
	}
	return b, nil
}

func (b *Baseline) name(file string) string {
	absolute, _ := filepath.Abs(file)
	name, _ := walk.Inside(b.dir, absolute)
	return norm.NFC.String(name) // macOS may decompose the accents
}

// Sieve returns a function that takes the findings of one file in turn, and reports those that are known.
// Of the copies of a fault, the later ones count as new. That something was not read is always new.
func (b *Baseline) Sieve(file string) func(*report.Finding) bool {
	name := b.name(file)
	used := map[key]int{}
	return func(f *report.Finding) bool {
		for _, k := range keysOf(name, f) {
			if !f.Unread && used[k] < b.entries[k].Count {
				used[k]++
				return true
			}
		}
		return false
	}
}

// keysOf returns the keys of the entries that may hide a finding, first the one that it is recorded under.
func keysOf(file string, f *report.Finding) [4]key {
	former := cmp.Or(f.FormerRule, f.Rule)
	return [...]key{{file, f.Rule, f.Fingerprint, f.Fault}, {file, former, f.Fingerprint, anyFault}, {file, former, f.FormerFingerprint, anyFault},
		{file, f.FormerRule, f.Fingerprint, f.Fault}}
}

// Save writes the baseline sorted, one entry to a line, so that it diffs and merges well.
func (b *Baseline) Save() error {
	var lines []string
	for _, e := range slices.SortedFunc(maps.Values(b.entries), func(a, b entry) int {
		return cmp.Or(strings.Compare(a.File, b.File), strings.Compare(a.Rule, b.Rule), strings.Compare(a.Fingerprint, b.Fingerprint), strings.Compare(a.Fault, b.Fault))
	}) {
		lines = append(lines, fmt.Sprintf("\n    {\"file\": %s, \"rule\": %s, \"fingerprint\": %s, \"fault\": %s, \"count\": %d, \"message\": %s}",
			jsontree.Quote(e.File), jsontree.Quote(e.Rule), jsontree.Quote(e.Fingerprint), jsontree.Quote(e.Fault), e.Count, jsontree.Quote(e.Message)))
	}
	text := fmt.Appendf(nil, "{\n  \"version\": %d,\n  \"findings\": [%s\n  ]\n}\n", version, strings.Join(lines, ","))
	if err := atomicfile.Write(b.path, text); err != nil {
		return fmt.Errorf("%s: the baseline cannot be written: %w", b.path, err)
	}
	return nil
}
