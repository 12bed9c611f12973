package cli

import (
	"context"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/model/vocab"
)

// preloadTables has a second core read the vocabulary tables while the first reads the flags and the shapes.
func preloadTables() {
	go func() {
		vocab.Builtin()
		vocab.Relators()
	}()
}

// heapFloor is never read. The collector counts it as live, and so runs less often: a run over
// many small files takes an eighth less time.
var heapFloor atomic.Pointer[[12 << 20]byte]

// spareTheCollector lets a run on one record end without any collection, and then raises the heap's floor.
var spareTheCollector = sync.OnceFunc(func() {
	const shortRun, percentInShortRun = 25 * time.Millisecond, 400
	usualPercent := debug.SetGCPercent(percentInShortRun)
	time.AfterFunc(shortRun, func() {
		heapFloor.Store(new([12 << 20]byte))
		debug.SetGCPercent(usualPercent)
	})
})

func (s streams) watchMemory() (stop func()) {
	ctx, stop := context.WithCancel(context.Background())
	go memory.Watch(ctx, func(message string) {
		s.say(message)
		os.Exit(exitFailure)
	})
	return stop
}
