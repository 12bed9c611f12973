package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/aymanbagabas/go-udiff"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/atomicfile"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
)

// repairs applies the fixes of one run, or shows them.
type repairs struct {
	*check
	progress *progress

	mutex    sync.Mutex
	count    int
	diffs    map[string]string
	messages []string
	failures error
	// usedOutput is set if standard output holds the fixed text.
	usedOutput bool
}

func (r *repairs) run(ctx context.Context, plan *project.Plan, sources []lint.Source) error {
	var stdin lint.Source
	if at := slices.IndexFunc(sources, func(s lint.Source) bool { return s.Reader != nil }); at >= 0 {
		text, err := io.ReadAll(sources[at].Reader)
		if err != nil {
			return fmt.Errorf("standard input cannot be read: %w", err)
		}
		stdin = lint.Source{Name: sources[at].Name, Text: text}
		plan.Replace(stdin.Name, text)
	}
	r.diffs = map[string]string{}
	var failed []string
	stop := r.progress.finishWritesOnInterrupt()
	plan.Fix(ctx, r.unsafeFixes, func(f lint.Fixed) {
		var err error
		if f.Count > 0 && !r.diff && f.Name != stdin.Name {
			r.progress.writing.RLock()
			err = atomicfile.Replace(f.Name, f.Before, f.After)
			r.progress.writing.RUnlock()
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.messages = append(r.messages, f.Refusals...)
		switch {
		case err != nil:
			failed = append(failed, fmt.Sprintf("%s: not fixed: %v", f.Name, err))
		case r.diff && f.Count > 0:
			r.diffs[f.Name] = unifiedDiff(f)
		case f.Name == stdin.Name:
			stdin.Text = f.After
			fallthrough
		default:
			r.count += f.Count
		}
	})
	stop()
	for _, message := range slices.Sorted(slices.Values(r.messages)) {
		r.progress.interrupting(r.say)(message)
	}
	slices.Sort(failed)
	if failed != nil {
		r.failures = errors.New(strings.Join(failed, "\n"))
	}
	var output strings.Builder
	for _, name := range slices.Sorted(maps.Keys(r.diffs)) {
		output.WriteString(r.diffs[name])
	}
	r.usedOutput = stdin.Name != "" && !r.diff
	if r.usedOutput {
		plan.Replace(stdin.Name, stdin.Text)
		output.Write(stdin.Text)
	}
	return r.print(output.String())
}

// unifiedDiff names the file as "git apply" wants it here: by its real path from this directory.
func unifiedDiff(f lint.Fixed) string {
	name := f.Name
	if target, err := filepath.EvalSymlinks(name); err == nil {
		here, _ := os.Getwd()
		realHere, _ := filepath.EvalSymlinks(here)
		if relative, inside := walk.Inside(cmp.Or(realHere, here), target); inside {
			target = relative
		}
		name = target
	}
	name = strings.TrimPrefix(filepath.ToSlash(filepath.Clean(name)), "/")
	label := func(side string) string {
		if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
			return strconv.Quote(side + name)
		} else if strings.Contains(name, " ") {
			return side + name + "\t"
		}
		return side + name
	}
	before := string(f.Before)
	diff, _ := udiff.ToUnified(label("a/"), label("b/"), before, udiff.Lines(before, string(f.After)), udiff.DefaultContextLines) // its own edits fit
	return diff
}
