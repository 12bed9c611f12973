package template

import (
	"slices"
	"sort"
	"strings"

	"github.com/biblint/biblint/internal/model/record"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
)

// Choice is the templates for one graph.
type Choice struct {
	// Nodes holds the focus nodes of each template, by its ID.
	Nodes map[string][]rdf.Term
	// Of also has the parts that a field of another part's template leads to.
	Of map[rdf.Term]*Template
	// Open lists the nodes that are held to none, though they should be.
	Open []Open
}

// Open is a node without a template.
type Open struct {
	At     rdf.Statement
	Record int
	// Unknown is set if its record names a template that the profile lacks. Otherwise it has several Candidates, for its Class.
	Unknown    string
	Class      string
	Candidates []string
}

type chooser struct {
	*Set
	Choice
	g        *input.Graph
	division *record.Division
	// own holds the name that a node gives itself. The others are given by a part, a record and a document.
	own                  map[rdf.Term]string
	ofPart               map[rdf.Term][]string
	ofRecord, ofDocument map[int][]string
	// entries remembers the fullest of each log.
	entries map[[2]rdf.Term]rdf.Term
}

// Choose holds each record to the templates that it names, else to the given ones, else to the only one of its class.
func (s *Set) Choose(g *input.Graph, division *record.Division) Choice {
	c := &chooser{Set: s, g: g, division: division, Choice: Choice{Nodes: map[string][]rdf.Term{}, Of: map[rdf.Term]*Template{}},
		own: map[rdf.Term]string{}, ofPart: map[rdf.Term][]string{}, ofRecord: map[int][]string{}, ofDocument: map[int][]string{},
		entries: map[[2]rdf.Term]rdf.Term{}}
	c.gatherNames()
	for number := range division.Records {
		c.chooseFor(number)
	}
	return c.Choice
}

func (c *chooser) documentOf(s rdf.Statement) int {
	return sort.Search(len(c.g.Members), func(i int) bool { return c.g.Members[i].First > s }) - 1
}

func (c *chooser) gatherNames() {
	for i, m := range c.g.Members {
		if m.Template != "" {
			c.ofDocument[i] = []string{m.Template}
		}
	}
	for _, property := range c.vocabulary.RecordTerms("template") {
		for _, s := range c.g.Statements(c.g.Find(property)) {
			c.own[c.g.Triples()[s].Subject] = c.g.Text(c.g.Triples()[s].Object)
		}
	}
	for _, property := range c.vocabulary.RecordTerms("templates") {
		for _, s := range c.g.Statements(c.g.Find(property)) {
			subject, name := c.g.Triples()[s].Subject, strings.TrimSpace(c.g.Text(c.g.Triples()[s].Object))
			number := c.division.RecordOf(subject)
			part, _ := c.division.Top(subject)
			switch {
			case name == "":
			case slices.Equal(c.division.Records[number].Parts, []rdf.Term{subject}): // a note about the file
				c.ofDocument[c.documentOf(s)] = append(c.ofDocument[c.documentOf(s)], name)
			default:
				c.ofPart[part] = append(c.ofPart[part], name)
				c.ofRecord[number] = append(c.ofRecord[number], name)
			}
		}
	}
}

// namesFor returns the names that may be meant for a node, the nearest first.
func (c *chooser) namesFor(node rdf.Term) [][]string {
	return [][]string{c.ofPart[node], c.ofRecord[c.division.RecordOf(node)], c.ofDocument[c.documentOf(c.division.Statements(node)[0])]}
}

func (c *chooser) chooseFor(number int) {
	nodes := c.division.Records[number].Nodes
	tops := slices.DeleteFunc(slices.Clone(nodes), func(node rdf.Term) bool {
		return c.own[node] == "" && (!c.division.StandsAlone(node) || c.isMereLink(node))
	})
	open := c.settle(tops, c.all)
	isCovered := func(node rdf.Term) bool { return c.Of[node] != nil || c.ofClass(node, c.all) != nil }
	if !slices.ContainsFunc(tops, isCovered) { // the profile may be one of fields alone, such as the administrative metadata
		outermost := slices.DeleteFunc(slices.Clone(c.all), func(t *Template) bool { return t.isNested })
		fields := slices.DeleteFunc(slices.Clone(nodes), func(node rdf.Term) bool {
			return c.ofClass(node, outermost) == nil || c.isMereLink(node) || c.isHistory(node)
		})
		if len(fields) > 0 {
			open = c.settle(fields, outermost)
		}
	}
	c.Open = append(c.Open, open...)
}

// isMereLink reports whether the graph only names a node that something links to.
func (c *chooser) isMereLink(node rdf.Term) bool {
	naming := c.vocabulary.RecordTerms("lookup")
	saysMore := func(e rdf.Edge) bool { return !slices.Contains(naming, c.g.Text(e.Predicate)) }
	return c.g.Kind(node) == rdf.IRI && len(c.g.Referrers(node)) > 0 && !slices.ContainsFunc(c.g.Edges(node), saysMore)
}

func (c *chooser) isLog(property rdf.Term) bool {
	return slices.Contains(c.vocabulary.RecordTerms("log"), c.g.Text(property))
}

// isHistory reports whether a node is an entry of a log, and not its fullest.
func (c *chooser) isHistory(node rdf.Term) bool {
	return slices.ContainsFunc(c.g.Referrers(node), func(link rdf.Edge) bool {
		return c.isLog(link.Predicate) && c.fullest(link.Node, link.Predicate) != node
	})
}

func (c *chooser) fullest(holder, property rdf.Term) rdf.Term {
	key := [2]rdf.Term{holder, property}
	if c.entries[key] == rdf.None {
		bySize := func(a, b rdf.Edge) int { return len(c.g.Edges(a.Node)) - len(c.g.Edges(b.Node)) }
		c.entries[key] = slices.MaxFunc(c.g.Out(holder, property), bySize).Node
	}
	return c.entries[key]
}

// settle takes what is said before what can be inferred, as the template of one node may lead to that of the next.
func (c *chooser) settle(nodes []rdf.Term, templates []*Template) (open []Open) {
	for _, node := range nodes {
		if named := c.namedFor(node); len(named) == 1 {
			c.assign(node, named[0])
		}
	}
	for _, node := range nodes {
		if c.Of[node] == nil && c.namedFor(node) == nil && c.unknownName(node) == "" {
			if only := c.ofClass(node, templates); len(only) == 1 {
				c.assign(node, only[0])
			}
		}
	}
	for _, node := range nodes {
		if c.Of[node] != nil {
			continue
		}
		o := Open{At: c.division.Statements(node)[0], Record: c.division.RecordOf(node)}
		candidates := c.namedFor(node)
		if candidates == nil {
			candidates = c.ofClass(node, templates)
			o.Unknown = c.unknownName(node)
		}
		for _, t := range candidates {
			o.Class = t.class
			o.Candidates = append(o.Candidates, t.ID)
		}
		if candidates != nil || o.Unknown != "" && (c.own[node] != "" || node == c.division.Records[o.Record].Parts[0]) {
			open = append(open, o)
		}
	}
	return open
}

// namedFor returns the templates that the record, or else the user, names for a node.
func (c *chooser) namedFor(node rdf.Term) []*Template {
	if t := c.named(c.own[node]); t != nil {
		return []*Template{t}
	}
	for _, names := range c.namesFor(node) {
		var named []*Template
		for _, name := range names {
			if t := c.named(name); t != nil && !slices.Contains(named, t) {
				named = append(named, t)
			}
		}
		if fitting := c.ofClass(node, named); fitting != nil {
			return fitting
		}
		if isFirst := node == c.division.Records[0].Parts[0]; isFirst && named != nil && c.g.Object(node, ns.Type) == rdf.None {
			return named
		}
	}
	return c.ofClass(node, c.given)
}

// unknownName returns a name that the profile lacks and that may be meant for a node, or "". Only a part can be meant.
func (c *chooser) unknownName(node rdf.Term) string {
	if c.own[node] != "" || !c.division.StandsAlone(node) {
		return c.own[node]
	}
	for _, name := range slices.Concat(c.namesFor(node)...) {
		if c.named(name) == nil && !strings.Contains(name, " ") { // older records give the name of a format in words
			return name
		}
	}
	return ""
}

// ofClass returns the templates for the narrowest of a node's classes that have any.
func (c *chooser) ofClass(node rdf.Term, templates []*Template) (fitting []*Template) {
	var classes, broader []string
	for _, e := range c.g.Out(node, c.g.Find(ns.Type)) {
		classes = append(classes, c.vocabulary.Ancestors(c.g.Text(e.Node))...)
	}
	for _, t := range templates {
		if slices.Contains(classes, t.class) {
			fitting = append(fitting, t)
			broader = append(broader, c.vocabulary.Ancestors(t.class)[1:]...)
		}
	}
	if narrowest := slices.DeleteFunc(slices.Clone(fitting), func(t *Template) bool { return slices.Contains(broader, t.class) }); len(narrowest) > 0 {
		return narrowest
	}
	return fitting
}

func (c *chooser) assign(node rdf.Term, t *Template) {
	c.Nodes[t.ID] = append(c.Nodes[t.ID], node)
	c.Of[node] = t
	for reached := []rdf.Term{node}; len(reached) > 0; reached = reached[1:] {
		for _, e := range c.g.Edges(reached[0]) {
			isOfItsClass := func(nested *Template) bool { return c.has(e.Node, nested.class) }
			offered := c.Of[reached[0]].nested[c.g.Text(e.Predicate)]
			at := slices.IndexFunc(offered, isOfItsClass)
			if at < 0 || c.Of[e.Node] != nil || c.isLog(e.Predicate) && c.fullest(reached[0], e.Predicate) != e.Node {
				continue
			}
			if c.isLog(e.Predicate) { // SHACL cannot pick the fullest
				c.Nodes[offered[at].ID] = append(c.Nodes[offered[at].ID], e.Node)
			}
			c.Of[e.Node] = offered[at]
			reached = append(reached, e.Node)
		}
	}
}

func (c *chooser) has(node rdf.Term, class string) bool {
	return slices.ContainsFunc(c.g.Out(node, c.g.Find(ns.Type)), func(e rdf.Edge) bool { return c.g.Text(e.Node) == class })
}
