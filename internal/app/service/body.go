package service

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"mime"
	"net/http"
	"strings"

	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/lint"
)

type request struct {
	*http.Request
	connection *http.ResponseController
	route      string
	body       []byte
}

// bodyName is the file that findings name. No request can choose another.
const bodyName = "request"

// Base resolves the relative IRIs of a body, and tells nothing of the server's disk.
const Base = "file:///" + bodyName

// extensions gives the ending that a file of each media type would have. Any other type is told by its content.
var extensions = map[string]string{
	"text/turtle": ".ttl", "application/x-turtle": ".ttl", "application/trig": ".trig", "application/n-triples": ".nt", "application/n-quads": ".nq",
	"application/rdf+xml": ".rdf", "application/ld+json": ".jsonld",
	"application/x-ndjson": ".jsonl", "application/jsonl": ".jsonl", "application/x-ld+ndjson": ".jsonl",
}

func (r *request) mediaType() string {
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return mediaType
}

func (r *request) source() lint.Source { return sourceOf(bodyName+extensions[r.mediaType()], r.body) }

// sourceOf gives the text as a pipe too. What comes through one is never skipped for not looking like RDF.
func sourceOf(name string, text []byte) lint.Source {
	return lint.Source{Name: name, Text: text, Reader: bytes.NewReader(text)}
}

// unpack takes gzip off the body, and measures what is in any other packing.
func (m *room) unpack(r *request) error {
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); {
	case strings.HasPrefix(r.mediaType(), "multipart/"):
		return refuse(http.StatusUnsupportedMediaType, "a form is not read; send the record itself as the body")
	case encoding == "gzip" || encoding == "x-gzip" || bytes.HasPrefix(r.body, []byte("\x1f\x8b")):
		if err := m.gunzip(r); err != nil {
			return err
		}
	case encoding != "" && encoding != "identity" && encoding != "zstd":
		return refuse(http.StatusUnsupportedMediaType, "the Content-Encoding is not gzip or zstd")
	}
	if len(bytes.TrimSpace(r.body)) == 0 {
		return refuse(http.StatusBadRequest, "the body is empty")
	}
	return m.measure(r.Context(), r.source())
}

func (m *room) gunzip(r *request) error {
	plain, err := gzip.NewReader(bytes.NewReader(r.body))
	if err == nil {
		r.body, err = io.ReadAll(io.LimitReader(plain, m.MaxBody+1))
	}
	switch {
	case err != nil:
		return refuse(http.StatusBadRequest, "the body cannot be unpacked with gzip: %v", err)
	case int64(len(r.body)) > m.MaxBody:
		return m.tooLarge(", once unpacked,")
	}
	return nil
}

func (m *room) measure(ctx context.Context, source lint.Source) error {
	if !unpack.IsPacked(source.Name, source.Text) {
		return nil
	}
	left := m.MaxBody
	return unpack.Each(ctx, source.Name, bytes.NewReader(source.Text), int64(len(source.Text)), func(member *unpack.Stream) error {
		size, _ := io.CopyN(io.Discard, member, left+1) // the check reports any damage, with its place
		left -= size
		if left < 0 {
			return m.tooLarge(", once unpacked,")
		}
		return nil
	})
}
