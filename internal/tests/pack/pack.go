// Package pack makes compressed files and archives for tests.
package pack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// must takes the result of writing to memory, which does not fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Zip takes a name and a content for each member.
func Zip(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(io.WriteString(must(w.Create(member[0])), member[1]))
	}
	must(0, w.Close())
	return out.String()
}

// Tar takes a name and a content for each member.
func Tar(members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(0, w.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))}))
		must(io.WriteString(w, member[1]))
	}
	must(0, w.Close())
	return out.String()
}

// Gzip compresses a text.
func Gzip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

// Zstd compresses a text.
func Zstd(text string) string { return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil)) }
