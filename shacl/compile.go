package shacl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// Extension adds to SHACL Core.
type Extension struct {
	Components []Component
	// Terms are the IRIs, other than the parameters, that the extension defines. A further term
	// in their namespaces is reported as a slip.
	Terms []string
}

// maxShapeDepth bounds the nesting of shapes and paths, which is compiled recursively.
const maxShapeDepth = 10_000

type compiler struct {
	graph      *rdf.Graph
	components map[rdf.Term]*Component
	byNode     map[rdf.Term]*Shape
	shapes     []*Shape
	problems   []Problem
	depth      int
	settings   Settings
	// faults holds what would be fatal, until it is known what the targets reach.
	faults     []fault
	queryUsers []queryUser
	// defined holds the constraint components that the shapes graph defines with SPARQL.
	defined    []*definedComponent
	hasQueries bool
	constants  []rdf.Value
	severities map[rdf.Term]string
	// functionNames holds the keys that functions has had, in order.
	functions     map[string]*sparql.Function
	functionNames []string
}

// Settings adjust how shapes are compiled.
type Settings struct {
	// Lenient leaves out each constraint that is ill-formed or unsupported, so that no problem is fatal.
	Lenient bool
	// Rules says that the caller runs Plan.Infer, and RDFS that it applies that entailment. Shapes that need either are otherwise refused.
	Rules, RDFS bool
	// Namespace, if set, gives what a prefix stands for where a statement was written. It serves
	// the queries that leave a prefix undeclared.
	Namespace func(at rdf.Statement, prefix string) (string, bool)
}

// Compile compiles every shape in a graph, which must not change afterwards. The plan is nil if
// any problem is fatal. A fault that no target reaches is not.
func Compile(g *rdf.Graph, extension Extension) (*Plan, []Problem) {
	return CompileWith(g, extension, Settings{})
}

// CompileWith is Compile with settings.
func CompileWith(g *rdf.Graph, extension Extension, settings Settings) (*Plan, []Problem) {
	c := &compiler{graph: g, components: map[rdf.Term]*Component{}, byNode: map[rdf.Term]*Shape{}, settings: settings,
		functions: map[string]*sparql.Function{}, severities: map[rdf.Term]string{}}
	all := slices.Concat(coreComponents(), sparqlComponents(), extension.Components)
	for i := range all {
		if parameter := g.Find(all[i].Parameter); parameter != rdf.None {
			c.components[parameter] = &all[i]
		}
	}
	c.readDefinedComponents()
	c.checkTerms(extension)
	for _, t := range g.Triples() {
		if c.declaresShape(t) {
			c.shape(t.Subject)
		}
	}
	c.settleFaults()
	c.markRecursion()
	slices.SortStableFunc(c.problems, func(a, b Problem) int { return cmp.Compare(a.Statement, b.Statement) })
	if slices.ContainsFunc(c.problems, func(p Problem) bool { return p.Fatal }) {
		return nil, c.problems
	}
	return &Plan{graph: g, shapes: c.shapes, hasQueries: c.hasQueries, constants: c.constants, stages: stages(c.shapes), severities: c.severities}, c.problems
}

func (c *compiler) declaresShape(t rdf.Triple) bool {
	predicate := c.graph.Text(t.Predicate)
	if predicate == ns.Type {
		class := c.graph.Text(t.Object)
		return class == ns.SH+"NodeShape" || class == ns.SH+"PropertyShape" || class == dash+"ShapeClass"
	}
	return c.components[t.Predicate] != nil || targetKinds[predicate] != 0 || predicate == ns.SH+"path" || predicate == ns.SH+"rule"
}

func (c *compiler) warn(at rdf.Statement, part Part, format string, args ...any) {
	c.problems = append(c.problems, Problem{Statement: at, Part: part, Message: fmt.Sprintf(format, args...)})
}

func (c *compiler) values(node rdf.Term, property string) []rdf.Edge {
	return c.graph.Out(node, c.graph.Find(property))
}

func (c *compiler) has(node rdf.Term, property, value string) bool {
	return slices.ContainsFunc(c.values(node, property), func(e rdf.Edge) bool { return c.graph.Text(e.Node) == value })
}

// short writes a term of SHACL or of biblint with its usual prefix.
func short(iri string) string {
	for prefix, namespace := range map[string]string{"sh:": ns.SH, "lint:": ns.Lint, "dash:": dash} {
		if local, found := strings.CutPrefix(iri, namespace); found {
			return prefix + local
		}
	}
	return "<" + iri + ">"
}

func (c *compiler) shape(node rdf.Term) *Shape {
	if s := c.byNode[node]; s != nil {
		return s
	}
	s := &Shape{Node: node, Severity: ns.SH + "Violation", index: len(c.shapes)}
	c.byNode[node] = s
	c.shapes = append(c.shapes, s)
	edges := slices.Clone(c.graph.Edges(node))
	if len(edges) == 0 || c.isDeactivated(node) {
		return s
	}
	slices.SortFunc(edges, func(a, b rdf.Edge) int { return cmp.Compare(a.Statement, b.Statement) })
	c.depth++
	if c.depth > maxShapeDepth {
		c.fail(edges[0].Statement, Subject, wholeShape, "shapes are nested deeper than the limit of %d levels", maxShapeDepth)
	} else if c.compilePath(s, edges[0].Statement) {
		for _, e := range edges {
			c.declare(s, e)
		}
		c.declareDefined(s)
		c.checkCounts(node)
	}
	c.depth--
	switch {
	case c.graph.Kind(node) != rdf.IRI:
	case c.isInstance(node, ns.RDFS+"Class") || c.isInstance(node, dash+"ShapeClass"):
		s.targets = append(s.targets, target{kind: byClass, value: c.graph.Value(node)})
	case c.isInstance(node, ns.OWL+"Class"):
		s.targets = append(s.targets, target{kind: byOWLClass, value: c.graph.Value(node)})
	}
	return s
}

func (c *compiler) isInstance(node rdf.Term, class string) bool {
	classes := slices.Clone(c.values(node, ns.Type))
	for i := 0; i < len(classes); i++ {
		if c.graph.Text(classes[i].Node) == class {
			return true
		}
		for _, super := range c.values(classes[i].Node, ns.SubClassOf) {
			if !leadsTo(classes, super.Node) {
				classes = append(classes, super)
			}
		}
	}
	return false
}

func (c *compiler) isDeactivated(node rdf.Term) bool {
	for _, e := range c.values(node, ns.SH+"deactivated") {
		on, err := Declaration{Graph: c.graph, Value: e.Node}.Bool()
		if err != nil {
			c.fail(e.Statement, Object, wholeShape, "sh:deactivated %v", err)
		}
		if on {
			return true
		}
	}
	return false
}

// compilePath reports whether the rest of the shape is worth compiling.
func (c *compiler) compilePath(s *Shape, first rdf.Statement) bool {
	paths := c.values(s.Node, ns.SH+"path")
	if len(paths) == 0 {
		isProperty := c.has(s.Node, ns.Type, ns.SH+"PropertyShape") || len(c.graph.In(s.Node, c.graph.Find(ns.SH+"property"))) > 0
		if isProperty && !c.hasMisspelt(s.Node, "path") {
			c.fail(first, Subject, noPath, "this property shape has no sh:path, so it says nothing about which values to check")
		}
		return !isProperty && !c.hasMisspelt(s.Node, "path")
	}
	if len(paths) > 1 {
		c.fail(paths[1].Statement, Object, noPath, "a shape has one sh:path; for several properties use [ sh:alternativePath ( … ) ]")
	}
	var err error
	s.Path, err = parsePath(c.graph, paths[0].Node, map[rdf.Term]bool{}, new(int))
	if err != nil {
		c.fail(paths[0].Statement, Object, noPath, "%v", err)
	}
	return err == nil
}

func (c *compiler) declare(s *Shape, e rdf.Edge) {
	predicate := c.graph.Text(e.Predicate)
	d := Declaration{Graph: c.graph, Shape: s, Value: e.Node, statement: e.Statement, compiler: c}
	switch {
	case targetKinds[predicate] != 0:
		c.failWith(d, aTarget, declareTarget(d, targetKinds[predicate]))
	case predicate == ns.SH+"message":
		s.Messages = append(s.Messages, c.graph.Value(e.Node))
	case predicate == ns.SH+"severity":
		s.Severity = c.severity(e)
	case predicate == ns.SH+"rule":
		c.failWith(d, oneConstraint, declareRule(d))
	case predicate == ns.Lint+"when" || predicate == ns.Lint+"unless":
		inner, err := d.ShapeAt(e.Node)
		if err == nil {
			s.guards = append(s.guards, guard{inner, predicate == ns.Lint+"when"})
		}
		c.failWith(d, wholeShape, err)
	case c.components[e.Predicate] != nil:
		c.addConstraint(d, c.components[e.Predicate])
	}
}

func (c *compiler) addConstraint(d Declaration, component *Component) {
	s := d.Shape
	earlier := len(s.refers)
	bind, err := component.Compile(d)
	if bind != nil && err == nil {
		s.constraints = append(s.constraints, constraint{component, d.Value, bind, d.statement, slices.Clip(s.refers[earlier:])})
	}
	c.failWith(d, oneConstraint, err)
}

func declareTarget(d Declaration, kind targetKind) error {
	t := target{kind: kind, value: d.Graph.Value(d.Value)}
	var err error
	switch {
	case kind == byQuery:
		t.query, err = compileTarget(d)
	case t.value.Kind == rdf.Blank && kind == byNode && len(d.Graph.Edges(d.Value)) > 0:
		err = errors.New("takes an IRI or a literal; a node expression here is SHACL 1.2, which biblint does not evaluate, so write sh:target with a sh:select")
	case kind != byNode && kind != byCaller || t.value.Kind == rdf.Blank:
		_, err = d.IRI()
	}
	if err == nil {
		d.Shape.targets = append(d.Shape.targets, t)
	}
	return err
}

var severities = []string{"Violation", "Warning", "Info"}

// noteSeverity reads that of a SPARQL constraint or an expression.
func (c *compiler) noteSeverity(constraint rdf.Term) {
	for _, e := range c.values(constraint, ns.SH+"severity") {
		if c.severities[constraint] == "" {
			c.severities[constraint] = c.severity(e)
		}
	}
}

func (c *compiler) severity(e rdf.Edge) string {
	written := c.graph.Text(e.Node)
	isIRI := c.graph.Kind(e.Node) == rdf.IRI
	if isIRI && (!strings.HasPrefix(written, ns.SH) || slices.Contains(severities, ns.Local(written))) {
		return written
	}
	meant := cmp.Or(spell.Suggest(ns.Local(written), slices.Values(severities)), "Violation")
	if isIRI {
		written = short(written)
	} else {
		written = c.graph.Value(e.Node).String()
	}
	c.warn(e.Statement, Object, "%s is not a severity; it is read as sh:%s", written, meant)
	return ns.SH + meant
}

func (c *compiler) checkCounts(node rdf.Term) {
	for _, pair := range [...][2]string{
		{ns.SH + "minCount", ns.SH + "maxCount"}, {ns.SH + "minLength", ns.SH + "maxLength"}, {ns.SH + "qualifiedMinCount", ns.SH + "qualifiedMaxCount"},
	} {
		least, most := c.values(node, pair[0]), c.values(node, pair[1])
		if len(least) == 0 || len(most) == 0 {
			continue
		}
		low, lowErr := Declaration{Graph: c.graph, Value: least[0].Node}.Count()
		high, highErr := Declaration{Graph: c.graph, Value: most[0].Node}.Count()
		if lowErr == nil && highErr == nil && low > high {
			c.warn(most[0].Statement, Object, "%s is less than %s, so nothing can pass", short(pair[1]), short(pair[0]))
		}
	}
	for _, single := range [...]string{ns.SH + "datatype", ns.SH + "nodeKind", ns.SH + "in", ns.SH + "minCount", ns.SH + "maxCount", ns.SH + "severity"} {
		if values := c.values(node, single); len(values) > 1 {
			c.warn(values[1].Statement, Object, "%s is given twice; for a choice between them use sh:or", short(single))
		}
	}
}

// markRecursion peels off the shapes that refer to no remaining shape; those that stay reach a cycle.
func (c *compiler) markRecursion() {
	pending := make([]int, len(c.shapes))
	referrers := make([][]*Shape, len(c.shapes))
	var free []*Shape
	for _, s := range c.shapes {
		s.recursive = true
		pending[s.index] = len(s.refers)
		for _, inner := range s.refers {
			referrers[inner.index] = append(referrers[inner.index], s)
		}
		if len(s.refers) == 0 {
			free = append(free, s)
		}
	}
	for i := 0; i < len(free); i++ {
		free[i].recursive = false
		for _, outer := range referrers[free[i].index] {
			pending[outer.index]--
			if pending[outer.index] == 0 {
				free = append(free, outer)
			}
		}
	}
}

// ShapeAt compiles a shape that the constraint refers to.
func (d Declaration) ShapeAt(node rdf.Term) (*Shape, error) {
	c := d.compiler
	if d.Graph.Kind(node) == rdf.Literal {
		return nil, errors.New("takes a shape, not text")
	}
	if d.Graph.Kind(node) == rdf.IRI && len(d.Graph.Edges(node)) == 0 {
		var defined []string
		for _, s := range d.Graph.Statements(d.Graph.Find(ns.Type)) {
			defined = append(defined, ns.Local(d.Graph.Text(d.Graph.Triples()[s].Subject)))
		}
		hint := ""
		if near := spell.Suggest(ns.Local(d.Graph.Text(node)), slices.Values(defined)); near != "" {
			hint = "; did you mean " + near + "?"
		}
		c.warn(d.statement, Object, "the shape <%s> is not defined, so everything passes it%s", d.Graph.Text(node), hint)
	}
	inner := c.shape(node)
	d.Shape.refers = append(d.Shape.refers, inner)
	if inner.Parent == nil && !d.Shape.descendsFrom(inner) {
		inner.Parent = d.Shape
	}
	return inner, nil
}

func (s *Shape) descendsFrom(other *Shape) bool {
	for s != nil && s != other {
		s = s.Parent
	}
	return s != nil
}
