package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Name is what a cataloguer knows a record by. Its texts are copies.
type Name struct {
	IRI, Title, Identifier string

	// isOfSaved is set if it comes from an Instance that was saved, and ownNumbers are that Instance's.
	isOfSaved  bool
	ownNumbers string
}

// NameAt returns the name of a described node's record. Of several Instances, the node's own gives the title and the numbers.
func (d *Division) NameAt(t rdf.Term) Name {
	record := &d.Records[d.RecordOf(t)]
	whole := d.nameOf(record)
	instance := d.instanceOf(d.node(t).part)
	if instance == rdf.None {
		return whole
	}
	name, isKnown := d.names[instance]
	if !isKnown {
		name = whole
		isOnlyMentioned := whole.isOfSaved && !d.node(instance).isSaved
		if numbers := d.numbersOf([]rdf.Term{instance}); numbers != "" && numbers != whole.ownNumbers && !isOnlyMentioned {
			name.Identifier = numbers
			name.Title = cmp.Or(d.title(instance), whole.Title)
		}
		d.names[instance] = name
	}
	return name
}

func (d *Division) isInstance(part rdf.Term) bool {
	return slices.Contains(known().terms("published"), known().levels[d.node(part).level])
}

// instanceOf returns an Instance itself, or that of an Item, or None.
func (d *Division) instanceOf(part rdf.Term) rdf.Term {
	if d.isInstance(part) {
		return part
	}
	return d.node(part).upper
}

// Name returns that of a record as a whole.
func (d *Division) Name(record int) Name { return d.nameOf(&d.Records[record]) }

func (d *Division) nameOf(r *Record) Name {
	if r.name != nil {
		return *r.name
	}
	// The title proper and the numbers are those of the Instance that was saved, or else of the first that has numbers.
	var instances, others []rdf.Term
	for _, part := range r.Parts {
		if d.isInstance(part) {
			instances = append(instances, part)
		} else {
			others = append(others, part)
		}
	}
	main := slices.IndexFunc(instances, func(part rdf.Term) bool { return d.node(part).isSaved })
	name := Name{isOfSaved: main >= 0}
	if main < 0 {
		main = max(0, slices.IndexFunc(instances, func(part rdf.Term) bool { return d.numbersOf([]rdf.Term{part}) != "" }))
	}
	mainInstance := instances[main:min(main+1, len(instances))]
	for _, part := range slices.Concat(mainInstance, others, instances) {
		if name.Title == "" {
			name.Title = d.title(part)
		}
	}
	if top := r.Parts[0]; d.g.Kind(top) == rdf.IRI {
		name.IRI = strings.Clone(d.g.Text(top))
	}
	name.ownNumbers = d.numbersOf(mainInstance)
	name.Identifier = d.numbersOf(slices.Concat(mainInstance, others[:min(1, len(others))]))
	if name.Identifier == "" && !strings.HasPrefix(name.IRI, "file:") {
		name.Identifier = name.IRI
	}
	r.name = &name
	return name
}

// follow returns the nodes that a path leads to.
func (d *Division) follow(from rdf.Term, path ...string) []rdf.Term {
	// A node that many records share is asked by each, so only the start of its description counts.
	const mostValues, mostStatements = 32, 200
	holders := []rdf.Term{from}
	for _, property := range path {
		var values []rdf.Term
		for _, holder := range holders {
			statements := d.Statements(holder)
			if d.node(holder).part != holder {
				statements = statements[:min(len(statements), mostStatements)]
			}
			for _, s := range statements {
				t := d.g.Triples()[s]
				if d.fact(t.Predicate).iri == property && len(values) < mostValues {
					values = append(values, t.Object)
				}
			}
		}
		holders = values
	}
	return holders
}

// text returns the first literal that a property gives, on one line.
func (d *Division) text(holder rdf.Term, property string) string {
	const longest = 200
	for _, value := range d.follow(holder, property) {
		if text := strings.Join(strings.Fields(d.g.Text(value)), " "); d.g.Kind(value) == rdf.Literal && text != "" {
			return strings.Clone(syntax.Shorten(text, longest))
		}
	}
	return ""
}

func (d *Division) title(part rdf.Term) string {
	isVariant := func(class rdf.Term) bool { return d.fact(class).isVariant }
	for _, row := range known().rows["title"] {
		last := len(row.Terms) - 1
		for _, holder := range d.follow(part, row.Terms[:last]...) {
			if title := strings.TrimRight(d.text(holder, row.Terms[last]), " /:;="); title != "" && !slices.ContainsFunc(d.follow(holder, ns.Type), isVariant) {
				return title
			}
		}
	}
	return ""
}

// numbersOf gives the control numbers of some parts, failing those a standard number, and failing that any identifier.
func (d *Division) numbersOf(parts []rdf.Term) string {
	const mostNumbers = 4
	var control, standard, other []string
	isTaken := map[string]bool{"": true}
	for _, row := range known().rows["numbers"] {
		for _, part := range parts {
			for _, holder := range d.follow(part, row.Terms...) {
				number := d.text(holder, ns.RDF+"value")
				if isTaken[number] || d.isCancelled(holder) {
					continue
				}
				switch kind := d.kindOfNumber(holder); {
				case kind.isControl || row.Label != "":
					control = append(control, cmp.Or(kind.label, row.Label)+" "+number)
					isTaken[number] = true
				case kind.isStandard:
					standard = append(standard, kind.label+" "+number)
				}
			}
		}
	}
	if control != nil {
		return strings.Join(control[:min(len(control), mostNumbers)], ", ")
	}
	for _, part := range parts {
		for _, property := range known().terms("identifier") {
			other = append(other, d.text(part, property))
		}
	}
	return cmp.Or(append(standard, other...)...)
}

func (d *Division) kindOfNumber(holder rdf.Term) fact {
	for _, class := range d.follow(holder, ns.Type) {
		if kind := d.fact(class); kind.isControl || kind.isStandard {
			return *kind
		}
	}
	return fact{}
}

func (d *Division) isCancelled(number rdf.Term) bool {
	return slices.ContainsFunc(d.follow(number, known().terms("status")...), d.isCancelling)
}

func (d *Division) isCancelling(status rdf.Term) bool {
	cancels, isKnown := d.cancels[status]
	if isKnown {
		return cancels
	}
	said := d.g.Text(status)
	if d.g.Kind(status) != rdf.Literal {
		said = ns.Local(said) + " " + d.text(status, ns.Label)
	}
	d.cancels[status] = slices.ContainsFunc(known().terms("cancelled"), func(word string) bool { return strings.Contains(strings.ToLower(said), word) })
	return d.cancels[status]
}
