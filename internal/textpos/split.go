package textpos

import "bytes"

// LineLength returns the length of a text's first line, with its ending.
func LineLength(text []byte) int {
	// Searching in steps keeps a text without any line feed from being scanned anew for each line.
	const step = 4096
	for start := 0; start < len(text); start += step {
		piece := text[start:min(len(text), start+step)]
		feed := bytes.IndexByte(piece, '\n')
		if feed >= 0 {
			piece = piece[:feed]
		}
		if ret := bytes.IndexByte(piece, '\r'); ret >= 0 && (start+ret+1 == len(text) || text[start+ret+1] != '\n') {
			return start + ret + 1
		}
		if feed >= 0 {
			return start + feed + 1
		}
	}
	return len(text)
}

// SplitLines cuts a text into lines that keep their endings.
func SplitLines(text []byte) [][]byte {
	var lines [][]byte
	for len(text) > 0 {
		end := LineLength(text)
		lines = append(lines, text[:end])
		text = text[end:]
	}
	return lines
}
