//go:build unix

// Bench times whole biblint processes beside a peer, checks that their results agree, and prints
// ratios. docs/performance.md describes the method.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/biblint/biblint/internal/tests/w3creport"
)

type bench struct {
	biblint, peer, corpus, large, shapes, records, jsonld string
	runs                                                  int
	scratch                                               string
	table                                                 *tabwriter.Writer
}

func main() {
	b := &bench{table: tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)}
	flag.StringVar(&b.biblint, "biblint", "bin/biblint", "the binary")
	flag.StringVar(&b.peer, "peer", "", "a command that takes SHAPES DATA and prints a W3C report in Turtle")
	flag.StringVar(&b.corpus, "corpus", "", "one large Turtle file")
	flag.StringVar(&b.shapes, "shapes", "", "SHACL Core shapes for it")
	flag.StringVar(&b.large, "large", "", "optional: the corpus at ten times its size")
	flag.StringVar(&b.records, "records", "", "optional: a directory of Turtle records")
	flag.StringVar(&b.jsonld, "jsonld", "", "optional: a JSON-LD array of records")
	flag.IntVar(&b.runs, "runs", 5, "the runs of each command")
	helper := flag.String("helper", "", "internal: do one piece of work in a process of its own")
	flag.Parse()
	log.SetFlags(0)
	if *helper != "" {
		must(helpers[*helper](flag.Args()))
		return
	}
	if b.peer == "" || b.corpus == "" || b.shapes == "" {
		log.Fatal("usage: make bench CORPUS=FILE SHAPES=FILE PEER=COMMAND [LARGE=FILE] [RECORDS=DIR] [JSONLD=FILE]")
	}
	var err error
	b.scratch, err = os.MkdirTemp("", "biblint-bench")
	must(err)
	_, _ = fmt.Fprintln(b.table, "work\tA\tB\ttime B/A\tmemory B/A")
	b.corpusRows()
	if b.records != "" {
		b.recordRows()
	}
	if b.jsonld != "" {
		b.jsonRows()
	}
	must(b.table.Flush())
	// Last, because a child's peak memory starts at that of its parent.
	agreed := b.agreement()
	must(os.RemoveAll(b.scratch))
	must(agreed)
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) check(args ...string) []string {
	return append([]string{b.biblint, "check", "--no-config"}, args...)
}

func (b *bench) peerOn(data string) []string { return append(strings.Fields(b.peer), b.shapes, data) }

func (b *bench) corpusRows() {
	validate := func(data string) []string { return []string{b.biblint, "validate", "--shapes", b.shapes, data} }
	b.compare("corpus", "validate (A), peer (B)", b.runs, validate(b.corpus), b.peerOn(b.corpus))
	b.compare("check", "validate (A), check (B)", b.runs, validate(b.corpus), b.check(b.corpus))
	if b.large != "" {
		b.compare("large", "validate: corpus (A), 10 times (B)", b.runs, validate(b.corpus), validate(b.large))
		b.compare("large", "check: corpus (A), 10 times (B)", b.runs, b.check(b.corpus), b.check(b.large))
	}
}

func (b *bench) recordRows() {
	files := filepath.Join(b.scratch, "files")
	b.prepare("files", b.records, files)
	record := filepath.Join(files, "median.ttl")
	b.compare("record", "one record: check (A), peer (B)", 2*b.runs, b.check(record), b.peerOn(record))
	b.compare("files", "5,000 files: 2 cores (A), 1 core (B)", b.runs, b.check("--jobs", "2", files), b.check("--jobs", "1", files))
}

func (b *bench) jsonRows() {
	b.compare("jsonld", "JSON-LD: check (A), json-gold alone (B)", b.runs, b.check(b.jsonld), helperCommand("json-gold", b.jsonld))
	small, large := filepath.Join(b.scratch, "small.jsonl.gz"), filepath.Join(b.scratch, "large.jsonl.gz")
	b.prepare("dump", b.jsonld, small, "10")
	b.prepare("dump", b.jsonld, large, "100")
	b.compare("dump", "gzipped dump (A), 10 times (B)", min(b.runs, 3), b.check(small), b.check(large))
}

func (b *bench) agreement() error {
	var results [2][]string
	for i := range results {
		report, err := os.ReadFile(b.output("corpus", i))
		if err != nil {
			return err
		}
		results[i], err = w3creport.Results(report)
		if err != nil {
			return err
		}
	}
	if !slices.Equal(results[0], results[1]) {
		return fmt.Errorf("the results differ: biblint has %d and the peer %d", len(results[0]), len(results[1]))
	}
	_, err := fmt.Printf("\nbiblint and the peer agree on all %d results.\n", len(results[0]))
	return err
}

// compare runs two commands in turn, so that a change in the machine's load affects both alike.
func (b *bench) compare(name, work string, runs int, commands ...[]string) {
	var samples [2][]sample
	for range runs {
		for i, command := range commands {
			s, err := measure(command, b.output(name, i))
			must(err)
			samples[i] = append(samples[i], s)
		}
	}
	first, second := median(samples[0]), median(samples[1])
	_, _ = fmt.Fprintf(b.table, "%s\t%v\t%v\t%.2f\t%.2f\n", work, first, second, second.seconds/first.seconds, second.megabytes/first.megabytes)
}

func (b *bench) output(name string, side int) string {
	return filepath.Join(b.scratch, fmt.Sprint(name, side, ".out"))
}

func median(samples []sample) sample {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.seconds, b.seconds) })
	middle := samples[len(samples)/2]
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.megabytes, b.megabytes) })
	return sample{middle.seconds, samples[len(samples)/2].megabytes}
}
