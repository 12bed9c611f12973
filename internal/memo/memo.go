// Package memo remembers answers that many graphs ask for.
package memo

import (
	"strings"
	"sync"
)

// Table holds answers by their question, and starts over when it is full. Its zero value is empty. It is safe for concurrent use.
type Table[V any] struct {
	mutex   sync.RWMutex
	answers map[string]V
}

// These bound its memory.
const mostAnswers, longestQuestion = 8192, 256

// Of returns the answer to a question. It gives work a copy of that, which the answer may keep.
func (t *Table[V]) Of(question string, work func(question string) V) V {
	t.mutex.RLock()
	answer, isKnown := t.answers[question]
	t.mutex.RUnlock()
	if isKnown {
		return answer
	}
	question = strings.Clone(question)
	answer = work(question)
	if len(question) > longestQuestion {
		return answer
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.answers == nil || len(t.answers) == mostAnswers {
		t.answers = map[string]V{}
	}
	t.answers[question] = answer
	return answer
}
