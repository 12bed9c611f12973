package spell

import (
	"math/bits"
	"slices"
)

// Index finds the words near a given one without comparing it with all of them.
//
// Two words are one slip apart only if they are equal once at most one letter is deleted from
// each, so the index holds a hash of each word and of each such deletion.
type Index struct {
	words   []string
	entries []entry
	// starts gives the first entry of each bucket; a bucket is the top bits of a hash.
	starts []uint32
	shift  int
}

type entry struct{ hash, word uint32 }

const (
	// fewEnoughToCompare is the size up to which words are simply compared, and two slips are found.
	fewEnoughToCompare = 256
	// longestIndexed keeps the index small; a longer word is found only if it differs in case alone.
	longestIndexed = 64
	// Beyond longestSeries, words that differ in one place are a series, and no slips of each other.
	longestSeries = 200
)

// NewIndex indexes words for about as many look-ups as given. Results are positions in the slice.
func NewIndex(words []string, lookups int) *Index {
	x := &Index{words: words}
	if len(words) <= fewEnoughToCompare && len(words)*lookups <= fewEnoughToCompare*fewEnoughToCompare {
		return x
	}
	size := 0
	for _, word := range words {
		size += min(len(word), longestIndexed) + 1
	}
	// A counting sort into buckets of about four entries.
	x.shift = 32 - min(bits.Len(uint(size/4)), 30)
	x.starts = make([]uint32, 1<<(32-x.shift)+2)
	for _, word := range words {
		eachDeletion(word, func(hash uint32) { x.starts[hash>>x.shift+2]++ })
	}
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	x.entries = make([]entry, x.starts[len(x.starts)-1])
	for i, word := range words {
		eachDeletion(word, func(hash uint32) {
			next := &x.starts[hash>>x.shift+1]
			x.entries[*next] = entry{hash, uint32(i)}
			*next++
		})
	}
	return x
}

// eachDeletion hashes a word in lower case, and the word less each of its letters, in linear time.
func eachDeletion(word string, visit func(hash uint32)) {
	const base = 0x9e3779b97f4a7c15
	letters := appendLower(make([]rune, 0, longestIndexed), word)
	prefixes := make([]uint64, 1, longestIndexed+1)
	for i, letter := range letters {
		prefixes = append(prefixes, (prefixes[i]+uint64(letter))*base)
	}
	visit(uint32(prefixes[len(letters)] >> 32))
	suffix, power := uint64(0), uint64(1)
	for i := len(letters) - 1; i >= 0 && len(letters) <= longestIndexed; i-- {
		visit(uint32((prefixes[i]*power + suffix) >> 32))
		power *= base
		suffix += uint64(letters[i]) * power
	}
}

// Within returns, in order, the positions of the words that are at most limit slips away. A large
// index finds no more than one slip.
func (x *Index) Within(word string, limit int) []int {
	var found []int
	if x.entries == nil {
		for i := range x.words {
			if Distance(word, x.words[i], limit) <= limit {
				found = append(found, i)
			}
		}
		return found
	}
	eachDeletion(word, func(hash uint32) {
		bucket := x.entries[x.starts[hash>>x.shift]:x.starts[hash>>x.shift+1]]
		if len(bucket) > longestSeries {
			return
		}
		for _, e := range bucket {
			if e.hash == hash {
				found = append(found, int(e.word))
			}
		}
	})
	slices.Sort(found)
	return slices.DeleteFunc(slices.Compact(found), func(i int) bool { return Distance(word, x.words[i], limit) > limit })
}

// Nearest returns those of Within that are the fewest slips away.
func (x *Index) Nearest(word string, limit int) []int {
	found := x.Within(word, limit)
	for _, i := range found {
		limit = min(limit, Distance(word, x.words[i], limit))
	}
	return slices.DeleteFunc(found, func(i int) bool { return Distance(word, x.words[i], limit) > limit })
}
