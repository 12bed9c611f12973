package unpack

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/biblint/biblint/rdf"
)

// member names an entry so that it cannot seem to lie outside its archive.
func (s *Stream) member(name string, content io.Reader, method string) *Stream {
	return &Stream{
		Name:       s.Name + path.Clean("/"+strings.ReplaceAll(name, `\`, "/")),
		Packing:    "in an archive",
		IsMember:   true,
		reader:     bufio.NewReaderSize(&unpackedReader{reader: content, method: method, account: s.account}, peekSize),
		compressed: s.compressed || method == "zip",
		account:    s.account,
	}
}

func (u unpacker) openTar(s *Stream, depth int) error {
	archive := tar.NewReader(s.reader)
	for {
		header, err := archive.Next()
		if err == io.EOF {
			// A checksum of the compression comes after the last member.
			if _, err := io.Copy(io.Discard, s.reader); err != nil {
				return u.refuse(s, err)
			}
			return nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return u.refuse(s, damaged("tar", err))
		}
		if header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse {
			continue
		}
		if err := u.open(s.member(header.Name, archive, "tar"), depth+1); err != nil {
			return err
		}
	}
}

func (u unpacker) openZip(s *Stream, depth int) error {
	stored, size := u.stored, s.size
	if depth > 0 || stored == nil { // its directory is at its end
		whole, err := s.All(nil, s)
		if err != nil {
			return u.refuse(s, err)
		}
		stored = bytes.NewReader(whole)
		size = int64(len(whole))
	}
	archive, err := zip.NewReader(stored, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return u.refuse(s, damaged("zip", err))
	}
	const bzip2Method = 12
	archive.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	for _, entry := range archive.File {
		if entry.Mode().IsDir() {
			continue
		}
		if s.account.isOverdrawn() {
			return u.refuse(s, &Refusal{Rule: rdf.RuleLimit, Message: "the archive expands beyond its limit; the rest was not read"})
		}
		if depth == 0 && u.stored != nil { // entries may overlap, so the sum is capped
			s.account.packed = min(size, s.account.packed+int64(min(entry.CompressedSize64, uint64(size))))
		}
		if err := u.openZipEntry(s, entry, depth); err != nil {
			return err
		}
	}
	return nil
}

func (u unpacker) openZipEntry(archive *Stream, entry *zip.File, depth int) error {
	const encryptedFlag = 1
	content, err := entry.Open()
	member := archive.member(entry.Name, content, "zip")
	switch {
	case entry.Flags&encryptedFlag != 0:
		return u.refuse(member, &Refusal{Rule: rdf.RuleUnread, Message: "this member of the archive is encrypted", Help: "unpack it first"})
	case errors.Is(err, zip.ErrAlgorithm):
		return u.refuse(member, &Refusal{Rule: rdf.RuleUnread, Message: "this member is packed by a method that biblint cannot open", Help: "unpack it first"})
	case err != nil:
		return u.refuse(member, damaged("zip", err))
	}
	defer func() { _ = content.Close() }() // only read from
	return u.open(member, depth+1)
}
