package envelope

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/textpos"
)

// trigScan knows just enough of TriG to find its directives and the braces of its graphs. Offsets are in text.
type trigScan struct {
	graphScan
	directives []directive
	// context is what a record inherits; it is nil after the directives have changed.
	context []Piece

	next int
	// quotes are those of a long string that is still open.
	quotes  string
	inGraph bool
	// words are the first tokens of the statement under way, outside any graph.
	words []string
	// settled is the end of the last whole statement.
	settled int
}

// directive declares a prefix, whose name ends in a colon, or else the base.
type directive struct {
	name, value string
	piece       Piece
}

// InTriG searches a text in which ASCII characters are single bytes.
func (search GraphSearch) InTriG(r io.Reader) error {
	s := &trigScan{graphScan: search.start()}
	err := s.eachLine(r, func(start int) {
		for s.next = start; s.next < len(s.text) && !s.isStopped; {
			s.step()
		}
	})
	if err == nil {
		s.passRecord(len(s.text))
	}
	return err
}

// step passes over one token, or over one byte between tokens.
func (s *trigScan) step() {
	start := s.next
	rest := s.text[start:]
	switch c := rest[0]; {
	case s.quotes != "":
		s.skipString(0)
		return
	case c <= ' ':
		s.next++
		return
	case c == '#':
		s.next = len(s.text)
		return
	case c == '"' || c == '\'':
		s.quotes = string(rest[:1])
		if hasPrefix(rest, strings.Repeat(s.quotes, 3)) {
			s.quotes = string(rest[:3])
		}
		s.skipString(len(s.quotes))
	case c == '<':
		s.next += max(1, bytes.IndexByte(rest, '>')+1)
	default:
		s.next += max(1, wordLength(rest))
	}
	s.take(s.text[start:s.next])
}

func (s *trigScan) skipString(opening int) {
	end := stringEnd(s.text, s.next+opening, s.quotes)
	if end >= 0 || len(s.quotes) == 1 { // a short string ends with its line at the latest
		s.quotes = ""
	}
	s.next = end
	if end < 0 {
		s.next = len(s.text)
	}
}

// wordLength counts inner dots and escaped marks, as names and numbers have them.
func wordLength(text []byte) int {
	length := 0
	for at := 0; at < len(text) && text[at] > ' '; at++ {
		switch text[at] {
		case '{', '}', '<', '"', '\'', '#':
			return length
		case '.':
			if at == 0 && (len(text) == 1 || text[1] < '0' || text[1] > '9') {
				return 0
			}
			continue
		case '\\':
			at = min(at+1, len(text)-1)
		}
		length = at + 1
	}
	return length
}

func (s *trigScan) take(token []byte) {
	const wordsOfDirective = 4
	switch {
	case s.inGraph && token[0] == '}':
		s.inGraph = false
		s.passRecord(s.endWithComment())
	case s.inGraph:
	case token[0] == '{':
		s.inGraph = true
		name := s.graphName()
		s.passRecord(s.settled)
		s.enter(name)
	default:
		if len(s.words) < wordsOfDirective {
			s.words = append(s.words, string(token))
		}
		if found, isDirective := directiveOf(s.words); isDirective {
			s.declare(found)
		} else if string(token) == "." {
			s.words = nil
			s.settled = s.endWithComment()
		}
	}
}

// endWithComment returns the end of the last token, or of its line if only a comment follows there.
func (s *trigScan) endWithComment() int {
	if rest := bytes.TrimSpace(s.text[s.next:]); len(rest) == 0 || rest[0] == '#' {
		s.next = len(s.text)
	}
	return s.next
}

// graphName returns the name before a brace, written so that two graphs differ, or "" if there is none.
func (s *trigScan) graphName() string {
	if len(s.words) == 0 {
		return ""
	}
	name := s.words[len(s.words)-1]
	switch prefix, local, _ := strings.Cut(name, ":"); {
	case name[0] == '<':
		return "<" + iri.Resolve(s.valueOf(""), strings.Trim(name, "<>")) + ">"
	case strings.HasSuffix(name, "]"):
		return ""
	case s.valueOf(prefix+":") != "":
		return "<" + s.valueOf(prefix+":") + local + ">"
	}
	return name
}

func (s *trigScan) valueOf(name string) string {
	for _, d := range slices.Backward(s.directives) {
		if d.name == name {
			return d.value
		}
	}
	return ""
}

// directiveOf reports whether some words are a whole directive.
func directiveOf(words []string) (directive, bool) {
	keyword, needsDot := strings.CutPrefix(strings.ToLower(words[0]), "@")
	if needsDot && words[len(words)-1] != "." {
		return directive{}, false
	}
	if needsDot {
		words = words[:len(words)-1]
	}
	value, isIRI := strings.CutPrefix(words[len(words)-1], "<")
	found := directive{value: strings.TrimSuffix(value, ">")}
	if keyword == "prefix" && len(words) == 3 {
		found.name = words[1]
		return found, isIRI
	}
	return found, isIRI && keyword == "base" && len(words) == 2
}

func (s *trigScan) declare(d directive) {
	s.endWithComment()
	s.passRecord(s.settled)
	for { // the comments before it would otherwise be repeated in every record
		line := s.text[:textpos.LineLength(s.text)]
		if content := bytes.TrimSpace(line); len(content) > 0 && content[0] != '#' {
			break
		}
		s.next -= len(line)
		comment := s.cut(len(line))
		s.search.OnComment(Comment{excerpt(bytes.TrimRight(comment.Text, "\r\n"), comment.At), s.at.Line, s.at.Line})
	}
	d.piece = s.cut(s.next)
	s.next = 0
	// Records that were joined into one file each repeat their directives.
	isAbsolute := iri.IsAbsolute(d.value)
	d.value = iri.Resolve(s.valueOf(""), d.value)
	isNeeded := func(earlier directive) bool {
		return earlier.name != "" && !bytes.Contains(earlier.piece.Text, []byte("://"))
	}
	if d.name != "" || isAbsolute && !slices.ContainsFunc(s.directives, isNeeded) {
		s.directives = slices.DeleteFunc(s.directives, func(earlier directive) bool { return earlier.name == d.name })
	}
	s.directives = append(s.directives, d)
	s.context = nil
}

func (s *trigScan) passRecord(length int) {
	if s.context == nil && length > 0 {
		for _, d := range s.directives {
			s.context = append(s.context, d.piece)
		}
		// A fix would declare a new prefix behind the last directive. That lies nowhere, as records could not share it.
		s.context = append(s.context, Piece{Text: []byte("@base <> .")})
	}
	s.pass(length, s.context)
	s.next -= length
	s.settled = 0
	s.words = nil
}
