package rdf_test

import (
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestReserveKeepsEveryTerm(t *testing.T) {
	const text = `<urn:a> <urn:p> "x"@en .` + "\n" + `<urn:b> <urn:p> <urn:a> .`
	g := read(text)
	g.Reserve(100)
	if cap(g.Triples()) < 200 {
		t.Errorf("there is room for %d triples", cap(g.Triples()))
	}
	testenv.Equal(t, "answers", answers(g), answers(read(text)))
}
