package shacl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

// loss is what a shape cannot do because of a fault.
type loss uint8

const (
	oneConstraint loss = iota
	wholeShape
	// noPath is wholeShape, and leaves a closed shape around it without one of its properties.
	noPath
	// aTarget is never out of reach: the shape was meant to have it.
	aTarget
)

// fault is a problem that could pass what the author meant to fail.
type fault struct {
	Problem
	loss loss
	// spoils holds the parameters of the same shape whose constraints would fail too much without the statement.
	spoils []string
	// isTolerated is set for what has always loaded. It is left out even without Settings.Lenient.
	isTolerated bool
}

func (c *compiler) fail(at rdf.Statement, part Part, lost loss, format string, args ...any) {
	c.faults = append(c.faults, fault{Problem: Problem{Statement: at, Part: part, Message: fmt.Sprintf(format, args...)}, loss: lost})
}

// failWith records the error of a declaration, if there is one.
func (c *compiler) failWith(d Declaration, lost loss, err error) {
	if inQuery, isInQuery := errors.AsType[*queryError](err); isInQuery {
		problem := Problem{Statement: inQuery.statement, Offset: inQuery.cause.Start + 1, Message: "in this query, " + inQuery.cause.Message}
		c.faults = append(c.faults, fault{Problem: problem, loss: lost, isTolerated: inQuery.cause.IsForeign})
		c.queryUsers = append(c.queryUsers, queryUser{inQuery.statement, d.Shape})
	} else if err != nil {
		c.fail(d.statement, Object, lost, "%s %v", short(d.Graph.Text(d.Graph.Triples()[d.statement].Predicate)), err)
	}
}

// queryUser is a shape that uses a faulty query, which may stand far from it.
type queryUser struct {
	query rdf.Statement
	shape *Shape
}

// ownersOf returns the shape that a statement is about, or else the nearest shapes that lead to its subject.
func (c *compiler) ownersOf(s rdf.Statement) []*Shape {
	var owners []*Shape
	for _, user := range c.queryUsers {
		if user.query == s {
			owners = append(owners, user.shape)
		}
	}
	if owners != nil {
		return owners
	}
	nodes := []rdf.Term{c.graph.Triples()[s].Subject}
	seen := map[rdf.Term]bool{}
	for i := 0; i < len(nodes); i++ {
		if shape := c.byNode[nodes[i]]; shape != nil {
			owners = append(owners, shape)
			continue
		}
		for _, e := range c.graph.Referrers(nodes[i]) {
			predicate := c.graph.Text(e.Predicate)
			if !seen[e.Node] && (strings.HasPrefix(predicate, ns.SH) || predicate == ns.First || predicate == ns.Rest) {
				seen[e.Node] = true
				nodes = append(nodes, e.Node)
			}
		}
	}
	return owners
}

// reached returns the shapes that have a target or were meant to, and all that those refer to.
func (c *compiler) reached() map[*Shape]bool {
	isTarget := func(e rdf.Edge) bool { return targetKinds[c.graph.Text(e.Predicate)] != 0 }
	queue := slices.DeleteFunc(slices.Clone(c.shapes), func(s *Shape) bool {
		return !s.HasTargets() && !slices.ContainsFunc(c.graph.Edges(s.Node), isTarget) // a fault may have ended its compiling early
	})
	for _, f := range c.faults {
		if f.loss == aTarget {
			queue = append(queue, c.ownersOf(f.Statement)...)
		}
	}
	isReached := map[*Shape]bool{}
	for i := 0; i < len(queue); i++ {
		if !isReached[queue[i]] {
			isReached[queue[i]] = true
			queue = append(queue, queue[i].refers...)
		}
	}
	return isReached
}

// settleFaults makes each fault a warning, a fatal problem, or the cause of something left out.
func (c *compiler) settleFaults() {
	if len(c.faults) == 0 {
		return
	}
	isReached := c.reached()
	weakened := map[*Shape]bool{}
	isSettled := map[Problem]bool{}
	for _, f := range c.faults {
		if isSettled[f.Problem] {
			continue
		}
		isSettled[f.Problem] = true
		owners := slices.DeleteFunc(c.ownersOf(f.Statement), func(s *Shape) bool { return !isReached[s] })
		switch {
		case len(owners) == 0 && f.loss != aTarget:
		case c.settings.Lenient || f.isTolerated:
			f.LeftOut = true
		default:
			f.Fatal = true
		}
		c.problems = append(c.problems, f.Problem)
		for i := 0; f.LeftOut && f.loss != aTarget && i < len(owners); i++ {
			c.weaken(owners[i], f, weakened)
		}
	}
	for hasSpread := true; hasSpread; {
		hasSpread = c.spreadWeakness(isReached, weakened)
	}
	for _, s := range c.shapes {
		s.isWeakened = weakened[s]
		for _, k := range s.constraints {
			if k.component.Parameter == ns.SH+"xone" && slices.ContainsFunc(k.refers, func(s *Shape) bool { return weakened[s] }) {
				message := "the half of sh:xone that forbids a second alternative, as it rests on something that is left out"
				c.problems = append(c.problems, Problem{Statement: k.statement, Part: Predicate, Message: message, LeftOut: true})
			}
		}
	}
}

func (c *compiler) weaken(s *Shape, f fault, weakened map[*Shape]bool) {
	weakened[s] = true
	if f.loss != oneConstraint {
		s.constraints = nil
		s.rules = nil
	}
	c.leaveOut(s, weakened, func(k constraint) bool { return slices.Contains(f.spoils, k.component.Parameter) })
	for _, e := range c.graph.In(s.Node, c.graph.Find(ns.SH+"property")) {
		if outer := c.byNode[e.Node]; outer != nil && f.loss == noPath {
			c.leaveOut(outer, weakened, func(k constraint) bool { return k.component.Parameter == ns.SH+"closed" })
		}
	}
}

// monotone holds the parameters under which a shape that passes more can only give fewer results.
// sh:xone sees to that itself.
var monotone = []string{ns.SH + "node", ns.SH + "property", ns.SH + "and", ns.SH + "or", ns.SH + "xone"}

// spreadWeakness leaves out the constraints that a weakened shape could turn into false results. It reports whether it has weakened any further shape.
func (c *compiler) spreadWeakness(isReached, weakened map[*Shape]bool) bool {
	before := len(weakened)
	isWeak := func(s *Shape) bool { return weakened[s] }
	for _, s := range c.shapes {
		if !isReached[s] || !slices.ContainsFunc(s.refers, isWeak) {
			continue
		}
		weakened[s] = true
		hasWeakGuard := slices.ContainsFunc(s.guards, func(g guard) bool { return weakened[g.shape] })
		s.rules = slices.DeleteFunc(s.rules, func(r *rule) bool {
			isSpoilt := slices.ContainsFunc(r.refers, isWeak)
			if isSpoilt {
				c.problems = append(c.problems, Problem{Statement: r.statement, Part: Predicate, Message: "sh:rule" + restsOnLeftOut, LeftOut: true})
			}
			return isSpoilt
		})
		c.leaveOut(s, weakened, func(k constraint) bool {
			return hasWeakGuard || slices.ContainsFunc(k.refers, isWeak) && !slices.Contains(monotone, k.component.Parameter)
		})
	}
	return len(weakened) > before
}

const restsOnLeftOut = " rests on something that is left out, and could give false findings"

func (c *compiler) leaveOut(s *Shape, weakened map[*Shape]bool, isSpoilt func(constraint) bool) {
	s.constraints = slices.DeleteFunc(s.constraints, func(k constraint) bool {
		if !isSpoilt(k) {
			return false
		}
		weakened[s] = true
		message := short(k.component.Parameter) + restsOnLeftOut
		c.problems = append(c.problems, Problem{Statement: k.statement, Part: Predicate, Message: message, LeftOut: true})
		return true
	})
}

// tolerate names a constraint or a target that is not evaluated, and does not stop the run.
func (c *compiler) tolerate(at rdf.Statement, lost loss, reason string) {
	message := short(c.graph.Text(c.graph.Triples()[at].Predicate)) + " is not evaluated: " + reason
	c.faults = append(c.faults, fault{Problem: Problem{Statement: at, Part: Predicate, Message: message}, loss: lost, isTolerated: true})
}
