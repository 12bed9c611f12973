package checks

import (
	"context"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// pass is what a component is given for one graph.
type pass struct {
	// Graph is the one under validation: the written or the meant one of the Reading.
	Graph   *rdf.Graph
	Reading *meaning.Reading
}

// constraint prepares a Check for one pass. It returns nil if nothing there can fail.
type constraint func(*pass) shacl.Check

// passOf takes the reading from the options of the validation. A program that uses the engine alone gives none.
func passOf(data *shacl.Data) *pass {
	reading, isGiven := data.Pass.(*meaning.Reading)
	if !isGiven {
		reading = meaning.Interpret(context.Background(), data.Graph, meaning.Setting{Vocabulary: vocab.Builtin()})
	}
	return &pass{Graph: data.Graph, Reading: reading}
}

func withPass(compile func(shacl.Declaration) (constraint, error)) func(shacl.Declaration) (shacl.Constraint, error) {
	return func(d shacl.Declaration) (shacl.Constraint, error) {
		bind, err := compile(d)
		if bind == nil {
			return nil, err
		}
		return func(data *shacl.Data) shacl.Check { return bind(passOf(data)) }, err
	}
}
