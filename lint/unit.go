package lint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/source"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/jsonld"
	"github.com/biblint/biblint/report"
)

// unit is one document: a file, or one line of a line-delimited file.
type unit struct {
	*file
	text      source.Text
	firstLine int
	doc       *rdf.Document

	lines   *source.Lines
	names   *syntax.Names
	editing sync.Mutex // an editor is not safe for concurrent use
}

// file is what the units of one source share.
type file struct {
	name, base      string
	parser          *source.Parser
	background      bool
	compressed      bool
	expectsFindings bool
}

func (l *Linter) newFile(ctx context.Context, s Source, format source.Format, usual rdf.UsualPrefixes) *file {
	f := &file{name: s.Name, base: cmp.Or(l.options.Base, iri.FromPath(s.Name)), background: s.Background,
		expectsFindings: usual.Namespaces != nil && !s.Background}
	root := sync.OnceValue(func() string { return cmp.Or(l.options.Root, projectRoot(s.Name)) })
	f.parser = source.NewParser(format, jsonld.Options{
		Options: rdf.Options{Context: ctx, Base: f.base, Usual: usual},
		Load:    func(url string) ([]byte, error) { return l.loader.Load(url, root) },
	})
	return f
}

func projectRoot(name string) string {
	path, _ := filepath.Abs(name)
	if root := walk.RepositoryRoot(filepath.Dir(path)); root != "" {
		return root
	}
	if here, err := os.Getwd(); err == nil && here != filepath.Dir(here) {
		if _, inside := walk.Inside(here, path); inside {
			return here
		}
	}
	return filepath.Dir(path)
}

func (f *file) unit(text source.Text, firstLine int) *unit {
	u := &unit{file: f, text: text, firstLine: firstLine}
	var indexing sync.WaitGroup
	if f.expectsFindings && len(text.Bytes) > 1<<20 { // parsing leaves the other cores idle
		indexing.Go(u.index().Complete)
	}
	u.doc = f.parser.Parse(text.Bytes)
	indexing.Wait()
	if text.Problem != nil && !u.doc.Truncated {
		u.doc.Problems = append(u.doc.Problems, *text.Problem)
	}
	for i := range u.doc.Problems {
		if p := &u.doc.Problems[i]; p.Rule == rdf.RuleUnresolvedContext {
			p.Help = "map it to a local copy with --context URL=FILE"
			if strings.HasSuffix(p.Message, remote.ErrOffline.Error()) {
				p.Message += "; use --context URL=FILE or --allow-remote"
				p.Help += ", or let --allow-remote fetch and keep it"
			}
		}
	}
	return u
}

func (f *file) refused(refusal *source.Refusal, line int) *unit {
	return &unit{file: f, firstLine: line, doc: source.Unread(rdf.Problem{Rule: refusal.Rule, Message: refusal.Message})}
}

func (u *unit) index() *source.Lines {
	if u.lines == nil {
		u.lines = source.NewLines(u.text.Bytes, u.firstLine)
	}
	return u.lines
}

func (u *unit) rangeOf(span rdf.Span) (r report.Range) {
	r.Line, r.Column = u.index().Position(span.Start)
	r.EndLine, r.EndColumn = u.index().Position(span.End)
	return r
}

func (u *unit) place(span rdf.Span) string {
	r := u.rangeOf(span)
	return fmt.Sprintf("%s:%d:%d", u.name, r.Line, r.Column)
}

// syntaxErrors returns the faults that make the units unreadable for a strict processor.
func syntaxErrors(units []*unit) error {
	var errs []error
	for _, u := range units {
		sort.SliceStable(u.doc.Problems, func(i, j int) bool { return u.doc.Problems[i].Span.Start < u.doc.Problems[j].Span.Start })
		for _, p := range u.doc.Problems {
			if p.IsError() {
				errs = append(errs, fmt.Errorf("%s: error: %s [%s]", u.place(p.Span), strings.TrimSuffix(p.Message+"; "+p.Help, "; "), p.Rule))
			}
		}
	}
	return errors.Join(errs...)
}
