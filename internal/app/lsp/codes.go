package lsp

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint"
)

// mentionedName matches a prefixed name or an IRI, as any syntax writes a property.
var mentionedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`https?://[^\s<>"]+|[A-Za-z][\w-]*:[A-Za-z][\w.-]*`) })

// codesAt returns the codes that the property before a place takes. The statement is half typed, so the text must tell the property.
func (c cursor) codesAt(text []byte, at int) []lint.Term {
	const farthest = 400
	for _, name := range slices.Backward(mentionedName().FindAll(text[max(0, at-farthest):at], -1)) {
		iri := string(name)
		if prefix, local, _ := strings.Cut(iri, ":"); !strings.HasPrefix(local, "//") {
			iri = c.namespace(prefix) + local
		}
		if codes := c.linter.Codes(iri); codes != nil {
			return codes
		}
		namespace, local := ns.Split(iri)
		isProperty := func(t lint.Term) bool { return t.IRI == iri && strings.HasSuffix(t.Kind, "property") }
		if local != "" && slices.ContainsFunc(c.linter.Terms(namespace), isProperty) {
			return nil
		}
	}
	return nil
}

// codeItems offers whole IRIs by their labels, in place of what has been typed of a value.
func (c cursor) codeItems(d *document) []completionItem {
	start := bytes.LastIndexAny(d.text[:c.offset], "<\"', \t\r\n") + 1
	end := c.offset + max(0, bytes.IndexAny(d.text[c.offset:], ">\"', \t\r\n"))
	opening, closing := "", ""
	if start == 0 || !bytes.ContainsAny(d.text[start-1:start], `<"'`) {
		if format := d.format(); format != filetype.Turtle && format != filetype.TriG {
			return []completionItem{}
		}
		opening, closing = "<", ">"
	}
	items := []completionItem{}
	for _, code := range c.codesAt(d.text, start) {
		local := ns.Local(code.IRI)
		item := completionItem{Label: code.Label, Kind: itemValue, Detail: local + " in " + code.Vocabulary, Deprecated: code.Outdated}
		if item.Label == "" {
			item.Label = local
		}
		item.FilterText = item.Label + " " + code.IRI
		item.TextEdit = textEdit{d.between(start, end), opening + code.IRI + closing}
		items = append(items, item)
	}
	return items
}
