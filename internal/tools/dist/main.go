// Dist builds the binaries, and packs them into archives and wheels, with shell completions and checksums.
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
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/biblint/biblint/internal/app/cli"
)

func main() {
	platforms := flag.String("platforms", runtime.GOOS+"/"+runtime.GOARCH, "the systems and processors, with spaces between them")
	out := flag.String("out", "dist", "the directory to write to")
	isForPip := flag.Bool("wheel", false, "write only a wheel, and print its name")
	flag.Parse()
	if err := release(strings.Fields(*platforms), *out, *isForPip); err != nil {
		log.Fatal(err)
	}
}

// packer packs a folder that holds the binary for a platform.
type packer func(folder, platform string) (name string, packed []byte, err error)

func release(platforms []string, out string, isForPip bool) error {
	scratch, err := os.MkdirTemp("", "biblint-dist")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	var sums bytes.Buffer
	for _, target := range platforms {
		platform := strings.ReplaceAll(target, "/", "-")
		folder := filepath.Join(scratch, platform)
		if err := errors.Join(compile(target, folder), os.MkdirAll(out, 0o755)); err != nil {
			return err
		}
		// The wheel comes first, while the folder holds only the binary.
		for _, pack := range []packer{wheel, archive} {
			name, packed, err := pack(folder, platform)
			if err == nil {
				err = os.WriteFile(filepath.Join(out, name), packed, 0o644)
			}
			if err != nil {
				return err
			}
			if isForPip {
				_, err = fmt.Println(name)
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(packed), name)
		}
	}
	return os.WriteFile(filepath.Join(out, "checksums.txt"), sums.Bytes(), 0o644)
}

func compile(target, folder string) error {
	system, processor, _ := strings.Cut(target, "/")
	build := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w", "-o", folder+string(filepath.Separator), "./cmd/biblint")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	build.Stderr = os.Stderr
	return build.Run()
}

func archive(folder, platform string) (name string, packed []byte, err error) {
	extension, write := "tar.gz", archiveTar
	if strings.HasPrefix(platform, "windows") {
		extension, write = "zip", archiveZip
	}
	if err := addExtras(folder); err != nil {
		return "", nil, err
	}
	var buffer bytes.Buffer
	err = write(&buffer, os.DirFS(folder))
	return fmt.Sprintf("biblint-%s-%s.%s", cli.Version, platform, extension), buffer.Bytes(), err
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
