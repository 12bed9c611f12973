package lsp

import "testing"

func TestPathsOfURIs(t *testing.T) {
	for uri, want := range map[string][2]string{
		"file:///home/a%20b.ttl":     {"/home/a b.ttl", "/home/a b.ttl"},
		"file:/home/a.ttl":           {"/home/a.ttl", "/home/a.ttl"},
		"file://localhost/a.ttl":     {"/a.ttl", "/a.ttl"},
		"file:///c%3A/records/a.ttl": {"/c:/records/a.ttl", "C:/records/a.ttl"},
		"file://C:/records/a.ttl":    {"//C:/records/a.ttl", "C:/records/a.ttl"},
		"file://server/share/a.ttl":  {"//server/share/a.ttl", "//server/share/a.ttl"},
		"file:////server/share/a":    {"//server/share/a", "//server/share/a"},
		"untitled:Untitled-1":        {"", ""},
	} {
		onUnix, _ := pathOf(uri, false)
		onWindows, _ := pathOf(uri, true)
		if got := [2]string{onUnix, onWindows}; got != want {
			t.Errorf("%s: got %q", uri, got)
		}
	}
}
