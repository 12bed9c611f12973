package shacl

import (
	"errors"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Path is a property path.
type Path struct {
	// form is "" for a predicate, "sequence", or the local name of the SHACL property that declares it.
	form  string
	iri   string
	parts []*Path
}

const (
	sequence    = "sequence"
	alternative = "alternativePath"
	inverse     = "inversePath"
	zeroOrMore  = "zeroOrMorePath"
	oneOrMore   = "oneOrMorePath"
	zeroOrOne   = "zeroOrOnePath"
)

// Format writes the path as SPARQL does, with each IRI written by name.
func (p *Path) Format(name func(iri string) string) string {
	parts := make([]string, len(p.parts))
	for i, part := range p.parts {
		parts[i] = part.Format(name)
		if len(part.parts) > 1 {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	switch p.form {
	case "":
		return name(p.iri)
	case sequence:
		return strings.Join(parts, "/")
	case alternative:
		return strings.Join(parts, "|")
	case inverse:
		return "^" + parts[0]
	}
	return parts[0] + map[string]string{zeroOrMore: "*", oneOrMore: "+", zeroOrOne: "?"}[p.form]
}

func (p *Path) turtle() string {
	if p.form == "" {
		return rdf.NewIRI(p.iri).String()
	}
	parts := make([]string, len(p.parts))
	for i, part := range p.parts {
		parts[i] = part.turtle()
	}
	inner := strings.Join(parts, " ")
	if p.form == sequence || p.form == alternative {
		inner = "( " + inner + " )"
	}
	if p.form == sequence {
		return inner
	}
	return "[ sh:" + p.form + " " + inner + " ]"
}

func parsePath(g *rdf.Graph, node rdf.Term, open map[rdf.Term]bool, size *int) (*Path, error) {
	*size++
	if open[node] || *size > maxShapeDepth {
		return nil, errors.New("this path contains itself, or is too large")
	}
	open[node] = true
	defer delete(open, node)
	p, list := &Path{form: sequence}, node
	switch {
	case g.Kind(node) == rdf.IRI && g.Text(node) != ns.Nil:
		return &Path{iri: g.Text(node)}, nil
	case g.Kind(node) == rdf.Literal:
		return nil, errors.New("a path is a property, written without quotes")
	case g.Object(node, ns.First) == rdf.None:
		forms := []string{alternative, inverse, zeroOrMore, oneOrMore, zeroOrOne}
		i := slices.IndexFunc(forms, func(form string) bool { return g.Object(node, ns.SH+form) != rdf.None })
		if i < 0 {
			return nil, errors.New("this is not a path: expected a property, a ( sequence ), or one of sh:" + strings.Join(forms, ", sh:"))
		}
		p.form = forms[i]
		list = g.Object(node, ns.SH+forms[i])
	}
	members := []rdf.Edge{{Node: list}}
	if p.form == sequence || p.form == alternative {
		members, _ = g.List(list)
		if len(members) == 0 {
			return nil, errors.New("this path needs a list of paths in ( parentheses )")
		}
	}
	for _, member := range members {
		part, err := parsePath(g, member.Node, open, size)
		if err != nil {
			return nil, err
		}
		p.parts = append(p.parts, part)
	}
	return p, nil
}

// step appends to out the nodes that a path leads to from one node. It may repeat a node.
type step func(from rdf.Edge, out []rdf.Edge) []rdf.Edge

// bind returns the function that gives a focus node's distinct values, in the order of reading.
// It may use the buffer for them.
func (p *Path) bind(g *rdf.Graph) func(focus rdf.Term, buffer *[]rdf.Edge) []rdf.Edge {
	if p.form == "" {
		predicate := g.Find(p.iri)
		return func(focus rdf.Term, _ *[]rdf.Edge) []rdf.Edge { return g.Out(focus, predicate) }
	}
	walk := p.step(g, false)
	return func(focus rdf.Term, buffer *[]rdf.Edge) []rdf.Edge {
		*buffer = walk(rdf.Edge{Node: focus, Statement: rdf.NoStatement}, (*buffer)[:0])
		slices.SortStableFunc(*buffer, func(a, b rdf.Edge) int { return int(a.Statement) - int(b.Statement) })
		return distinct(*buffer)
	}
}

func (p *Path) step(g *rdf.Graph, backward bool) step {
	if p.form == "" {
		predicate := g.Find(p.iri)
		if backward {
			return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge { return append(out, g.In(from.Node, predicate)...) }
		}
		return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge { return append(out, g.Out(from.Node, predicate)...) }
	}
	steps := make([]step, len(p.parts))
	for i, part := range p.parts {
		steps[i] = part.step(g, backward != (p.form == inverse))
	}
	switch p.form {
	case sequence:
		if backward {
			slices.Reverse(steps)
		}
		return chain(steps)
	case zeroOrOne:
		return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge { return steps[0](from, append(out, from)) }
	case zeroOrMore, oneOrMore:
		return closure(steps[0], p.form == zeroOrMore)
	}
	return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge {
		for _, s := range steps {
			out = s(from, out)
		}
		return out
	}
}

func chain(steps []step) step {
	return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge {
		start := len(out)
		out = append(out, from)
		for _, s := range steps {
			end := len(out)
			for i := start; i < end; i++ {
				out = s(out[i], out)
			}
			out = append(out[:start], distinct(out[end:])...)
		}
		return out
	}
}

func closure(s step, withStart bool) step {
	return func(from rdf.Edge, out []rdf.Edge) []rdf.Edge {
		seen := map[rdf.Term]bool{}
		isRepeat := func(e rdf.Edge) bool {
			repeat := seen[e.Node]
			seen[e.Node] = true
			return repeat
		}
		next := len(out)
		if withStart {
			out = append(out, from)
		} else {
			out = s(from, out)
		}
		for end := next; next < len(out); next++ {
			out = out[:end+len(slices.DeleteFunc(out[end:], isRepeat))]
			end = len(out)
			if next < end {
				out = s(out[next], out)
			}
		}
		return out
	}
}

// distinct keeps the first edge to each node, in place.
func distinct(edges []rdf.Edge) []rdf.Edge {
	const fewEnoughToCompare = 16
	var seen map[rdf.Term]bool
	if len(edges) > fewEnoughToCompare {
		seen = make(map[rdf.Term]bool, len(edges))
	}
	kept := edges[:0]
	for _, e := range edges {
		if seen != nil && !seen[e.Node] {
			seen[e.Node] = true
			kept = append(kept, e)
		} else if seen == nil && !leadsTo(kept, e.Node) {
			kept = append(kept, e)
		}
	}
	return kept
}

func leadsTo(edges []rdf.Edge, node rdf.Term) bool {
	return slices.ContainsFunc(edges, func(e rdf.Edge) bool { return e.Node == node })
}

// sparql writes the path with every part in brackets, which SPARQL needs in places where a reader does not.
func (p *Path) sparql() string {
	if p.form == "" {
		return rdf.NewIRI(p.iri).String()
	}
	bracketed := &Path{form: p.form}
	for _, part := range p.parts {
		bracketed.parts = append(bracketed.parts, &Path{iri: "(" + part.sparql() + ")"})
	}
	return bracketed.Format(func(text string) string { return text })
}
