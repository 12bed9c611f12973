// Package atomicfile replaces files so that a crash or a full disk leaves the old content or the new.
package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write creates or replaces a file. It follows symbolic links, and keeps an existing file's
// mode and extended attributes.
func Write(path string, content []byte) error { return write(path, content, nil) }

// Replace is Write for a file that must still hold old, and must be neither read-only nor hard-linked.
func Replace(path string, old, content []byte) error {
	return write(path, content, func(target string) error {
		info, err := os.Stat(target)
		if err != nil {
			return err
		}
		if info.Mode().Perm()&0o200 == 0 {
			return errors.New("it is read-only")
		}
		if links := hardLinks(info); links > 1 {
			return fmt.Errorf("it has %d hard links, which a new version would part; fix a copy, or apply the output of --diff", links)
		}
		now, err := os.ReadFile(target)
		if err == nil && !bytes.Equal(now, old) {
			err = errors.New("it has changed since it was read")
		}
		return err
	})
}

func write(path string, content []byte, check func(target string) error) error {
	mode := fs.FileMode(0o644)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	if check != nil {
		if err := check(path); err != nil {
			return err
		}
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".biblint-*.tmp")
	if err != nil {
		return cause(err)
	}
	defer func() { _ = os.Remove(temporary.Name()) }() // gone already after a rename
	if info != nil {
		mode = info.Mode()
		keepOwner(temporary, info)
	}
	_, err = temporary.Write(content)
	if err == nil && info != nil {
		err = copyAttributes(path, temporary)
	}
	for _, next := range []error{temporary.Chmod(mode), temporary.Sync(), temporary.Close()} {
		if err == nil {
			err = next
		}
	}
	if err == nil && check != nil { // again, as writing takes time
		err = check(path)
	}
	if err != nil {
		return cause(err)
	}
	return os.Rename(temporary.Name(), path)
}

// cause drops the name of the temporary file, which would mean nothing to a user.
func cause(err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
