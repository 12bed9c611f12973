package memo

import (
	"strconv"
	"strings"
	"testing"
)

func TestAnswersAreKeptWithinBounds(t *testing.T) {
	var table Table[int]
	calls := 0
	ask := func(question string) int {
		return table.Of(question, func(question string) int {
			calls++
			return len(question)
		})
	}
	longest := strings.Repeat("x", longestQuestion)
	if sum := ask("ab") + ask("ab") + ask(longest) + ask(longest); sum != 2*(2+longestQuestion) || calls != 2 {
		t.Errorf("got %d after %d calls", sum, calls)
	}
	if ask(longest + "x"); len(table.answers) != 2 {
		t.Error("a long question was kept")
	}
	for i := range mostAnswers - 1 {
		ask(strconv.Itoa(i))
	}
	if len(table.answers) != 1 {
		t.Errorf("it holds %d answers", len(table.answers))
	}
}
