package checks

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// Suggest returns the correction that a result's shape asks for with lint:suggest, for one of
// the result's marks. Without lint:suggest it returns the result's own.
func Suggest(plan *shacl.Plan, data *shacl.Data, r *shacl.Result, mark rdf.Statement) *shacl.Correction {
	shapes := plan.Graph()
	how := shapes.Value(shapes.Object(r.Shape.Node, ns.Lint+"suggest"))
	if how.Kind == 0 {
		return r.Correction
	}
	if !data.Graph.IsWritten(mark) {
		return nil
	}
	s := suggester{passOf(data).Reading, data.Graph, mark, data.Graph.Triples()[mark]}
	switch how.Text {
	case ns.Lint + "RoleClass":
		return s.roleClass()
	case ns.Lint + "Relator":
		return s.relator()
	case ns.Lint + "Integer":
		written := s.g.Value(s.Object)
		number, err := strconv.ParseInt(strings.TrimSpace(written.Text), 10, 64)
		if err != nil {
			return nil
		}
		digits := strconv.FormatInt(number, 10)
		isPlain := digits == strings.TrimSpace(written.Text) && number >= 0 && written.Datatype == ns.XSDString
		return replacing(mark, rdf.NewLiteral(digits, ns.XSDInteger), isPlain)
	case ns.Lint + "Inverse":
		return s.inverse()
	case ns.Lint + "Sequence":
		return s.sequence(shapes.Text(shapes.Object(r.Shape.Node, ns.Lint+"use")), shapes.Text(shapes.Object(r.Shape.Node, ns.Lint+"among")))
	}
	return replacing(mark, how, false)
}

type suggester struct {
	*meaning.Reading
	g         *rdf.Graph
	statement rdf.Statement
	rdf.Triple
}

func (s suggester) inverse() *shacl.Correction {
	property := s.Vocabulary.Term(s.g.Text(s.Predicate))
	if property == nil || property.Inverse == "" {
		return nil
	}
	return &shacl.Correction{Suggestion: rdf.NewIRI(property.Inverse), Changes: []rdf.Change{{Statement: s.statement, Predicate: property.Inverse}}}
}

// role reads the value, or else the label of a node that stands for a role.
func (s suggester) role() role {
	value := s.g.Value(s.Object)
	roles := s.Vocabulary.Roles()
	if r := roles.Code(roles.Namespace + value.Text); r != nil {
		return role{relators: []*vocab.Code{r}}
	}
	if strings.HasPrefix(value.Text, roles.Namespace) && value.Kind == rdf.Literal {
		return role{relators: readRole(s.Reading, rdf.NewIRI(value.Text)).relators}
	}
	read := readRole(s.Reading, value)
	if label := s.g.Object(s.Object, ns.Label); read.relators == nil && label != rdf.None {
		return readRole(s.Reading, s.g.Value(label))
	}
	return read
}

func (s suggester) relator() *shacl.Correction {
	read := s.role()
	if len(read.relators) != 1 {
		return nil
	}
	return replacing(s.statement, rdf.NewIRI(read.relators[0].IRI), read.exact && saysOnly(s.g.Value(s.Object), read.relators[0]))
}

// saysOnly reports whether a value is a relator's label and no more, but for its case and one closing mark.
func saysOnly(value rdf.Value, relator *vocab.Code) bool {
	text := strings.TrimSpace(value.Text)
	if last := len(text) - 1; last > 0 && strings.ContainsAny(text[last:], ".,;") {
		text = text[:last]
	}
	isText := func(label string) bool { return strings.EqualFold(text, label) }
	return value.Kind == rdf.Literal && relator.Status == "" && slices.ContainsFunc(relator.Labels(), isText)
}

// roleClass proposes the class for a role, from the vocabulary that the node is typed in.
func (s suggester) roleClass() *shacl.Correction {
	read := s.role()
	if len(read.relators) != 1 {
		return nil
	}
	written, rdfType := s.Written, s.g.Find(ns.Type)
	types := slices.DeleteFunc(slices.Clone(s.g.Out(s.Subject, rdfType)), func(e rdf.Edge) bool { return !s.g.IsWritten(e.Statement) })
	var sources []string
	for _, e := range slices.Concat(types, s.g.In(s.Subject, s.g.Find(s.impliedBy()))) {
		t := s.Stated(s.g.Origin(e.Statement))
		for _, term := range [...]rdf.Term{t.Object, t.Predicate} {
			sources = append(sources, s.Vocabulary.Ancestors(written.Text(term))...)
		}
	}
	for _, e := range s.g.Out(s.Subject, rdfType) {
		sources = append(sources, s.Vocabulary.Ancestors(s.g.Text(e.Node))...)
	}
	class := s.classFor(read.relators[0].Local(), sources)
	if class == nil {
		return nil
	}
	correction := &shacl.Correction{Suggestion: rdf.NewIRI(class.IRI)}
	if s.g.Kind(s.Object) == rdf.Blank { // it would be left behind
		return correction
	}
	correction.Changes = []rdf.Change{{Statement: s.statement, Predicate: ns.Type, Object: correction.Suggestion}}
	ancestors := s.Vocabulary.Ancestors(class.IRI)
	for _, e := range types {
		if i := slices.Index(ancestors, s.g.Text(e.Node)); i >= 0 {
			correction.Changes = []rdf.Change{{Statement: s.statement, Remove: true}}
			if ns.Local(ancestors[i]) == class.Local {
				correction.Help = "remove {$path}: the class {$suggestion} says it already"
				return correction
			}
			correction.Changes = append(correction.Changes, rdf.Change{Statement: e.Statement, Object: correction.Suggestion})
		}
	}
	return correction
}

// impliedBy returns the link that made the subject an instance of its class, or "".
func (s suggester) impliedBy() string {
	for _, e := range s.g.Referrers(s.Subject) {
		if t := s.Vocabulary.Term(s.g.Text(e.Predicate)); t != nil && t.Implies != "" {
			return t.IRI
		}
	}
	return ""
}

// classFor returns the class for a relator from the first of the terms' namespaces that has one.
func (s suggester) classFor(code string, terms []string) *vocab.Term {
	for _, iri := range terms {
		if source := s.Vocabulary.Term(iri); source != nil {
			for t := range source.Namespace.Terms() {
				if t.Relator == code && t.Status == "" {
					return t
				}
			}
		}
	}
	return nil
}

// sequence proposes to turn the ranks of one owner's values into a chain of links.
func (s suggester) sequence(link, ownedBy string) *shacl.Correction {
	const longestChain = 200
	correction := &shacl.Correction{Suggestion: rdf.NewIRI(link)}
	owners := s.g.In(s.Subject, s.g.Find(ownedBy))
	if len(owners) != 1 || len(s.g.Out(owners[0].Node, owners[0].Predicate)) > longestChain {
		return correction
	}
	type member struct {
		node      rdf.Term
		rank      int64
		statement rdf.Statement
	}
	var members []member
	for _, sibling := range s.g.Out(owners[0].Node, owners[0].Predicate) {
		rank, e, ok := rankOf(s.g, sibling.Node, s.Predicate)
		if ok && s.g.Kind(sibling.Node) == rdf.IRI {
			members = append(members, member{sibling.Node, rank, e.Statement})
		} else if len(s.g.Out(sibling.Node, s.Predicate)) > 0 {
			return correction
		}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.rank, b.rank) })
	var changes []rdf.Change
	for i, m := range members {
		change := rdf.Change{Statement: m.statement, Remove: true}
		switch linked := ends(s.g.Out(m.node, s.g.Find(link))); {
		case i+1 < len(members) && members[i+1].rank == m.rank,
			slices.ContainsFunc(members[:i], func(earlier member) bool { return slices.Contains(linked, earlier.node) }):
			return correction // the ranks give no single order, or not the one that the links give
		case i+1 < len(members) && !slices.Contains(linked, members[i+1].node):
			change = rdf.Change{Statement: m.statement, Predicate: link, Object: s.g.Value(members[i+1].node)}
		}
		changes = append(changes, change)
	}
	if len(changes) > 1 {
		correction.Changes = changes
	}
	return correction
}
