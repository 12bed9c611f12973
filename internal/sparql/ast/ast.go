// Package ast reads the text of a SPARQL 1.1 query into a tree. It knows the grammar, and nothing of how a query runs.
package ast

import "github.com/biblint/biblint/rdf"

// Span is a range of bytes in a query's text.
type Span struct{ Start, End int }

// Error is a fault at a place in a query's text.
type Error struct {
	Span
	Message string
}

func (e *Error) Error() string { return e.Message }

// Form is the keyword that a query starts with.
type Form string

// The forms.
const (
	Select    Form = "SELECT"
	Ask       Form = "ASK"
	Construct Form = "CONSTRUCT"
	Describe  Form = "DESCRIBE"
)

// Query is a whole query, with its prefixes and relative IRIs resolved.
type Query struct {
	Form Form
	Base string
	// From holds the place of each FROM.
	From []Span
	// Template is what a CONSTRUCT builds. Its blank nodes are its own.
	Template []Triple
	Selection
}

// Selection is a pattern with the modifiers of its solutions.
type Selection struct {
	At Span
	// Variables names all of its scope, in the order of their first use.
	Variables            []string
	IsDistinct, TakesAll bool
	Columns              []Column
	Where                Group
	Keys                 []Column
	Having               []Expression
	Order                []OrderKey
	// Limit is -1 if there is none.
	Offset, Limit int
	Values        *Values
}

// Column is a variable, an expression, or an expression AS a variable.
type Column struct {
	Variable   Node
	Expression *Expression
}

// OrderKey is one condition of ORDER BY.
type OrderKey struct {
	Expression
	IsDescending bool
}

// Node is a variable, a blank node or a constant.
type Node struct {
	At       Span
	Variable string
	// Blank numbers the blank nodes of a query, from 1.
	Blank int
	Value rdf.Value
}

// Group is what stands in one pair of braces.
type Group []Pattern

// Pattern is a part of a Group: one of the types that follow, or a Selection.
type Pattern interface{ isPattern() }

// The patterns.
type (
	// Triple links two nodes.
	Triple struct {
		Subject Node
		Verb    *Path
		Object  Node
	}
	// Filter is a FILTER.
	Filter struct{ Expression }
	// Union is one group, or several with UNION between them.
	Union []Group
	// Optional is an OPTIONAL.
	Optional Group
	// Minus is a MINUS.
	Minus struct {
		At Span
		Group
	}
	// Bind is a BIND.
	Bind Column
	// Values is a VALUES. The zero Value is UNDEF.
	Values struct {
		At        Span
		Variables []Node
		Rows      [][]rdf.Value
	}
	// Graph is a GRAPH.
	Graph struct {
		Name Node
		Group
	}
	// Service is a SERVICE.
	Service struct {
		At Span
		Group
	}
)

func (Triple) isPattern()    {}
func (Filter) isPattern()    {}
func (Union) isPattern()     {}
func (Optional) isPattern()  {}
func (Minus) isPattern()     {}
func (Bind) isPattern()      {}
func (Values) isPattern()    {}
func (Graph) isPattern()     {}
func (Service) isPattern()   {}
func (Selection) isPattern() {}

// PathForm says what a Path does with its parts.
type PathForm uint8

// The forms of a path.
const (
	PredicatePath PathForm = iota
	InversePath
	SequencePath // of two parts
	AlternativePath
	ZeroOrOnePath
	ZeroOrMorePath
	OneOrMorePath
	NegatedPath // its parts are predicates
)

// Path is a property path, or a variable in its place.
type Path struct {
	Form      PathForm
	Predicate Node
	Parts     []*Path
}

func (p *Path) within(form PathForm) *Path { return &Path{Form: form, Parts: []*Path{p}} }

// ExpressionForm says what an Expression's fields mean.
type ExpressionForm uint8

// The forms of an expression.
const (
	// Term is just its Node.
	Term ExpressionForm = iota
	// Operation has a mark, IN or NOT IN as its Name. The first argument of IN is what it looks for.
	Operation
	// Call has a keyword in upper case as its Name.
	Call
	// CallByIRI has an IRI as its Name.
	CallByIRI
	// Aggregate has a keyword in upper case as its Name. COUNT(*) has no argument.
	Aggregate
	// Exists and NotExists have a Group.
	Exists
	NotExists
)

// Expression is an expression.
type Expression struct {
	At         Span
	Form       ExpressionForm
	Name       string
	Node       Node
	Arguments  []Expression
	Group      Group
	IsDistinct bool
	Separator  string
}
