package xmltoken_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

func TestTokens(t *testing.T) {
	kinds := strings.Fields("end space text cdata start close comment instruction doctype junk")
	testenv.Table(t, "testdata/tokens.txt", func(_, src string) string {
		var parts []string
		s := xmltoken.Scanner{Src: []byte(src)}
		s.Report = func(p rdf.Problem) { parts = append(parts, fmt.Sprintf("[%s: %s]", s.Text(p.Span), p.Message)) }
		var token xmltoken.Token
		for s.Next(&token); token.Kind != xmltoken.EndOfText; s.Next(&token) {
			shown := s.Text(token.Inner)
			for _, a := range token.Attributes {
				shown += " " + s.Text(a.Name) + "=" + s.Text(a.Value)
			}
			if token.IsEmpty {
				shown += "/"
			}
			parts = append(parts, kinds[token.Kind]+"("+shown+")")
		}
		return strings.Join(parts, " ")
	})
}
