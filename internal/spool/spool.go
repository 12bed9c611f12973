// Package spool sorts more values than should be held in memory. What overflows goes to a temporary
// file. If there can be none, it stays in memory.
package spool

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"slices"
	"sort"
)

// blockLength is the number of values of each run that are in memory while the runs are merged.
const blockLength = 64

// Sorter takes values in any order, but is quickest if they nearly are in order. Their exported fields are what it keeps.
type Sorter[T any] struct {
	// Limit is the number of values to hold in memory, unless more come at once.
	Limit   int
	Compare func(a, b *T) int
	// Tidy sorts some values, and may drop those that repeat another.
	Tidy func([]T) []T

	held []T
	file *os.File
	runs []run
	// encoder and last belong to the latest run.
	encoder *gob.Encoder
	encoded bytes.Buffer
	last    T
}

// run is a stretch of the file whose values are in order.
type run struct{ start, end int64 }

// Add takes over some values.
func (s *Sorter[T]) Add(values []T) {
	if len(values) > 0 && len(s.held) >= s.Limit {
		s.spill()
	}
	if s.held == nil {
		s.held = values
	} else {
		s.held = append(s.held, values...)
	}
}

// spill writes what can extend the latest run. The others wait, until they are so many that a new run starts.
func (s *Sorter[T]) spill() {
	s.held = s.Tidy(s.held)
	late := sort.Search(len(s.held), func(i int) bool { return s.Compare(&s.held[i], &s.last) > 0 })
	startsRun := s.file == nil || late > s.Limit/2
	if startsRun {
		late = 0
	}
	if late == len(s.held) {
		return
	}
	if err := s.write(s.held[late:], startsRun); err != nil {
		s.Limit = math.MaxInt
		return
	}
	s.last = s.held[len(s.held)-1]
	clear(s.held[late:])
	s.held = s.held[:late]
}

func (s *Sorter[T]) write(values []T, startsRun bool) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "biblint-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // so that nothing is left however the run ends; Windows has to wait for Close
	}
	if startsRun {
		end := int64(0)
		if s.runs != nil {
			end = s.runs[len(s.runs)-1].end
		}
		s.runs = append(s.runs, run{end, end})
		s.encoder = gob.NewEncoder(&s.encoded)
	}
	latest := &s.runs[len(s.runs)-1]
	end := latest.end
	for block := range slices.Chunk(values, blockLength) {
		if err := s.encoder.Encode(block); err != nil {
			return err
		}
		written, err := s.encoded.WriteTo(s.file)
		if err != nil {
			return err
		}
		end += written
	}
	latest.end = end
	return nil
}

// cursor is what is left of a run.
type cursor[T any] struct {
	values  []T
	decoder *gob.Decoder
}

// fill makes sure that there are values, unless the run has ended.
func (c *cursor[T]) fill() error {
	if len(c.values) > 0 || c.decoder == nil {
		return nil
	}
	c.values = nil
	if err := c.decoder.Decode(&c.values); err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("a temporary file cannot be read: %w", err)
	}
	return nil
}

// All yields the values in order. It can be used again, and more can be added in between.
func (s *Sorter[T]) All() iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		s.held = s.Tidy(s.held)
		var queue []*cursor[T] // ordered by their first values
		enqueue := func(c *cursor[T]) error {
			err := c.fill()
			if len(c.values) > 0 {
				at := sort.Search(len(queue), func(i int) bool { return s.Compare(&queue[i].values[0], &c.values[0]) > 0 })
				queue = slices.Insert(queue, at, c)
			}
			return err
		}
		var err error
		for _, r := range s.runs {
			decoder := gob.NewDecoder(bufio.NewReader(io.NewSectionReader(s.file, r.start, r.end-r.start)))
			err = cmp.Or(err, enqueue(&cursor[T]{decoder: decoder}))
		}
		err = cmp.Or(err, enqueue(&cursor[T]{values: s.held}))
		for len(queue) > 0 && err == nil {
			first := queue[0]
			if !yield(&first.values[0], nil) {
				return
			}
			first.values = first.values[1:]
			queue = slices.Delete(queue, 0, 1)
			err = enqueue(first)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// Close frees the file.
func (s *Sorter[T]) Close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is needed any more
		_ = os.Remove(s.file.Name())
	}
}
