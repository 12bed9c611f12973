package xpath

import (
	"context"
	"errors"
	"sync"
	"time"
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

// limited runs the backtracking matcher on the pattern's allowance.
func (p *Pattern) limited(ctx context.Context, match func() error) error {
	run, _ := ctx.Value(budgetKey{}).(*budget)
	if run.draw(p.backtracking.String(), 0) >= allowance {
		return errTooSlow
	}
	start := time.Now()
	err := match()
	if elapsed := time.Since(start); elapsed > freeTime {
		run.draw(p.backtracking.String(), elapsed-freeTime)
	}
	return err
}
