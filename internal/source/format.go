// Package source turns files, as people save them, into text and documents, and finds lines in them.
package source

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// Format is an RDF syntax, as --input-format names it.
type Format string

// The formats.
const (
	Turtle    Format = "turtle"
	TriG      Format = "trig"
	NTriples  Format = "ntriples"
	NQuads    Format = "nquads"
	JSONLD    Format = "jsonld"
	JSONLines Format = "jsonl"
	RDFXML    Format = "rdfxml"
)

// Formats lists the names of the formats.
var Formats = []string{string(Turtle), string(TriG), string(NTriples), string(NQuads), string(JSONLD), string(JSONLines), string(RDFXML)}

var byExtension = map[string]Format{
	"ttl": Turtle, "turtle": Turtle, "trig": TriG, "nt": NTriples, "nq": NQuads, "jsonld": JSONLD, "json": JSONLD,
	"jsonl": JSONLines, "ndjson": JSONLines, "rdf": RDFXML, "rdfs": RDFXML, "xml": RDFXML,
	"owl": "", // ontologies are published in every syntax under this name
}

// ParseFormat accepts a format's name, however it is hyphenated, or its extension.
func ParseFormat(name string) (Format, error) {
	plain := strings.NewReplacer("-", "", "/", "").Replace(strings.ToLower(name))
	if slices.Contains(Formats, plain) || name == "" {
		return Format(plain), nil
	}
	if format := byExtension[plain]; format != "" {
		return format, nil
	}
	return "", fmt.Errorf("the input format %q is not one of %s%s", name, strings.Join(Formats, ", "), spell.DidYouMean(name, Formats))
}

// Extension returns a file's extension in lower case, without the dot and any ".gz".
func Extension(name string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), ".")
}

// HasRDFName reports whether a file of this name may hold RDF.
func HasRDFName(name string) bool {
	_, known := byExtension[Extension(name)]
	return known
}

// FormatOf returns the format that a name implies, or "".
func FormatOf(name string) Format { return byExtension[Extension(name)] }

const sniffed = 64 << 10

func head(text []byte) []byte { return bytes.TrimLeft(text[:min(len(text), sniffed)], " \t\r\n") }

func hasPrefixFold(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && bytes.EqualFold(text[:len(prefix)], []byte(prefix))
}

// Sniff tells the format from the start of a text. Turtle is read as TriG, which includes it.
func Sniff(text []byte) Format {
	start := head(text)
	if inside := bytes.TrimLeft(start, "[ \t\r\n"); bytes.HasPrefix(inside, []byte("{")) {
		if key := head(inside[1:]); len(key) == 0 || key[0] == '"' || key[0] == '}' || syntax.CurlyQuote(key) > 0 {
			line, rest, _ := bytes.Cut(text, []byte("\n"))
			if _, problem := jsontree.ParseStrictly(line); problem == nil && bytes.HasPrefix(head(rest), []byte("{")) {
				return JSONLines
			}
			return JSONLD
		}
	}
	if string(bytes.Join(bytes.Fields(start), nil)) == "[]" {
		return JSONLD
	}
	tag, _, _ := bytes.Cut(start, []byte(">"))
	if bytes.HasPrefix(tag, []byte("<?xml")) || bytes.HasPrefix(tag, []byte("<!")) || bytes.HasPrefix(tag, []byte("<")) && bytes.Contains(tag, []byte("xmlns")) {
		return RDFXML
	}
	lines := start[:bytes.LastIndexByte(start, '\n')+1]
	if len(text) <= sniffed {
		lines = start
	}
	if len(turtle.Read(lines, turtle.NQuads, rdf.Options{}).Problems) == 0 && len(turtle.Read(lines, turtle.TriG, rdf.Options{}).Problems) > 0 {
		return NQuads
	}
	return TriG
}

// rootTag returns the start tag of an XML text's root element.
func rootTag(text []byte) []byte {
	for text = head(text); len(text) > 1; text = text[1:] {
		if bytes.HasPrefix(text, []byte("<!--")) {
			text = text[max(0, bytes.Index(text, []byte("-->"))):]
		} else if text[0] == '<' && text[1] != '?' && text[1] != '!' {
			tag, _, _ := bytes.Cut(text[1:], []byte(">"))
			return tag
		}
	}
	return nil
}

// IsAmbiguous reports whether a file's extension is also that of other data than RDF.
func IsAmbiguous(name string) bool {
	return slices.Contains([]string{"json", "jsonl", "ndjson", "xml"}, Extension(name))
}

// IsForeign reports whether a file with an extension that is not RDF's alone holds something else.
func IsForeign(name string, text []byte) bool {
	switch Extension(name) {
	case "json", "jsonl", "ndjson":
		return !isLinkedData(text[:min(len(text), sniffed)]) && (len(text) <= sniffed || !bytes.Contains(text, []byte(`"@context"`)) || !isLinkedData(text))
	case "xml":
		tag := rootTag(text)
		root := string(tag[:bytes.IndexAny(append(slices.Clip(tag), ' '), " \t\r\n/")])
		root = root[strings.IndexByte(root, ':')+1:]
		isEnvelope := root == "OAI-PMH" || root == "searchRetrieveResponse"
		return root != "RDF" && !bytes.Contains(tag, []byte("rdf:about")) && (!isEnvelope || !bytes.Contains(head(text), []byte(":RDF")))
	}
	return false
}

// NotOneToALine refuses indented JSON-LD in a line-delimited file, where each line would be an error.
func NotOneToALine(text []byte) *Refusal {
	start := head(text)
	first := string(bytes.TrimSpace(start[:lineLength(start)]))
	if first != "[" && first != "{" && first != "[{" || !isLinkedData(start) {
		return nil
	}
	return &Refusal{rdf.RuleSyntax, "this JSON-LD is spread over several lines, but the file should hold one document to a line; name it .jsonld, or use --input-format jsonld"}
}

func isLinkedData(text []byte) bool {
	log := syntax.NewLog(0, rdf.Options{})
	for _, value := range jsontree.Parse(text, &log) {
		for _, item := range value.Items() {
			if slices.ContainsFunc(item.Children, func(member jsontree.Node) bool {
				return slices.Contains([]string{"@context", "@graph", "@id"}, member.Key) || strings.Contains(member.Key, "://") && iri.IsAbsolute(member.Key) && member.Kind == jsontree.Array ||
					member.Key == "@type" && !strings.HasPrefix(member.Text, "type.")
			}) {
				return true
			}
		}
	}
	return false
}
