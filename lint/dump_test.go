package lint_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

const bibframe = "http://id.loc.gov/ontologies/bibframe/"

// dump has a fault of each kind in each record, and a link to a record that comes much later.
func dump(records int) string {
	var text strings.Builder
	for i := range records {
		fmt.Fprintf(&text, `<urn:w%[1]d> <BF/contribution> _:c%[1]d .
<urn:w%[1]d> <http://purl.org/dc/terms/title> "Травник %[1]d" .
<urn:w%[1]d> <BF/date> "19uu" <urn:g%[1]d> .
# biblint-ignore term-typo
<urn:w%[1]d> <BF/subjcet> <urn:s> .
<urn:w%[1]d> <BF/langauge> <urn:l> . # biblint-ignore missing-agent
<urn:w%[1]d> <BF/note> "no full stop"
_:c%[2]d <BF/role> "athor" .
`, i, records-1-i)
	}
	return strings.ReplaceAll(text.String(), "BF/", bibframe)
}

func readInParts(t *testing.T, size int) {
	usualSize, usualLargest := syntax.PartSize, *lint.LargestText
	syntax.PartSize, *lint.LargestText = size, 4
	t.Cleanup(func() { syntax.PartSize, *lint.LargestText = usualSize, usualLargest })
}

func spelledOut(findings []report.Finding) string {
	var text strings.Builder
	for _, f := range findings {
		fields, _ := json.Marshal(f)
		fmt.Fprintln(&text, string(fields), f.Excerpt)
	}
	return text.String()
}

func TestADumpInPartsHasTheFindingsOfTheWhole(t *testing.T) {
	options := withShapes(t, `:S sh:targetObjectsOf bf:contribution ; sh:property [ sh:path bf:agent ; sh:minCount 1 ] .
		:T sh:targetObjectsOf bf:subjcet ; sh:class bf:Topic .`)
	options.Profile, options.NameRecords, options.Jobs = lint.Recommended, true, 3
	text := dump(12) + "<urn:s> <" + bibframe + "code> \"caf\xe9\" .\n"
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(text))
	_ = packer.Close()
	for name, sources := range map[string][]lint.Source{
		"plain":   {source("a.nq", text)},
		"CRLF":    {source("a.nq", "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n"))},
		"CR":      {source("a.nq", strings.ReplaceAll(text, "\n", "\r"))},
		"gzipped": {source("a.nq.gz", packed.String())},
		"merged":  {source("b.ttl", prefixes+`:b bf:date "19uu" .`), source("a.nq", text)},
	} {
		want := check(t, newLinter(t, options), sources...)
		if len(want) < 12*6 {
			t.Fatal(places(want))
		}
		for _, size := range []int{1, 150, 1000} {
			t.Run(fmt.Sprint(name, size), func(t *testing.T) {
				readInParts(t, size)
				testenv.Equal(t, "findings", spelledOut(check(t, newLinter(t, options), sources...)), spelledOut(want))
			})
		}
	}
}

func TestValidateInPartsPlacesSyntaxErrors(t *testing.T) {
	readInParts(t, 100)
	text := strings.Repeat("<urn:a> <urn:p> _:b .\n", 50) + "<urn:a> <urn:p> b .\n"
	_, _, err := newLinter(t, lint.Options{Profile: lint.NoProfile}).Validate(t.Context(), &bytes.Buffer{}, source("a.nt", text))
	testenv.Equal(t, "error", fmt.Sprint(err), `a.nt:51:17: error: expected a value, but found "b" [syntax]`)
}

func TestAGraphThatCannotFitIsRefusedEarly(t *testing.T) {
	readInParts(t, 100)
	t.Setenv(memory.Variable, "1M")
	text := strings.Repeat("<urn:a> <urn:p> _:b .\n", 100_000) + "never reached"
	found := check(t, newLinter(t, lint.Options{}), source("a.nt", text))
	if rulesOf(found) != "limit" || !strings.Contains(found[0].Message, "the run can have 1 MiB") || !strings.Contains(found[0].Help, "--by-record") {
		t.Error(places(found))
	}
}

func TestStreamYieldsWhatCheckReturns(t *testing.T) {
	linter, _ := lint.New(lint.Options{ByRecord: true, NameRecords: true})
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "<urn:%d> <http://id.loc.gov/ontologies/bibframe/date> \"19uu\" <urn:g%[1]d> .\n", i)
		fmt.Fprintf(&text, "<urn:%d> <http://id.loc.gov/ontologies/bibframe/note> \"x\" <urn:g%[1]d> .\n", i)
	}
	source := lint.Source{Name: "a.nq", Text: []byte(text.String() + "# biblint-ignore-file literal-for-resource\n")}
	want, _ := linter.Check(t.Context(), source)
	result, findings := linter.Stream(t.Context(), source)
	for f, err := range findings {
		if err != nil {
			t.Fatal(err)
		}
		result.Findings = append(result.Findings, f)
	}
	if len(want.Findings) != 5000 || want.Records != 5000 || !reflect.DeepEqual(result, want) {
		t.Errorf("%d findings in %d records, and %d in the stream", len(want.Findings), want.Records, len(result.Findings))
	}
}
