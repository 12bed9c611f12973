package syntax

import (
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/biblint/biblint/rdf"
)

// Names abbreviates IRIs with the prefixes in force at a place in a document.
type Names struct {
	byName      map[string][]rdf.Prefix
	byNamespace map[string][]string
	lengths     []int // of the namespaces, longest first
}

// bareName is the key of the prefix that is written as nothing at all.
const bareName = ":"

// NewNames indexes prefixes that are ordered by the start of their scope.
func NewNames(prefixes []rdf.Prefix) *Names {
	n := &Names{byName: map[string][]rdf.Prefix{}, byNamespace: map[string][]string{}}
	known := map[[2]string]bool{}
	for _, p := range prefixes {
		name := p.Name
		if p.Bare {
			name = bareName
		}
		n.byName[name] = append(n.byName[name], p)
		if pair := [2]string{name, p.Namespace}; !known[pair] {
			known[pair] = true
			n.byNamespace[p.Namespace] = append(n.byNamespace[p.Namespace], name)
			n.lengths = append(n.lengths, len(p.Namespace))
		}
	}
	slices.SortFunc(n.lengths, func(a, b int) int { return b - a })
	n.lengths = slices.Compact(n.lengths)
	return n
}

// Prefix returns the declaration of a prefix that is in force at an offset.
func (n *Names) Prefix(name string, at uint32) (rdf.Prefix, bool) {
	all := n.byName[name]
	last := sort.Search(len(all), func(i int) bool { return all[i].Scope.Start > at }) - 1
	for i := last; i >= 0; i-- {
		if last-i > MaxDepth { // past so many closed scopes, only the outermost is worth a look
			i = 0
		}
		if at <= all[i].Scope.End {
			return all[i], true
		}
	}
	return rdf.Prefix{}, false
}

// Declares reports whether the prefix is declared anywhere in the document.
func (n *Names) Declares(name string) bool { return len(n.byName[name]) > 0 }

// Compact abbreviates an IRI. It reports false if no prefix that passes accept fits.
func (n *Names) Compact(iri string, at uint32, accept func(rdf.Prefix) bool) (string, bool) {
	for _, cut := range n.lengths {
		if cut > len(iri) || cut == 0 {
			continue
		}
		for _, name := range n.byNamespace[iri[:cut]] {
			p, found := n.Prefix(name, at)
			switch {
			case !found || p.Namespace != iri[:cut] || !IsLocalName(iri[cut:]) || accept != nil && !accept(p):
			case !p.Bare:
				return name + ":" + iri[cut:], startsName(iri[cut:])
			case cut < len(iri):
				return iri[cut:], true
			}
		}
	}
	return "", false
}

func startsName(local string) bool { return local == "" || local[0] != '-' && local[0] != '.' }

// IsLocalName reports whether the text can follow a prefix without escapes.
func IsLocalName(text string) bool {
	for _, r := range text {
		if r != '_' && r != '-' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != utf8.RuneError {
			return false
		}
	}
	return text == "" || text[len(text)-1] != '.'
}

// UndeclaredPrefix returns the problem of a prefix that was never declared, and the namespace
// to read on with: the usual one, or else a placeholder. declare writes the missing declaration.
func UndeclaredPrefix(name string, at rdf.Span, usual []string, declare func(namespace string) (string, []rdf.Edit)) (rdf.Problem, string) {
	problem := rdf.Problem{
		Rule:    rdf.RuleUndeclaredPrefix,
		Span:    at,
		Message: fmt.Sprintf("the prefix %q is not declared", name+":"),
	}
	if len(usual) == 0 {
		declaration, _ := declare("…")
		problem.Help = "declare it: " + declaration
		return problem, "urn:undeclared-prefix:" + name + "#"
	}
	declaration, edits := declare(usual[0])
	problem.Help = "declare it: " + declaration
	problem.Suggestion = usual[0]
	if len(usual) == 1 {
		problem.Edits = edits
		problem.Safe = name != "ex" // everyone has their own
	} else {
		problem.Help += " (or with " + usual[1] + ")"
	}
	return problem, usual[0]
}

// LikeRelative writes an IRI relative to the same base as another, which was written relatively.
func LikeRelative(written, resolved, iri string) (string, bool) {
	base, isTail := strings.CutSuffix(resolved, written)
	if !isTail || base == "" || written == "" {
		return "", false
	}
	return strings.CutPrefix(iri, base)
}
