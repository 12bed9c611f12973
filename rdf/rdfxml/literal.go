package rdfxml

import (
	"cmp"
	"slices"
	"strings"
)

// literalWriter writes the content of rdf:parseType="Literal" in exclusive canonical XML.
type literalWriter struct {
	strings.Builder
	written []*binding // the declarations written so far, for each open element
}

var (
	escapeText      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;").Replace
	escapeAttribute = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;").Replace
)

func (w *literalWriter) text(text string) { w.WriteString(escapeText(text)) }

func (w *literalWriter) open(e *element) {
	var inForce *binding
	if n := len(w.written); n > 0 {
		inForce = w.written[n-1]
	}
	var declarations []string
	use := func(n name) {
		prefix := strings.TrimSuffix(strings.TrimSuffix(n.written, n.local), ":")
		b := inForce
		for b != nil && b.prefix != prefix {
			b = b.outer
		}
		if n.namespace != xmlNamespace && (b == nil && n.namespace != "" || b != nil && b.namespace != n.namespace) {
			inForce = &binding{prefix, n.namespace, inForce}
			declarations = append(declarations, strings.TrimSuffix(" xmlns:"+prefix, ":")+`="`+escapeAttribute(n.namespace)+`"`)
		}
	}
	use(e.name)
	attributes := slices.DeleteFunc(slices.Clone(e.attributes), func(a attribute) bool { return strings.HasPrefix(a.written, "xmlns") })
	slices.SortFunc(attributes, func(a, b attribute) int {
		return cmp.Or(strings.Compare(a.namespace, b.namespace), strings.Compare(a.local, b.local))
	})
	for _, a := range attributes {
		if a.namespace != "" {
			use(a.name)
		}
	}
	slices.SortFunc(declarations, func(a, b string) int {
		return strings.Compare(a[:strings.IndexByte(a, '=')], b[:strings.IndexByte(b, '=')])
	})
	w.WriteString("<" + e.written + strings.Join(declarations, ""))
	for _, a := range attributes {
		w.WriteString(" " + a.written + `="` + escapeAttribute(a.value) + `"`)
	}
	w.WriteString(">")
	w.written = append(w.written, inForce)
}

func (w *literalWriter) close(e *element) {
	w.WriteString("</" + e.written + ">")
	w.written = w.written[:len(w.written)-1]
}
