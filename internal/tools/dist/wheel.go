package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/app/cli"
)

// platformTags are those of a static binary that this version of Go builds.
var platformTags = map[string]string{
	"linux-amd64":   "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
	"linux-arm64":   "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
	"darwin-amd64":  "macosx_12_0_x86_64",
	"darwin-arm64":  "macosx_12_0_arm64",
	"windows-amd64": "win_amd64",
}

// tagsOf claims no platform for one that is not listed, where only pip builds a wheel, and installs it at once.
func tagsOf(platform string) string { return cmp.Or(platformTags[platform], "any") }

// wheel packs the Python package with the binary in a folder. pip installs that as a script.
func wheel(folder, platform string) (name string, packed []byte, err error) {
	stem := "biblint-" + cli.Version
	sources := map[string]string{stem + ".dist-info/licenses/LICENSE": "LICENSE"}
	programs, _ := filepath.Glob(filepath.Join(folder, "biblint*"))
	sources[stem+".data/scripts/"+filepath.Base(programs[0])] = programs[0]
	modules, _ := filepath.Glob("python/biblint/*.*")
	for _, path := range modules {
		sources["biblint/"+filepath.Base(path)] = path
	}
	files := metadataFiles(stem, platform)
	for member, path := range sources {
		files[member], err = os.ReadFile(path)
		if err != nil {
			return "", nil, err
		}
	}
	packed, err = zipWithRecord(files, stem+".dist-info/RECORD")
	return stem + "-py3-none-" + tagsOf(platform) + ".whl", packed, err
}

func metadataFiles(stem, platform string) map[string][]byte {
	description := "Wheel-Version: 1.0\nGenerator: biblint\nRoot-Is-Purelib: false\n"
	for tag := range strings.SplitSeq(tagsOf(platform), ".") {
		description += "Tag: py3-none-" + tag + "\n"
	}
	metadata := "Metadata-Version: 2.4\nName: biblint\nVersion: " + cli.Version +
		"\nSummary: Validate and lint bibliographic linked data\nLicense-Expression: Apache-2.0\nLicense-File: LICENSE\nRequires-Python: >=3.9\n"
	return map[string][]byte{stem + ".dist-info/WHEEL": []byte(description), stem + ".dist-info/METADATA": []byte(metadata)}
}

func zipWithRecord(files map[string][]byte, recordName string) ([]byte, error) {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		sum := sha256.Sum256(files[name])
		files[recordName] = fmt.Appendf(files[recordName], "%s,sha256=%s,%d\n", name, base64.RawURLEncoding.EncodeToString(sum[:]), len(files[name]))
	}
	files[recordName] = append(files[recordName], recordName+",,\n"...)
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range append(names, recordName) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(0o644)
		if strings.Contains(name, ".data/scripts/") {
			header.SetMode(0o755)
		}
		member, err := w.CreateHeader(header)
		if err == nil {
			_, err = member.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return packed.Bytes(), err
}
