package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/rdf"
)

// cursor is a place in a buffer, with what the reader made of the text around it.
type cursor struct {
	linter *lint.Linter
	doc    *rdf.Document
	names  *syntax.Names
	// offset is in the buffer; the document starts at origin.
	offset, origin int
}

func (s *server) cursorAt(ctx context.Context, d *document, p position) (cursor, bool) {
	scope, err := s.project.ScopeOf(d.path)
	if err != nil {
		return cursor{}, false
	}
	c, text := cursor{linter: scope.Linter, offset: d.offset(p), origin: d.markSize()}, d.source()
	text.Root = scope.Root
	if d.format() == filetype.JSONLines {
		c.origin, text.Text = d.line(p.Line)
		text.Text = append([]byte{}, text.Text...)
	}
	documents, err := c.linter.Read(ctx, text)
	if err != nil || len(documents) == 0 {
		return cursor{}, false
	}
	c.doc = documents[0]
	c.names = syntax.NewNames(documents[0].Prefixes)
	return c, true
}

func (c cursor) at() uint32 { return uint32(max(0, c.offset-c.origin)) }

// namespace returns what a prefix stands for here, or else usually. Half-typed text may have cut its scope short.
func (c cursor) namespace(prefix string) string {
	if p, found := c.names.Prefix(prefix, c.at()); found {
		return p.Namespace
	}
	if i := slices.IndexFunc(c.doc.Prefixes, func(p rdf.Prefix) bool { return p.Name == prefix && !p.Bare }); i >= 0 {
		return c.doc.Prefixes[i].Namespace
	}
	return append(slices.Clip(vocab.Builtin().Usual.Namespaces[prefix]), "")[0]
}

func (c cursor) name(iri string) string {
	if name, found := c.names.Compact(iri, c.at(), func(p rdf.Prefix) bool { return !p.Bare }); found {
		return name
	}
	name, _ := vocab.Builtin().Abbreviate(iri)
	return name
}

func isNameByte(b byte) bool {
	return b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9' || b == '_' || b == '-' || b >= 0x80
}

// nameAround returns the namespace of the name at the cursor, and where its local part lies.
func (c cursor) nameAround(text []byte) (namespace string, start, end int) {
	back := func(from int) int {
		for from > 0 && isNameByte(text[from-1]) {
			from--
		}
		return from
	}
	for start, end = back(c.offset), c.offset; end < len(text) && isNameByte(text[end]); end++ {
		continue
	}
	switch before := text[:start]; {
	case bytes.HasSuffix(before, []byte(":")):
		namespace = c.namespace(string(text[back(start-1) : start-1]))
	case bytes.HasSuffix(before, []byte("/")), bytes.HasSuffix(before, []byte("#")):
		namespace = string(before[bytes.LastIndexAny(before, "<\"' \t\r\n")+1:])
	case bytes.HasSuffix(before, []byte(`"`)), bytes.HasSuffix(before, []byte("<")):
		namespace = c.namespace(":") // the key of JSON-LD's @vocab and XML's default namespace
	}
	return namespace, start, end
}

// The protocol's kinds of completion item.
const itemClass, itemProperty, itemValue = 7, 10, 20

func (s *server) complete(ctx context.Context, d *document, p parameters) (json.RawMessage, error) {
	items := []completionItem{}
	c, ok := s.cursorAt(ctx, d, p.Position)
	if !ok {
		return raw(items), nil
	}
	namespace, start, end := c.nameAround(d.text)
	terms := c.linter.Terms(namespace)
	if terms == nil {
		return raw(c.codeItems(d)), nil
	}
	for _, t := range terms {
		local := ns.Local(t.IRI)
		if strings.Contains(local, ".") && t.Label != "" { // an alias, whose term is found by its label
			continue
		}
		item := completionItem{Label: local, Kind: itemValue, Detail: t.Kind, FilterText: local, Deprecated: t.Outdated, TextEdit: textEdit{d.between(start, end), local}}
		switch {
		case t.Kind == "class":
			item.Kind = itemClass
		case strings.HasSuffix(t.Kind, "property"):
			item.Kind = itemProperty
		}
		if t.Label != "" && (t.Kind != "class" || strings.ContainsAny(local, "0123456789")) { // people know a code by its label
			item.Detail = t.Label
			item.FilterText = local + " " + t.Label
		}
		items = append(items, item)
	}
	return raw(items), nil
}

// termAt returns the IRI at the cursor, from the graph if a statement holds it, and else from the text.
func (c cursor) termAt(text []byte) (iri string, start, end int) {
	g := c.doc.Graph
	for s, t := range g.Triples() {
		place := g.Place(rdf.Statement(s))
		for i, span := range [...]rdf.Span{place.Object, place.Predicate} {
			if term := [...]rdf.Term{t.Object, t.Predicate}[i]; span.Start <= c.at() && c.at() < span.End && g.Kind(term) == rdf.IRI {
				return g.Text(term), c.origin + int(span.Start), c.origin + int(span.End)
			}
		}
	}
	namespace, start, end := c.nameAround(text)
	return namespace + string(text[start:end]), start, end
}

func (s *server) hover(ctx context.Context, d *document, p parameters) (json.RawMessage, error) {
	c, ok := s.cursorAt(ctx, d, p.Position)
	if !ok {
		return nil, nil
	}
	iri, start, end := c.termAt(d.text)
	namespace, _ := ns.Split(iri)
	terms := c.linter.Terms(namespace)
	at := slices.IndexFunc(terms, func(t lint.Term) bool { return t.IRI == iri })
	if at < 0 {
		return nil, nil
	}
	content := markup{"markdown", c.describe(terms[at])}
	if !s.showsMarkdown {
		content = markup{"plaintext", strings.NewReplacer("**", "", "`", "").Replace(content.Value)}
	}
	return raw(hover{content, d.between(start, end)}), nil
}

func (c cursor) describe(t lint.Term) string {
	lines := []string{fmt.Sprintf("**%s**: %s (%s)\n", c.name(t.IRI), t.Kind, t.Vocabulary)}
	add := func(what string, iris ...string) {
		var names []string
		for _, iri := range iris {
			if iri != "" {
				names = append(names, "`"+c.name(iri)+"`")
			}
		}
		if names != nil {
			lines = append(lines, "- "+what+" "+strings.Join(names, ", "))
		}
	}
	if isRole := t.Kind == "MARC relator" || strings.HasSuffix(t.IRI, "Activity"); t.Label != "" && isRole {
		lines = append(lines, "- role: "+t.Label)
	} else if t.Label != "" {
		lines = append(lines, "- label: "+t.Label)
	}
	if t.Kind == "class" {
		add("subclass of", t.Parents...)
	} else {
		add("subproperty of", t.Parents...)
	}
	add("inverse of", t.Inverse)
	add("takes", t.Range)
	if t.Outdated {
		lines = append(lines, "- deprecated")
	}
	add("the profile prefers", t.Preferred)
	if t.Advice != "" {
		lines = append(lines, "- advice: "+t.Advice)
	}
	return strings.Join(lines, "\n")
}
