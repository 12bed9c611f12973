package lsp

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/walk"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

const (
	quickFix    = "quickfix"
	fixAll      = "source.fixAll"
	mostActions = 100
)

func (d *document) edit(edits ...textEdit) workspaceEdit {
	return workspaceEdit{Changes: map[string][]textEdit{d.uri: edits}}
}

func (s *server) codeActions(ctx context.Context, d *document, p parameters) (json.RawMessage, error) {
	if d.dirty {
		s.check(ctx, d)
	}
	wants := func(kind string) bool {
		return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only string) bool { return strings.HasPrefix(kind+".", only+".") })
	}
	fixes, ignores := []codeAction{}, []codeAction(nil)
	for _, f := range d.findings {
		// The whole line counts, as few editors put the cursor on the token.
		if !wants(quickFix) || f.EndLine-1 < p.Range.Start.Line || f.Line-1 > p.Range.End.Line || len(fixes)+len(ignores) >= mostActions {
			continue
		}
		about := []diagnostic{d.diagnostic(f)}
		if f.Fix != nil {
			var edits []textEdit
			for _, e := range f.Fix.Edits {
				edits = append(edits, textEdit{d.rangeOf(e.Range), e.Text})
			}
			fixes = append(fixes, codeAction{"Fix " + f.Rule + ": " + cmp.Or(f.Help, f.Message), quickFix, about, f.Fix.Safe, d.edit(edits...)})
		}
		if edit, possible := s.ignoreEdit(d, f); possible && f.Rule != rdf.RuleSyntax && f.Rule != "unused-ignore" {
			ignores = append(ignores, codeAction{Title: "Ignore " + f.Rule + " here", Kind: quickFix, Diagnostics: about, Edit: edit})
		}
	}
	actions := slices.Concat(fixes, ignores)
	if kind := map[bool]string{true: fixAll, false: fixAll + ".biblint"}[wants(fixAll)]; wants(kind) {
		if edit, changes := s.fixAllEdit(ctx, d); changes {
			actions = append(actions, codeAction{Title: "Apply all safe biblint fixes", Kind: kind, Edit: d.edit(edit)})
		}
	}
	return raw(actions), nil
}

// fixAllEdit returns one edit from the first line that the safe fixes change to the last.
func (s *server) fixAllEdit(ctx context.Context, d *document) (textEdit, bool) {
	if !slices.ContainsFunc(d.findings, func(f report.Finding) bool { return f.Fix != nil && f.Fix.Safe }) {
		return textEdit{}, false
	}
	after := d.text
	if plan, err := s.plan(ctx, d); err == nil {
		plan.Fix(ctx, false, func(f lint.Fixed) { after = f.After })
	}
	start, tail := 0, 0
	for start < min(len(d.text), len(after)) && d.text[start] == after[start] {
		start++
	}
	for start+tail < min(len(d.text), len(after)) && d.text[len(d.text)-1-tail] == after[len(after)-1-tail] {
		tail++
	}
	isInside := func(at int) bool {
		return at < len(d.text) && (!utf8.RuneStart(d.text[at]) || at > 0 && d.text[at-1] == '\r')
	}
	for start > 0 && isInside(start) {
		start--
	}
	for tail > 0 && isInside(len(d.text)-tail) {
		tail--
	}
	return textEdit{d.between(start, len(d.text)-tail), string(after[start : len(after)-tail])}, !bytes.Equal(after, d.text)
}

// ignoreEdit adds a comment above a finding, or for JSON an entry to the configuration.
func (s *server) ignoreEdit(d *document, f report.Finding) (workspaceEdit, bool) {
	at, comment := d.offsetOf(f.Line, 1), "# biblint-ignore "+f.Rule+": reason"
	switch d.format() {
	case filetype.JSONLD, filetype.JSONLines:
		return s.configEdit(d, f)
	case filetype.RDFXML: // a comment cannot stand inside a tag
		at = max(0, bytes.LastIndexByte(d.text[:min(len(d.text), d.offsetOf(f.Line, f.Column)+1)], '<'))
		comment = "<!-- biblint-ignore " + f.Rule + ": reason -->"
	default:
		at = len(d.text) - len(bytes.TrimLeft(d.text[at:], " \t"))
	}
	lineStart, _ := d.line(d.position(at).Line)
	if before := d.text[max(lineStart, d.markSize()):at]; len(bytes.TrimSpace(before)) == 0 {
		comment += syntax.LineEnding(d.text) + string(before)
	}
	return d.edit(textEdit{d.between(at, at), comment}), true
}

func (s *server) configEdit(d *document, f report.Finding) (workspaceEdit, bool) {
	scope, err := s.project.ScopeOf(d.path)
	if err != nil || !filepath.IsAbs(d.path) {
		return workspaceEdit{}, false
	}
	dir := scope.Config.Dir
	if _, inWorkspace := walk.Inside(s.root, d.path); dir == "" && inWorkspace {
		dir = s.root
	}
	dir = cmp.Or(dir, filepath.Dir(d.path))
	file, _ := walk.Inside(dir, d.path)
	entry := fmt.Sprintf("- { rule: %s, files: %s", jsontree.Quote(f.Rule), jsontree.Quote(strings.NewReplacer("[", `\[`, "{", `\{`, "*", `\*`).Replace("/"+file)))
	if f.Focus != "" && !strings.HasPrefix(f.Focus, "file:") {
		entry += ", focus: " + jsontree.Quote(f.Focus)
	}
	entry += ", reason: \"\" }\n"
	if scope.Config.Path == "" {
		uri := uriOf(filepath.Join(dir, config.Names[0]))
		return workspaceEdit{DocumentChanges: []documentChange{{Kind: "create", URI: uri},
			{Document: &versionedDocument{URI: uri}, Edits: []textEdit{{NewText: "ignore:\n  " + entry}}}}}, s.createsFiles
	}
	text, err := os.ReadFile(scope.Config.Path)
	settings := &document{uri: uriOf(scope.Config.Path)}
	settings.setText(charset.Decode(text).Bytes)
	for number := range settings.lineStarts {
		_, line := settings.line(number)
		if rest, isKey := bytes.CutPrefix(line, []byte("ignore:")); isKey {
			indent := "  "
			if len(scope.Config.Ignore) > 0 {
				indent = listIndent(settings, number+1)
			}
			at, _ := settings.line(number + 1)
			rest = bytes.TrimSpace(rest)
			return settings.edit(textEdit{settings.between(at, at), indent + entry}), number+1 < len(settings.lineStarts) && (len(rest) == 0 || rest[0] == '#')
		}
	}
	return settings.edit(textEdit{settings.between(len(settings.text), len(settings.text)), "\nignore:\n  " + entry}), err == nil
}

// listIndent returns the indentation of the first list item from a line on.
func listIndent(d *document, from int) string {
	for number := from; number < len(d.lineStarts); number++ {
		_, line := d.line(number)
		if item := bytes.TrimLeft(line, " "); bytes.HasPrefix(item, []byte("-")) {
			return string(line[:len(line)-len(item)])
		}
	}
	return ""
}
