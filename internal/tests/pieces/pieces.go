// Package pieces helps to test what cuts a stream into records.
package pieces

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/tests/testenv"
)

// Trickling runs a function with streams that are read a byte at a time, and then as usual, and fails unless it gives the same.
func Trickling(t testing.TB, text string, run func(*piece.Stream) string) string {
	t.Helper()
	usual := syntax.PartSize
	syntax.PartSize = 1
	trickled := run(piece.NewStream(iotest.OneByteReader(strings.NewReader(text))))
	syntax.PartSize = usual
	whole := run(piece.Over([]byte(text)))
	testenv.Equal(t, fmt.Sprintf("a byte at a time: %.2000s", text), trickled, whole)
	return whole
}

// Record writes a record as its context, its place, its body and its closing, or as its fault. It fails if a piece is not where it claims to be.
func Record(t testing.TB, text string, r piece.Record) string {
	t.Helper()
	var parts []string
	for _, p := range append(slices.Clone(r.Context), r.Body) {
		if !p.IsMadeUp() && (!strings.HasPrefix(text[p.At.Offset:], string(p.Text)) || piece.Start.After([]byte(text[:p.At.Offset])) != p.At) {
			t.Errorf("%.200q is not at %v", p.Text, p.At)
		}
		parts = append(parts, strings.Join(strings.Fields(string(p.Text)), " "))
	}
	place := fmt.Sprintf("%d:%d", r.Body.At.Line, r.Body.At.Column)
	if r.Fault != nil {
		return fmt.Sprintf("%s [%s] %s", place, r.Fault.Rule, r.Fault.Message)
	}
	context, body := strings.Join(parts[:len(parts)-1], " "), parts[len(parts)-1]
	return strings.TrimSpace(fmt.Sprintf("%s %s «%s» %s", place, context, body, r.Closing))
}
