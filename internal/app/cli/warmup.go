package cli

import (
	"context"
	"os"

	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/model/vocab"
)

// preloadTables has a second core read the vocabulary tables while the first reads the flags and the shapes.
func preloadTables() {
	go func() { vocab.Builtin().PreloadModel() }()
}

func (s streams) watchMemory() (stop func()) {
	ctx, stop := context.WithCancel(context.Background())
	go memory.Watch(ctx, func(message string) {
		s.say(message)
		os.Exit(exitFailure)
	})
	return stop
}
