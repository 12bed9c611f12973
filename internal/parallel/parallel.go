// Package parallel spreads numbered pieces of work over goroutines.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Each calls do with every number below count, on at most jobs goroutines, and waits for all.
func Each(jobs, count int, do func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(jobs, count) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}
