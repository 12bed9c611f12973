package lsp

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// More than this helps no one, and slows editors down.
const (
	mostSyntaxErrors = 20
	mostDiagnostics  = 1000
)

// plan returns the work for one buffer, with every other open buffer in place of its file.
func (s *server) plan(ctx context.Context, d *document) (*project.Plan, error) {
	plan, err := s.project.Plan(ctx, []lint.Source{d.source()})
	for _, other := range s.documents {
		if err == nil && other != d {
			plan.Replace(other.path, other.text)
		}
	}
	return plan, err
}

// check brings a buffer's findings up to date, unless the context ends first.
func (s *server) check(ctx context.Context, d *document) {
	var findings []report.Finding
	err := guarded(func() error {
		plan, err := s.plan(ctx, d)
		if err == nil {
			_, err = plan.Check(ctx, func(int) {}, func(f report.Finding) { findings = append(findings, f) })
		}
		return err
	})
	if ctx.Err() != nil {
		return
	}
	if err != nil {
		s.show(errorMessage, err.Error())
	}
	d.findings = findings
	d.dirty = false
	d.published = false
}

// publishNext does one step of the outstanding work, and reports whether there was any. Checking
// and publishing are two steps, so that a change between them drops the stale result.
func (s *server) publishNext(ctx context.Context) bool {
	for _, uri := range slices.Sorted(maps.Keys(s.documents)) {
		switch d := s.documents[uri]; {
		case d.dirty:
			interruptible, cancel := context.WithCancel(ctx)
			s.cancel.Store(&cancel)
			s.check(interruptible, d)
			cancel()
			return ctx.Err() == nil
		case !d.published:
			d.published = true
			s.send(message{Method: "textDocument/publishDiagnostics", Params: raw(publishedDiagnostics{d.uri, &d.version, d.diagnostics()})})
			return true
		}
	}
	return false
}

func (d *document) diagnostic(f report.Finding) diagnostic {
	severity := map[report.Severity]int{report.Error: 1, report.Warning: 2, report.Info: 3}[f.Severity]
	if f.Help != "" {
		f.Message += "\nhelp: " + f.Help
	}
	return diagnostic{d.rangeOf(f.Range), severity, f.Rule, "biblint", f.Message}
}

func (d *document) diagnostics() []diagnostic {
	all, syntaxErrors := []diagnostic{}, 0
	for _, f := range d.findings {
		if f.Rule == rdf.RuleSyntax {
			syntaxErrors++
		}
		if len(all) < mostDiagnostics && (f.Rule != rdf.RuleSyntax || syntaxErrors <= mostSyntaxErrors) {
			all = append(all, d.diagnostic(f))
		}
	}
	if hidden := len(d.findings) - len(all); hidden > 0 {
		all[len(all)-1].Message += fmt.Sprintf("\n%d further findings are not shown; the command lists them all", hidden)
	}
	return all
}
