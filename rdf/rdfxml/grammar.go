package rdfxml

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// node is a term and the place where it stands.
type node struct {
	term rdf.Term
	span rdf.Span
}

var (
	syntaxAttributes = []string{"ID", "about", "parseType", "resource", "nodeID", "datatype"}
	// unqualified are the attributes that RDF/XML still accepts without rdf:.
	unqualified = []string{"ID", "about", "resource", "parseType", "type"}
)

func (n *name) isRDF(local string) bool { return n.local == local && n.namespace == ns.RDF }

func (n *name) isReserved() bool {
	switch n.local {
	case "RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "aboutEach", "aboutEachPrefix", "bagID":
		return n.namespace == ns.RDF
	}
	return false
}

func (e *element) rdfAttribute(local string) *attribute {
	for i := range e.attributes {
		if a := &e.attributes[i]; a.local == local && (a.namespace == ns.RDF || a.namespace == "" && slices.Contains(unqualified, local)) {
			return a
		}
	}
	return nil
}

func (r *reader) fail(e *element, at rdf.Span, format string, args ...any) {
	if !e.damaged { // else it follows from an error already reported
		r.Errorf(at, format, args...)
	}
	e.damaged = true
}

func (r *reader) refuseText(e *element) {
	if e.firstText.End > 0 {
		r.fail(e, e.firstText, "<%s> holds elements, so it cannot hold text; text needs a property element of its own", e.written)
	}
}

func (r *reader) emit(subject, predicate, object node) {
	r.Emit(rdf.Triple{Subject: subject.term, Predicate: predicate.term, Object: object.term},
		rdf.Place{Subject: subject.span, Predicate: predicate.span, Object: object.span}, rdf.None)
}

func (r *reader) named(n *name) node {
	if n.namespace == "" {
		r.Errorf(n.span, "%s has no namespace; a prefix or its colon is missing", n.written)
		return node{}
	}
	r.checkNamespace(n.namespace)
	return node{r.recent.IRI(r.graph, n.namespace, n.local, &r.scratch), n.span}
}

// checkNamespace reports, at its declaration, a namespace in use that is no IRI.
func (r *reader) checkNamespace(namespace string) {
	last := &r.lastNamespaces[len(namespace)%len(r.lastNamespaces)]
	isChecked := *last == namespace || r.namespaces[namespace]
	*last = namespace
	if isChecked {
		return
	}
	r.namespaces[namespace] = true
	problem, isInvalid := syntax.InvalidIRI(namespace)
	if !isInvalid {
		return
	}
	for _, p := range r.Doc.Prefixes {
		if p.Namespace == namespace {
			problem.Span = p.Declared
		}
	}
	r.Log.Report(problem)
}

func (r *reader) reference(e *element, a *attribute) node {
	resolved := iri.Resolve(e.base, a.value)
	problem, isInvalid := syntax.InvalidIRI(a.value)
	if !isInvalid && resolved != a.value {
		problem, isInvalid = syntax.InvalidIRI(resolved)
	}
	if isInvalid {
		problem.Span = a.valueSpan
		r.Log.Report(problem)
	}
	return node{r.recent.IRI(r.graph, "", resolved, nil), a.valueSpan}
}

func isNCName(text string) bool {
	for i, c := range text {
		if !unicode.IsLetter(c) && c != '_' && (i == 0 || !unicode.IsDigit(c) && !unicode.IsMark(c) && !strings.ContainsRune("-.·", c)) {
			return false
		}
	}
	return text != ""
}

// identified returns the node of an rdf:ID or rdf:nodeID.
func (r *reader) identified(e *element, a *attribute) node {
	if !isNCName(a.value) {
		r.Errorf(a.valueSpan, `%s must start with a letter or "_" and hold only letters, digits, "-", "_" and "."`, a.written)
	}
	if a.local == "nodeID" {
		return node{r.graph.Intern(rdf.Value{Kind: rdf.Blank, Text: a.value}), a.valueSpan}
	}
	id := iri.Resolve(e.base, "#"+a.value)
	if _, isUsed := r.Doc.IDs[id]; isUsed {
		r.Log.Report(syntax.RepeatedID(id, a.valueSpan))
	} else {
		r.Doc.IDs[id] = a.valueSpan
	}
	return node{r.graph.IRI(id), a.valueSpan}
}

// identity returns the node that an element names with the given attribute, rdf:nodeID or, for a node element, rdf:ID.
func (r *reader) identity(e *element, by string) node {
	var found node
	for _, local := range [...]string{by, "nodeID", "ID"} {
		switch a := e.rdfAttribute(local); {
		case a == nil || local == "ID" && by != "about":
		case found.term != rdf.None:
			r.fail(e, a.span, "<%s> names its node twice", e.written)
		case local == by:
			found = r.reference(e, a)
		default:
			found = r.identified(e, a)
		}
	}
	if found.term == rdf.None {
		found = node{r.graph.NewBlank(), e.tag}
	}
	return found
}

// nodeElement reads a description. It links the node first, so that statements keep the order of the text.
func (r *reader) nodeElement(e *element, link func(node)) {
	if e.isReserved() || e.isRDF("li") {
		r.fail(e, e.span, "%s cannot describe a resource", e.written)
	}
	subject := r.identity(e, "about")
	if link != nil {
		link(subject)
	}
	subject.span = e.tag
	if !e.isRDF("Description") && !e.unfinished {
		r.emit(subject, node{r.rdfType, e.span}, r.named(&e.name))
	}
	r.propertyAttributes(e, subject, "about", "nodeID", "ID")
	r.propertyElements(e, subject)
}

// RDF/XML alternates descriptions and properties, so one missing element would turn all that it
// held upside down. Where the grammar fails anyway, the case of a name tells which was meant.

func (n *name) looksLikeClass() bool { return n.local != "" && n.local[0] >= 'A' && n.local[0] <= 'Z' }

// holdsProperties reports whether the children cannot be one description, and look like properties.
func (e *element) holdsProperties() bool {
	if len(e.children) == 0 || e.children[0].looksLikeClass() || e.rdfAttribute("parseType") != nil {
		return false
	}
	first := e.children[0]
	return len(e.children) > 1 || e.damaged || first.firstText.End > 0 || first.rdfAttribute("resource") != nil || first.rdfAttribute("datatype") != nil
}

func (e *element) isMisplacedDescription(parent *element) bool {
	return e.looksLikeClass() && e.rdfAttribute("parseType") == nil && (parent.damaged && e.firstText.End == 0 || e.rdfAttribute("about") != nil || e.holdsProperties())
}

func (r *reader) propertyElements(e *element, subject node) {
	r.refuseText(e)
	members := 0
	for _, child := range e.children {
		if child.isMisplacedDescription(e) {
			child.damaged = child.damaged || e.damaged
			r.fail(child, child.span, "<%s> describes a resource, but no property element around it says how that is related", child.written)
			r.Doubt(subject.term, rdf.CutShort)
			r.nodeElement(child, nil)
			continue
		}
		if child.isRDF("li") {
			members++
			child.local = "_" + strconv.Itoa(members)
		}
		r.propertyElement(child, subject)
		if child.damaged {
			r.Doubt(subject.term, rdf.CutShort)
		}
	}
	if e.damaged {
		r.Doubt(subject.term, rdf.CutShort)
	}
}

// propertyAttributes states the attributes that are not among the allowed syntax attributes.
func (r *reader) propertyAttributes(e *element, subject node, allowed ...string) {
	for i := range e.attributes {
		switch a := &e.attributes[i]; {
		case slices.Contains(allowed, a.local) && e.rdfAttribute(a.local) == a:
		case a.local == "type" && e.rdfAttribute("type") == a:
			r.emit(subject, node{r.rdfType, a.span}, r.reference(e, a))
		case a.isReserved() || a.isRDF("li") || a.isRDF("Description") || subject.term == rdf.None:
			r.fail(e, a.span, "%s is not allowed on <%s> here%s", a.written, e.written, hint(a, allowed))
		default:
			r.emit(subject, r.named(&a.name), r.text(e, a.value, a.valueSpan))
		}
	}
}

func hint(a *attribute, allowed []string) string {
	switch {
	case a.local == "about" && slices.Contains(allowed, "resource"):
		return "; a property points with rdf:resource"
	case a.local == "resource" && slices.Contains(allowed, "about"):
		return "; a description is named with rdf:about"
	}
	return ""
}

// refuseNewer reports what only RDF 1.2 has, and takes it out of the tree so that it is not misread.
func (r *reader) refuseNewer(e *element) {
	const its = "http://www.w3.org/2005/11/its"
	refuse := func(at rdf.Span, what string) {
		r.Log.Report(syntax.NewerRDF(at, what))
		e.damaged = true
	}
	e.attributes = slices.DeleteFunc(e.attributes, func(a attribute) bool {
		switch {
		case a.isRDF("version"), a.namespace == its && a.local == "version": // alone, they change nothing
		case a.isRDF("annotation"), a.isRDF("annotationNodeID"), a.namespace == its && a.local == "dir":
			refuse(a.span, a.written)
		case a.isRDF("parseType") && a.value == "Triple":
			refuse(a.valueSpan, `rdf:parseType="Triple"`)
			e.children = nil
			e.firstText = rdf.Span{}
		default:
			return false
		}
		return true
	})
	for _, child := range e.children {
		r.refuseNewer(child)
	}
}

// mendAttributes reads an attribute such as rdf:resouce as the one that was meant.
func (r *reader) mendAttributes(e *element) {
	for i := range e.attributes {
		a := &e.attributes[i]
		if r.usual.Namespaces == nil || a.isReserved() || a.namespace != ns.RDF {
			continue
		}
		if meant := spell.Suggest(a.local, slices.Values(syntaxAttributes)); meant != "" && a.local != "rest" {
			right := strings.TrimSuffix(a.written, a.local) + meant
			r.Log.Report(rdf.Problem{Span: a.span, Message: fmt.Sprintf("RDF/XML has no attribute %s", a.written), Help: "write " + right,
				Suggestion: right, Edits: syntax.Replace(a.span, right), Safe: strings.EqualFold(meant, a.local)})
			a.local = meant
		}
	}
	for _, child := range e.children {
		r.mendAttributes(child)
	}
}

func (r *reader) text(e *element, text string, at rdf.Span) node {
	if e.language == "" {
		return node{r.graph.Literal(text, r.recent.IRI(r.graph, "", ns.XSDString, nil)), at}
	}
	r.tagged = append(r.tagged, taggedText{at, e.languageAt})
	return node{r.graph.Intern(rdf.Value{Kind: rdf.Literal, Text: text, Language: e.language}), at}
}

func (r *reader) propertyElement(e *element, subject node) {
	if e.isReserved() || e.isRDF("Description") {
		r.fail(e, e.span, "expected a property, but found %s", e.written)
		return
	}
	var predicate node
	if !e.unfinished || len(e.attributes) > 0 { // else its name may be half typed
		predicate = r.named(&e.name)
	}
	link := func(object node) {
		r.emit(subject, predicate, object)
		if id := e.rdfAttribute("ID"); id != nil {
			r.reify(r.identified(e, id), subject, predicate, object)
		}
	}
	parseType, datatype := e.rdfAttribute("parseType"), e.rdfAttribute("datatype")
	isValue := func(a attribute) bool {
		return a.local != "ID" && a.local != "datatype" || e.rdfAttribute(a.local) == nil
	}
	switch {
	case parseType != nil:
		r.propertyAttributes(e, node{}, "ID", "parseType")
		r.parsed(e, parseType.value, link)
	case e.holdsProperties():
		r.fail(e, e.children[0].span, "<%s> is a property of nothing: a description, such as <rdf:Description>, is missing around it", e.children[0].written)
		r.parsed(e, "Resource", link)
	case len(e.children) > 0:
		r.propertyAttributes(e, node{}, "ID")
		r.refuseText(e)
		for i, child := range e.children {
			if i == 1 {
				r.fail(e, child.tag, "<%s> can hold one description only; repeat it for each value", e.written)
			}
			r.nodeElement(child, link)
		}
	case e.firstText.End == 0 && slices.ContainsFunc(e.attributes, isValue):
		object := r.identity(e, "resource")
		link(object)
		r.propertyAttributes(e, node{object.term, e.tag}, "ID", "resource", "nodeID")
	case e.damaged:
	default:
		r.propertyAttributes(e, node{}, "ID", "datatype")
		at := e.inner
		if at.Start == at.End {
			at = e.tag
		}
		if datatype != nil {
			link(node{r.graph.Literal(e.text, r.reference(e, datatype).term), at})
		} else {
			link(r.text(e, e.text, at))
		}
	}
}

func (r *reader) parsed(e *element, parseType string, link func(node)) {
	switch parseType {
	case "Resource":
		object := node{r.graph.NewBlank(), e.tag}
		link(object)
		r.propertyElements(e, object)
	case "Collection":
		r.refuseText(e)
		for _, child := range e.children {
			cell := node{r.graph.NewBlank(), child.tag}
			link(cell)
			r.nodeElement(child, func(member node) { r.emit(cell, node{r.graph.IRI(ns.First), child.tag}, member) })
			link = func(next node) { r.emit(cell, node{r.graph.IRI(ns.Rest), next.span}, next) }
		}
		link(node{r.graph.IRI(ns.Nil), e.tag})
	default:
		link(node{r.graph.Literal(e.text, r.graph.IRI(ns.RDF+"XMLLiteral")), e.inner})
	}
}

func (r *reader) reify(statement, subject, predicate, object node) {
	at := statement.span
	r.emit(statement, node{r.rdfType, at}, node{r.graph.IRI(ns.RDF + "Statement"), at})
	r.emit(statement, node{r.graph.IRI(ns.RDF + "subject"), at}, node{subject.term, at})
	r.emit(statement, node{r.graph.IRI(ns.RDF + "predicate"), at}, node{predicate.term, at})
	r.emit(statement, node{r.graph.IRI(ns.RDF + "object"), at}, node{object.term, at})
}
