// Dist packs the binaries that "make dist" has built into archives and wheels, with shell completions and checksums.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/biblint/biblint/internal/app/cli"
)

func main() {
	version, out := flag.String("version", "devel", "the version"), flag.String("out", "dist", "the directory that holds build/")
	flag.Parse()
	if err := pack(*out, *version); err != nil {
		log.Fatal(err)
	}
}

func pack(out, version string) error {
	folders, err := os.ReadDir(filepath.Join(out, "build"))
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, folder := range folders {
		// The wheel comes first, while the folder holds only the binary.
		for _, build := range []func(folder, platform, version string) (string, []byte, error){wheel, archive} {
			name, packed, err := build(filepath.Join(out, "build", folder.Name()), folder.Name(), version)
			if err == nil {
				err = os.WriteFile(filepath.Join(out, name), packed, 0o644)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(packed), name)
		}
	}
	return errors.Join(os.WriteFile(filepath.Join(out, "checksums.txt"), sums.Bytes(), 0o644), os.RemoveAll(filepath.Join(out, "build")))
}

func archive(folder, platform, version string) (name string, packed []byte, err error) {
	extension, write := "tar.gz", archiveTar
	if strings.HasPrefix(platform, "windows") {
		extension, write = "zip", archiveZip
	}
	if err := addExtras(folder); err != nil {
		return "", nil, err
	}
	var buffer bytes.Buffer
	err = write(&buffer, os.DirFS(folder))
	return fmt.Sprintf("biblint-%s-%s.%s", version, platform, extension), buffer.Bytes(), err
}

func addExtras(folder string) error {
	err := os.MkdirAll(filepath.Join(folder, "completions"), 0o755)
	for shell, name := range map[string]string{"bash": "biblint.bash", "zsh": "_biblint", "fish": "biblint.fish", "powershell": "biblint.ps1"} {
		var script bytes.Buffer
		if cli.Run([]string{"completion", shell}, nil, &script, os.Stderr) != 0 {
			return fmt.Errorf("no completion for %s", shell)
		}
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, "completions", name), script.Bytes(), 0o644))
	}
	for _, path := range []string{"LICENSE", "README.md", "schema/biblint.schema.json", "shapes/vocabulary/SOURCES.md"} {
		text, readErr := os.ReadFile(path)
		err = errors.Join(err, readErr, os.WriteFile(filepath.Join(folder, filepath.Base(path)), text, 0o644))
	}
	return err
}

func archiveTar(to *bytes.Buffer, files fs.FS) error {
	compressed := gzip.NewWriter(to)
	w := tar.NewWriter(compressed)
	return errors.Join(w.AddFS(files), w.Close(), compressed.Close())
}

func archiveZip(to *bytes.Buffer, files fs.FS) error {
	w := zip.NewWriter(to)
	return errors.Join(w.AddFS(files), w.Close())
}
