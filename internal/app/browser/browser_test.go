package browser

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/pack"
	"github.com/biblint/biblint/report"
)

func TestATextGoesBackInItsOwnEncoding(t *testing.T) {
	for _, original := range []string{"\xef\xbb\xbf# ä", "# \xe4", "\xff\xfe#\x00 \x00\xe4\x00"} {
		c, file := &Checker{}, File{Bytes: []byte(original)}
		decoded, _ := c.answer(Request{Action: "decode", File: file})
		encoded, err := c.answer(Request{Action: "encode", File: file, Text: decoded.Text})
		if decoded.Text != "# ä" || string(encoded.Bytes) != original || err != nil {
			t.Errorf("%q gives %q, and then %q, %v", original, decoded.Text, encoded.Bytes, err)
		}
	}
}

func TestShapesAndContextsComeFromMemory(t *testing.T) {
	settings := Settings{
		Shapes:   []File{{Name: "table.csv", Bytes: []byte("target,propertyID,mandatory\nbf:Work,bf:title,true")}},
		Contexts: []File{{Name: "https://library.example/context", Bytes: []byte(`{"@context": {"@vocab": "http://id.loc.gov/ontologies/bibframe/"}}`)}},
	}
	file := File{Name: "a.jsonld", Bytes: []byte(`{"@context": "https://library.example/context", "@type": "Work"}`)}
	response, err := (&Checker{}).answer(Request{Action: "check", Settings: settings, File: file})
	if err != nil || !strings.Contains(string(response.Report), "this Work has no title") {
		t.Errorf("got %s, %v", response.Report, err)
	}
}

func TestAnArchiveIsOpenedWholeOrNotAtAll(t *testing.T) {
	for archive, want := range map[string]string{
		pack.Zip("a.ttl", "one", "in/b.nt.gz", pack.Gzip("two")): "x.zip/a.ttl one true, x.zip/in/b.nt two true, ",
		pack.Zip("a.ttl", "one", "b.xz", "\xfd7zXZ\x00"):         "",
		pack.Zip("a.ttl", strings.Repeat(" ", largestMember+1)):  "",
	} {
		got := ""
		for _, member := range membersOf(File{Name: "x.zip", Bytes: []byte(archive)}) {
			got += fmt.Sprintf("%s %s %v, ", member.Name, member.Bytes, member.Found)
		}
		if got != want {
			t.Errorf("got %.100q, want %q", got, want)
		}
	}
}

func TestEachFindingStandsAtItsField(t *testing.T) {
	const text = `@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
		<urn:w> a bf:Work ; bf:originDate "19uu" ; bf:contribution [ a bf:Contribution ] ; bf:title [ bf:mainTitle "A" ] ; bf:subject [ <urn:in> ( "x" "y" ) ] .`
	var show func(fields []report.Field) string
	show = func(fields []report.Field) (shown string) {
		for _, f := range fields {
			shown += "(" + strings.Join(strings.Fields(f.Label+" "+f.Value+strings.Repeat("!", len(f.Findings))+" "+show(f.Fields)), " ") + ")"
		}
		return shown
	}
	response, err := (&Checker{}).answer(Request{Action: "check", Settings: Settings{Details: true}, File: File{Name: "a.ttl", Bytes: []byte(text)}})
	const want = "(Work urn:w (Title (Main title A))(Contribution (Agent !))(Origin date 19uu!)(Subject (In (Part x)(Part y))))"
	if err != nil || show(response.Views[0].Parts) != want {
		t.Error(show(response.Views[0].Parts), err)
	}
}
