package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// fingerprintOf returns what identifies the place of a result in its graph.
func (e *explainer) fingerprintOf(f *finding.Finding, r *shacl.Result) []string {
	g := e.data.Graph
	if g == e.Reading.Meant() {
		g = e.Reading.WithLists()
	}
	if r.Key == nil {
		path := f.Path
		if e.Reading.IsMember(f.Statement) {
			path = ns.First
		}
		if r.Path != nil {
			path = r.Path.Format(func(iri string) string { return iri })
		}
		value := ""
		if g.Kind(r.Value) != rdf.Blank {
			value = anchor(g, r.Value, 0)
		}
		return []string{cmp.Or(f.FormerRule, f.Rule), anchor(g, r.Focus, 0), path, value}
	}
	var parts []string
	for _, node := range r.Key {
		parts = append(parts, anchor(g, node, 0))
	}
	slices.Sort(parts)
	return append(parts, cmp.Or(f.FormerRule, f.Rule))
}

// anchor names a node in a way that survives reformatting: a blank node by the way to it from the
// nearest IRI, and an IRI without the location of its file.
func anchor(g *rdf.Graph, node rdf.Term, depth int) string {
	const deepest = 6
	if text := g.Text(node); g.Kind(node) == rdf.IRI && strings.HasPrefix(text, "file:") {
		return text[strings.LastIndexByte(text, '/')+1:]
	} else if g.Kind(node) != rdf.Blank {
		return text
	}
	referrers := g.Referrers(node)
	if len(referrers) == 0 || depth+len(referrers) > deepest {
		return "[]"
	}
	ways := make([]string, len(referrers))
	for i, e := range referrers {
		ways[i] = anchor(g, e.Node, depth+len(referrers)) + " " + g.Text(e.Predicate)
	}
	return slices.Min(ways)
}
