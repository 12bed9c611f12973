// Package shacl compiles W3C SHACL shapes and validates graphs against them. It implements
// SHACL Core, SHACL-SPARQL and the Advanced Features, and takes further constraint components from its caller.
//
// Shapes compile once into an immutable Plan. For each data graph, a constraint is bound once,
// when a focus node first needs it, and then checked on every core.
package shacl

import (
	"cmp"
	"slices"

	"github.com/biblint/biblint/rdf"
)

// Plan is a compiled shapes graph. It is safe for concurrent use.
type Plan struct {
	graph  *rdf.Graph
	shapes []*Shape
	// hasQueries is set if results may hold values that the data lacks.
	hasQueries bool
	// constants are those of the node expressions, which need terms in the data.
	constants []rdf.Value
	stages    [][]*rule
	// severities holds the sh:severity of the SPARQL constraints and expressions that have their own.
	severities map[rdf.Term]string
}

// Severity returns that of a result: its constraint's own, or else its shape's.
func (p *Plan) Severity(r *Result) string {
	if r.Query != rdf.None && r.Query == r.Argument {
		return cmp.Or(p.severities[r.Query], r.Shape.Severity)
	}
	return r.Shape.Severity
}

// Graph returns the shapes graph.
func (p *Plan) Graph() *rdf.Graph { return p.graph }

// Shapes returns every shape, nested ones included. The caller must not change them.
func (p *Plan) Shapes() []*Shape { return p.shapes }

// Shape is a node shape or a property shape.
type Shape struct {
	// Node is the shape in the shapes graph.
	Node rdf.Term
	// Path is nil for a node shape.
	Path     *Path
	Severity string
	Messages []rdf.Value
	// Parent is the first shape that refers to this one, or nil.
	Parent *Shape

	index       int
	targets     []target
	constraints []constraint
	guards      []guard
	rules       []*rule
	refers      []*Shape
	// recursive is set if the shape can reach a shape that refers to itself.
	recursive bool
	// isWeakened is set if it may pass more than its author meant, as something was left out.
	isWeakened bool
}

// HasTargets reports whether the shape selects focus nodes of its own.
func (s *Shape) HasTargets() bool { return len(s.targets) > 0 }

// IsOWLClass reports whether the shape has a target that only Options.OWLClasses uses.
func (s *Shape) IsOWLClass() bool {
	return slices.ContainsFunc(s.targets, func(t target) bool { return t.kind == byOWLClass })
}

// Constraints returns the number of constraints that the shape declares.
func (s *Shape) Constraints() int { return len(s.constraints) }

type constraint struct {
	component *Component
	argument  rdf.Term
	bind      Constraint
	statement rdf.Statement
	// refers holds the shapes that it depends on.
	refers []*Shape
}

// Component is a kind of constraint.
type Component struct {
	IRI string
	// Parameter is the property that declares the constraint. Each of its values is one constraint.
	Parameter string
	// Message is the sentence for a result whose shape has none. It may hold {$this}, {$value},
	// {$path}, the local name of a parameter, or the name of one of the result's Args.
	Message string
	// Compile returns nil if the declaration constrains nothing.
	Compile func(Declaration) (Constraint, error)
}

// Declaration is one value of a component's parameter.
type Declaration struct {
	Graph *rdf.Graph
	Shape *Shape
	Value rdf.Term

	statement rdf.Statement
	compiler  *compiler
}

// Constraint prepares a Check for one data graph. It returns nil if nothing there can fail.
type Constraint func(*Data) Check

// Check examines one focus node. It may run on several goroutines at once.
type Check func(*Visit)

// Part is one of the three places of a statement.
type Part uint8

// The parts. Most results are about a value, so that is the zero Part.
const (
	Object Part = iota
	Predicate
	Subject
)

// Result is a validation result. Its terms belong to the data graph.
type Result struct {
	Shape     *Shape
	Component *Component
	// Argument is the value of the component's parameter, in the shapes graph.
	Argument rdf.Term
	Focus    rdf.Term
	// Value is None for a result that is about no single value.
	Value rdf.Term
	Path  *Path

	// Marks are the statements at fault. There are none when something is missing, or when the
	// focus node itself is at fault.
	Marks []rdf.Statement
	Part  Part
	// Key, if set, identifies a fault whose focus and value depend on the order of the statements.
	Key []rdf.Term
	// Missing is set when more statements could cure the result.
	Missing bool
	// Unevaluated is set when the constraint was given up, so that no one knows whether the value
	// passes. It is reported wherever the constraint stands, and nothing that rests on it is.
	Unevaluated bool
	// Message, if set, takes the place of the component's.
	Message string
	Args    []Arg
	// Causes is filled if Options.Explain is set. Each member lists the results that stood in the
	// way of one means of passing, such as one branch of sh:or. Results may share their Causes.
	Causes     [][]Result
	Correction *Correction
	// Query is set for a result of SPARQL or of an expression. It is the node of the shapes graph whose sh:message applies, if any has one.
	Query rdf.Term

	// computed is the value, until Validate has made a term of it.
	computed *rdf.Value
}

// Arg fills a placeholder of a message with one of its other fields. If there are Nodes, Text
// stands between them.
type Arg struct {
	Name  string
	Text  string
	IRI   string
	Nodes []rdf.Term
}

// Correction is what a component proposes.
type Correction struct {
	// Suggestion is the term or value to write; it may be zero.
	Suggestion rdf.Value
	// Help, if set, takes the place of the shape's advice. It has the placeholders of a message.
	Help    string
	Changes []rdf.Change
	// Span and Edits, if set, name a place and a repair that belong to no statement, in the source
	// of the marked statement.
	Span  rdf.Span
	Edits []rdf.Edit
	// Safe is set when the repair involves no guess and loses nothing.
	Safe bool
}

// Problem is a fault in the shapes.
type Problem struct {
	Statement rdf.Statement
	Part      Part
	Message   string
	// Fatal is set if validating in spite of it could pass what the author meant to fail.
	Fatal bool
	// LeftOut is set if the plan lacks a constraint or a target because of it.
	LeftOut bool
	// Offset, if positive, is 1 more than the place of the fault in the text of the statement's value.
	Offset int
}
