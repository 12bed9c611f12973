package xmltoken

import (
	"bytes"
	"encoding/binary"
)

// Balance guesses how many more elements a stretch opens than it closes, far sooner than its tokens would tell.
// It reports false if the stretch has markup other than tags. A "/>" in a text or a value leads it astray.
func Balance(src []byte) (depth int, isPlain bool) {
	const ones = 0x0101010101010101
	depth = bytes.Count(src, []byte("<"))
	rest := src
	for ; len(rest) > 8; rest = rest[8:] { // eight pairs of bytes at a time
		first, second := binary.LittleEndian.Uint64(rest), binary.LittleEndian.Uint64(rest[1:])
		endTags := zeroBytes((first ^ (ones * '<')) | (second ^ (ones * '/')))
		emptyTags := zeroBytes((first ^ (ones * '/')) | (second ^ (ones * '>')))
		depth -= int((2*endTags + emptyTags) * ones >> 56) // the sum of the bytes
	}
	depth -= 2*bytes.Count(rest, []byte("</")) + bytes.Count(rest, []byte("/>"))
	return depth, !followsBracket(src, '!') && !followsBracket(src, '?')
}

// zeroBytes puts 1 in each byte that is 0, and 0 in the others.
func zeroBytes(word uint64) uint64 {
	const low = 0x7f7f7f7f7f7f7f7f
	return ^((word&low + low) | word | low) >> 7
}

// followsBracket looks for the mark, which is rare, and not for the "<" before it.
func followsBracket(src []byte, mark byte) bool {
	for {
		at := bytes.IndexByte(src, mark)
		if at < 0 || at > 0 && src[at-1] == '<' {
			return at >= 0
		}
		src = src[at+1:]
	}
}
