package unpack

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/rdf"
)

// Each passes the plain content of a file to visit, or that of each member if it is an archive. What
// cannot be unpacked is visited too: reading it gives a Refusal. Each stops at visit's first error.
// size is that of r, or 0 if it is unknown.
func Each(ctx context.Context, name string, r io.Reader, size int64, visit func(*Stream) error) error {
	file := &Stream{Name: name, size: size, account: &account{stored: size}}
	stored := &storedReader{reader: r, context: ctx, account: file.account}
	file.reader = bufio.NewReaderSize(stored, peekSize)
	u := unpacker{visit: visit}
	if random, ok := r.(io.ReaderAt); ok && size > 0 {
		u.stored = random
		file.file = random
	}
	err := u.open(file, 0)
	return cmp.Or(stored.failure, err)
}

type unpacker struct {
	visit func(*Stream) error
	// stored is the outermost file, if it can be read at any offset.
	stored io.ReaderAt
}

// signatures are the first bytes of each method of packing.
var signatures = []struct{ method, start string }{
	{"gzip", "\x1f\x8b"}, {"bzip2", "BZh"}, {"zstd", "\x28\xb5\x2f\xfd"}, {"zstd", "\x50\x2a\x4d\x18"},
	{"zip", "PK\x03\x04"}, {"zip", "PK\x05\x06"},
	{"xz", "\xfd7zXZ\x00"}, {"7z", "7z\xbc\xaf\x27\x1c"}, {"rar", "Rar!\x1a\x07"}, {"lz4", "\x04\x22\x4d\x18"}, {"lzip", "LZIP\x01"}, {"compress", "\x1f\x9d"},
}

// methodOf returns how a file is packed, or "".
func methodOf(name string, head []byte) string {
	const tarSignatureAt = 257
	method := ""
	for _, signature := range signatures {
		if bytes.HasPrefix(head, []byte(signature.start)) {
			method = signature.method
		}
	}
	kind := filetype.KindOf(name)
	// Office documents and programs are archives too, and go by names of their own.
	isOtherThing := kind == filetype.Unknown && filetype.Extension(name) != ""
	switch {
	case method == "zip" && (isOtherThing || kind == filetype.RDF || kind.IsNoData()):
		return ""
	case method != "":
		return method
	case !isOtherThing && bytes.HasPrefix(head[min(len(head), tarSignatureAt):], []byte("ustar")):
		return "tar"
	case kind == filetype.Archive && filetype.Extension(name) == "zip" && !filetype.IsLFSPointer(head):
		return "zip"
	case kind == filetype.Archive && !filetype.IsLFSPointer(head):
		return "tar" // its oldest form has no signature
	}
	return ""
}

// IsPacked reports whether a file that starts so is compressed or an archive.
func IsPacked(name string, head []byte) bool { return methodOf(name, head) != "" }

func (u unpacker) open(s *Stream, depth int) error {
	head, err := s.Peek()
	if err != nil {
		return u.refuse(s, err)
	}
	method := methodOf(s.Name, head)
	if method == "" || len(head) == 0 {
		return u.visit(s)
	}
	if depth == maxNesting {
		return u.refuse(s, &Refusal{Rule: rdf.RuleLimit, Message: fmt.Sprintf("the file is packed more often than the limit of %d times", maxNesting), Help: "unpack it"})
	}
	switch method {
	case "zip":
		return u.openZip(s, depth)
	case "tar":
		return u.openTar(s, depth)
	case "bzip2":
		return u.open(s.decompressed(bzip2.NewReader(s.reader), method, "compressed"), depth+1)
	case "gzip":
		plain, err := gzip.NewReader(s.reader)
		if err != nil {
			return u.refuse(s, damaged(method, err))
		}
		return u.open(s.decompressed(plain, method, "gzipped"), depth+1)
	case "zstd":
		plain, err := zstd.NewReader(s.reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(trustedSize))
		if err != nil {
			return u.refuse(s, damaged(method, err))
		}
		defer plain.Close()
		return u.open(s.decompressed(plain, method, "compressed"), depth+1)
	}
	return u.refuse(s, &Refusal{Rule: rdf.RuleUnread, Message: fmt.Sprintf("this file is packed with %s, which biblint cannot open", method),
		Help: "unpack it, or pack it with gzip, bzip2, zstd, zip or tar; exclude it if it holds no records"})
}

func (s *Stream) decompressed(plain io.Reader, method, packing string) *Stream {
	inner := *s
	inner.reader = bufio.NewReaderSize(&unpackedReader{reader: plain, method: method, account: s.account}, peekSize)
	inner.size = 0
	inner.file = nil
	inner.compressed = true
	if !s.IsMember {
		inner.Packing = packing
	}
	return &inner
}

func (u unpacker) refuse(s *Stream, err error) error {
	refused := *s
	refused.reader = bufio.NewReaderSize(failingReader{err}, peekSize)
	refused.size = 0
	refused.file = nil
	return u.visit(&refused)
}
