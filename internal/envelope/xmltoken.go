package envelope

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
)

const (
	// longestText is the size at which a run of text is cut into several tokens.
	longestText = 64 << 10
	// longestMarkup is the limit on a tag, comment or CDATA section. docs/input.md states it.
	longestMarkup = 64 << 20
)

func hasPrefix(text []byte, prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }

func isNameStart(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf
}

func isStartTag(token []byte) bool { return len(token) > 1 && token[0] == '<' && isNameStart(token[1]) }

// splitXML is a bufio.SplitFunc for markup and text. It takes any bytes, well-formed or not.
func splitXML(data []byte, atEOF bool) (int, []byte, error) {
	const longestOpener = len("<![CDATA[")
	if len(data) == 0 || len(data) < longestOpener && !atEOF {
		return 0, nil, nil
	}
	end := tokenLength(data)
	if end < 0 && !atEOF {
		return 0, nil, nil
	}
	if end < 0 {
		end = len(data)
	}
	return end, data[:end], nil
}

// tokenLength returns -1 if the token does not end within the data.
func tokenLength(data []byte) int {
	switch {
	case data[0] != '<':
		return textLength(data)
	case hasPrefix(data, "<!--"):
		return lengthThrough(data, "-->")
	case hasPrefix(data, "<![CDATA["):
		return lengthThrough(data, "]]>")
	case hasPrefix(data, "<?"):
		return lengthThrough(data, "?>")
	case hasPrefix(data, "<!DOCTYPE"):
		return doctypeLength(data)
	}
	var quote byte
	for i := 1; i < len(data); i++ {
		switch c := data[i]; {
		case c == '<': // no tag holds one, so a lost quote swallows nothing
			return i
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1
		}
	}
	return -1
}

func textLength(data []byte) int {
	if end := bytes.IndexByte(data, '<'); end >= 0 || len(data) <= longestText {
		return end
	}
	end := longestText
	for end > longestText-utf8.UTFMax && (!utf8.RuneStart(data[end]) || data[end] == '\n' && data[end-1] == '\r') {
		end--
	}
	return end
}

func lengthThrough(data []byte, closer string) int {
	if at := bytes.Index(data[2:], []byte(closer)); at >= 0 {
		return 2 + at + len(closer)
	}
	return -1
}

func doctypeLength(data []byte) int {
	inSubset := false
	for i := 0; i < len(data); i++ {
		skipped := 1
		switch c := data[i]; {
		case c == '"' || c == '\'':
			skipped = bytes.IndexByte(data[i+1:], c) + 2
			if skipped < 2 {
				return -1
			}
		case hasPrefix(data[i:], "<!--"):
			skipped = lengthThrough(data[i:], "-->")
		case c == '[' || c == ']':
			inSubset = c == '['
		case c == '>' && !inSubset:
			return i + 1
		}
		if skipped < 0 {
			return -1
		}
		i += skipped - 1
	}
	return -1
}

// tagName returns the name in a start tag or an end tag.
func tagName(tag []byte) []byte {
	name := bytes.TrimPrefix(tag[1:], []byte("/"))
	if end := bytes.IndexAny(name, " \t\r\n/>"); end >= 0 {
		return name[:end]
	}
	return name
}

type attribute struct {
	name, value string
	// start and end are offsets in the tag.
	start, end int
}

func attributesOf(tag []byte) []attribute {
	var attributes []attribute
	for at := 1 + len(tagName(tag)); ; {
		equals := bytes.IndexByte(tag[at:], '=')
		if equals < 0 {
			return attributes
		}
		name := bytes.TrimLeft(tag[at:at+equals], " \t\r\n")
		quoted := bytes.TrimLeft(tag[at+equals+1:], " \t\r\n")
		if len(quoted) == 0 || quoted[0] != '"' && quoted[0] != '\'' {
			return attributes
		}
		value, rest, isClosed := bytes.Cut(quoted[1:], quoted[:1])
		if !isClosed {
			return attributes
		}
		end := len(tag) - len(rest)
		attributes = append(attributes, attribute{strings.TrimSpace(string(name)), string(value), at + equals - len(name), end})
		at = end
	}
}

// fillingReader fills each buffer, so that a long token is not searched anew after every small read.
type fillingReader struct{ reader io.Reader }

func (r fillingReader) Read(p []byte) (int, error) {
	n, err := io.ReadFull(r.reader, p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return n, io.EOF
	}
	return n, err
}
