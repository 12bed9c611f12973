package report_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/report"
)

const awkward = "a \"quote\" <b>&</script> ::set 100%\nnext\x1b[2J\u009b\u202e"

func awkwardReport() report.Report {
	f := report.Finding{Rule: "role-typo", Severity: report.Warning, Message: awkward, File: "a, b: 5%.ttl", Fingerprint: "f",
		Range: report.Range{Line: 2, Column: 3, EndLine: 2, EndColumn: 9}, Excerpt: report.Excerpt{Token: awkward}}
	f.Fix = &report.Fix{Edits: []report.Edit{{Range: f.Range, Text: "x"}}}
	return report.Report{Findings: []report.Finding{f, f}, Files: []string{f.File, "clean.ttl"},
		Rules: []report.Rule{{ID: f.Rule, Severity: f.Severity, Summary: "A slip.", Why: "Because.", Faulty: "bad", Correct: "good"}}}
}

func written(t *testing.T, format string) []byte {
	var out bytes.Buffer
	if err := report.Write(&out, format, awkwardReport(), report.Options{}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decoded[T any](t *testing.T, format string, unmarshal func([]byte, any) error) (value T) {
	if err := unmarshal(written(t, format), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestNoControlCharacterGetsOut(t *testing.T) {
	for _, format := range report.Formats() {
		if bytes.ContainsAny(written(t, format), "\x1b\u009b\u202e") {
			t.Errorf("%s holds a raw control character", format)
		}
	}
}

func TestJSONKeepsTheText(t *testing.T) {
	if got := decoded[struct{ Findings []report.Finding }](t, "json", json.Unmarshal); got.Findings[1].Message != awkward {
		t.Errorf("got %+v", got)
	}
}

func TestGitHub(t *testing.T) {
	const line = `::warning file=a%2C b%3A 5%25.ttl,line=2,endLine=2,col=3,endColumn=9,title=biblint role-typo::` +
		`a, b: 5%25.ttl:2:3: a "quote" <b>&</script> ::set 100%25%0Anext\u001b[2J\u009b\u202e` + "\n"
	testenv.Equal(t, "annotations", string(written(t, "github")), line+line+"biblint: 2 warnings in 2 files (0 triples).")
}

func TestGitLabTellsCopiesApart(t *testing.T) {
	issues := decoded[[]struct {
		Description, Fingerprint, Severity string
		Location                           struct{ Lines struct{ Begin int } }
	}](t, "gitlab", json.Unmarshal)
	if first := issues[0]; first.Description != awkward || first.Severity != "minor" || first.Location.Lines.Begin != 2 || first.Fingerprint == issues[1].Fingerprint {
		t.Errorf("got %+v", issues)
	}
}

func TestJUnit(t *testing.T) {
	got := decoded[struct {
		Tests    int `xml:"tests,attr"`
		Failures []struct {
			Message string `xml:"message,attr"`
		} `xml:"testsuite>testcase>failure"`
	}](t, "junit", xml.Unmarshal)
	if got.Tests != 3 || len(got.Failures) != 2 || got.Failures[0].Message != report.Printable(awkward) {
		t.Errorf("got %+v", got)
	}
}

func TestSARIF(t *testing.T) {
	type text struct{ Text, Markdown string }
	type place struct {
		ArtifactLocation struct{ URI string }
		Region           struct{ StartLine, EndColumn int }
	}
	log := decoded[struct {
		Version string
		Runs    []struct {
			ColumnKind string
			Tool       struct {
				Driver struct{ Rules []struct{ Help text } }
			}
			Results []struct {
				Message             text
				Locations           []struct{ PhysicalLocation place }
				PartialFingerprints map[string]string
				Fixes               []struct {
					ArtifactChanges []struct {
						Replacements []struct{ InsertedContent text }
					}
				}
			}
		}
	}](t, "sarif", json.Unmarshal)
	run := log.Runs[0]
	result, at := run.Results[0], run.Results[0].Locations[0].PhysicalLocation
	if log.Version != "2.1.0" || run.ColumnKind != "unicodeCodePoints" || !strings.Contains(run.Tool.Driver.Rules[0].Help.Markdown, "good") ||
		result.Message.Text != strings.Replace(awkward, "[", `\[`, 1) || at.ArtifactLocation.URI != "./a,%20b:%205%25.ttl" || at.Region.EndColumn != 9 ||
		result.PartialFingerprints["primaryLocationLineHash"] == "" || result.Fixes[0].ArtifactChanges[0].Replacements[0].InsertedContent.Text != "x" {
		t.Errorf("got %+v", log)
	}
}

func TestSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var want []report.Finding
	for i := range 200 {
		want = append(want, report.Finding{File: string(rune('a' + i/100)), Range: report.Range{Line: i / 10, Column: i / 2}, Rule: string(rune('a' + i%2))})
	}
	got := slices.Clone(want)
	random.Shuffle(len(got), func(i, j int) { got[i], got[j] = got[j], got[i] })
	report.Sort(got)
	if !slices.Equal(got, want) {
		t.Error("the order is wrong")
	}
}

func TestSARIFKeepsTheGravestThatCodeScanningTakes(t *testing.T) {
	r := report.Report{Findings: slices.Repeat([]report.Finding{{Rule: "a", Severity: report.Info}}, 25_000)}
	r.Findings = append(r.Findings, report.Finding{Rule: "last", Severity: report.Error})
	var out strings.Builder
	if err := report.Write(&out, "sarif", r, report.Options{}); err != nil {
		t.Fatal(err)
	}
	_, results, _ := strings.Cut(out.String(), `"ruleId": `)
	if count := strings.Count(out.String(), `"ruleId"`); count != 24_999 || !strings.HasPrefix(results, `"last"`) || !strings.Contains(results, "24999 gravest of 25001") {
		t.Errorf("got %d results, starting with %.20s", count, results)
	}
}

func TestALongRunGoesByCause(t *testing.T) {
	common := report.Finding{Rule: "date", Cause: "date: u for a digit", Value: "19uu", Severity: report.Warning, File: "a", Fix: &report.Fix{Safe: true}}
	rare := report.Finding{Rule: "role", Cause: "role: athor", Severity: report.Error, Message: "the rare one", File: "b"}
	r := report.Report{Findings: append(slices.Repeat([]report.Finding{common}, 100), rare), Files: []string{"a", "b"}}
	var short, all strings.Builder
	if err := errors.Join(report.Write(&short, "text", r, report.Options{}), report.Write(&all, "text", r, report.Options{All: true})); err != nil {
		t.Fatal(err)
	}
	_, end, _ := strings.Cut(short.String(), "= and ")
	testenv.Equal(t, "the end", end, `97 more with this cause

error[role]: the rare one
  --> b:0:0

4 of 101 findings are shown, some of each cause; --all shows them all.

findings   records     files  level    mended by  cause
       1         0         1  error    hand       role: athor
     100         0         1  warning  --fix      date: u for a digit

To silence a cause, give its rule to --ignore, or list it under ignore: in .biblint.yaml.
To see only new findings from now on, run once with --baseline FILE --update-baseline.

1 error, 100 warnings in 2 files (0 triples).
--fix would fix 100.`)
	if count := strings.Count(all.String(), "-->"); count != 101 {
		t.Errorf("All shows %d", count)
	}
}

func TestNoCellOfCSVIsAFormula(t *testing.T) {
	f := report.Finding{Rule: "a", Severity: report.Info, Message: `@b;=1+"c"`, Help: "d\n-e", File: "-f", Record: &report.Record{Title: " =Травник", Identifier: "+1"}}
	var out strings.Builder
	if err := report.Write(&out, "csv", report.Report{Findings: []report.Finding{f}}, report.Options{}); err != nil {
		t.Fatal(err)
	}
	_, row, _ := strings.Cut(out.String(), "\r\n")
	testenv.Equal(t, "row", row, `"' =Травник","'+1","info","a","a","'@b;'=1+""c""","d\u000a-e","","'-f","0","0","",""`)
}

func TestRecordsAreCountedOnceAndAHabitIsMarked(t *testing.T) {
	for records, want := range map[int]string{3333: "date *\n", 3334: "date\n"} {
		r := report.Report{Records: records}
		for i := range 6000 {
			record := &report.Record{ID: fmt.Sprintf("%d-%d", i/4, i%2)}
			r.Findings = append(r.Findings, report.Finding{Rule: "date", Severity: report.Warning, File: fmt.Sprint(i % 2), Record: record})
		}
		r.Findings = append(r.Findings, report.Finding{Rule: "hint", Severity: report.Info, Record: &report.Record{ID: "x-1"}})
		var out strings.Builder
		if err := report.Write(&out, "text", r, report.Options{}); err != nil {
			t.Fatal(err)
		}
		for _, part := range []string{"6000      3000         2  warning  hand       " + want, fmt.Sprintf("in 3000 of %d records", records)} {
			if !strings.Contains(out.String(), part) {
				t.Errorf("%q is not in %s", part, out.String())
			}
		}
	}
}

func TestAWriterDoesNotWaitForTheEnd(t *testing.T) {
	for _, format := range []string{"text", "line", "json", "csv", "github"} {
		var out strings.Builder
		w, _ := report.NewWriter(&out, format, report.Options{All: true})
		for range 2000 {
			w.Add(report.Finding{Rule: "date", Severity: report.Error, Message: "no date"})
		}
		if written := strings.Count(out.String(), "no date"); written < 1000 {
			t.Errorf("%s: %d are written", format, written)
		}
	}
}
