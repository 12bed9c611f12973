package unpack_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/biblint/biblint/internal/tests/pack"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/internal/unpack"
)

func each(t *testing.T, name, content string, visit func(*unpack.Stream)) {
	err := unpack.Each(t.Context(), name, strings.NewReader(content), int64(len(content)), func(s *unpack.Stream) error {
		visit(s)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// contents says what each stream of a file holds.
func contents(t *testing.T, name, content string) string {
	var lines []string
	each(t, name, content, func(s *unpack.Stream) {
		text, err := s.All(nil, s)
		if refusal, isRefused := errors.AsType[*unpack.Refusal](err); isRefused {
			text = fmt.Appendf(nil, "[%s] %s", refusal.Rule, refusal.Message)
		}
		lines = append(lines, fmt.Sprintf("%s (%s) %.90s", s.Name, s.Packing, text))
	})
	return strings.Join(lines, ", ")
}

// inDirectory changes a byte of the first entry in a zip's directory.
func inDirectory(archive string, offset int, value byte) string {
	changed := []byte(archive)
	changed[strings.Index(archive, "PK\x01\x02")+offset] = value
	return string(changed)
}

func TestWhatAFileHolds(t *testing.T) {
	inBzip2, _ := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWYivzSoAAAQZgFABABU4ARIAIAAxA0DQEqZMjymlzC2MuW0Lxhh8XckU4UJCIr80qA==")
	zipped, tarred := pack.Zip("a.ttl", "one", "in/", "", "in/b", "two"), pack.Tar("a.ttl", "one", "in/", "", "b.gz", pack.Gzip("two"))
	const flags, method = 8, 10
	badSum := []byte(pack.Gzip(tarred + strings.Repeat("\x00", 1<<16)))
	badSum[len(badSum)-6]++
	for _, c := range []struct{ name, content, want string }{
		{"a.ttl", "one", "a.ttl () one"},
		{"a.zip", "", "a.zip () "},
		{"a.ttl", pack.Gzip("one"), "a.ttl (gzipped) one"},
		{"a.zst", pack.Zstd("one"), "a.zst (compressed) one"},
		{"a.bz2", string(inBzip2), `a.bz2 (compressed) <urn:a> <urn:b> "c" .`},
		{"a.bz2", string(inBzip2[:30]), "a.bz2 (compressed) [unread] the bzip2 data is damaged or cut off (unexpected EOF)"},
		{"a.gz", "\x1f\x8bno", "a.gz () [unread] the gzip data is damaged or cut off (unexpected EOF)"},
		{"a.xz", "\xfd7zXZ\x00", "a.xz () [unread] this file is packed with xz, which biblint cannot open"},
		{"a.gz", pack.Gzip(pack.Gzip(pack.Gzip(pack.Zstd("one")))), "a.gz (compressed) one"},
		{"a.gz", pack.Gzip(pack.Zstd(pack.Tar("b", pack.Zip("c", pack.Gzip("one"))))), "a.gz/b/c (in an archive) [limit] the file is packed more often than the limit of 4 times"},
		{"x.zip", zipped, "x.zip/a.ttl (in an archive) one, x.zip/in/b (in an archive) two"},
		{"x", zipped, "x/a.ttl (in an archive) one, x/in/b (in an archive) two"},
		{"x.zip", pack.Zip(`..\..\a`, "one"), "x.zip/a (in an archive) one"},
		{"x.zip", zipped[:len(zipped)/2], "x.zip () [unread] the zip data is damaged or cut off (zip: not a valid zip file)"},
		{"x.zip", "words", "x.zip () [unread] the zip data is damaged or cut off (zip: not a valid zip file)"},
		{"x.zip", inDirectory(pack.Zip("a", "one"), flags, 9), "x.zip/a (in an archive) [unread] this member of the archive is encrypted"},
		{"x.zip", inDirectory(pack.Zip("a", "one"), method, 14), "x.zip/a (in an archive) [unread] this member is packed by a method that biblint cannot open"},
		{"x.zip", "version https://git-lfs.github.com/spec/v1", "x.zip () version https://git-lfs.github.com/spec/v1"},
		{"x.odt", "PK\x03\x04", "x.odt () PK\x03\x04"},
		{"x.ttl", "PK\x03\x04", "x.ttl () PK\x03\x04"},
		{"x", tarred, "x/a.ttl (in an archive) one, x/b.gz (in an archive) two"},
		{"x.tar", "words", "x.tar () [unread] the tar data is damaged or cut off (unexpected EOF)"},
		{"x.tgz", string(badSum), "x.tgz/a.ttl (in an archive) one, x.tgz/b.gz (in an archive) two, x.tgz (gzipped) [unread] the gzip data is damaged or cut off (gzip: invalid checksum)"},
		{"x.gz", pack.Gzip(pack.Zip("a", "one")), "x.gz/a (in an archive) one"},
	} {
		testenv.Equal(t, c.name, contents(t, c.name, c.content), c.want)
	}
	if !unpack.IsPacked("a.ttl", []byte("\x1f\x8b")) || unpack.IsPacked("a.ttl", []byte("one")) {
		t.Error("IsPacked goes by the content")
	}
}

func TestBombsAreRefused(t *testing.T) {
	const mebibyte = 1 << 20
	zeros := pack.Zstd(strings.Repeat("\x00", mebibyte))
	// A frame that decoders skip makes a file larger.
	padding := func(size int) string {
		return string(binary.LittleEndian.AppendUint32([]byte("\x50\x2a\x4d\x18"), uint32(size))) + strings.Repeat("x", size)
	}
	for _, c := range []struct {
		padding, mebibytes int
		streamed, whole    string
	}{
		{0, 128, "<nil>", "<nil>"},
		{0, 129, "the file expands beyond the limit of 128 MiB and 900 times its size", "the file expands beyond the limit of 128 MiB and 250 times its size"},
		{200_000, 129, "<nil>", "the file expands beyond the limit of 128 MiB and 250 times its size"},
		{600_000, 129, "<nil>", "<nil>"},
	} {
		each(t, "a.zst", padding(c.padding)+strings.Repeat(zeros, c.mebibytes), func(s *unpack.Stream) {
			size, err := io.Copy(io.Discard, s)
			testenv.Equal(t, fmt.Sprint(c), fmt.Sprint(err, "; ", s.CheckExpansion(size)), c.streamed+"; "+c.whole)
		})
	}
	var outcomes []string
	each(t, "x.zip", pack.Zip("a.zst", strings.Repeat(zeros, 129), "b", "two"), func(s *unpack.Stream) {
		_, err := io.Copy(io.Discard, s)
		outcomes = append(outcomes, fmt.Sprintf("%s: %.19s", s.Name, err))
	})
	testenv.Equal(t, "an archive", strings.Join(outcomes, ", "), "x.zip/a.zst: the file expands be, x.zip: the archive expands")
}

func TestAnArchiveMayExpandAsFarAsItsSizeAllows(t *testing.T) {
	noise := make([]byte, 200_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	each(t, "x.zip", pack.Zip("a", string(noise), "b.zst", strings.Repeat(pack.Zstd(strings.Repeat("\x00", 1<<20)), 129)), func(s *unpack.Stream) {
		if _, err := io.Copy(io.Discard, s); err != nil {
			t.Error(s.Name, err)
		}
	})
}

func TestTheWholeContent(t *testing.T) {
	for _, size := range []int{0, 511, 512, 5000, 8<<20 - 1, 8 << 20, 9 << 20} {
		text := strings.Repeat("0123456", size/7+1)[:size]
		for _, content := range []string{text, pack.Zstd(text)} {
			each(t, "a", content, func(s *unpack.Stream) {
				isShared := content == text && size >= 8<<20
				if atOnce := s.AllAtOnce(2); isShared != (atOnce != nil) || isShared && string(atOnce) != text || s.AllAtOnce(1) != nil {
					t.Errorf("%d bytes at once: got %d", size, len(atOnce))
				}
				start, _ := io.ReadAll(io.LimitReader(s, 100))
				if all, err := s.All(start, s); string(all) != text || err != nil {
					t.Errorf("%d bytes: got %d, %v", size, len(all), err)
				}
			})
		}
	}
}

func TestAFileThatHasAnotherSizeThanItHad(t *testing.T) {
	const size = 8 << 20
	for claimed, want := range map[int64]string{size: "<nil>", size + 2: "<nil>", 2<<30 + 1: "the file is larger than the limit of 2 GiB"} {
		err := unpack.Each(t.Context(), "a", bytes.NewReader(make([]byte, size+1)), claimed, func(s *unpack.Stream) error {
			all, err := s.All(nil, s)
			if s.AllAtOnce(2) != nil || err == nil && len(all) != size+1 {
				t.Error("it was not read as it is now")
			}
			return err
		})
		testenv.Equal(t, fmt.Sprint(claimed), fmt.Sprint(err), want)
	}
}

func TestExceedsLosesNothing(t *testing.T) {
	text := strings.Repeat("0123", 3072)
	for limit, want := range map[int64]bool{10: true, 4096: true, 12287: true, 12288: false, 20_000: false} {
		for _, content := range []string{text, pack.Gzip(text)} {
			each(t, "a", content, func(s *unpack.Stream) {
				exceeds, r, _ := s.Exceeds(limit, s)
				all, _ := io.ReadAll(r)
				if exceeds != want || string(all) != text || s.Progress() != 1 || !exceeds && s.Size() != int64(len(text)) {
					t.Errorf("%d: got %v, %d bytes of %d, progress %v", limit, exceeds, len(all), s.Size(), s.Progress())
				}
			})
		}
	}
}

func TestAFailureOfTheSourceIsNoFaultOfItsContent(t *testing.T) {
	failure := io.ErrUnexpectedEOF
	for _, start := range []string{"", pack.Gzip("one")[:12], pack.Zip("a", "one")[:40]} {
		err := unpack.Each(t.Context(), "a", io.MultiReader(strings.NewReader(start), iotest.ErrReader(failure)), 0, func(s *unpack.Stream) error {
			_, err := s.All(nil, s)
			if _, isRefusal := errors.AsType[*unpack.Refusal](err); isRefusal || err == nil || s.Progress() != 0 {
				t.Errorf("%q: got %v", start, err)
			}
			return nil
		})
		testenv.Equal(t, start, fmt.Sprint(err), failure.Error())
	}
}

func TestAnErrorOfTheCallerEndsAnArchive(t *testing.T) {
	for _, archive := range []string{pack.Zip("a", "1", "b", "2"), pack.Tar("a", "1", "b", "2")} {
		err := unpack.Each(t.Context(), "x", strings.NewReader(archive), 0, func(s *unpack.Stream) error { return errors.New(s.Name) })
		testenv.Equal(t, "error", fmt.Sprint(err), "x/a")
	}
}
