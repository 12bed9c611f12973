package checks

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/edtf"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// rankOf returns a node's rank, if it has exactly one and that is a whole number.
func rankOf(g *rdf.Graph, node, property rdf.Term) (int64, rdf.Edge, bool) {
	ranks := g.Out(node, property)
	if len(ranks) != 1 {
		return 0, rdf.Edge{}, false
	}
	rank, err := strconv.ParseInt(strings.TrimSpace(g.Text(ranks[0].Node)), 10, 64)
	return rank, ranks[0], err == nil
}

// uniqueRank wants no two values to have one rank; with lint:perClass, no two of the same classes.
func uniqueRank(d shacl.Declaration) (constraint, error) {
	property, err := d.IRI()
	perClass, _ := d.Other(ns.Lint + "perClass")
	byClass, _ := perClass.Bool()
	type place struct {
		rank    int64
		classes string
	}
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		ranked := g.Find(property)
		if ranked == rdf.None {
			return nil
		}
		return func(v *shacl.Visit) {
			type holder struct {
				place
				node rdf.Term
				rdf.Edge
			}
			var holders []holder
			for _, value := range v.Values {
				if rank, e, ok := rankOf(g, value.Node, ranked); ok && len(v.Values) > 1 {
					h := holder{place{rank: rank}, value.Node, e}
					if byClass {
						h.classes = roleKey(reading, g, value.Node)
					}
					holders = append(holders, h)
				}
			}
			slices.SortFunc(holders, func(a, b holder) int { return int(a.Statement - b.Statement) })
			first := map[place]rdf.Term{}
			for _, h := range holders {
				if earlier, taken := first[h.place]; taken {
					r := shacl.About(h.Edge)
					r.Key = []rdf.Term{v.Focus, h.Node}
					r.Focus = h.node
					r.Args = []shacl.Arg{nodes("earlier", earlier)}
					v.Fail(r)
				} else {
					first[h.place] = h.node
				}
			}
		}
	}, err
}

// roleKey names a node's most specific classes in one string.
func roleKey(reading *meaning.Reading, g *rdf.Graph, node rdf.Term) string {
	var classes, general []string
	for _, e := range g.Out(node, g.Find(ns.Type)) {
		ancestors := reading.Vocabulary.Ancestors(g.Text(e.Node))
		classes = append(classes, ancestors[0])
		general = append(general, ancestors[1:]...)
	}
	classes = slices.DeleteFunc(classes, func(class string) bool { return slices.Contains(general, class) })
	for i := range classes {
		classes[i] = ns.Local(classes[i])
	}
	slices.Sort(classes)
	return strings.Join(slices.Compact(classes), " ")
}

// order is the graph of one property, cut into its strongly connected parts.
type order struct {
	g    *rdf.Graph
	link rdf.Term
	// nodes are in an order in which every link that is on no cycle runs backward.
	nodes []rdf.Term
	part  map[rdf.Term]int
}

// newOrder is Tarjan's algorithm with a stack of its own, as a sequence can be of any length.
func newOrder(g *rdf.Graph, link rdf.Term) order {
	o := order{g: g, link: link, part: map[rdf.Term]int{}}
	type frame struct {
		node          rdf.Term
		edges         []rdf.Edge
		low, position int
	}
	var path []frame
	var open []rdf.Term
	number := map[rdf.Term]int{}
	enter := func(node rdf.Term) {
		open = append(open, node)
		number[node] = len(open)
		path = append(path, frame{node, g.Out(node, link), len(open), len(open)})
	}
	for _, s := range g.Statements(link) {
		if start := g.Triples()[s].Subject; number[start] == 0 {
			enter(start)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.edges) > 0 {
				next := top.edges[0].Node
				top.edges = top.edges[1:]
				if number[next] == 0 {
					enter(next)
				} else if o.part[next] == 0 {
					top.low = min(top.low, number[next])
				}
				continue
			}
			path = path[:len(path)-1]
			if top.low < top.position {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			for _, member := range open[top.position-1:] {
				o.part[member] = int(top.node)
			}
			o.nodes = append(o.nodes, open[top.position-1:]...)
			open = open[:top.position-1]
		}
	}
	return o
}

// cycleThrough returns the shortest cycle through a link, starting and ending with the link's target.
func (o order) cycleThrough(from, to rdf.Term) []rdf.Term {
	reachedFrom := map[rdf.Term]rdf.Term{to: rdf.None}
	for queue := []rdf.Term{to}; queue[0] != from; queue = queue[1:] {
		for _, e := range o.g.Out(queue[0], o.link) {
			if _, seen := reachedFrom[e.Node]; !seen && o.part[e.Node] == o.part[to] {
				reachedFrom[e.Node] = queue[0]
				queue = append(queue, e.Node)
			}
		}
	}
	cycle := []rdf.Term{to}
	for node := from; node != rdf.None; node = reachedFrom[node] {
		cycle = append(cycle, node)
	}
	slices.Reverse(cycle)
	return cycle
}

// acyclic reports each knot of cycles once, at its latest link.
func acyclic(d shacl.Declaration) (constraint, error) {
	property, err := d.IRI()
	return func(p *pass) shacl.Check {
		g := p.Graph
		return func(v *shacl.Visit) {
			o := newOrder(g, g.Find(property))
			latest := map[int]rdf.Statement{}
			for _, node := range o.nodes {
				for _, e := range g.Out(node, o.link) {
					if part := o.part[node]; part == o.part[e.Node] {
						latest[part] = max(latest[part], e.Statement)
					}
				}
			}
			for _, node := range o.nodes {
				if s, isCyclic := latest[int(node)]; isCyclic {
					r := aboutStatement(g, s, shacl.Object)
					cycle := o.cycleThrough(r.Focus, r.Value)
					r.Key = cycle[1:]
					r.Args = []shacl.Arg{{Name: "cycle", Text: " → ", Nodes: cycle}}
					v.Fail(r)
				}
			}
		}
	}, err
}

// orderedBy wants the ranks or dates of a property to agree with the links of lint:sequence.
// Ranks are compared as years are, which makes one algorithm serve both.
func orderedBy(d shacl.Declaration) (constraint, error) {
	property, err := d.IRI()
	links, linkErr := otherIRIs(d, "sequence")
	if linkErr == nil && len(links) != 1 {
		linkErr = errors.New("needs lint:sequence, the property that links the nodes")
	}
	scale, _ := d.Other(ns.Lint + "use")
	isRank := d.Graph.Text(scale.Value) == ns.Lint+"Integer"
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		link, measured := g.Find(links[0]), g.Find(property)
		if link == rdf.None || measured == rdf.None {
			return nil
		}
		measure := func(node rdf.Term) (period, bool) { return datesOf(reading, g, g.Out(node, measured)) }
		if isRank {
			measure = func(node rdf.Term) (period, bool) {
				rank, _, ok := rankOf(g, node, measured)
				return period{edtf.Day{Year: rank, Month: 1}, edtf.Day{Year: rank, Month: 1}}, ok
			}
		}
		return func(v *shacl.Visit) {
			newOrder(g, link).conflicts(measure, func(s rdf.Statement, earlier, later rdf.Term) {
				r := aboutStatement(g, s, shacl.Object)
				r.Args = []shacl.Arg{nodes("earlier", earlier), nodes("later", later),
					nodes("first", g.Out(earlier, measured)[0].Node), nodes("second", g.Out(later, measured)[0].Node)}
				v.Fail(r)
			})
		}
	}, errors.Join(err, linkErr)
}

// datesOf returns the period that covers all of a node's dates.
func datesOf(reading *meaning.Reading, g *rdf.Graph, dates []rdf.Edge) (all period, ok bool) {
	for i, date := range dates {
		p, readable := periodOf(reading, g.Value(date.Node))
		if !readable {
			return period{}, false
		}
		if i == 0 || all.first != (edtf.Day{}) && (p.first == edtf.Day{} || p.first.Compare(all.first) < 0) {
			all.first = p.first
		}
		if i == 0 || all.last != (edtf.Day{}) && (p.last == edtf.Day{} || p.last.Compare(all.last) > 0) {
			all.last = p.last
		}
	}
	return all, len(dates) > 0
}

// conflicts reports each link that leads to a node which ends before an earlier one starts. A node
// without a measure passes on the latest start before it. Links on a cycle are another rule's business.
func (o order) conflicts(measure func(rdf.Term) (period, bool), report func(s rdf.Statement, earlier, later rdf.Term)) {
	type start struct {
		day  edtf.Day
		node rdf.Term
	}
	inherited := map[rdf.Term]start{}
	for _, node := range slices.Backward(o.nodes) {
		before := inherited[node]
		if measured, ok := measure(node); ok {
			before = start{measured.first, node}
		}
		if before.day == (edtf.Day{}) {
			continue
		}
		for _, e := range o.g.Out(node, o.link) {
			switch next, ok := measure(e.Node); {
			case o.part[node] == o.part[e.Node]:
			case ok && next.last != (edtf.Day{}) && before.day.Compare(next.last) > 0:
				report(e.Statement, before.node, e.Node)
			case !ok && (inherited[e.Node] == start{} || before.day.Compare(inherited[e.Node].day) > 0):
				inherited[e.Node] = before
			}
		}
	}
}
