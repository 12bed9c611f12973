package rdf

import "context"

// Options are what every reader takes.
type Options struct {
	// Context, if set, stops the reading early when it is done.
	Context context.Context
	// Base resolves relative IRIs.
	Base string
	// Usual lets a reader go on after an undeclared prefix, and report what its syntax allows but
	// no one means. Leave it zero to get exactly the triples that the syntax defines.
	Usual UsualPrefixes
	// Jobs is the number of goroutines that may read a large text. The document is the same for any number.
	Jobs int
	// NoPlaces saves the memory of the statements' places. The document then has no Editor.
	NoPlaces bool
}

// UsualPrefixes are the prefixes in common use.
type UsualPrefixes struct {
	// Namespaces gives what each prefix stands for, the likeliest first.
	Namespaces map[string][]string
	// Prefixes gives the prefix to declare for each namespace.
	Prefixes map[string]string
}

// Document is a source text and all that a reader made of it. Readers do not fail: they
// report Problems and read on.
type Document struct {
	Graph    *Graph
	Problems []Problem
	Prefixes []Prefix // ordered by the start of their scope
	Comments []Span
	// Doubts marks the nodes of which the text says more than the graph holds.
	Doubts map[Term]Doubt
	// IDs holds the place of each IRI that rdf:ID gives. A file may give each only once.
	IDs map[string]Span
	// Truncated is set when part of the text was not read at all.
	Truncated bool
	// Editor is nil if the reader gave up before it began.
	Editor Editor
}

// Doubt says why the graph may lack statements about a node.
type Doubt uint8

// The doubts, weakest first.
const (
	// Dropped means the syntax is sound but discards something that was written.
	Dropped Doubt = iota + 1
	// CutShort means a syntax error hid part of a statement.
	CutShort
)

// The rules under which readers report.
const (
	RuleSyntax            = "syntax"
	RuleUndeclaredPrefix  = "undeclared-prefix"
	RuleEncoding          = "encoding"
	RuleDroppedKey        = "dropped-key"
	RuleUnresolvedContext = "unresolved-context"
	RuleLimit             = "limit"
	RuleNamespaceTypo     = "namespace-typo"
	RuleUnread            = "unread"
	RuleNoStatements      = "no-statements"
	RuleInvalidIRI        = "invalid-iri"
)

// Problem is a fault in the text.
type Problem struct {
	Rule       string
	Span       Span
	Message    string
	Help       string
	Suggestion string
	// Edits make the text say what the reader took it to mean.
	Edits []Edit
	// Safe is set when the Edits involve no guess.
	Safe bool
	// Unread is set on a syntax error behind which statements lie that the reader never saw.
	Unread bool
}

// IsError reports whether the problem makes the text unreadable for a strict processor.
func (p Problem) IsError() bool {
	return p.Rule != RuleEncoding && p.Rule != RuleDroppedKey && p.Rule != RuleNoStatements
}

// Prefix is a short name for a namespace.
type Prefix struct {
	Name      string
	Namespace string
	// Declared is the token that gives the namespace; it is empty if the text has none.
	Declared Span
	Scope    Span
	// Bare is set when terms are written with no prefix and no colon, as under JSON-LD's @vocab.
	Bare bool
}

// Edit replaces a span of the source text.
type Edit struct {
	Span Span
	Text string
}

// Change says what one statement should become. Parts left zero stay as they are.
type Change struct {
	Statement Statement
	Predicate string
	Object    Value
	Remove    bool
}

// Editor writes changes in the syntax of one document.
type Editor interface {
	// Rewrite returns the edits that make a change, or nil if the text does not lend itself to it.
	// Other statements that share a rewritten token change with it.
	Rewrite(Change) []Edit
}
