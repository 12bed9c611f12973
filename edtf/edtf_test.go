package edtf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/biblint/biblint/edtf"
)

func TestLevelAndBounds(t *testing.T) {
	for text, want := range map[string]string{
		"1623":                      "0 1623-01-01 1623-12-31",
		"1600-02":                   "0 1600-02-01 1600-02-29",
		"1700-02":                   "0 1700-02-01 1700-02-28",
		"1969-07-20T20:17:40-05:30": "0 1969-07-20 1969-07-20",
		"1914-07/1918":              "0 1914-07-01 1918-12-31",
		"-0043-03-15":               "1 -0043-03-15 -0043-03-15",
		"145X":                      "1 1450-01-01 1459-12-31",
		"1455-XX-XX":                "1 1455-01-01 1455-12-31",
		"1455%/..":                  "1 1455-01-01 open",
		"/1501":                     "1 open 1501-12-31",
		"Y-40000":                   "1 -40000-01-01 -40000-12-31",
		"1999-21":                   "1 1999-03-01 1999-12-31",
		"1999-35":                   "2 1999-07-01 1999-09-30",
		"1999-28":                   "2 1999-01-01 2000-03-31",
		"1XXX":                      "2 1000-01-01 1999-12-31",
		"-01XX":                     "1 -0199-01-01 -0100-12-31",
		"190X-02-29":                "2 1904-02-29 1908-02-29",
		"1999-XX-31":                "2 1999-01-31 1999-12-31",
		"1999-04-3X":                "2 1999-04-30 1999-04-30",
		"1876S2":                    "2 1800-01-01 1899-12-31",
		"Y12E4":                     "2 120000-01-01 120000-12-31",
		"1876-?03":                  "2 1876-03-01 1876-03-31",
		"18XX/1850":                 "2 1800-01-01 1850-12-31",
		"[1702,1690..1695]":         "2 1690-01-01 1702-12-31",
		"{..1500,1510}":             "2 open 1510-12-31",
		"[1500,1510..]":             "2 1500-01-01 open",
	} {
		v, err := edtf.Parse(text)
		show := func(d edtf.Day, bounded bool) string {
			if !bounded {
				return "open"
			}
			return d.String()
		}
		if got := fmt.Sprint(v.Level(), " ", show(v.Earliest()), " ", show(v.Latest())); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "empty",
		"1799-02-29":            "February 1799 has no day 29",
		"19X1-02-29":            "has no day 29",
		"1799-14":               "no month 14",
		"1799-22-01":            "season",
		"1799-3":                "two digits",
		"1799-1801":             `written with "/"`,
		"1801/1799":             "ends before it starts",
		"1/2/1799":              "YYYY-MM-DD",
		"17uu":                  `written "X"`,
		"Easter 1799":           "without words",
		"17990301":              `separated by "-"`,
		"1799-03-01T10:61:00":   "no time 10:61:00",
		"1799-03-01T10:00:00.5": "fractions",
		"1799-03T10:00:00":      "complete",
		"[1799,..1801]":         "only the start or the end",
		"1799S5":                "significant",
		"-0000":                 "no sign",
	} {
		if _, err := edtf.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestSuggest(t *testing.T) {
	for text, want := range map[string]string{
		"17uu/..":                     "17XX/..",
		"uuuu/1799":                   "XXXX/1799",
		"1799-uu-uu":                  "1799-XX-XX",
		"1799~?":                      "1799%",
		"1799/unknown":                "1799/",
		"[1799, 1801]":                "[1799,1801]",
		"© 1987.":                     "1987 copyright",
		"©1987-":                      "1987/.. copyright",
		"c1987":                       "1987 lossy",
		"℗1987":                       "1987 lossy",
		"[ca. 1799]":                  "1799~ lossy",
		"[179-?]":                     "179X? lossy",
		"1799?-":                      "1799?/..",
		"1799 - 1801":                 "1799/1801",
		"1761-65":                     "1761/1765 lossy",
		"1799-03-01 to 1799-03-09":    "1799-03-01/1799-03-09",
		"Mar.-June 1799":              "1799-03/1799-06",
		"3rd of March, 1799":          "1799-03-03",
		"14 juillet 1789":             "1789-07-14",
		"Fall 1799":                   "1799-23",
		"07/14/1789":                  "1789-07-14",
		"7.7.1789":                    "1789-07-07",
		"18th century":                "17XX lossy",
		"before 1800":                 "[..1799] lossy",
		"19870301101500.0":            "1987-03-01T10:15:00",
		"19870301101500.7":            "1987-03-01T10:15:00 lossy",
		"1987-03-01T10:15:00.25+0100": "1987-03-01T10:15:00+01:00 lossy",
		"1799~/    ~":                 "1799~/ lossy",
		"Jan. 1799-":                  "1799-01/..",
		"1799 March 3-6":              "1799-03-03/1799-03-06 lossy",
		"3-6 March 1799":              "1799-03-03/1799-03-06 lossy",
		"March 3-16, 1799":            "1799-03-03/1799-03-16 lossy",
		"1798..":                      "1798/.. lossy",
		"1799-9999":                   "1799/.. lossy",
		"probably 1799":               "1799? lossy",
		"1785/6":                      "",
		"1799/00":                     "",
		"winter 1799-1800":            "",
		"06/07/1789":                  "",
		"6.7.1789":                    "",
		"1800s":                       "",
		"2001/02":                     "",
		"870301":                      "",
		"1799-02-30":                  "",
		"1799-03-":                    "",
		"1801-1799":                   "",
		"1799":                        "",
		"undated":                     "",
	} {
		s, _ := edtf.Suggest(text)
		got := s.Text
		if s.Lossy {
			got += " lossy"
		}
		if s.Copyright {
			got += " copyright"
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1799-03-01T10:00:00Z", "[..17XX,1801?]", "Y-12E3S1", "ca. Mar.-June 1799", "19870301101500.7", "1799~/open"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v, err := edtf.Parse(text)
		first, hasStart := v.Earliest()
		last, hasEnd := v.Latest()
		if err == nil && hasStart && hasEnd && first.Compare(last) > 0 {
			t.Errorf("%q runs from %v back to %v", text, first, last)
		}
		if s, found := edtf.Suggest(text); found {
			if _, invalid := edtf.Parse(s.Text); invalid != nil || err == nil {
				t.Errorf("%q gives the suggestion %q", text, s.Text)
			}
		}
	})
}

func ExampleSuggest() {
	_, err := edtf.Parse("1914-1918")
	suggestion, _ := edtf.Suggest("1914-1918")
	fmt.Println(err)
	fmt.Println(suggestion.Text)
	// Output:
	// a range of years is written with "/", not "-"
	// 1914/1918
}
