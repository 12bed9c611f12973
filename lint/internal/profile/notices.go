package profile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/syntax"
)

// notice is an error or a warning about a place in the shapes.
type notice struct{ place, level, message string }

func (n notice) Error() string { return n.place + ": " + n.level + ": " + n.message }

func (l *loader) warn(place, message string) {
	l.warnings = append(l.warnings, notice{place, "warning", syntax.Shorten(message, 400)})
}

func (l *loader) leaveOut(place, message string) {
	l.warn(place, "left out: "+message)
	l.profile.LeftOut = append(l.profile.LeftOut, place)
}

// summarised writes the notices. Many with one message become the first of them, with a count, and so do many
// whose messages differ only in what they name.
func summarised(notices []notice) (lines []string) {
	const mostRepeated, mostAlike = 3, 10
	same := func(n notice) notice { return notice{"", n.level, n.message} }
	alike := func(n notice) notice { return notice{"", n.level, names().ReplaceAllString(n.message, "")} }
	counts, alikeCounts := map[notice]int{}, map[notice]int{}
	for _, n := range notices {
		counts[same(n)]++
		alikeCounts[alike(n)]++
	}
	shown := map[notice]int{}
	for _, n := range notices {
		count, cause := counts[same(n)], alike(n)
		switch {
		case count == 0 || shown[cause] == mostAlike:
			continue
		case shown[cause] == mostAlike-1 && alikeCounts[cause] > count:
			lines = append(lines, fmt.Sprintf("%s (and %d more like it)", n.Error(), alikeCounts[cause]-1))
		case count > mostRepeated:
			lines = append(lines, fmt.Sprintf("%s (and in %d more places)", n.Error(), count-1))
			alikeCounts[cause] -= count
			counts[same(n)] = 0
		default:
			lines = append(lines, n.Error())
			alikeCounts[cause]--
		}
		shown[cause]++
	}
	return lines
}

// names matches the IRIs, prefixed names, variables and quoted texts in a message, and a guess at its end.
var names = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`<[^>]*>|"[^"]*"|[\w-]+:[^\s,;]+,?|[?$]\w+|prefix \S+|; did you mean .*`)
})

// failure puts the warnings before the errors.
func (l *loader) failure(err error) error {
	notices := l.warnings
	var others []error
	for pending := []error{err}; len(pending) > 0; {
		next := pending[0]
		pending = pending[1:]
		if joined, isJoined := next.(interface{ Unwrap() []error }); isJoined {
			pending = append(slices.Clone(joined.Unwrap()), pending...)
		} else if n, isNotice := errors.AsType[notice](next); isNotice {
			notices = append(notices, n)
		} else {
			others = append(others, next)
		}
	}
	if notices != nil {
		others = append([]error{errors.New(strings.Join(summarised(notices), "\n"))}, others...)
	}
	if l.couldBeLenient {
		others = append(others, errors.New("--lenient leaves out what is at fault in the shapes, and runs the rest"))
	}
	return errors.Join(others...)
}
