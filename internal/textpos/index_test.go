package textpos

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/biblint/biblint/internal/tests/testenv"
)

func TestMain(m *testing.M) { testenv.RunSeeded(m) }

func TestPositionsAgreeWithCounting(t *testing.T) {
	pieces := []string{"a", "é", "𝄞", "\n", "\r\n", "\rx", strings.Repeat("本", 700), strings.Repeat("b", 1023)}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 30).Draw(t, "pieces"), "")
		index, offset := NewIndex([]byte(text)), 0
		if rapid.Bool().Draw(t, "complete") {
			index.Complete()
		}
		for i, line := range SplitLines([]byte(text)) {
			if content := bytes.TrimRight(line, "\r\n"); bytes.ContainsAny(content, "\r\n") {
				t.Fatalf("%q is not one line", line)
			} else if gotLine, gotColumn := index.Position(uint32(offset + len(content))); gotLine != i+1 || gotColumn != len(bytes.Runes(content))+1 {
				t.Fatalf("the end of line %d is at %d:%d", i+1, gotLine, gotColumn)
			}
			offset += len(line)
		}
	})
}
