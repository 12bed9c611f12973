package baseline

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/report"
)

// Update gathers what a run has found, for the baseline to take over at its end.
type Update struct {
	baseline                *Baseline
	isChecked, isIncomplete map[string]bool
	found                   []sighting
}

type sighting struct {
	keys    [4]key
	message string
}

// NewUpdate starts an update.
func (b *Baseline) NewUpdate() *Update {
	return &Update{baseline: b, isChecked: map[string]bool{}, isIncomplete: map[string]bool{}}
}

// Checked notes a file whose entries are to be replaced.
func (u *Update) Checked(file string) { u.isChecked[u.baseline.name(file)] = true }

// Sieve is like the baseline's, but makes each finding known that can be.
func (u *Update) Sieve(file string) func(*report.Finding) bool {
	name := u.baseline.name(file)
	return func(f *report.Finding) bool {
		if f.Unread {
			u.isIncomplete[name] = true
			return false
		}
		u.found = append(u.found, sighting{keysOf(name, f), f.Message})
		return true
	}
}

// Apply replaces the entries of the checked files, for the rules that ran, by the findings.
// It also drops those of files that are gone from the directories that were walked. A file that
// was not read whole keeps its entries, as their faults may lie in the rest.
func (u *Update) Apply(walked []string, ran func(rule string) bool) {
	b := u.baseline
	maps.DeleteFunc(b.entries, func(k key, _ entry) bool {
		if u.isChecked[k.file] {
			return ran(k.rule) && !u.isIncomplete[k.file]
		}
		path := filepath.Join(b.dir, filepath.FromSlash(k.file))
		return slices.ContainsFunc(walked, func(dir string) bool {
			_, inside := walk.Inside(dir, path)
			_, err := os.Lstat(path)
			return inside && os.IsNotExist(err)
		})
	})
	counts := map[key]int{}
	for _, f := range u.found {
		k := f.keys[0]
		counts[k]++
		earlier := b.entries[k]
		if counts[k] > earlier.Count {
			b.takeOne(f.keys[1:])
		}
		b.entries[k] = entry{k.file, k.rule, k.fingerprint, k.fault, max(earlier.Count, counts[k]), min(cmp.Or(earlier.Message, f.message), f.message)}
	}
}

// takeOne lowers the count of the first entry that there is, as a more exact one takes its place.
func (b *Baseline) takeOne(keys []key) {
	for _, k := range keys {
		e, isThere := b.entries[k]
		if !isThere {
			continue
		}
		e.Count--
		b.entries[k] = e
		if e.Count == 0 {
			delete(b.entries, k)
		}
		return
	}
}
