package piece_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/biblint/biblint/internal/tests/pieces"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestPositionsCountLinesAndCodePoints(t *testing.T) {
	for text, want := range map[string]string{"": "{0 1 1}", "né": "{3 1 3}", "a\n": "{2 2 1}", "a\r\nb\rc\né": "{9 4 2}", "a\nb\rc": "{5 3 2}"} {
		testenv.Equal(t, text, fmt.Sprint(piece.Start.After([]byte(text))), want)
	}
}

func linesOf(stream *piece.Stream) (lines string) {
	for r := range stream.Lines() {
		lines += fmt.Sprintf("%d%.9q", r.Body.At.Line, r.Body.Text)
		if r.Fault != nil {
			lines += r.Fault.Message
		}
	}
	return lines
}

func TestLines(t *testing.T) {
	for text, want := range map[string]string{"": "", "a": `1"a"`, "a\r\nb\r\rc\n": `1"a\r\n"2"b\r"3"\r"4"c\n"`} {
		testenv.Equal(t, text, pieces.Trickling(t, text, linesOf), want)
	}
	long := strings.NewReader("a\n" + strings.Repeat("b", piece.LongestLine+1))
	testenv.Equal(t, "long", linesOf(piece.NewStream(long)), `1"a\n"2""this line is longer than the limit of 64 MiB; the rest was not read`)
}

func TestALineThatAFailureCutsOffIsNoRecord(t *testing.T) {
	stream := piece.NewStream(io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(errors.New("disk"))))
	testenv.Equal(t, "lines", fmt.Sprint(linesOf(stream), " ", stream.Err()), `1"a\n" disk`)
}
