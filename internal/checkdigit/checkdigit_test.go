package checkdigit_test

import (
	"testing"

	"github.com/biblint/biblint/internal/checkdigit"
)

func TestPublishedNumbers(t *testing.T) {
	for _, c := range []struct {
		check   func(string) byte
		numbers []string
	}{
		{checkdigit.Modulo11, []string{"03178471", "2434561X", "0306406152", "00000000"}},
		{checkdigit.EAN, []string{"9780306406157", "73513537", "9790260000438"}},
		{checkdigit.ISNI, []string{"0000000218250097", "000000021694233X", "0000000151093700"}},
		{checkdigit.GND, []string{"118540238", "11850391X", "2047974-8", "4079154-3"}},
	} {
		for _, number := range c.numbers {
			last := len(number) - 1
			if got := c.check(number[:last]); got != number[last] {
				t.Errorf("%s: got %c", number, got)
			}
		}
	}
}
