package turtle

import (
	"bytes"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

type editor struct {
	doc     *rdf.Document
	src     []byte
	dialect Dialect
	usual   rdf.UsualPrefixes
	names   *syntax.Names

	headerEnd   int // of the last directive before the first triple
	sparqlStyle bool
}

func (e *editor) tokenAt(offset uint32) token {
	var t token
	(&lexer{src: e.src}).scan(&t, int(offset))
	return t
}

// declaration returns a prefix declaration in the file's style, and the edit that adds it.
func (e *editor) declaration(prefix, namespace string) (string, []rdf.Edit) {
	text := "@prefix " + prefix + ": <" + namespace + "> ."
	if e.sparqlStyle {
		text = "PREFIX " + prefix + ": <" + namespace + ">"
	}
	lineEnding := syntax.LineEnding(e.src)
	if e.headerEnd == 0 {
		return text, syntax.Insert(0, text+lineEnding)
	}
	at := e.headerEnd
	if e.tokenAt(uint32(at)).indent >= 0 {
		at = (&lexer{src: e.src}).lineEnd(at) // after a comment, which stays with its line
	}
	return text, syntax.Insert(at, lineEnding+text)
}

func (e *editor) Rewrite(c rdf.Change) []rdf.Edit {
	at := e.doc.Graph.Place(c.Statement)
	if c.Remove {
		return e.remove(at)
	}
	if g := e.doc.Graph; syntax.ChangesOnlyLanguage(c, g.Value(g.Triples()[c.Statement].Object)) {
		tag := e.tokenAt(uint32(e.tokenAt(at.Object.Start).end))
		if tag.kind != atToken {
			return nil
		}
		return syntax.Replace(tag.span(), "@"+c.Object.Language)
	}
	var edits []rdf.Edit
	for _, part := range [...]struct {
		span  rdf.Span
		value rdf.Value
	}{{at.Predicate, rdf.NewIRI(c.Predicate)}, {at.Object, c.Object}} {
		if part.value.Text == "" {
			continue
		}
		written := e.tokenAt(part.span.Start)
		if written.flaw != sound || written.kind == '[' || written.kind == '(' {
			return nil
		}
		old := e.doc.Graph.Text(e.doc.Graph.Triples()[c.Statement].Object)
		if relative, ok := syntax.LikeRelative(string(e.src[written.innerStart:written.innerEnd]), old, part.value.Text); ok && written.kind == iriToken {
			edits = append(edits, rdf.Edit{Span: part.span, Text: rdf.NewIRI(relative).String()})
		} else if part.value.Kind == rdf.IRI {
			edits = append(edits, e.writeIRI(part.value.Text, part.span, written, part.span == at.Predicate)...)
		} else {
			edits = append(edits, e.writeLiteral(part.value, c.Statement, written)...)
		}
	}
	return edits
}

func (e *editor) writeIRI(iri string, at rdf.Span, written token, isPredicate bool) []rdf.Edit {
	full := syntax.Replace(at, rdf.NewIRI(iri).String())
	if e.dialect.byLine() || written.kind == iriToken {
		return full
	}
	if iri == ns.Type && isPredicate {
		return syntax.Replace(at, "a")
	}
	if e.names == nil {
		e.names = syntax.NewNames(e.doc.Prefixes)
	}
	if name, ok := e.names.Compact(iri, at.Start, nil); ok {
		return syntax.Replace(at, name)
	}
	namespace, local := ns.Split(iri)
	prefix := e.usual.Prefixes[namespace]
	if prefix == "" || e.names.Declares(prefix) || !syntax.IsLocalName(local) {
		return full
	}
	_, declare := e.declaration(prefix, namespace)
	return append(declare, rdf.Edit{Span: at, Text: prefix + ":" + local})
}

func (e *editor) writeLiteral(v rdf.Value, s rdf.Statement, written token) []rdf.Edit {
	g := e.doc.Graph
	old, whole := g.Value(g.Triples()[s].Object), g.Place(s).Object
	switch {
	case written.kind == stringToken && old.Datatype == v.Datatype && old.Language == v.Language:
		text := rdf.NewLiteral(v.Text, "").String()
		text = text[1 : len(text)-1]
		if e.src[written.start] == '\'' {
			text = strings.ReplaceAll(text, "'", `\'`)
		}
		return syntax.Replace(syntax.Span(written.innerStart, written.innerEnd), text)
	case old.Text == v.Text && e.tokenAt(uint32(written.end)).kind == caretsToken && v.Datatype != ns.XSDInteger && v.Language == "":
		datatype := e.tokenAt(uint32(e.tokenAt(uint32(written.end)).end))
		return e.writeIRI(v.Datatype, datatype.span(), datatype, false)
	case v.Datatype == ns.XSDInteger && !e.dialect.byLine():
		return syntax.Replace(whole, v.Text)
	}
	return syntax.Replace(whole, v.String())
}

// remove deletes a predicate and its only object, unless they are all that the statement says.
func (e *editor) remove(at rdf.Place) []rdf.Edit {
	start, end := int(at.Predicate.Start), int(at.Object.End)
	after := e.tokenAt(at.Object.End)
	if e.dialect.byLine() {
		if after.kind != '.' {
			after = e.tokenAt(uint32(after.end)) // past the graph name
		}
		return syntax.Replace(syntax.Deletion(e.src, int(at.Subject.Start), after.end), "")
	}
	object := e.tokenAt(at.Predicate.End)
	hasComment := bytes.IndexByte(e.src[at.Predicate.End:object.start], '#') >= 0 || bytes.IndexByte(e.src[end:after.start], '#') >= 0
	if object.start != int(at.Object.Start) || object.kind == '[' || object.kind == '(' || after.kind == ',' || hasComment {
		return nil
	}
	isFirst := e.tokenAt(at.Subject.End).start == start
	if after.kind == ';' {
		if next := e.tokenAt(uint32(after.end)).kind; isFirst && (next == '.' || next == ';') {
			return nil
		}
		return syntax.Replace(syntax.Deletion(e.src, start, after.end), "")
	}
	if isFirst {
		return nil
	}
	// The last pair takes the ";" before it along, unless a comment may lie between them.
	before := bytes.TrimRight(e.src[:start], " \t\r\n")
	line := before[bytes.LastIndexAny(before, "\r\n")+1:]
	if bytes.HasSuffix(line, []byte(";")) && bytes.IndexByte(line, '#') < 0 {
		return syntax.Replace(syntax.Span(len(bytes.TrimRight(before[:len(before)-1], " \t")), end), "")
	}
	return syntax.Replace(syntax.Span(start, after.start), "")
}
