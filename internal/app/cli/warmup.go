package cli

import (
	"runtime"
	"sync"
	"time"

	"github.com/biblint/biblint/internal/model/vocab"
)

// warmUp prepares the process, once, for both a very short run and a long one.
var warmUp = sync.OnceFunc(func() {
	// A second core reads the tables while the first reads the flags and the shapes.
	go func() {
		vocab.Builtin()
		vocab.Relators()
	}()
	// The collector counts this block as live though it is never touched, and so runs less often
	// over many small files. A run on one record ends before it is made.
	time.AfterFunc(25*time.Millisecond, func() {
		ballast := make([]byte, 12<<20)
		time.Sleep(1<<63 - 1)
		runtime.KeepAlive(ballast)
	})
})
