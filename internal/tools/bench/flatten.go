//go:build unix

package main

import (
	"encoding/json"
	"os"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// printFlattened prints a Turtle file as indented JSON-LD with one context and a node for each subject.
// The values have the types that encoding/json wants.
func printFlattened(args []string) error {
	doc := turtle.Read(readAll(args[0])[0], turtle.Turtle, rdf.Options{})
	g := doc.Graph
	context := map[string]string{}
	prefixOf := map[string]string{}
	for _, p := range doc.Prefixes {
		if context[p.Name] == "" && p.Name != "" && strings.ContainsAny(p.Namespace[len(p.Namespace)-1:], "/#") {
			context[p.Name] = p.Namespace
			prefixOf[p.Namespace] = p.Name
		}
	}
	name := func(t rdf.Term) string {
		if g.Kind(t) == rdf.Blank {
			return g.Value(t).String()
		}
		if namespace, local := ns.Split(g.Text(t)); prefixOf[namespace] != "" {
			return prefixOf[namespace] + ":" + local
		}
		return g.Text(t)
	}
	var nodes []map[string]any
	for subject := range g.TermLimit() {
		node := map[string]any{"@id": name(subject)}
		for _, e := range g.Edges(subject) {
			key, value := name(e.Predicate), valueOf(g.Value(e.Node), name(e.Node))
			if g.Text(e.Predicate) == ns.Type {
				key = "@type"
				value = name(e.Node)
			}
			node[key] = joined(node[key], value)
		}
		if len(node) > 1 {
			nodes = append(nodes, node)
		}
	}
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	return out.Encode(map[string]any{"@context": context, "@graph": nodes})
}

func valueOf(v rdf.Value, name string) any {
	switch {
	case v.Kind != rdf.Literal:
		return map[string]string{"@id": name}
	case v.Language != "":
		return map[string]string{"@value": v.Text, "@language": v.Language}
	case v.Datatype != ns.XSDString:
		return map[string]string{"@value": v.Text, "@type": v.Datatype}
	}
	return v.Text
}

func joined(earlier, value any) any {
	switch earlier := earlier.(type) {
	case nil:
		return value
	case []any:
		return append(earlier, value)
	default:
		return []any{earlier, value}
	}
}
