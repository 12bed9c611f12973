package shacl

import (
	"cmp"

	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/rdf"
)

// Visit is one focus node before one constraint.
type Visit struct {
	Focus rdf.Term
	// Values are the value nodes, each with the statement that led to it. They are valid during the Check.
	Values []rdf.Edge

	worker     *worker
	shape      *Shape
	constraint *constraint
	// results is nil when only the verdict is wanted.
	results   *[]Result
	failed    bool
	buffer    []rdf.Edge
	arguments []sparql.Argument
}

// Fail records a result. It fills in the shape and the component, and the focus node and path if they are unset.
func (v *Visit) Fail(r Result) {
	v.failed = true
	if v.results != nil {
		*v.results = append(*v.results, v.complete(r))
	}
}

// giveUp records that a constraint could not be evaluated.
func (v *Visit) giveUp(r Result, message string) {
	r.Unevaluated = true
	r.Message = message
	v.worker.unevaluated = append(v.worker.unevaluated, v.complete(r))
}

func (v *Visit) complete(r Result) Result {
	r.Shape = v.shape
	r.Component = v.constraint.component
	r.Argument = v.constraint.argument
	r.Focus = cmp.Or(r.Focus, v.Focus)
	r.Path = cmp.Or(r.Path, v.shape.Path)
	return r
}

// About returns a result that blames one value.
func About(value rdf.Edge) Result {
	if value.Statement == rdf.NoStatement {
		return Result{Value: value.Node}
	}
	return Result{Value: value.Node, Marks: []rdf.Statement{value.Statement}}
}

// explains reports whether causes and corrections are wanted, and so worth their cost.
func (v *Visit) explains() bool { return v.results != nil && v.worker.explain }

func (v *Visit) reject(value rdf.Edge) {
	v.failed = true
	if v.results != nil {
		v.Fail(About(value))
	}
}

// Conforms reports whether a node conforms to a shape that the constraint got from Declaration.ShapeAt.
func (v *Visit) Conforms(s *Shape, node rdf.Term) bool { return v.worker.conforms(s, node) }

// guard limits a shape to the nodes that do, or do not, conform to another.
type guard struct {
	shape  *Shape
	wanted bool
}

type pair struct {
	shape *Shape
	node  rdf.Term
}

type verdict uint8

const (
	unknown verdict = iota
	passes
	fails
	open      // being checked
	assumed   // being checked, and meanwhile taken to pass
	undecided // it rests on a constraint that was given up
)

// worthRemembering is the number of steps from which a verdict is kept.
const worthRemembering = 32

// worker holds what one goroutine remembers.
type worker struct {
	*run
	results []Result
	visits  []*Visit
	depth   int
	steps   int

	verdicts map[pair]verdict
	// trail lists the verdicts that may rest on an assumption.
	trail        []pair
	explanations map[pair][]Result
	// reported keeps a recursive sh:property from reporting on a node twice for one focus node.
	reported map[pair]bool

	// unevaluated holds the constraints that were given up for the current focus node.
	unevaluated []Result
	// doubts counts the undecided verdicts that the checks under way have used.
	doubts int
}

func (w *worker) perform(t task) {
	if t.shape.recursive {
		w.verdicts = nil
		w.explanations = nil
	}
	for i, node := range t.nodes {
		if i%256 == 0 && w.Context.Err() != nil {
			return
		}
		w.trail = w.trail[:0]
		w.reported = nil
		if t.shape.recursive {
			w.reported = map[pair]bool{{t.shape, node}: true}
		}
		w.evaluate(t.shape, node, &w.results)
		w.results = append(w.results, w.unevaluated...)
		w.unevaluated = nil
	}
}

// evaluate reports whether a node passes a shape. Without a place for results it stops at the first failure.
func (w *worker) evaluate(s *Shape, node rdf.Term, results *[]Result) bool {
	// A goroutine's stack is limited, and a chain in the data is not.
	const levelsPerStack = 10_000
	if w.depth%levelsPerStack == levelsPerStack-1 {
		done := make(chan bool)
		go func() { done <- w.evaluateHere(s, node, results) }()
		return <-done
	}
	return w.evaluateHere(s, node, results)
}

func (w *worker) evaluateHere(s *Shape, node rdf.Term, results *[]Result) bool {
	b := w.bind(s)
	if w.depth == len(w.visits) {
		w.visits = append(w.visits, &Visit{worker: w})
	}
	v := w.visits[w.depth]
	v.Focus = node
	v.shape = s
	v.results = results
	v.failed = false
	w.depth++
	doubts := w.doubts
	if len(b.checks) > 0 && w.applies(s, node) && w.doubts == doubts {
		if b.values != nil {
			v.Values = b.values(node, &v.buffer)
		} else {
			v.buffer = append(v.buffer[:0], rdf.Edge{Node: node, Statement: rdf.NoStatement})
			v.Values = v.buffer
		}
		w.steps += 1 + len(v.Values)
		for i := 0; i < len(b.checks) && (results != nil || !v.failed); i++ {
			v.constraint = b.checks[i].constraint
			v.run(b.checks[i].check)
		}
	}
	if results != nil {
		w.doubts = doubts // no result that rests on them is left
	}
	w.depth--
	return !v.failed
}

// run runs a check, and takes back its results if it has used an undecided verdict.
func (v *Visit) run(check Check) {
	if v.results == nil {
		check(v)
		return
	}
	doubts, earlier := v.worker.doubts, len(*v.results)
	check(v)
	if v.worker.doubts != doubts {
		*v.results = (*v.results)[:earlier]
	}
}

func (w *worker) applies(s *Shape, node rdf.Term) bool {
	for _, g := range s.guards {
		if w.conforms(g.shape, node) != g.wanted {
			return false
		}
	}
	return true
}

func (w *worker) remember(key pair, v verdict) {
	if w.verdicts == nil {
		w.verdicts = map[pair]verdict{}
	}
	w.verdicts[key] = v
}

// conforms takes a node that is met again inside its own check to pass. SHACL leaves recursion
// open; this gives the greatest set of nodes that can be said to conform.
func (w *worker) conforms(s *Shape, node rdf.Term) bool {
	key := pair{s, node}
	switch w.verdicts[key] {
	case passes, assumed:
		return true
	case fails:
		return false
	case open:
		w.verdicts[key] = assumed
		return true
	case undecided:
		w.doubts++
		return true
	case unknown:
	}
	if s.recursive {
		w.remember(key, open)
	}
	stepsBefore, trailBefore := w.steps, len(w.trail)
	doubtsBefore := w.doubts + len(w.unevaluated)
	passed := w.evaluate(s, node, nil)
	switch {
	case w.doubts+len(w.unevaluated) != doubtsBefore:
		w.remember(key, undecided)
		w.doubts++
	case !s.recursive && w.steps-stepsBefore < worthRemembering:
	case passed:
		w.remember(key, passes)
		w.trail = append(w.trail, key)
	default:
		if w.verdicts[key] == assumed {
			for _, doubtful := range w.trail[trailBefore:] {
				delete(w.verdicts, doubtful)
			}
			w.trail = w.trail[:trailBefore]
		}
		w.remember(key, fails)
	}
	return passed
}

// rejectFor blames a value for failing shapes, each of which would have let it pass.
func (v *Visit) rejectFor(value rdf.Edge, shapes ...*Shape) {
	v.failed = true
	if v.results == nil {
		return
	}
	r := About(value)
	for i := 0; v.worker.explain && i < len(shapes); i++ {
		causes, underWay := v.worker.explanation(shapes[i], value.Node)
		if underWay {
			return // the cause is being reported further up
		}
		r.Causes = append(r.Causes, causes)
	}
	v.Fail(r)
}

func (w *worker) explanation(s *Shape, node rdf.Term) (results []Result, underWay bool) {
	key := pair{s, node}
	if results, known := w.explanations[key]; known {
		return results, results == nil
	}
	if w.explanations == nil {
		w.explanations = map[pair][]Result{}
	}
	w.explanations[key] = nil
	results = []Result{}
	outer := w.reported
	if s.recursive {
		w.reported = map[pair]bool{key: true}
	}
	w.evaluate(s, node, &results)
	w.explanations[key] = results
	w.reported = outer
	return results, false
}
