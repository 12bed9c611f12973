package explain

import (
	"cmp"
	"sort"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// NameRecords gives each finding of a graph the record that it stands in.
func NameRecords(findings []*finding.Finding, written *input.Graph) {
	namer := recordNamer{written, map[rdf.Term]*report.Record{}, map[rdf.Term]string{}}
	for _, f := range findings {
		if f.Near != rdf.NoStatement {
			f.Record = namer.name(namer.recordOf(f.Near))
		}
	}
}

type recordNamer struct {
	g      *input.Graph
	names  map[rdf.Term]*report.Record
	titles map[rdf.Term]string
}

// recordOf climbs from a statement to the nearest named node with a title. Failing that it takes any with a title, or the topmost.
func (n recordNamer) recordOf(s rdf.Statement) rdf.Term {
	const highest = 12
	node, titled := n.g.Triples()[s].Subject, rdf.None
	for range highest {
		if n.title(node) != "" {
			titled = node
		}
		referrers := n.g.Referrers(node)
		if len(referrers) == 0 || titled == node && n.g.Kind(node) == rdf.IRI {
			break
		}
		link := nearest(n.g.In(node, referrers[0].Predicate), s)
		node = link.Node
		s = link.Statement
	}
	return cmp.Or(titled, node)
}

// nearest returns the last link before a statement, as a node that many records share is written inside each.
func nearest(links []rdf.Edge, s rdf.Statement) rdf.Edge {
	after := sort.Search(len(links), func(i int) bool { return links[i].Statement > s })
	return links[max(0, after-1)]
}

func (n recordNamer) title(node rdf.Term) string {
	title, isKnown := n.titles[node]
	if !isKnown {
		const longest = 200
		title, _ = n.follow(node, vocab.Records().Titles)
		title = syntax.Shorten(strings.TrimRight(title, " /:;="), longest)
		n.titles[node] = title
	}
	return title
}

// follow returns the first text that a path leads to, and the node that holds it.
func (n recordNamer) follow(from rdf.Term, paths [][]string) (string, rdf.Term) {
	for _, path := range paths {
		holders, last := []rdf.Term{from}, len(path)-1
		for _, property := range path[:last] {
			var next []rdf.Term
			for _, holder := range holders {
				for _, e := range n.g.Out(holder, n.g.Find(property)) {
					next = append(next, e.Node)
				}
			}
			holders = next
		}
		for _, holder := range holders {
			if text := strings.Join(strings.Fields(n.g.Text(n.g.Object(holder, path[last]))), " "); text != "" {
				return strings.Clone(text), holder
			}
		}
	}
	return "", rdf.None
}

func (n recordNamer) name(node rdf.Term) *report.Record {
	if n.names[node] != nil {
		return n.names[node]
	}
	record := &report.Record{Title: n.title(node)}
	identifier, holder := n.follow(node, vocab.Records().Identifiers)
	switch {
	case identifier != "" && holder != node:
		record.Identifier = strings.TrimSpace(ns.Local(n.g.Text(n.g.Object(holder, ns.Type))) + " " + identifier)
	case identifier != "":
		record.Identifier = identifier
	case n.g.Kind(node) == rdf.IRI && !strings.HasPrefix(n.g.Text(node), "file:"):
		record.Identifier = strings.Clone(n.g.Text(node))
	}
	n.names[node] = record
	return record
}
