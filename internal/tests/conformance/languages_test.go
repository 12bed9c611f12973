package conformance

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

func systemFile(t *testing.T, path, debianPackage string) []byte {
	content, err := os.ReadFile(path)
	if err != nil {
		testenv.Skip(t, debianPackage+" is not installed")
	}
	return content
}

// The copy of the registry here is not the one that biblint's table was made from.
func TestEveryCodeOfThreeLettersAgainstItsAuthorities(t *testing.T) {
	var registry struct {
		Languages []struct {
			Subtag     string `xml:"subtag"`
			Deprecated string `xml:"deprecated"`
		} `xml:"language"`
	}
	var iso map[string][]map[string]string
	if err := xml.Unmarshal(systemFile(t, "/usr/share/liblangtag/language-subtag-registry.xml", "liblangtag-common"), &registry); err != nil {
		t.Fatal(err)
	}
	short := map[string]string{}
	for _, part := range []string{"639-2", "639-3"} {
		if err := json.Unmarshal(systemFile(t, "/usr/share/iso-codes/json/iso_"+part+".json", "iso-codes"), &iso); err != nil {
			t.Fatal(err)
		}
		for _, l := range iso[part] {
			short[l["alpha_3"]], short[l["bibliographic"]] = l["alpha_2"], l["alpha_2"]
		}
	}
	short["bih"] = "" // registered in place of bh since 2026
	isRegistered, isCurrent := map[string]bool{}, map[string]bool{}
	for _, l := range registry.Languages {
		isRegistered[l.Subtag], isCurrent[l.Subtag] = true, l.Deprecated == ""
	}

	var text strings.Builder
	for n := range 26 * 26 * 26 {
		fmt.Fprintf(&text, "<urn:a> <urn:b> \"%[1]c%[2]c%[3]c\"@%[1]c%[2]c%[3]c .\n", 'a'+n/676, 'a'+n/26%26, 'a'+n%26)
	}
	linter, err := lint.New(lint.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := linter.Check(t.Context(), lint.Source{Name: "a.nt", Text: []byte(text.String())})
	if err != nil {
		t.Fatal(err)
	}
	fixedTo := map[string]string{}
	for _, f := range result.Findings {
		if isRegistered[f.Value] {
			t.Errorf("@%s is registered, but %s", f.Value, f.Message)
		}
		if f.Fix != nil && f.Fix.Safe {
			fixedTo[f.Value] = f.Suggestion
		}
		if fixed := fixedTo[f.Value]; fixed != "" && (fixed != short[f.Value] || !isCurrent[fixed]) {
			t.Errorf("@%s is fixed to @%s", f.Value, fixed)
		}
	}
	for code, want := range short {
		if code != "" && fixedTo[code] != want {
			t.Errorf("@%s is fixed to %q, not to %q", code, fixedTo[code], want)
		}
	}
}
