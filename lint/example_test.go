package lint_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

const herbal = `@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
<#herbal> bf:originDate "1597-1601" .
`

func ExampleLinter_Check() {
	linter, err := lint.New(lint.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := linter.Check(context.Background(), lint.Source{Name: "herbal.ttl", Text: []byte(herbal)})
	if err != nil {
		log.Fatal(err)
	}
	if err := report.Write(os.Stdout, "line", report.Report{Findings: result.Findings}, report.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// herbal.ttl:2:25: warning: "1597-1601" is not an EDTF date: a range of years is written with "/", not "-"; write "1597/1601" [non-edtf-date]
}

func ExampleLinter_Fix() {
	linter, err := lint.New(lint.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fixed, err := linter.Fix(context.Background(), lint.FixOptions{}, lint.Source{Name: "herbal.ttl", Text: []byte(herbal)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", fixed[0].After)
	// Output:
	// @prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
	// <#herbal> bf:originDate "1597/1601" .
}
