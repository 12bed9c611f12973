package fix_test

import (
	"regexp"
	"strconv"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/tests/pack"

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

// A claim is a fix of the first place where a text stands: OLD→NEW, and then what it says that it does.
var claim = regexp.MustCompile(`^(.*)→(.*?)(?: \((.*)\))?$`)

// claimed returns the finding of a claim, or nil. Its remarks are "unsafe", "twice", a rule, or STATEMENT:EFFECT.
func claimed(d *input.Document, text string) *finding.Finding {
	parts := claim.FindStringSubmatch(text)
	at := bytes.Index(d.Text, []byte(parts[1]))
	if at < 0 {
		return nil
	}
	f := finding.New(d, syntax.Span(at, at+len(parts[1])), "test", report.Error, "")
	f.Fingerprint = text
	edits := syntax.Replace(f.Span, parts[2])
	for remark := range strings.FieldsSeq(parts[3]) {
		number, effect, isChange := strings.Cut(remark, ":")
		statement, _ := strconv.Atoi(number)
		change := rdf.Change{Statement: rdf.Statement(statement)}
		switch {
		case remark == "twice":
			edits = append(edits, rdf.Edit{Span: f.Span, Text: "other"})
		case !isChange && remark != "unsafe":
			f.Rule = remark
		case number == "renames":
			f.Renames.Old, f.Renames.New, _ = strings.Cut(effect, "=")
		case effect == "removed":
			change.Remove = true
		case strings.HasPrefix(effect, "urn:"):
			change.Predicate = effect
		case isChange:
			change.Object = rdf.NewLiteral(effect, ns.XSDString)
		}
		if change != (rdf.Change{Statement: change.Statement}) {
			f.Changes = append(f.Changes, change)
		}
	}
	f.SetFix(d, edits, !strings.Contains(parts[3], "unsafe"))
	return f
}

func repairs(t *testing.T, name, text string, claims ...string) (all []fix.Repair) {
	fixer := fix.Fixer{Vocabulary: vocab.Builtin(), Check: func(documents []*input.Document) (findings []*finding.Finding) {
		for _, text := range claims {
			if f := claimed(documents[0], text); f != nil && f.Edits != nil {
				findings = append(findings, f)
			}
		}
		return findings
	}}
	contents, err := input.Settings{Loader: &remote.Loader{}}.For(input.Fixing).All(t.Context(), input.Source{Name: name, Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	for _, g := range contents.Graphs {
		all = append(all, fixer.Graph(t.Context(), g.Documents())...)
	}
	return all
}

func TestOnlyTheClaimedChangeIsMade(t *testing.T) {
	testenv.Table(t, "testdata/claims.txt", func(file, claims string) string {
		name, text, _ := strings.Cut(file, ": ")
		text = strings.ReplaceAll(text, "¶", "\n")
		made := repairs(t, name, text, strings.Split(claims, " | ")...)
		outcome := fix.Apply([]byte(text), made)
		if isChanged := string(outcome.After) != text; isChanged != (outcome.Count > 0) || isChanged && !fix.ChangesText(made) {
			t.Errorf("%s: %d fixes gave %s", claims, outcome.Count, outcome.After)
		}
		if outcome.Count > 0 {
			outcome.Refusals = append(outcome.Refusals, fmt.Sprintf("%d fixed: %s", outcome.Count, outcome.After))
		}
		return strings.Join(outcome.Refusals, "\n")
	})
}

func TestWhatIsLeftAlone(t *testing.T) {
	const text = `<urn:a> <urn:b> "old" .`
	bomb := pack.Gzip(pack.Gzip(pack.Gzip(pack.Gzip(pack.Gzip(text)))))
	for _, c := range []struct{ read, now, want string }{
		{text, "# newer", "it has changed since it was read"},
		{pack.Gzip(text), pack.Gzip(text), "it is gzipped"},
		{bomb, bomb, "the file is packed more often than the limit of 4 times"},
	} {
		made := repairs(t, "a.ttl", c.read, "old→new (0:new)")
		outcome := fix.Apply([]byte(c.now), made)
		testenv.Equal(t, "refusals", fmt.Sprint(outcome.Count, outcome.Refusals), "0 [a.ttl: not fixed, because "+c.want+"]")
		if string(outcome.After) != c.now || fix.ChangesText(made) != (c.read == text) {
			t.Error(c.want, "but it was touched")
		}
	}
}
