package xmltoken

import "bytes"

// Skim passes over the next markup, and returns how it changes the depth. It is several times as quick as Next, and right for sound XML.
func (s *Scanner) Skim() (change int, isTag bool) {
	start := bytes.IndexByte(s.Src[s.At:], '<')
	if start < 0 {
		s.At = len(s.Src)
		return 0, false
	}
	s.At += start
	rest := s.Src[s.At:]
	end := bytes.IndexByte(rest, '>')
	switch {
	case end > 1 && rest[1] == '/':
		s.At += end + 1
		return -1, true
	case end > 1 && isNameStart(rest[1]) && rest[end-1] != '/' && endsTag(rest, end):
		s.At += end + 1
		return 1, true
	}
	var t Token
	s.Next(&t)
	if t.Kind == StartTag && !t.IsEmpty {
		return 1, true
	}
	return 0, t.Kind == StartTag
}

// endsTag reports whether the first ">" of a start tag plainly stands in no attribute's value.
func endsTag(tag []byte, end int) bool {
	return tag[end-1] == '"' && tag[end-2] != '=' || bytes.IndexByte(tag[:end], '=') < 0
}
