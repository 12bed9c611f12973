package rdfxml

import (
	"bytes"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/xmltoken"
	"github.com/biblint/biblint/rdf"
)

// Entities may add expansionAllowance bytes to a document, and expansionFactor times its size.
const (
	expansionAllowance = 1 << 20
	expansionFactor    = 10
	maxEntityDepth     = 32
)

type entity struct {
	value    rdf.Span
	external bool
}

type entities struct {
	byName   map[string]entity
	expanded int
	depth    int
	outer    rdf.Span // the reference in the document that is being expanded
}

var predefined = map[string]string{"lt": "<", "gt": ">", "amp": "&", "quot": `"`, "apos": "'"}

// declareEntities takes those of a DOCTYPE. Of two with one name, the first holds.
func (p *xmlParser) declareEntities(declarations []xmltoken.Attribute) {
	p.entities.byName = map[string]entity{}
	for _, d := range slices.Backward(declarations) {
		p.entities.byName[p.Text(d.Name)] = entity{value: d.Value, external: d.Quoted.End == 0}
	}
}

func withUnixLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// decode returns text with its references replaced and its line ends normalised.
func (p *xmlParser) decode(span rdf.Span, inAttribute bool) string {
	start, end := int(span.Start), int(span.End)
	if end-start > syntax.MaxToken {
		p.RefuseToken(syntax.Span(start, end))
		return ""
	}
	for _, c := range p.Src[start:end] {
		if needsDecoding[c] || inAttribute && c < ' ' {
			return syntax.View(p.appendDecoded(nil, start, end, inAttribute))
		}
	}
	return syntax.View(p.Src[start:end])
}

var needsDecoding = func() (needs [256]bool) {
	for c := range ' ' {
		needs[c] = c != '\n' && c != '\t'
	}
	needs['&'] = true
	return needs
}()

func (p *xmlParser) appendDecoded(out []byte, start, end int, inAttribute bool) []byte {
	for i := start; i < end && !p.Doc.Truncated; i++ {
		switch c := p.Src[i]; {
		case c == '&':
			out, i = p.reference(out, i, end, inAttribute)
		case c == '\r' && i+1 < end && p.Src[i+1] == '\n':
		case c >= ' ':
			out = append(out, c)
		case !xmltoken.IsSpace(c):
			p.Errorf(syntax.Span(i, i+1), "XML does not allow %s", syntax.Show(string(rune(c))))
		case inAttribute:
			out = append(out, ' ')
		case c == '\r':
			out = append(out, '\n')
		default:
			out = append(out, c)
		}
	}
	return out
}

// reference appends what the reference at start stands for, and returns the offset of its last byte.
func (p *xmlParser) reference(out []byte, start, limit int, inAttribute bool) ([]byte, int) {
	end := start + 1
	for end < limit && (xmltoken.IsNameByte(p.Src[end]) || p.Src[end] == '#') {
		end++
	}
	if end == limit || p.Src[end] != ';' || end == start+1 {
		at := syntax.Span(start, start+1)
		p.Log.Report(rdf.Problem{Span: at, Message: `a bare "&" is not allowed in XML`, Help: "write it as &amp;",
			Suggestion: "&amp;", Edits: syntax.Replace(at, "&amp;"), Safe: isPlainAmpersand(p.Src[start:limit], end-start)})
		return append(out, '&'), start
	}
	at, word := syntax.Span(start, end+1), syntax.View(p.Src[start+1:end])
	declared, isDeclared := p.entities.byName[word]
	switch {
	case predefined[word] != "":
		return append(out, predefined[word]...), end
	case word[0] == '#':
		digits, base := word[1:], 10
		if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
			digits = hex
			base = 16
		}
		code, err := strconv.ParseUint(digits, base, 31)
		if err == nil && utf8.ValidRune(rune(code)) && (code >= ' ' || xmltoken.IsSpace(byte(code))) {
			return utf8.AppendRune(out, rune(code)), end
		}
		p.Errorf(at, "&%s; is not a character that XML allows", word)
	case !isDeclared:
		problem := rdf.Problem{Span: at, Message: fmt.Sprintf("the entity &%s; is not declared", word)}
		if meant := []rune(html.UnescapeString("&" + word + ";")); len(meant) == 1 {
			problem.Suggestion = fmt.Sprintf("&#%d;", meant[0])
			problem.Help, problem.Edits = "it belongs to HTML; write "+problem.Suggestion, syntax.Replace(at, problem.Suggestion)
			out = utf8.AppendRune(out, meant[0])
		}
		p.Log.Report(problem)
	case declared.external:
		p.Errorf(at, "&%s; is an external entity, and those are never loaded", word)
	default:
		return p.expand(out, declared, at, inAttribute), end
	}
	return out, end
}

func (p *xmlParser) mostExpanded() int { return expansionAllowance + expansionFactor*len(p.Src) }

func (p *xmlParser) expand(out []byte, e entity, at rdf.Span, inAttribute bool) []byte {
	state := &p.entities
	if state.depth == 0 {
		state.outer = at
	}
	state.expanded += int(e.value.End-e.value.Start) + 1
	switch {
	case state.depth == maxEntityDepth:
		p.Refuse(state.outer, fmt.Sprintf("this entity refers to itself, or nests deeper than the limit of %d levels", maxEntityDepth))
	case state.expanded > p.mostExpanded():
		p.Refuse(state.outer, fmt.Sprintf("entities expand beyond the limit of 1 MiB and %d times the size of the file", expansionFactor))
	case strings.Contains(syntax.View(p.Src[e.value.Start:e.value.End]), "<"):
		p.Errorf(state.outer, "this entity holds markup, which biblint does not expand")
	default:
		state.depth++
		out = p.appendDecoded(out, int(e.value.Start), int(e.value.End), inAttribute)
		state.depth--
	}
	return out
}

// isPlainAmpersand reports whether the "&" that starts a text cannot be a damaged reference: it
// joins words, or the parameters of a URL. nameEnd is where the name after it ends.
func isPlainAmpersand(text []byte, nameEnd int) bool {
	if nameEnd > 1 {
		return nameEnd < len(text) && text[nameEnd] == '='
	}
	rest := bytes.TrimLeft(text[1:], " \t\r\n")
	afterWord := bytes.TrimLeftFunc(rest, func(r rune) bool { return r == '#' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	return !bytes.HasPrefix(afterWord, []byte(";"))
}
