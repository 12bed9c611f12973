// Package endtoend holds the tests that run the built binary with other programs, on real records, and at its limits.
package endtoend
