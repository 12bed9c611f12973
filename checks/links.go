package checks

import (
	"errors"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// kind is sh:class for an open world: it fails only a value that is known to be something else.
func kind(d shacl.Declaration) (constraint, error) {
	classes, err := iris(d)
	return func(p *pass) shacl.Check {
		g, fits := p.Graph, p.Reading.Fits(p.Graph, classes)
		rdfType := g.Find(ns.Type)
		return func(v *shacl.Visit) {
			for _, value := range v.Values {
				if types := g.Out(value.Node, rdfType); !fits(types) {
					r := shacl.About(value)
					r.Args = []shacl.Arg{nodes("found", types[0].Node), nodes("node", value.Node)}
					v.Fail(r)
				}
			}
		}
	}, err
}

// attached wants a link to the focus node from another, by a property that lint:except does not list.
func attached(d shacl.Declaration) (constraint, error) {
	excepted, err := otherIRIs(d, "except")
	check, switchErr := isSwitchedOn(d, func(p *pass) shacl.Check {
		g := p.Graph
		return func(v *shacl.Visit) {
			if !slices.ContainsFunc(g.Referrers(v.Focus), func(e rdf.Edge) bool {
				return e.Node != v.Focus && !slices.Contains(excepted, g.Text(e.Predicate))
			}) {
				v.Fail(shacl.Result{Missing: true})
			}
		}
	})
	return check, errors.Join(err, switchErr)
}

// inverseAgrees compares the owners that claim the focus node with those that it names itself. With
// lint:mutual, an owner is reported only if it is also named by a node that it does not claim.
func inverseAgrees(d shacl.Declaration) (constraint, error) {
	property, err := d.IRI()
	option, _ := d.Other(ns.Lint + "mutual")
	mutual, _ := option.Bool()
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		link := g.Find(property)
		statementsOf := func(e rdf.Edge) []rdf.Statement {
			return append([]rdf.Statement{e.Statement}, g.Repeats(e.Statement)...)
		}
		isUnclaimed := func(e rdf.Edge) bool {
			return !slices.ContainsFunc(statementsOf(e), func(s rdf.Statement) bool { return !reading.IsTurned(s) })
		}
		return func(v *shacl.Visit) {
			owners := g.In(v.Focus, link)
			if len(owners) < 2 {
				return
			}
			var claimants, named []rdf.Edge
			for _, owner := range owners {
				statements := statementsOf(owner)
				if i := slices.IndexFunc(statements, reading.IsTurned); i < 0 {
					claimants = append(claimants, owner)
				} else if g.Kind(owner.Node) != rdf.Literal {
					owner.Statement = statements[i]
					named = append(named, owner)
				}
			}
			for _, claimant := range claimants {
				if len(named) > 0 && (!mutual || slices.ContainsFunc(g.Out(claimant.Node, link), isUnclaimed)) {
					v.Fail(shacl.Result{Value: claimant.Node, Marks: []rdf.Statement{max(claimant.Statement, named[0].Statement)},
						Args: []shacl.Arg{nodes("owner", claimant.Node), nodes("named", named[0].Node)}})
				}
			}
		}
	}, err
}

// sameOwner wants the focus node and each value to share an owner, if both have one. Two owners
// that are linked, as an item and its binding are, count as one.
func sameOwner(d shacl.Declaration) (constraint, error) {
	property, err := d.IRI()
	partLinks, partErr := otherIRIs(d, "among")
	return func(p *pass) shacl.Check {
		g := p.Graph
		ownersOf := func(node rdf.Term) []rdf.Term {
			return slices.DeleteFunc(ends(g.In(node, g.Find(property))), func(t rdf.Term) bool { return g.Kind(t) == rdf.Literal })
		}
		withWholes := func(owners []rdf.Term) []rdf.Term {
			for _, owner := range owners {
				for _, link := range partLinks {
					owners = append(owners, ends(g.In(owner, g.Find(link)))...)
				}
			}
			return owners
		}
		return func(v *shacl.Visit) {
			owners, isOwner := withWholes(ownersOf(v.Focus)), map[rdf.Term]bool{}
			for _, owner := range owners {
				isOwner[owner] = true
			}
			for _, value := range v.Values {
				other := withWholes(ownersOf(value.Node))
				if len(owners) > 0 && len(other) > 0 && !slices.ContainsFunc(other, func(t rdf.Term) bool { return isOwner[t] }) {
					r := shacl.About(value)
					r.Args = []shacl.Arg{nodes("own", owners[0]), nodes("other", other[0]), nodes("node", value.Node)}
					v.Fail(r)
				}
			}
		}
	}, errors.Join(err, partErr)
}

// onePerLanguage is sh:uniqueLang for which text without a tag is a language too.
func onePerLanguage(d shacl.Declaration) (constraint, error) {
	return isSwitchedOn(d, func(p *pass) shacl.Check {
		return func(v *shacl.Visit) {
			seen := map[string]bool{}
			for _, value := range v.Values {
				language := strings.ToLower(p.Graph.Language(value.Node))
				if p.Graph.Kind(value.Node) != rdf.Literal {
					continue
				}
				if seen[language] {
					r := shacl.About(value)
					r.Key = []rdf.Term{v.Focus}
					v.Fail(r)
				}
				seen[language] = true
			}
		}
	})
}
