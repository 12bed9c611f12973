package memory

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Watch tunes the collector until the context is done. If the memory is nearly used up, it calls
// giveUp, so that the run ends with a reason before the kernel ends it without one.
func Watch(ctx context.Context, giveUp func(message string)) {
	const interval, notWorthAsking, worthReturning = 30 * time.Millisecond, 32 << 20, 128 << 20
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		h := readHeap()
		if h.mapped < notWorthAsking {
			continue
		}
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(h.percent())
		}
		if h.free > max(worthReturning, h.live/8) { // the runtime would take minutes to return it
			debug.FreeOSMemory()
		}
		if budget := Budget(); isNear(budget) {
			giveUp(fmt.Sprintf("the graph and its findings do not fit in the %s of memory that this run can have; %s", Show(budget), Advice))
			return
		}
	}
}

func isNear(budget int64) bool {
	if resident() < budget-budget/8 {
		return false
	}
	debug.FreeOSMemory()
	return resident() > budget-budget/12
}

// heap holds sizes in bytes. The collector has to scan only what holds pointers.
type heap struct{ mapped, live, scanned, free int64 }

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	size := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{size(0), size(1), size(2), size(3)}
}

// percent lets garbage grow in proportion to what a collection costs. By default it may grow as
// large as the heap, but most of that is the graph, which costs the collector nothing.
func (h heap) percent() int {
	const leastRoom, ampleRoom = 24 << 20, 128 << 20
	room := max(leastRoom, min(h.scanned, ampleRoom), h.live/40)
	return int(min(100, 100*room/max(h.live, 1)))
}
