package shacl

import (
	"context"
	"slices"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/xpath"
	"github.com/biblint/biblint/rdf"
)

// Options adjust one validation.
type Options struct {
	// Jobs is the number of goroutines to use; less than 1 means 1.
	Jobs int
	// Only, if set, chooses the shapes whose targets are validated.
	Only func(*Shape) bool
	// Superclasses, if set, adds to the graph's own rdfs:subClassOf statements.
	Superclasses func(class string) []string
	// SharedClasses names those of a graph beside the data that Superclasses is to be asked about.
	SharedClasses []string
	// Explain fills Result.Causes.
	Explain bool
	// OWLClasses lets a shape that is an owl:Class target its instances. SHACL says that only of an rdfs:Class.
	OWLClasses bool
	// Assigned gives the focus nodes of the shapes that have a lint:template, by its value.
	Assigned map[string][]rdf.Term
	// Pass is handed to the components of an Extension, as Data.Pass. The engine does not look at it.
	Pass any
	// Found, if set, is told each severity among the results that ValidateTo writes, once or more, and possibly on several goroutines.
	Found func(severity string)
}

// Report is the outcome of a validation.
type Report struct {
	// Results are in a fixed order, whatever the number of jobs.
	Results []Result
	// FocusNodes counts the focus nodes of each shape that has any.
	FocusNodes map[*Shape]int
	Data       *Data
}

// nodesPerTask is large enough to make scheduling cheap, and small enough to keep all cores busy.
const nodesPerTask = 512

// taskSize returns how many of a shape's focus nodes go into one task.
func (s *Shape) taskSize(focusCount int) int {
	if s.recursive { // one memory of verdicts, so that they depend on no schedule
		return focusCount
	}
	return nodesPerTask
}

// worthSharing is the number of statements from which several cores are faster than one.
const worthSharing = 8192

type task struct {
	shape *Shape
	nodes []rdf.Term
}

// run is the state that the goroutines of one validation share.
type run struct {
	*Data
	plan *Plan
	// own is the graph without a shared one beside it. targetsShared is set if that one's nodes are focus nodes too.
	own            *rdf.Graph
	targetsShared  bool
	describedTwice []rdf.Term

	explain    bool
	owlClasses bool
	assigned   map[string][]rdf.Term
	bound      []boundShape
	queried    map[*targetQuery][]rdf.Term

	jobs        int
	workers     chan *worker
	tasks       []task
	focusCounts map[*Shape]int
	// unevaluatedTargets holds a result for each target query that was given up.
	unevaluatedTargets []Result
}

type boundShape struct {
	once   sync.Once
	values func(focus rdf.Term, buffer *[]rdf.Edge) []rdf.Edge
	checks []boundCheck
}

type boundCheck struct {
	check Check
	*constraint
}

// Validate checks a graph. It interns the shapes' target nodes there, so nothing else may use
// the graph meanwhile. The only error is that of a context that is done.
func (p *Plan) Validate(ctx context.Context, g *rdf.Graph, options Options) (Report, error) {
	r := p.prepare(ctx, g, options)
	results := make([][]Result, len(r.tasks))
	parallel.Each(r.jobs, len(r.tasks), func(i int) {
		r.perform(r.tasks[i], func(found []Result) { results[i] = slices.Clone(found) })
	})
	report := Report{Results: slices.Concat(append(results, r.unevaluatedTargets)...), FocusNodes: r.focusCounts, Data: r.Data}
	if p.hasQueries {
		internComputed(g, report.Results, map[*Result]bool{})
	}
	return report, ctx.Err()
}

func (p *Plan) newRun(ctx context.Context, g *rdf.Graph, options Options) *run {
	for _, v := range p.constants {
		g.Intern(v)
	}
	r := &run{
		Data: &Data{Graph: g, Context: xpath.WithBudget(ctx), Pass: options.Pass, rdfType: g.Find(ns.Type),
			superclasses: options.Superclasses, sharedClasses: options.SharedClasses},
		plan:       p,
		own:        g.Own(),
		explain:    options.Explain,
		owlClasses: options.OWLClasses,
		assigned:   options.Assigned,
		jobs:       max(1, options.Jobs),
		bound:      make([]boundShape, len(p.shapes)),
		queried:    map[*targetQuery][]rdf.Term{},
	}
	if len(g.Triples()) < worthSharing {
		r.jobs = 1
	}
	return r
}

// buildIndexes does on all cores what the first queries would do on one.
func (r *run) buildIndexes() {
	if g := r.Graph; r.jobs > 1 {
		indexes := []func(){func() { g.Edges(rdf.None) }, func() { g.Referrers(rdf.None) }, func() { g.Predicates() }}
		parallel.Each(r.jobs, len(indexes), func(i int) { indexes[i]() })
	}
}

// prepare finds the focus nodes, and divides them into tasks.
func (p *Plan) prepare(ctx context.Context, g *rdf.Graph, options Options) *run {
	r := p.newRun(ctx, g, options)
	var active []*Shape
	for _, s := range p.shapes {
		if s.HasTargets() && (options.Only == nil || options.Only(s)) {
			active = append(active, s)
			r.unevaluatedTargets = append(r.unevaluatedTargets, r.prepareTargets(s)...)
		}
	}
	if len(active) > 0 {
		r.buildIndexes()
		r.describedTwice = r.findDescribedTwice()
	}

	r.focusCounts = make(map[*Shape]int, len(active))
	r.tasks = make([]task, 0, len(active))
	focus := make([][]rdf.Term, len(active))
	parallel.Each(r.jobs, len(active), func(i int) { focus[i] = r.focusNodes(active[i]) })
	for i, s := range active {
		if len(focus[i]) == 0 {
			continue
		}
		r.focusCounts[s] = len(focus[i])
		for nodes := range slices.Chunk(focus[i], s.taskSize(len(focus[i]))) {
			r.tasks = append(r.tasks, task{shape: s, nodes: nodes})
		}
	}
	r.workers = make(chan *worker, r.jobs)
	for range r.jobs {
		r.workers <- &worker{run: r}
	}
	return r
}

// perform passes the results of a task to use. They are overwritten after that.
func (r *run) perform(t task, use func([]Result)) {
	w := <-r.workers
	w.results = w.results[:0]
	w.perform(t)
	use(w.results)
	r.workers <- w
}

func (r *run) bind(s *Shape) *boundShape {
	b := &r.bound[s.index]
	b.once.Do(func() {
		for i := range s.constraints {
			if check := s.constraints[i].bind(r.Data); check != nil {
				b.checks = append(b.checks, boundCheck{check, &s.constraints[i]})
			}
		}
		if s.Path != nil {
			b.values = s.Path.bind(r.Graph)
		}
	})
	return b
}
