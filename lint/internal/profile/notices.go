package profile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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

// summarised writes the notices. Many with one message become the first of them, with a count.
func summarised(notices []notice) (lines []string) {
	const mostRepeated = 3
	counts := map[notice]int{}
	for _, n := range notices {
		counts[notice{"", n.level, n.message}]++
	}
	for _, n := range notices {
		switch cause := (notice{"", n.level, n.message}); {
		case counts[cause] > mostRepeated:
			lines = append(lines, fmt.Sprintf("%s (and in %d more places)", n.Error(), counts[cause]-1))
			counts[cause] = 0
		case counts[cause] > 0:
			lines = append(lines, n.Error())
		}
	}
	return lines
}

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
