//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/walk"
)

var helpers = map[string]func(args []string) error{"files": writeFiles, "dump": writeDump, "json-gold": convertWithJSONGold}

// writeFiles repeats the records of one directory in another until there are 5,000. The one of
// median size is named median.ttl.
func writeFiles(args []string) error {
	const count = 5000
	listing, err := walk.Files(context.Background(), args[0])
	paths := slices.DeleteFunc(listing.Files, func(path string) bool { return filetype.FormatOf(path) != filetype.Turtle })
	if err != nil || len(paths) == 0 {
		return errors.Join(err, errors.New("no Turtle records were found"))
	}
	texts := make([][]byte, len(paths))
	for i, path := range paths {
		texts[i], err = os.ReadFile(path)
		if err != nil {
			return err
		}
	}
	err = os.MkdirAll(args[1], 0o755)
	for i := 1; i < count && err == nil; i++ {
		err = os.WriteFile(filepath.Join(args[1], fmt.Sprint(i, ".ttl")), texts[i%len(texts)], 0o644)
	}
	slices.SortFunc(texts, func(a, b []byte) int { return len(a) - len(b) })
	return errors.Join(err, os.WriteFile(filepath.Join(args[1], "median.ttl"), texts[len(texts)/2], 0o644))
}

// writeDump writes the members of a JSON array one to a line, several times over, gzipped.
func writeDump(args []string) error {
	var records []json.RawMessage
	text, err := os.ReadFile(args[0])
	err = errors.Join(err, json.Unmarshal(text, &records))
	var lines, packed bytes.Buffer
	for _, record := range records {
		err = errors.Join(err, json.Compact(&lines, record), lines.WriteByte('\n'))
	}
	copies, _ := strconv.Atoi(args[2])
	w := gzip.NewWriter(&packed)
	_, writeErr := w.Write(lines.Bytes())
	return errors.Join(err, writeErr, w.Close(), os.WriteFile(args[1], bytes.Repeat(packed.Bytes(), copies), 0o644))
}

func convertWithJSONGold(args []string) error {
	var document any
	text, err := os.ReadFile(args[0])
	err = errors.Join(err, json.Unmarshal(text, &document))
	if err == nil {
		_, err = ld.NewJsonLdProcessor().ToRDF(document, ld.NewJsonLdOptions(""))
	}
	return err
}
