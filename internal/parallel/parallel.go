// Package parallel spreads numbered pieces of work over goroutines.
package parallel

import (
	"iter"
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

// Ordered calls work with each input, on at most jobs goroutines, and passes the results to collect
// in order, until that returns false. Only a few inputs are under way at a time. The inputs are made,
// and the results collected, on the calling goroutine.
func Ordered[T, R any](jobs int, inputs iter.Seq[T], work func(T) R, collect func(R) bool) {
	if jobs <= 1 {
		for input := range inputs {
			if !collect(work(input)) {
				return
			}
		}
		return
	}
	const underWayPerJob = 3
	var workers sync.WaitGroup
	defer workers.Wait()
	tasks := make(chan func(), underWayPerJob*jobs)
	defer close(tasks)
	var underWay []chan R
	started := 0
	for input := range inputs {
		result := make(chan R, 1)
		underWay = append(underWay, result)
		tasks <- func() { result <- work(input) }
		if started < jobs {
			started++
			workers.Go(func() {
				for task := range tasks {
					task()
				}
			})
		}
		if len(underWay) < underWayPerJob*jobs {
			continue
		}
		if !collect(<-underWay[0]) {
			return
		}
		underWay = underWay[1:]
	}
	for _, result := range underWay {
		if !collect(<-result) {
			return
		}
	}
}
