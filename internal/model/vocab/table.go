package vocab

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/shapes"
)

// folder holds tables. Its name is for messages.
type folder struct {
	name  string
	files fs.FS
}

func builtinFolder() folder {
	files, _ := fs.Sub(shapes.Files, "vocabulary") // fails only for an invalid path
	return folder{"vocabulary", files}
}

const mostColumns = 12

// cells holds a row in the order in which its columns were asked for.
type cells [mostColumns]string

// table is text with tabs between its cells. Its first line that is no comment names the columns.
type table struct {
	name, text string
	// line and row are the number and the text of the row which is being read.
	line   int
	row    string
	places []int
	faults []error
}

func (f folder) open(name string) *table {
	t := &table{name: f.name + "/" + name}
	text, err := fs.ReadFile(f.files, name)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		t.faults = append(t.faults, fmt.Errorf("%s: error: %w", t.name, err))
	}
	t.text = strings.TrimPrefix(syntax.View(text), "\ufeff")
	return t
}

func (t *table) fail(format string, args ...any) {
	t.faults = append(t.faults, fmt.Errorf("%s:%d: error: %s", t.name, t.line, fmt.Sprintf(format, args...)))
}

func (t *table) err() error { return errors.Join(t.faults...) }

func (t *table) lines() iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(t.text) {
			t.line++
			line = strings.TrimRight(line, "\t\r\n")
			if line != "" && line[0] != '#' && !yield(line) {
				return
			}
		}
	}
}

// rows yields the rows. The table may have the columns in any order, and may lack all but the first.
func (t *table) rows(columns ...string) iter.Seq[cells] {
	return func(yield func(cells) bool) {
		for t.row = range t.lines() {
			if t.places == nil {
				if t.places = t.header(t.row, columns); t.places == nil {
					return
				}
				continue
			}
			switch row, rest := t.cellsOf(t.row); {
			case rest != "":
				t.fail("this row has more cells than the header has columns")
			case row[0] == "":
				t.fail("this row has no %s", columns[0])
			case !yield(row):
				return
			}
		}
	}
}

func (t *table) cellsOf(line string) (row cells, rest string) {
	for i := 0; i < len(t.places) && line != ""; i++ {
		row[t.places[i]], line, _ = strings.Cut(line, "\t")
	}
	return row, line
}

// header returns the place among the columns of each that a line names, or nil if it is at fault.
func (t *table) header(line string, columns []string) (places []int) {
	for name := range strings.SplitSeq(line, "\t") {
		place := slices.Index(columns, strings.ToLower(name))
		if place < 0 || slices.Contains(places, place) {
			t.fail("the column %q is unknown, or there twice; the columns are %s", name, strings.Join(columns, ", "))
			return nil
		}
		places = append(places, place)
	}
	if !slices.Contains(places, 0) {
		t.fail("the column %s is missing", columns[0])
		return nil
	}
	return places
}

// oneOf returns a cell, and records a fault unless it is one of the words.
func oneOf[T ~string](t *table, column, cell string, words ...T) T {
	if !slices.Contains(words, T(cell)) {
		t.fail("the %s %q is not one of %q", column, cell, slices.Clone(words)) // the copy keeps the words off the heap
	}
	return T(cell)
}

// wordsOf returns the words of a built-in table that is only a list.
func wordsOf(name string) map[string]bool {
	words := map[string]bool{}
	for line := range builtinFolder().open(name).lines() {
		for word := range strings.FieldsSeq(line) {
			words[word] = true
		}
	}
	return words
}
