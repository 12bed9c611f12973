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
	// Explain fills Result.Causes.
	Explain bool
	// OWLClasses lets a shape that is an owl:Class target its instances. SHACL says that only of an rdfs:Class.
	OWLClasses bool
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
const nodesPerTask = 2048

type task struct {
	shape   *Shape
	nodes   []rdf.Term
	results []Result
}

// run is the state that the goroutines of one validation share.
type run struct {
	*Data
	explain    bool
	owlClasses bool
	bound      []boundShape
	queried    map[*targetQuery][]rdf.Term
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
	ctx = xpath.WithBudget(ctx)
	r := &run{explain: options.Explain, owlClasses: options.OWLClasses, bound: make([]boundShape, len(p.shapes)), queried: map[*targetQuery][]rdf.Term{},
		Data: &Data{Graph: g, Context: ctx, superclasses: options.Superclasses}}
	var active []*Shape
	var unevaluated []Result
	for _, s := range p.shapes {
		if s.HasTargets() && (options.Only == nil || options.Only(s)) {
			active = append(active, s)
			unevaluated = append(unevaluated, r.prepareTargets(s)...)
		}
	}
	r.rdfType = g.Find(ns.Type)
	if len(g.Triples()) < nodesPerTask*4 {
		options.Jobs = 1
	} else if len(active) > 0 {
		indexes := []func(){func() { g.Edges(rdf.None) }, func() { g.Referrers(rdf.None) }, func() { g.Predicates() }}
		parallel.Each(options.Jobs, len(indexes), func(i int) { indexes[i]() })
	}
	focus := make([][]rdf.Term, len(active))
	parallel.Each(options.Jobs, len(active), func(i int) { focus[i] = r.focusNodes(active[i]) })

	report := Report{FocusNodes: map[*Shape]int{}, Data: r.Data}
	var tasks []task
	for i, s := range active {
		if len(focus[i]) == 0 {
			continue
		}
		report.FocusNodes[s] = len(focus[i])
		size := nodesPerTask
		if s.recursive { // one memory of verdicts, so that they depend on no schedule
			size = len(focus[i])
		}
		for nodes := range slices.Chunk(focus[i], size) {
			tasks = append(tasks, task{shape: s, nodes: nodes})
		}
	}
	workers := make(chan *worker, max(1, options.Jobs))
	for range cap(workers) {
		workers <- &worker{run: r}
	}
	parallel.Each(options.Jobs, len(tasks), func(i int) {
		w := <-workers
		w.perform(&tasks[i])
		workers <- w
	})
	results := make([][]Result, len(tasks))
	for i := range tasks {
		results[i] = tasks[i].results
	}
	report.Results = slices.Concat(append(results, unevaluated)...)
	if p.hasQueries {
		internComputed(g, report.Results, map[*Result]bool{})
	}
	return report, ctx.Err()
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
