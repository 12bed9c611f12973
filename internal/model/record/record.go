// Package record divides a graph into the records that a cataloguer would see in it, and names them and their fields.
package record

import (
	"cmp"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// Record is what a cataloguer saves.
type Record struct {
	// Parts are its Work, Instances and Items from the top down, or else its one subject.
	Parts []rdf.Term
	// Nodes are all that it describes.
	Nodes []rdf.Term

	name *Name
}

// Division says to which record each described node of a graph belongs. It is not safe for concurrent use.
type Division struct {
	Records []Record

	g          *rdf.Graph
	vocabulary *vocab.Vocabulary
	typeTerm   rdf.Term
	// numbers gives each described node its place in nodes, which starts with one that stands for all others.
	numbers []uint32
	nodes   []node
	// statements are grouped by subject.
	statements []rdf.Statement
	// factNumbers gives each class and property that was met its place in facts.
	factNumbers []uint32
	facts       []*fact
	names       map[rdf.Term]Name
	// cancels remembers each status, as a thousand records may each describe the same.
	cancels map[rdf.Term]bool
}

type node struct {
	term       rdf.Term
	start, end uint32
	// part is the one that the node hangs from, or None while it is in no record. via is the statement by which.
	part   rdf.Term
	via    rdf.Statement
	record uint32
	// upper is the Instance of an Item.
	upper rdf.Term
	// group leads, step by step, to the first of the parts that are linked with it.
	group               uint32
	level               level
	isSaved, isReferred bool
}

// Divide takes time in proportion to the graph's statements. It spends that on another core, if it may and that is worth it,
// while the caller goes on with the graph. The function that it returns waits for the result.
func Divide(g *rdf.Graph, vocabulary *vocab.Vocabulary, jobs int) func() *Division {
	const worthACore = 20_000
	d := &Division{g: g.Snapshot(), vocabulary: vocabulary, typeTerm: g.Find(ns.Type), names: map[rdf.Term]Name{}, cancels: map[rdf.Term]bool{}}
	divide := sync.OnceFunc(d.divide)
	if jobs > 1 && len(g.Triples()) > worthACore {
		go divide()
	}
	return func() *Division {
		divide()
		d.g = g
		return d
	}
}

func (d *Division) divide() {
	d.numbers = make([]uint32, d.g.TermLimit()+1)
	d.factNumbers = make([]uint32, d.g.TermLimit()+1)
	d.facts = make([]*fact, 1, 128)
	d.groupBySubject()
	groups := d.findParts()
	// What was saved is a record whatever refers to it. Last come those that only a circle or a stray node leads to.
	d.addRecords(groups, d.wasSaved)
	d.addRecords(groups, func(parts []rdf.Term) bool {
		return !slices.ContainsFunc(parts, func(part rdf.Term) bool { return d.node(part).isReferred })
	})
	for i := range groups {
		d.addRecords(groups[i:i+1], func([]rdf.Term) bool { return true })
	}
	d.attachStrays()
	d.addOtherSubjects()
}

func (d *Division) node(t rdf.Term) *node {
	if int(t) >= len(d.numbers) { // it was made after the division
		return &d.nodes[0]
	}
	return &d.nodes[d.numbers[t]]
}

func (d *Division) fact(t rdf.Term) *fact {
	if d.factNumbers[t] == 0 {
		d.factNumbers[t] = uint32(len(d.facts))
		d.facts = append(d.facts, fullFactOf(d.g.Text(t), d.vocabulary))
	}
	return d.facts[d.factNumbers[t]]
}

// Statements returns those that describe a node, in order.
func (d *Division) Statements(t rdf.Term) []rdf.Statement {
	n := d.node(t)
	return d.statements[n.start:n.end]
}

// groupBySubject spares the written graph its indexes, which cost several times as much.
func (d *Division) groupBySubject() {
	triples := d.g.Triples()
	count := uint32(0)
	for _, t := range triples {
		if d.numbers[t.Subject] == 0 {
			count++
			d.numbers[t.Subject] = count
		}
	}
	d.nodes = make([]node, count+1)
	for _, t := range triples {
		n := d.node(t.Subject)
		n.term = t.Subject
		n.end++
	}
	start := uint32(0)
	for i := range d.nodes {
		n := &d.nodes[i]
		n.group = uint32(i)
		n.start = start
		start += n.end
		n.end = n.start
	}
	d.statements = make([]rdf.Statement, len(triples))
	for s, t := range triples {
		n := d.node(t.Subject)
		d.statements[n.end] = rdf.Statement(s)
		n.end++
	}
}

// findParts returns the Works, Instances and Items that are linked with each other.
func (d *Division) findParts() (groups [][]rdf.Term) {
	for _, t := range d.g.Triples() {
		subject, object := d.node(t.Subject), d.node(t.Object)
		if t.Predicate == d.typeTerm {
			if class := d.fact(t.Object); class.level != 0 && (subject.level == 0 || class.level < subject.level) {
				subject.level = class.level
			}
			continue
		}
		switch property := d.fact(t.Predicate); {
		case property.leadsDown:
			d.link(subject, object, property.level)
		case property.leadsUp:
			d.link(object, subject, property.level)
		default:
			subject.isSaved = subject.isSaved || property.isSaved
			object.isReferred = object.isReferred || subject != object
		}
	}
	places := map[uint32]int{}
	for i := 1; i < len(d.nodes); i++ {
		if d.nodes[i].level == 0 {
			continue
		}
		first := d.firstOfGroup(&d.nodes[i])
		if _, isKnown := places[first]; !isKnown {
			places[first] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[first]] = append(groups[places[first]], d.nodes[i].term)
	}
	return groups
}

// link joins two parts if both are described. One that has no class takes its level from the link.
func (d *Division) link(upper, lower *node, lowerLevel level) {
	if upper.term != rdf.None {
		upper.level = cmp.Or(upper.level, known().above[lowerLevel])
	}
	if lower.term != rdf.None {
		lower.level = cmp.Or(lower.level, lowerLevel)
	}
	if upper.term != rdf.None && lower.term != rdf.None {
		if d.isInstance(upper.term) {
			lower.upper = upper.term
		}
		a, b := d.firstOfGroup(upper), d.firstOfGroup(lower)
		d.nodes[max(a, b)].group = min(a, b)
	}
}

func (d *Division) firstOfGroup(n *node) uint32 {
	for d.nodes[n.group].group != n.group {
		next := &d.nodes[n.group]
		n.group = next.group
		n = next
	}
	return n.group
}

func (d *Division) wasSaved(parts []rdf.Term) bool {
	return slices.ContainsFunc(parts, func(part rdf.Term) bool { return d.node(part).isSaved })
}

func (d *Division) addRecords(groups [][]rdf.Term, isRecord func(parts []rdf.Term) bool) {
	first := len(d.Records)
	for _, parts := range groups {
		isFree := !slices.ContainsFunc(parts, func(part rdf.Term) bool { return d.node(part).part != rdf.None })
		if isFree && isRecord(parts) {
			slices.SortStableFunc(parts, func(a, b rdf.Term) int { return int(d.node(a).level) - int(d.node(b).level) })
			d.addRecord(parts...)
		}
	}
	for i := first; i < len(d.Records); i++ {
		d.spread(i, 0, true)
	}
}

func (d *Division) addRecord(parts ...rdf.Term) {
	d.Records = append(d.Records, Record{Parts: parts})
	for _, part := range parts {
		d.claim(d.node(part), len(d.Records)-1, part, rdf.NoStatement)
	}
}

func (d *Division) claim(n *node, record int, part rdf.Term, via rdf.Statement) {
	n.record = uint32(record)
	n.part = part
	n.via = via
	d.Records[record].Nodes = append(d.Records[record].Nodes, n.term)
}

// spread gives a record all that its nodes lead to, from one of them on, by the shortest ways.
func (d *Division) spread(record, from int, takesNamed bool) {
	triples := d.g.Triples()
	for i := from; i < len(d.Records[record].Nodes); i++ {
		holder := d.Records[record].Nodes[i]
		for _, s := range d.Statements(holder) {
			t := triples[s]
			value := d.node(t.Object)
			if value.term != rdf.None && value.part == rdf.None && (takesNamed || d.g.Kind(t.Object) == rdf.Blank) {
				d.claim(value, record, d.node(holder).part, s)
			}
		}
	}
}

// attachStrays gives a record the nodes that lead to it, such as an activity that names its work.
func (d *Division) attachStrays() {
	const longestChain = 6
	for round, hasGrown := 0, len(d.Records) > 0; hasGrown && round < longestChain; round++ {
		hasGrown = false
		for i := 1; i < len(d.nodes); i++ {
			if d.nodes[i].part == rdf.None && d.attach(&d.nodes[i]) {
				hasGrown = true
			}
		}
	}
}

// attach prefers a link to a part, as other nodes may be shared.
func (d *Division) attach(stray *node) bool {
	var best *node
	via := rdf.NoStatement
	for _, s := range d.Statements(stray.term) {
		value := d.node(d.g.Triples()[s].Object)
		if value.part != rdf.None && (best == nil || value.part == value.term && best.part != best.term) {
			best = value
			via = s
		}
	}
	if best == nil {
		return false
	}
	record := int(best.record)
	d.claim(stray, record, best.part, via)
	d.spread(record, len(d.Records[record].Nodes)-1, true)
	return true
}

// addOtherSubjects makes a record of each named subject that is left, with its blank nodes, and then of the blank ones.
// Beside Works and Instances, a stray piece of a description joins the record before it.
func (d *Division) addOtherSubjects() {
	hasParts := len(d.Records) > 0
	for _, isTop := range []func(*node) bool{
		func(n *node) bool { return d.g.Kind(n.term) == rdf.IRI },
		func(n *node) bool { return !n.isReferred },
		func(*node) bool { return true },
	} {
		for i := 1; i < len(d.nodes); i++ {
			n := &d.nodes[i]
			if n.part != rdf.None || !isTop(n) {
				continue
			}
			record := len(d.Records)
			if hasParts && (d.g.Kind(n.term) == rdf.Blank || d.isOfLibrary(n.term)) { // such as an editor's note, or an activity whose link is misspelt
				record = int(d.nodes[i-1].record)
				d.claim(n, record, n.term, rdf.NoStatement)
			} else {
				d.addRecord(n.term)
			}
			d.spread(record, len(d.Records[record].Nodes)-1, false)
		}
	}
}

// isOfLibrary reports whether a node has a class of BIBFRAME or its kin.
func (d *Division) isOfLibrary(t rdf.Term) bool {
	return slices.ContainsFunc(d.follow(t, ns.Type), func(class rdf.Term) bool {
		term := d.vocabulary.Term(d.g.Text(class))
		return term != nil && term.Namespace.Family == "library" && term.Namespace.Coverage == vocab.Whole
	})
}

// RecordOf returns the number of a described node's record.
func (d *Division) RecordOf(t rdf.Term) int { return int(d.node(t).record) }
