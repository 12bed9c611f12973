package xmltoken_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/xmltoken"
)

func TestBalanceAtEveryAlignment(t *testing.T) {
	for src, want := range map[string]string{
		`<a><b/>text</a>`:          "0 true",
		`<a b="x/y>"><é>ä/</é><c>`: "2 true",
		`</a></b>`:                 "-2 true",
		`<a><!-- b -->`:            "2 false",
		`<?a?>`:                    "1 false",
	} {
		for padding := range 100 {
			depth, isPlain := xmltoken.Balance([]byte(strings.Repeat(" ", padding%10) + src + strings.Repeat(" ", padding/10)))
			testenv.Equal(t, fmt.Sprint(src, padding), fmt.Sprint(depth, isPlain), want)
		}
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
