package shacl

import (
	"errors"
	"math"
	"strconv"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
)

// The errors of these methods complete a sentence that starts with the parameter's name.

// IRI returns the value if it is an IRI.
func (d Declaration) IRI() (string, error) {
	if d.Graph.Object(d.Value, ns.First) != rdf.None {
		return "", errors.New("takes one IRI; a list is SHACL 1.2, so give the choices with sh:or")
	}
	if d.Graph.Kind(d.Value) == rdf.Blank {
		return "", errors.New("takes an IRI, not a node in [ ]")
	}
	if d.Graph.Kind(d.Value) != rdf.IRI {
		return "", errors.New("takes an IRI, written without quotes")
	}
	return d.Graph.Text(d.Value), nil
}

// Count returns the value if it is a whole number of zero or more.
func (d Declaration) Count() (int, error) {
	v := d.Graph.Value(d.Value)
	if v.Kind != rdf.Literal {
		return 0, errors.New("takes a whole number of 0 or more; a node expression here is SHACL 1.2, which biblint does not evaluate")
	}
	if !xsd.IsInteger(v.Datatype) || xsd.Fault(v.Text, ns.XSD+"nonNegativeInteger") != "" {
		return 0, errors.New("takes a whole number of 0 or more, written without quotes")
	}
	count, _ := strconv.ParseFloat(v.Text, 64)
	return int(min(count, math.MaxInt32)), nil
}

// Bool reports whether the value is true. As SHACL says, "1"^^xsd:boolean is not.
func (d Declaration) Bool() (bool, error) {
	v := d.Graph.Value(d.Value)
	if v.Kind == rdf.IRI && v.Text == ns.SH+"ByTypes" {
		return false, errors.New("takes true or false; sh:ByTypes is SHACL 1.2, which biblint does not evaluate")
	}
	if v.Kind != rdf.Literal {
		return false, errors.New("takes true or false; a node expression here is SHACL 1.2, which biblint does not evaluate")
	}
	if v.Datatype != ns.XSDBoolean || xsd.Fault(v.Text, v.Datatype) != "" {
		return false, errors.New("takes true or false, written without quotes")
	}
	return v.Text == "true", nil
}

// List returns the members of the value if it is a list.
func (d Declaration) List() ([]rdf.Term, error) {
	edges, ok := d.Graph.List(d.Value)
	if !ok {
		return nil, errors.New("takes a list in ( parentheses )")
	}
	members := make([]rdf.Term, len(edges))
	for i, e := range edges {
		members[i] = e.Node
	}
	return members, nil
}

// Other returns the declaration of another parameter of the same shape, and whether there is one.
func (d Declaration) Other(parameter string) (Declaration, bool) {
	d.Value = d.Graph.Object(d.Shape.Node, parameter)
	return d, d.Value != rdf.None
}

func (d Declaration) shapes() ([]*Shape, error) {
	members, err := d.List()
	shapes := make([]*Shape, len(members))
	for i := 0; i < len(members) && err == nil; i++ {
		shapes[i], err = d.ShapeAt(members[i])
	}
	return shapes, err
}

func (d Declaration) needsPath() error {
	if d.Shape.Path == nil && !d.compiler.hasMisspelt(d.Shape.Node, "path") {
		return errors.New("is about the values of a property, but this shape has no sh:path")
	}
	return nil
}
