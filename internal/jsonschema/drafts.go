package jsonschema

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/rdf"
)

var (
	// laterKeywords came after draft 7. gojsonschema would pass over them in silence.
	laterKeywords = strings.Fields(`dependentRequired dependentSchemas unevaluatedProperties unevaluatedItems prefixItems
		minContains maxContains $recursiveRef $recursiveAnchor $dynamicRef $dynamicAnchor $anchor`)
	annotations = strings.Fields("$ref $schema $id $comment $defs definitions title description default examples deprecated readOnly writeOnly")
	// inPlace are the keywords whose schemas apply to the same value.
	inPlace    = strings.Fields("allOf anyOf oneOf not if then else")
	applied    = append(strings.Fields("items additionalItems additionalProperties contains propertyNames"), inPlace...)
	schemaMaps = strings.Fields("properties patternProperties definitions $defs dependencies")
)

// prepare rewrites what gojsonschema would get wrong in a schema. It returns the first thing that it cannot, or nil.
func prepare(root *jsontree.Node) *rdf.Problem {
	declared := root.Member("$schema")
	isLater := declared != nil && strings.Contains(declared.Text, "/draft/20")
	ends := map[*jsontree.Node]bool{}
	for queue := []*jsontree.Node{root}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if n.Member("$ref") != nil && loops(root, n, ends) {
			return &rdf.Problem{Span: n.Member("$ref").Span, Message: "this $ref leads back to itself without ever checking anything"}
		}
		if reference := n.Member("$ref"); reference != nil && strings.HasPrefix(reference.Text, "#/") && !strings.Contains(reference.Text, "%") && pointed(root, reference.Text) == nil {
			return &rdf.Problem{Span: reference.Span, Message: "this $ref points at nothing"}
		}
		if n.Member("$ref") == nil {
			if problem := useOwnFormats(n); problem != nil {
				return problem
			}
		}
		for i := range n.Children {
			switch member := &n.Children[i]; {
			case slices.Contains(laterKeywords, member.Key):
				return &rdf.Problem{Span: member.KeySpan, Message: fmt.Sprintf("the keyword %s belongs to draft 2019-09 or 2020-12; biblint evaluates drafts 4, 6 and 7", member.Key)}
			case isLater && n.Member("$ref") != nil && !slices.Contains(annotations, member.Key):
				return &rdf.Problem{Span: member.KeySpan, Message: fmt.Sprintf("%s beside $ref needs draft 2019-09 or 2020-12; biblint evaluates drafts 4, 6 and 7, so put both in an allOf", member.Key)}
			case slices.Contains(schemaMaps, member.Key), slices.Contains(applied, member.Key) && member.Kind == jsontree.Array:
				for j := range member.Children {
					queue = append(queue, &member.Children[j])
				}
			case slices.Contains(applied, member.Key):
				queue = append(queue, member)
			}
		}
	}
	return nil
}

// loops reports whether a schema applies itself to the same value, which would overflow the stack.
// ends holds false for the schemas being visited, and true for those known to end.
func loops(root, n *jsontree.Node, ends map[*jsontree.Node]bool) bool {
	if done, seen := ends[n]; seen || n == nil {
		return n != nil && !done
	}
	ends[n] = false
	for i := range n.Children {
		member := &n.Children[i]
		next := []*jsontree.Node{member}
		switch {
		case member.Key == "$ref" && strings.HasPrefix(member.Text, "#"):
			next[0] = pointed(root, member.Text)
		case !slices.Contains(inPlace, member.Key):
			continue
		case member.Kind == jsontree.Array:
			next = nil
			for j := range member.Children {
				next = append(next, &member.Children[j])
			}
		}
		if slices.ContainsFunc(next, func(inner *jsontree.Node) bool { return loops(root, inner, ends) }) {
			return true
		}
	}
	ends[n] = true
	return false
}

func pointed(n *jsontree.Node, pointer string) *jsontree.Node {
	if pointer != "#" && !strings.HasPrefix(pointer, "#/") {
		return nil
	}
	for _, step := range strings.Split(pointer, "/")[1:] {
		if i, err := strconv.Atoi(step); err == nil && n != nil && n.Kind == jsontree.Array && i >= 0 && i < len(n.Children) {
			n = &n.Children[i]
		} else {
			n = n.Member(strings.NewReplacer("~1", "/", "~0", "~").Replace(step))
		}
	}
	return n
}
