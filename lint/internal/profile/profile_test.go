package profile_test

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/lint/internal/profile"
)

const prefixes = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix lint: <urn:biblint:> . @prefix : <urn:x:> .\n"

// loaded lists the rules that a file adds, or gives its error.
func loaded(t *testing.T, name, content string) string {
	t.Chdir(t.TempDir())
	testenv.Write(t, name, content)
	p, err := profile.Load(profile.Options{Name: profile.None, Shapes: []string{name}, Input: input.Settings{Loader: &remote.Loader{}}})
	if err != nil {
		return err.Error()
	}
	lines := p.Warnings
	for _, rule := range p.Rules() {
		if rule.Profile == "" {
			lines = append(lines, rule.ID+" "+string(rule.Severity))
		}
	}
	return strings.Join(lines, "\n")
}

func TestLoad(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.ttl", prefixes + `:RareBook sh:targetClass :Book ; sh:property [ sh:path :mainTitle ; sh:minCount 1 ] .`, "rare-book-main-title error"},
		{"a.ttl", prefixes + `:S sh:targetClass :Book ; lint:rule "named" ; sh:severity sh:Info ; sh:nodeKind sh:IRI .`, "named info"},
		{"a.csv", "shapeID,target,propertyID,mandatory\nBook,bf:Work,bf:title,true\n", "book-title error"},
		{"a.ttl", prefixes + `:S sh:targetClass :Book`, `a.ttl:2:24: error: a "." is missing at the end of the statement [syntax]`},
	} {
		testenv.Equal(t, c.content, loaded(t, c.name, c.content), c.want)
	}
}
