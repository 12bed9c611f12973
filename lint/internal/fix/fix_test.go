package fix_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/finding"
	"github.com/biblint/biblint/lint/internal/fix"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
)

// replacing returns a check that wants one text in the place of another, and claims that this changes the first value.
func replacing(old, replacement, claimed string) func([]*input.Document) []*finding.Finding {
	return func(documents []*input.Document) []*finding.Finding {
		at := bytes.Index(documents[0].Text, []byte(old))
		if at < 0 {
			return nil
		}
		f := finding.New(documents[0], syntax.Span(at, at+len(old)), "test", report.Error, "")
		f.Changes = []rdf.Change{{Object: rdf.NewLiteral(claimed, ns.XSDString)}}
		f.SetFix(documents[0], syntax.Replace(f.Span, replacement), true)
		return []*finding.Finding{f}
	}
}

func TestOnlyTheClaimedChangeIsMade(t *testing.T) {
	const text = `<urn:a> <urn:b> "old" , "other" .`
	for _, c := range []struct{ old, replacement, claimed, want string }{
		{"old", "new", "new", `<urn:a> <urn:b> "new" , "other" .`},
		{"old", "odd", "new", text + "a.ttl:1:18: the fix for test was left out, because it would change other triples too"},
		{`old" , "other`, "new", "new", text + "a.ttl:1:18: the fix for test was left out, because it would change other triples too"},
		{`old"`, "new", "new", text + "a.ttl:1:18: the fix for test was left out, because it would cause a syntax error"},
	} {
		fixer := fix.Fixer{Check: replacing(c.old, c.replacement, c.claimed)}
		outcome := fix.Apply([]byte(text), fixer.Graph(t.Context(), []*input.Document{input.Turtle("a.ttl", []byte(text))}))
		testenv.Equal(t, c.replacement, string(outcome.After)+strings.Join(outcome.Refusals, ""), c.want)
	}
}

func TestAFileThatChangedMeanwhileIsLeftAlone(t *testing.T) {
	fixer := fix.Fixer{Check: replacing("old", "new", "new")}
	repairs := fixer.Graph(t.Context(), []*input.Document{input.Turtle("a.ttl", []byte(`<urn:a> <urn:b> "old" .`))})
	outcome := fix.Apply([]byte("# newer"), repairs)
	testenv.Equal(t, "outcome", fmt.Sprintf("%s %v", outcome.After, outcome.Refusals), "# newer [a.ttl: not fixed, because it has changed since it was read]")
}
