package input_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/klauspost/compress/zstd"
)

const (
	turtle = `<urn:a> <urn:b> "c" .`
	jsonLD = `{"@id": "urn:a", "urn:b": "c"}`
	rdfXML = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:value="c"/></rdf:RDF>`
)

// fate says what becomes of a file that a walk has found: a line for each document and each skipped file.
func fate(t *testing.T, name, content string) string {
	reader := input.Settings{Loader: &remote.Loader{}}.For(input.Checking)
	contents, err := reader.All(t.Context(), input.Source{Name: name, Text: []byte(content), Found: true})
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, d := range contents.Documents() {
		line := fmt.Sprintf("%s: %d", d.File.Name, len(d.Parsed.Graph.Triples()))
		for _, p := range d.Parsed.Problems {
			line += " " + p.Rule
		}
		lines = append(lines, line)
	}
	for _, file := range contents.Files {
		if file.IsSkipped {
			lines = append(lines, file.Name+": skipped")
		}
	}
	return strings.Join(lines, ", ")
}

func TestEveryFileIsReadSkippedOrUnread(t *testing.T) {
	padding := strings.Repeat(" ", 100_000)
	for _, c := range []struct{ name, content, want string }{
		{"a.n3", turtle, "a.n3: 1"},
		{"a.txt", turtle, "a.txt: 1"},
		{"a.txt", "Dear reader,", "a.txt: skipped"},
		{"package.json", `{"name": "a", "data": [1]}`, "package.json: skipped"},
		{"context.json", `{"@context": {"a": "urn:a"}}`, "context.json: skipped"},
		{"pom.xml", `<project><name>a</name></project>`, "pom.xml: skipped"},
		{"late.json", `{"b": "c",` + padding + `"@context": {"b": "urn:b"}}`, "late.json: 1"},
		{"late.xml", `<bibs>` + padding + rdfXML + `</bibs>`, "late.xml: 1"},
		{"api.json", `{"results": [{"data": ` + jsonLD + `}, {"data": ` + jsonLD + `}]}`, "api.json: 1, api.json: 1"},
		{"deep.json", `{"b": ` + strings.Repeat("[", 2000) + strings.Repeat("]", 2000) + `, "@context": {}}`, "deep.json: 0 limit"},
		{"escaped.xml", `<records>` + html.EscapeString(rdfXML) + `</records>`, "escaped.xml: 0 unread"},
		{"cut.xml", `<bibs><bib>` + rdfXML, "cut.xml: 1, cut.xml: 0 unread"},
		{"a.ttl", "version https://git-lfs.github.com/spec/v1\n", "a.ttl: 0 unread"},
		{"._a.ttl", "\x00\x05\x16\x07", "._a.ttl: skipped"},
		{"a.owl", `<Ontology xmlns="http://www.w3.org/2002/07/owl#"><Declaration/></Ontology>`, "a.owl: 0 unread"},
		{"a.hdt", "$HDT", "a.hdt: 0 unread"},
		{"a.ttl.xz", "\xfd7zXZ\x00", "a.ttl.xz: 0 unread"},
		{"a.rdf", strings.Replace(rdfXML, "rdf:value", `rdf:about="urn:a b" rdf:value`, 1), "a.rdf: 1 invalid-iri"},
	} {
		testenv.Equal(t, c.name, fate(t, c.name, c.content), c.want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func closed(t *testing.T, w io.Closer, out *bytes.Buffer) string {
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// zipped and tarred take a name and a content for each member.
func zipped(t *testing.T, members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(io.WriteString(must(w.Create(member[0])), member[1]))
	}
	return closed(t, w, &out)
}

func tarred(t *testing.T, members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(0, w.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))}))
		must(io.WriteString(w, member[1]))
	}
	return closed(t, w, &out)
}

func gzipped(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	return closed(t, w, &out)
}

func TestPackedFiles(t *testing.T) {
	inZstd := string(must(zstd.NewWriter(nil)).EncodeAll([]byte(turtle), nil))
	inBzip2 := string(must(base64.StdEncoding.DecodeString("QlpoOTFBWSZTWYivzSoAAAQZgFABABU4ARIAIAAxA0DQEqZMjymlzC2MuW0Lxhh8XckU4UJCIr80qA==")))
	archive := zipped(t, "a.ttl", turtle, "README", "Dear reader,", "in/b.jsonld", jsonLD)
	for _, c := range []struct{ name, content, want string }{
		{"a.ttl.zst", inZstd, "a.ttl.zst: 1"},
		{"a.ttl.bz2", inBzip2, "a.ttl.bz2: 1"},
		{"a.ttl.bz2", inBzip2[:30], "a.ttl.bz2: 0 unread"},
		{"x.zip", archive, "x.zip/a.ttl: 1, x.zip/in/b.jsonld: 1, x.zip/README: skipped"},
		{"x.zip", archive[:len(archive)/2], "x.zip: 0 unread"},
		{"x.tgz", gzipped(t, tarred(t, "a.rdf", rdfXML, "b.nt.gz", gzipped(t, turtle))), "x.tgz/a.rdf: 1, x.tgz/b.nt.gz: 1"},
		{"x.tar", tarred(t, "y.zip", zipped(t, "a.ttl", turtle)), "x.tar/y.zip/a.ttl: 1"},
	} {
		testenv.Equal(t, c.name, fate(t, c.name, c.content), c.want)
	}
}
