// Package bulk allocates the few very large slices of a run.
package bulk

import "unsafe"

// Make is make for a slice that may take many megabytes. Touching such memory for the first time
// costs more than filling it, unless the system backs it with huge pages.
func Make[T any](length, capacity int) []T {
	const hugePage = 2 << 20
	s := make([]T, length, capacity)
	if size := capacity * int(unsafe.Sizeof(*new(T))); size >= hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}

// Grow is slices.Grow for such a slice.
func Grow[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	const doubledUpTo = 64 << 20
	capacity := 2 * cap(s)
	if cap(s)*int(unsafe.Sizeof(*new(T))) > doubledUpTo {
		capacity = cap(s) + cap(s)/4
	}
	return append(Make[T](0, max(capacity, len(s)+more)), s...)
}
