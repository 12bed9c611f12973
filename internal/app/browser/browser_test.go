package browser

import (
	"strings"
	"testing"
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
