package xmltoken_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

func TestSkimFollowsTheDepth(t *testing.T) {
	for src, want := range map[string]string{
		`<a><b/>text</a>`:                      "1 0 -1",
		`<a b="x>y"/><a b='>'></a >`:           "0 1 -1",
		`<a b=">"/><a b="1"><a b='"'></a></a>`: "0 1 1 -1 -1",
		`<!-- <a> --><![CDATA[<a>]]><?a <a>?>`: "",
		`<a><`:                                 "1",
	} {
		var changes []string
		s := xmltoken.Scanner{Src: []byte(src), Report: func(rdf.Problem) {}}
		for s.At < len(src) {
			if change, isTag := s.Skim(); isTag {
				changes = append(changes, strconv.Itoa(change))
			}
		}
		testenv.Equal(t, src, strings.Join(changes, " "), want)
	}
}

func TestTheExpectedNameChangesNoToken(t *testing.T) {
	for _, src := range []string{"</ab>", "</ab >", "</abc>", "</a>", "</ab", "</>"} {
		var plain, hinted xmltoken.Token
		(&xmltoken.Scanner{Src: []byte(src)}).Next(&plain)
		(&xmltoken.Scanner{Src: []byte(src), Expected: "ab"}).Next(&hinted)
		testenv.Equal(t, src, fmt.Sprint(hinted), fmt.Sprint(plain))
	}
}
