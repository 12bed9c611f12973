package xpath

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/dlclark/regexp2"
)

// The limits on a pattern that backtracks. docs/input.md states them.
const (
	longestMatch = time.Second
	// Matches longer than freeTime draw on the pattern's allowance for the run.
	freeTime  = 10 * time.Millisecond
	allowance = 3 * time.Second
)

var errTooSlow = errors.New("the pattern has used up its time")

// budget holds the time that each pattern has drawn.
type budget struct {
	mutex sync.Mutex
	drawn map[string]time.Duration
}

type budgetKey struct{}

// WithBudget starts a run, in which all matches of a pattern share one allowance. Within a run it does nothing.
func WithBudget(ctx context.Context) context.Context {
	if ctx.Value(budgetKey{}) != nil {
		return ctx
	}
	return context.WithValue(ctx, budgetKey{}, &budget{drawn: map[string]time.Duration{}})
}

// draw adds to a pattern's time, and returns its total.
func (b *budget) draw(pattern string, amount time.Duration) time.Duration {
	if b == nil {
		return 0
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.drawn[pattern] += amount
	return b.drawn[pattern]
}

func limited(pattern *regexp2.Regexp) Matcher {
	pattern.MatchTimeout = longestMatch
	return func(ctx context.Context, text string) (bool, error) {
		run, _ := ctx.Value(budgetKey{}).(*budget)
		if run.draw(pattern.String(), 0) >= allowance {
			return false, errTooSlow
		}
		start := time.Now()
		matches, err := pattern.MatchString(text)
		if elapsed := time.Since(start); elapsed > freeTime {
			run.draw(pattern.String(), elapsed-freeTime)
		}
		return matches, err
	}
}
