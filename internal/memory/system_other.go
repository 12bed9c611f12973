//go:build !linux

package memory

import "runtime"

// These systems swap in place of ending a process.
func systemBudget() int64 { return Unknown }

func resident() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapInuse)
}
