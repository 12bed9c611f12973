package browser

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/unpack"
)

// largestUnpacked is what the page can hold of one archive, and largestMember what it can check.
const largestUnpacked, largestMember = 256 << 20, 32 << 20

// membersOf returns what a packed file holds. It returns nil if any of that cannot be had: a check of the file then says why.
func membersOf(file File) (members []File) {
	left := int64(largestUnpacked)
	err := unpack.Each(context.Background(), file.Name, bytes.NewReader(file.Bytes), int64(len(file.Bytes)), func(s *unpack.Stream) error {
		content, err := io.ReadAll(io.LimitReader(s, largestMember+1))
		left -= int64(len(content))
		if left < 0 || len(content) > largestMember || s.Packing == "" {
			return errors.ErrUnsupported
		}
		name := s.Name
		for _, extension := range []string{".gz", ".bz2", ".zst"} {
			name = strings.TrimSuffix(name, extension)
		}
		members = append(members, File{Name: name, Bytes: content, Found: s.IsMember || file.Found})
		return err
	})
	if err != nil {
		return nil
	}
	return members
}

func zipOf(files []File) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, file := range files {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = w.Write(file.Bytes)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
