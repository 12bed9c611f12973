package shacl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/biblint/biblint/internal/derive"
	"github.com/biblint/biblint/internal/parallel"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/rdf"
)

// Inference is a graph with what the rules of a plan derive from it.
type Inference struct {
	// Graph has the derived statements last.
	Graph *rdf.Graph
	// firings holds, in order, where each run of one rule's statements starts.
	firings []firing
}

type firing struct {
	first rdf.Statement
	rule  *rule
}

// RuleOf returns the sh:rule statement of the shapes that derived a statement, or NoStatement.
func (i Inference) RuleOf(s rdf.Statement) rdf.Statement {
	after := sort.Search(len(i.firings), func(n int) bool { return i.firings[n].first > s })
	if after == 0 {
		return rdf.NoStatement
	}
	return i.firings[after-1].rule.statement
}

// RuleError is the error of a rule that met a limit.
type RuleError struct {
	// Rule is its sh:rule statement in the shapes.
	Rule   rdf.Statement
	Reason string
}

func (e *RuleError) Error() string { return e.Reason }

// mostRounds is the limit on the repeats of the rules of one order. docs/inference.md states it.
const mostRounds = 1000

// Infer runs the rules, which Settings.Rules has let in. Those of one sh:order see the same graph, and run again
// until they add nothing; then come those of the next. Nothing else may use the graph meanwhile, and the returned
// one takes its place. The error is a *RuleError, or that of a context that is done.
func (p *Plan) Infer(ctx context.Context, g *rdf.Graph, options Options) (Inference, error) {
	in := &inferrer{Inference: Inference{Graph: g}, limit: derive.Limit(g), hasFired: map[firedOn]bool{}}
	for _, stage := range p.stages {
		for round := 1; ; round++ {
			before := in.Graph
			if err := in.round(p.newRun(ctx, in.Graph, options), stage); err != nil {
				return Inference{}, cmp.Or(ctx.Err(), err)
			}
			if in.Graph == before {
				break
			}
			if round == mostRounds {
				reason := fmt.Sprintf("it still derived new statements at the limit of %d rounds", mostRounds)
				return Inference{}, &RuleError{in.firings[len(in.firings)-1].rule.statement, reason}
			}
		}
	}
	return in.Inference, ctx.Err()
}

type inferrer struct {
	Inference
	// spent counts the statements that rules have given, new or not, and a long text as several.
	spent atomic.Int64
	limit int
	// hasFired keeps a rule that invents from doing so twice for one node.
	hasFired map[firedOn]bool
}

// firedOn has the node by its value, as the number of a shared term changes once a statement has it.
type firedOn struct {
	rule *rule
	node rdf.Value
}

func (in *inferrer) round(r *run, stage []*rule) error {
	r.targetsShared = true
	r.buildIndexes()
	derived := derive.NewSet(r.Graph)
	focus := map[*Shape][]rdf.Term{}
	for _, rule := range stage {
		nodes, isKnown := focus[rule.shape]
		if !isKnown && r.prepareTargets(rule.shape) != nil {
			return &RuleError{rule.statement, "the query of its shape's target reached the limit on its work"}
		}
		if !isKnown {
			nodes = r.focusNodes(rule.shape)
			focus[rule.shape] = nodes
		}
		first := derived.Len()
		if err := in.fire(r, rule, nodes, derived); err != nil {
			return &RuleError{rule.statement, err.Error()}
		}
		if derived.Len() > first {
			in.firings = append(in.firings, firing{rdf.Statement(len(r.Graph.Triples()) + first), rule})
		}
	}
	in.Graph = derived.Graph()
	return nil
}

// harvest is what a rule gave for some focus nodes. A term of None in a triple stands for the next of computed.
type harvest struct {
	triples  []rdf.Triple
	origins  []rdf.Statement
	computed []rdf.Value
	fired    []rdf.Term
	err      error
}

func (in *inferrer) fire(r *run, rule *rule, nodes []rdf.Term, derived *derive.Set) error {
	if len(nodes) == 0 {
		return nil
	}
	g := r.Graph
	apply := rule.bind(g, newDataset(r.Data, r.plan.graph))
	tasks := slices.Collect(slices.Chunk(nodes, rule.shape.taskSize(len(nodes))))
	harvests := make([]harvest, len(tasks))
	parallel.Each(r.jobs, len(tasks), func(i int) { harvests[i] = in.gather(&worker{run: r}, rule, apply, tasks[i]) })

	blanks := map[string]rdf.Term{}
	for _, h := range harvests {
		if h.err != nil {
			return h.err
		}
		for i, t := range h.triples {
			derived.Add(rdf.Triple{Subject: h.term(g, t.Subject, blanks), Predicate: h.term(g, t.Predicate, blanks), Object: h.term(g, t.Object, blanks)}, h.origins[i])
		}
		for _, node := range h.fired {
			in.hasFired[firedOn{rule, g.Value(node)}] = true
		}
	}
	return nil
}

func (h *harvest) term(g *rdf.Graph, t rdf.Term, blanks map[string]rdf.Term) rdf.Term {
	if t != rdf.None {
		return t
	}
	v := h.computed[0]
	h.computed = h.computed[1:]
	if v.Kind != rdf.Blank {
		return g.Intern(v)
	}
	if blanks[v.Text] == rdf.None {
		blanks[v.Text] = g.NewBlank()
	}
	return blanks[v.Text]
}

func (in *inferrer) gather(w *worker, rule *rule, apply deriver, nodes []rdf.Term) (h harvest) {
	const bytesPerStatement = 64
	var focus rdf.Term
	spent, left := 0, 0
	emit := func(t [3]sparql.Cell, from rdf.Statement) bool {
		for _, cell := range t {
			if cell.Term == rdf.None {
				h.computed = append(h.computed, cell.Value)
				spent += len(cell.Value.Text) / bytesPerStatement
			}
		}
		if from == rdf.NoStatement {
			from = w.mentionOf(focus)
		}
		h.triples = append(h.triples, rdf.Triple{Subject: t[0].Term, Predicate: t[1].Term, Object: t[2].Term})
		h.origins = append(h.origins, from)
		spent++
		return spent <= left
	}
	left = in.limit - int(in.spent.Load())
	for _, focus = range nodes {
		isUnmet := func(condition *Shape) bool { return !w.conforms(condition, focus) }
		before := len(h.triples)
		if (!rule.invents || !in.hasFired[firedOn{rule, w.Graph.Value(focus)}]) && !slices.ContainsFunc(rule.conditions, isUnmet) {
			h.err = apply(w, focus, emit)
		}
		if rule.invents && len(h.triples) > before {
			h.fired = append(h.fired, focus)
		}
		if len(w.unevaluated) > 0 {
			h.err = errors.New("a constraint that it rests on could not be evaluated")
		}
		if h.err = cmp.Or(h.err, w.Context.Err()); h.err != nil || spent > left {
			break
		}
	}
	if in.spent.Add(int64(spent)) > int64(in.limit) {
		h.err = fmt.Errorf("the rules reached the limit of %d statements", in.limit)
	}
	return h
}

// mentionOf returns the first statement that describes a node, or else one that links to it.
func (r *run) mentionOf(node rdf.Term) rdf.Statement {
	edges := r.own.Edges(node)
	if len(edges) == 0 {
		edges = r.own.Referrers(node)
	}
	if len(edges) == 0 {
		return rdf.NoStatement
	}
	return slices.MinFunc(edges, func(a, b rdf.Edge) int { return cmp.Compare(a.Statement, b.Statement) }).Statement
}
