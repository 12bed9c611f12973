package syntax_test

import (
	"testing"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

func TestRecentGivesTheTermThatTheGraphWould(t *testing.T) {
	g := rdf.NewGraph(0)
	var recent syntax.Recent
	var scratch []byte
	for range 2 {
		for _, namespace := range []string{"", "urn:a:", "urn:b:", "urn:"} {
			for _, local := range []string{"", "x", "axbc", "aybc", "a:x", "1-long-name", "2-long-name"} {
				if got := recent.IRI(g, namespace, local, &scratch); got == rdf.None || got != g.Find(namespace+local) {
					t.Errorf("%s%s became %q", namespace, local, g.Text(got))
				}
			}
		}
	}
}
