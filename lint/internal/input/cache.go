package input

import (
	"context"
	"os"
	"sync"
	"time"
)

// Cache keeps the background files that an editor's every keystroke would otherwise read again.
// Its zero value is ready, and it is safe for concurrent use.
type Cache struct {
	mutex   sync.Mutex
	entries map[string]cached
}

type cached struct {
	modified time.Time
	size     int64
	contents Contents
}

// All is reader.All, remembered for background files while they do not change.
func (c *Cache) All(ctx context.Context, reader Reader, source Source) (Contents, error) {
	if !source.Background || source.Text != nil || source.Reader != nil {
		return reader.All(ctx, source)
	}
	info, err := os.Stat(source.Name)
	if err != nil {
		return Contents{}, FileError(source.Name, err)
	}
	c.mutex.Lock()
	entry, found := c.entries[source.Name]
	c.mutex.Unlock()
	if found && entry.modified.Equal(info.ModTime()) && entry.size == info.Size() {
		return entry.contents, nil
	}
	contents, err := reader.All(ctx, source)
	if err != nil || ctx.Err() != nil {
		return contents, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.entries == nil {
		c.entries = map[string]cached{}
	}
	c.entries[source.Name] = cached{info.ModTime(), info.Size(), contents}
	return contents, nil
}
