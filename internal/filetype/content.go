package filetype

import (
	"bytes"
	"fmt"
	"regexp"
	"sync"

	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/internal/textpos"
)

// HeadSize is how much of a text's start the functions of this package look at.
const HeadSize = 64 << 10

func trimSpace(text []byte) []byte { return bytes.TrimLeft(text, " \t\r\n") }

// Head returns the start of a text, without leading space.
func Head(text []byte) []byte {
	text = trimSpace(text)
	return text[:min(len(text), HeadSize)]
}

// StartsAsJSON reports whether a text opens a JSON object, perhaps within arrays.
func StartsAsJSON(text []byte) bool {
	inside, isObject := bytes.CutPrefix(bytes.TrimLeft(text, "[ \t\r\n"), []byte("{"))
	key := trimSpace(inside)
	return isObject && (len(key) == 0 || key[0] == '"' || key[0] == '}' || syntax.CurlyQuote(key) > 0)
}

// StartsAsXML reports whether a text opens with a declaration, a comment or a tag, and not with an IRI.
func StartsAsXML(text []byte) bool {
	head := Head(text)
	tag, _, _ := bytes.Cut(head, []byte(">"))
	inside, isTag := bytes.CutPrefix(tag, []byte("<"))
	switch {
	case !isTag:
		return false
	case bytes.HasPrefix(inside, []byte("?xml")), bytes.HasPrefix(inside, []byte("!")), bytes.Contains(inside, []byte("xmlns")):
		return true
	case bytes.Contains(inside, []byte("://")) && !bytes.ContainsAny(inside, `"'`):
		return false
	}
	return plainTag().Match(head) && (markupSign().Match(head) || !statementEnd().Match(head) && !StartsAsTurtle(head))
}

// Sniff tells the format from the start of a text. All of Turtle's family is given as TriG.
func Sniff(text []byte) Format {
	text = trimSpace(text)
	switch {
	case StartsAsJSON(text):
		firstLine := textpos.LineLength(text)
		if !bytes.HasPrefix(trimSpace(text[firstLine:]), []byte("{")) {
			return JSONLD
		}
		if _, problem := jsontree.ParseStrictly(text[:firstLine]); problem == nil {
			return JSONLines
		}
		return JSONLD
	case len(text) < HeadSize && string(bytes.Join(bytes.Fields(text), nil)) == "[]":
		return JSONLD
	case StartsAsXML(text):
		return RDFXML
	}
	return TriG
}

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	// A directive, or a statement that starts with two IRIs, perhaps in a graph.
	turtleStart = pattern(`^(?:\s|#[^\r\n]*[\r\n])*(?:(?i:@?prefix\s+[\w.-]*:\s*<|@?base\s+<)` +
		`|(?:(?:<\w+:[^\s<>]*>\s*)?\{\s*)?(?:<\w+:[^\s<>]*>\s*|_:\S+\s+)(?:<\w+:[^\s<>]*>|a\s)\s*[<"'_\[])`)
	queryWord = pattern(`(?im)(?:^|>)\s*(?:select|construct|ask|describe|insert|delete|load|with)\b[^:]`)
	// A tag such as <bib> could be a relative IRI, but Turtle has no end tags or attributes, and XML no closing full stop.
	plainTag     = pattern(`^<[\pL_][\pL\w:.-]*(?:\s[^<>]*)?/?>`)
	markupSign   = pattern(`</[\pL_][\pL\w:.-]*>(?:\s*<[\pL_/]|\s*$)|<[\w:.-]+\s+[\w:.-]+=["']`)
	statementEnd = pattern(`[>"\w\]]\s*[.;]\s*(?:[\r\n#]|$)`)
	// A line that has a name or an IRI, and ends as Turtle's lines do.
	turtleLine = pattern(`^(?:[\[\](){}.;,\s]+|(?:(?i:@?prefix|@?base|graph)\s|[\[({]|a\s|<[^\s<>]*>|[\w-]*:\S|["'“]).*[.;,\[({}>](?:\s+#.*)?)$`)
	turtleName = pattern(`(?:<[^\s<>]*>|(?:^|\s)[\w-]*:[^\s/]\S*|\[\]?)\s+(?:a\s|<[^\s<>]*>|[\w-]*:[^\s/])`)
	marcLeader = pattern(`^(?:\d{5}[acdnposx ][a-z].{3}22\d{5}|=LDR  |(?:LDR|LEADER) +[\d ]{5}|[\[\s]*\{\s*"leader"\s*:)`)
	keywordKey = pattern(`(?:^|[^\\])["'“]@(?:context|graph|id)["'”]\s*:`)
)

// StartsAsTurtle reports whether a text opens as Turtle or its kin do, and is no SPARQL query.
func StartsAsTurtle(text []byte) bool {
	head := Head(text)
	if len(head) == 0 || bytes.IndexByte([]byte("#@<_{pPbB"), head[0]) < 0 {
		return false
	}
	return bytes.HasPrefix(head, []byte("@prefix ")) || turtleStart().Match(head) && (bytes.Contains(head, []byte("@prefix")) || !queryWord().Match(head))
}

// NamesRDF reports whether a text holds the namespace of RDF, which all RDF/XML declares.
func NamesRDF(text []byte) bool { return bytes.Contains(text, []byte("22-rdf-syntax-ns")) }

// HasKeywordKey reports whether a text holds a key that only JSON-LD has.
func HasKeywordKey(text []byte) bool {
	mayHave := bytes.Contains(text, []byte("@context")) || bytes.Contains(text, []byte("@graph")) || bytes.Contains(text, []byte("@id"))
	return mayHave && keywordKey().Match(text)
}

// LooksLikeRDF reports whether a text, such as the value of an envelope's field, is a document in some RDF syntax.
func LooksLikeRDF(text []byte) bool {
	text = trimSpace(text)
	isMarkup := bytes.HasPrefix(text, []byte("<")) && (NamesRDF(text) || bytes.Contains(text, []byte("<rdf:RDF")))
	return isMarkup || StartsAsJSON(text) && HasKeywordKey(text) || StartsAsTurtle(text)
}

// IsResourceFork reports whether a file is the ._ companion that macOS leaves beside another.
func IsResourceFork(raw []byte) bool { return bytes.HasPrefix(raw, []byte("\x00\x05\x16\x07")) }

// IsLFSPointer reports whether a text stands for a file that Git LFS has not fetched.
func IsLFSPointer(text []byte) bool { return bytes.HasPrefix(text, []byte("version https://git-lfs.")) }

var (
	htmlStart   = pattern(`^(?is:(?:<\?.*?\?>|<!--.*?-->|\s)*<(?:!doctype html|html[\s>]))`)
	reportStart = pattern(`^(?:\{\s*"version": \d+,\s*"findings": \[` + // JSON, and a baseline
		`|\{\s*"\$schema": "[^"]*sarif|\[\s*\{\s*"description": ".*",\s*"check_name"|<\?xml[^>]*>\s*<testsuites name="biblint"` +
		`|@prefix sh: <[^>]*> \.\s*\[\] a sh:ValidationReport ;)`)
)

// IsHTML reports whether a text is a web page.
func IsHTML(text []byte) bool {
	const reach = 1024
	head := Head(text)
	head = head[:min(len(head), reach)]
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(bytes.ToLower(head), []byte("html")) && htmlStart().Match(head)
}

// IsReport reports whether biblint itself wrote a text, as JSON, XML or Turtle.
func IsReport(text []byte) bool {
	const reach = 1024
	head := text[:min(len(text), reach)]
	for _, word := range [...]string{`"findings"`, "sarif", `"check_name"`, "<testsuites", "sh:ValidationReport"} {
		if bytes.Contains(head, []byte(word)) {
			return reportStart().Match(head)
		}
	}
	return false
}

// MayBeRDF reports whether a file whose name says nothing is worth reading.
func MayBeRDF(text []byte) bool {
	return StartsAsTurtle(text) || StartsAsJSON(text) || StartsAsXML(text) && !IsHTML(text)
}

// IsMostlyTurtle reports whether most lines of a text look like Turtle, whatever it starts with. A note that quotes some does not.
func IsMostlyTurtle(text []byte) bool {
	head := Head(text)
	lines, alike := 0, 0
	for _, line := range textpos.SplitLines(head) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '#' {
			continue
		}
		lines++
		if turtleLine().Match(line) {
			alike++
		}
	}
	isQuery := queryWord().Match(head) && !bytes.Contains(head, []byte("@prefix"))
	return (2*alike >= lines || lines == 1) && turtleName().Match(head) && !isQuery
}

// IsMARC reports whether a text starts as MARC records do: in ISO 2709, as lines or JSON, or in XML.
func IsMARC(text []byte) bool {
	head := Head(text)
	if bytes.HasPrefix(head, []byte("<")) {
		isSlim := bytes.Contains(head, []byte("/MARC21/slim")) || bytes.Contains(head, []byte("marcxchange")) || bytes.Contains(head, []byte("<leader>"))
		return isSlim && (bytes.Contains(head, []byte("leader>")) || bytes.Contains(head, []byte("field ")))
	}
	const reach = 64
	start := head[:min(len(head), reach)]
	mayBe := len(start) > 0 && (bytes.IndexByte([]byte("0123456789=L"), start[0]) >= 0 || bytes.Contains(start, []byte(`"leader"`)))
	return mayBe && marcLeader().Match(start)
}

// MARCAdvice says what to do with MARC.
const MARCAdvice = "convert it to BIBFRAME first, as with the Library of Congress's marc2bibframe2"

// SkippedMARC returns the message about files that were skipped because they hold MARC.
func SkippedMARC(names []string) string {
	which := names[0]
	if len(names) > 1 {
		which += fmt.Sprintf(" and %d more", len(names)-1)
	}
	return which + ": skipped, as this is MARC, not RDF; " + MARCAdvice
}
