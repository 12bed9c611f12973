package memory

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// Watch tunes the collector until the context is done. If the memory is nearly used up, it calls
// giveUp, so that the run ends with a reason before the kernel ends it without one.
func Watch(ctx context.Context, giveUp func(message string)) {
	const usualPause, pauseNearTheEnd = 12 * time.Millisecond, 2 * time.Millisecond
	const notWorthWatching = 32 << 20
	setPercent(heap{})
	var budget int64
	var asked time.Time
	for pause := usualPause; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		h := readHeap()
		setPercent(h)
		if h.mapped < notWorthWatching {
			continue
		}
		if time.Since(asked) > time.Second { // other programs take and leave memory too
			budget = Budget()
			asked = time.Now()
		}
		used := resident()
		if used > budget-budget/20 {
			giveUp(fmt.Sprintf("the graph and its findings do not fit in the %s of memory that this run can have; %s", Show(budget), Advice))
			return
		}
		if used > budget/2 {
			h.returnFreePages(budget)
			pause = pauseNearTheEnd
		}
	}
}

// LeaveRoom sets the collector once, for a server: that should neither wake when it is idle, nor give up.
func LeaveRoom() { setPercent(heap{}) }

// setPercent is quick unless something has changed, as each setting stops the world.
func setPercent(h heap) {
	if os.Getenv("GOGC") == "" && h.percent() != h.currentPercent {
		debug.SetGCPercent(h.percent())
	}
}

// returnFreePages keeps a run from ending for lack of memory that it no longer uses.
func (h heap) returnFreePages(budget int64) {
	const worthReturning = 128 << 20
	// The runtime would take minutes to return free pages.
	if h.free > min(max(worthReturning, h.live/8), budget/8) && isReturning.CompareAndSwap(false, true) {
		go func() {
			debug.FreeOSMemory()
			isReturning.Store(false)
		}()
	}
}

var isReturning atomic.Bool

// heap holds sizes in bytes. The collector has to scan only what holds pointers.
type heap struct {
	mapped, live, scanned, free int64
	currentPercent              int
}

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
		{Name: "/gc/gogc:percent"},
	}
	metrics.Read(samples)
	size := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{size(0), size(1), size(2), size(3), int(size(4))}
}

// percent lets garbage grow in proportion to what a collection costs. By default it may grow as large as the
// heap: too little for a small one, and too much for a graph, which costs the collector nothing.
func (h heap) percent() int {
	const leastRoom, ampleRoom = 24 << 20, 128 << 20
	const highest = 400 // with which one record is checked without any collection
	room := max(leastRoom, min(h.scanned, ampleRoom), h.live/40)
	return int(min(highest, 100*room/max(h.live, 1)))
}
