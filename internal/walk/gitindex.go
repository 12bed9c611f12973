package walk

import (
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
)

// repository is a working tree of git.
type repository struct {
	root        string
	ignoresCase bool
	// tracked returns the files in the index and the directories that hold them, relative to the root.
	tracked func() (map[string]bool, error)
}

func repositoryAt(root string) *repository {
	if root == "" {
		return nil
	}
	return &repository{root, settingsOf(root).ignoresCase, sync.OnceValues(func() (map[string]bool, error) { return readIndexes(gitDirectory(root)) })}
}

// gitDirectory follows the file that stands for .git in a submodule or a further working tree.
func gitDirectory(root string) string {
	dir := filepath.Join(root, ".git")
	text, _ := os.ReadFile(dir)
	target, isPointer := strings.CutPrefix(strings.TrimSpace(string(text)), "gitdir: ")
	switch {
	case !isPointer:
		return dir
	case filepath.IsAbs(target):
		return target
	}
	return filepath.Join(root, target)
}

// readIndexes reads the index without running git, which a build machine may lack.
func readIndexes(gitDir string) (map[string]bool, error) {
	tracked := map[string]bool{}
	entries, _ := os.ReadDir(gitDir) // without it, nothing is tracked
	for _, entry := range entries {
		if entry.Name() != "index" && !strings.HasPrefix(entry.Name(), "sharedindex.") {
			continue
		}
		file := filepath.Join(gitDir, entry.Name())
		index, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		names, isValid := indexNames(index)
		if !isValid {
			return nil, fmt.Errorf("%s: git's index cannot be read, so it is unknown which of the ignored files git tracks", file)
		}
		for _, name := range names {
			for ; name != "." && name != "/" && !tracked[name]; name = path.Dir(name) {
				tracked[name] = true
			}
		}
	}
	return tracked, nil
}

// indexNames reads versions 2 to 4 of the format in gitformat-index(5).
func indexNames(index []byte) (names []string, isValid bool) {
	const headerSize, statSize, extendedFlag = 12, 40, 0x40
	if len(index) < headerSize+sha1.Size || string(index[:4]) != "DIRC" {
		return nil, false
	}
	version, count := binary.BigEndian.Uint32(index[4:]), binary.BigEndian.Uint32(index[8:])
	if version < 2 || version > 4 {
		return nil, false
	}
	hashSize := hashSizeOf(index)
	rest, name := index[headerSize:], ""
	for range count {
		fixedSize := statSize + hashSize + 2
		if len(rest) < fixedSize+3 {
			return nil, false
		}
		if rest[fixedSize-2]&extendedFlag != 0 {
			fixedSize += 2
		}
		variable, kept := rest[fixedSize:], ""
		if version == 4 { // a name repeats the start of the one before it
			dropped, size := offsetNumber(variable)
			variable = variable[size:]
			kept = name[:len(name)-min(dropped, len(name))]
		}
		end := bytes.IndexByte(variable, 0)
		if end < 0 {
			return nil, false
		}
		name = kept + string(variable[:end])
		names = append(names, name)
		if version == 4 {
			rest = variable[end+1:]
		} else {
			rest = rest[min(len(rest), (fixedSize+end+8)&^7):]
		}
	}
	return names, true
}

// hashSizeOf tells SHA-256 from SHA-1 by the checksum at the end, which may also be left as zeros.
func hashSizeOf(index []byte) int {
	end := len(index) - sha256.Size
	if end < 0 {
		return sha1.Size
	}
	checksum := [sha256.Size]byte(index[end:])
	if checksum == [sha256.Size]byte{} || checksum == sha256.Sum256(index[:end]) {
		return sha256.Size
	}
	return sha1.Size
}

// offsetNumber decodes git's own kind of variable-length integer.
func offsetNumber(data []byte) (value, size int) {
	const longest = 4
	for size < min(len(data), longest) {
		c := data[size]
		size++
		value = value<<7 | int(c&0x7f)
		if c < 0x80 {
			break
		}
		value++
	}
	return value, size
}
