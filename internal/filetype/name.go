// Package filetype tells what a file holds, from its name and from its first bytes.
package filetype

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/spell"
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

var formatByExtension = map[string]Format{
	"ttl": Turtle, "turtle": Turtle, "n3": Turtle, "trig": TriG,
	"nt": NTriples, "ntriples": NTriples, "nq": NQuads, "nquads": NQuads,
	"jsonld": JSONLD, "json-ld": JSONLD, "json": JSONLD, "jsonl": JSONLines, "ndjson": JSONLines, "ndjsonld": JSONLines,
	"rdf": RDFXML, "rdfs": RDFXML, "rdfxml": RDFXML, "xml": RDFXML,
	"owl": "", // ontologies are published in every syntax under this name
}

// ParseFormat accepts a format's name, however it is hyphenated, or its extension.
func ParseFormat(name string) (Format, error) {
	plain := strings.NewReplacer("-", "", "/", "").Replace(strings.ToLower(name))
	if slices.Contains(Formats, plain) || name == "" {
		return Format(plain), nil
	}
	if format := formatByExtension[plain]; format != "" {
		return format, nil
	}
	return "", fmt.Errorf("the input format %q is not one of %s%s", name, strings.Join(Formats, ", "), spell.DidYouMean(name, Formats))
}

// IsJSON reports whether the format is JSON-LD, in one document or in many.
func (f Format) IsJSON() bool { return f == JSONLD || f == JSONLines }

// Family returns the name by which people know the format and its dialects.
func (f Format) Family() string {
	switch {
	case f.IsJSON():
		return "JSON-LD"
	case f == RDFXML:
		return "RDF/XML"
	}
	return "Turtle"
}

// Kind is what a file's name says about its content.
type Kind uint8

// The kinds.
const (
	// Unknown leaves it to the content.
	Unknown Kind = iota
	// RDF is a syntax that holds nothing else.
	RDF
	// Ambiguous is JSON or XML.
	Ambiguous
	// Archive holds other files.
	Archive
	// Unsupported is an RDF syntax that has no reader here.
	Unsupported
	// ByProduct may hold RDF, but is a backup, a template or a picture's label. It is read only if it is named.
	ByProduct
	// Other is another kind of file: a table, a query, a note, a page or a program.
	Other
)

var (
	compressions = []string{".gz", ".bz2", ".zst", ".zstd", ".xz", ".lz4", ".lz", ".lzma", ".br", ".z"}
	ambiguous    = []string{"json", "jsonl", "ndjson", "xml"}
	archives     = []string{"zip", "tar", "tgz", "tbz", "tbz2", "tzst", "txz", "7z", "rar"}
	byProducts   = strings.Fields("bak old orig rej swp tmp j2 jinja jinja2 erb tmpl tpl template mustache hbs ftl vm xmp")
	others       = strings.Fields(`diff patch rq ru sparql shex shaclc html htm xhtml md markdown rst svg xsl xslt xsd ipynb sarif map har
		csv tsv tab yaml yml png jpg jpeg tif tiff pdf toml go py js mjs ts java rb pl php rs sh`)
	unsupported = map[string]string{
		"hdt": "HDT", "trix": "TriX", "rj": "RDF/JSON", "yamlld": "YAML-LD", "jelly": "Jelly", "brf": "binary RDF",
		"trdf": "RDF Thrift", "ttls": "Turtle-star", "trigs": "TriG-star", "hext": "HexTuples",
	}
)

// Extension returns a file's extension in lower case, without the dot and any suffix of compression.
func Extension(name string) string {
	name = strings.ToLower(name)
	if IsCompressed(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return strings.TrimPrefix(filepath.Ext(name), ".")
}

// IsCompressed reports whether a name ends in a suffix of compression.
func IsCompressed(name string) bool {
	return slices.Contains(compressions, strings.ToLower(filepath.Ext(name)))
}

// KindOf returns what a name says.
func KindOf(name string) Kind {
	extension, base := Extension(name), filepath.Base(name)
	_, isRDF := formatByExtension[extension]
	// These are the resource forks of macOS, and the locks and backups of editors.
	isByProduct := strings.HasPrefix(base, "._") || strings.HasPrefix(base, ".#") || strings.HasSuffix(base, "~") || strings.HasSuffix(base, "#")
	switch {
	case isByProduct || slices.Contains(byProducts, extension):
		return ByProduct
	case slices.Contains(others, extension):
		return Other
	case slices.Contains(ambiguous, extension):
		return Ambiguous
	case isRDF:
		return RDF
	case slices.Contains(archives, extension):
		return Archive
	case unsupported[extension] != "":
		return Unsupported
	}
	return Unknown
}

// IsNoData reports whether a file of this kind holds no records, unless someone says so.
func (k Kind) IsNoData() bool { return k == ByProduct || k == Other }

// HasRDFName reports whether a file of this name is RDF, JSON or XML.
func HasRDFName(name string) bool {
	kind := KindOf(name)
	return kind == RDF || kind == Ambiguous
}

// FormatOf returns the format that a name implies, or "".
func FormatOf(name string) Format { return formatByExtension[Extension(name)] }

// UnsupportedSyntax names the syntax of a file whose kind is Unsupported.
func UnsupportedSyntax(name string) string { return unsupported[Extension(name)] }

// HasDataName reports whether a file of this name may hold records, also in a form that cannot be read.
func HasDataName(name string) bool {
	kind := KindOf(name)
	return kind != Unknown && !kind.IsNoData()
}
