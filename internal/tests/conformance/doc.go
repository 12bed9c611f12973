// Package conformance holds the tests that run the W3C suites and compare biblint with other engines.
package conformance
