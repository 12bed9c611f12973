//go:build unix

// Bench times whole biblint processes beside other engines and beside each other, and prints
// ratios. docs/performance.md describes the method.
package main

import (
	"flag"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type bench struct {
	biblint, testdata, peers, scratch string
	runs                              int
	mostMegabytes                     float64
	patience                          time.Duration
}

func main() {
	b := &bench{}
	flag.StringVar(&b.biblint, "biblint", "bin/biblint", "the binary")
	flag.StringVar(&b.testdata, "testdata", os.Getenv("BIBLINT_TESTDATA"), "the folder of test data")
	flag.StringVar(&b.peers, "peers", "bin/peers/bin", "a folder of commands that take SHAPES DATA [INFERENCE] and print a W3C report")
	flag.StringVar(&b.scratch, "scratch", "bin/bench", "a folder for the inputs, which are made if they are not there")
	flag.IntVar(&b.runs, "runs", 5, "the runs of each command")
	flag.DurationVar(&b.patience, "patience", 5*time.Minute, "the time after which a command is given up")
	flag.Float64Var(&b.mostMegabytes, "memory", 14_000, "the megabytes at which a command is given up, on Linux")
	only := flag.String("only", "", "the groups to run, with commas between them: core, ntriples, rdfxml, sparql, rdfs, rules, dcat-ap, edm, ratios, growth, findings, service")
	helper := flag.String("helper", "", "internal: do one piece of work in a process of its own")
	flag.Parse()
	log.SetFlags(0)
	if *helper != "" {
		must(helpers[*helper](flag.Args()))
		return
	}
	if b.testdata == "" {
		log.Fatal("set BIBLINT_TESTDATA to the folder of test data")
	}
	must(os.MkdirAll(b.scratch, 0o755))
	isWanted := func(group string) bool { return *only == "" || slices.Contains(strings.Split(*only, ","), group) }
	for _, w := range b.workloads() {
		if isWanted(w.name) {
			b.race(w)
		}
	}
	if isWanted("ratios") {
		b.ratios()
	}
	if isWanted("growth") {
		b.growth()
	}
	if isWanted("findings") {
		b.findings()
	}
	if isWanted("service") {
		b.service()
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// input returns the path of a file that holds what a command prints.
func (b *bench) input(name string, command ...string) string {
	path := filepath.Join(b.scratch, name)
	if _, err := os.Stat(path); err != nil {
		_, err = b.measure(command, path+".part")
		must(err)
		must(os.Rename(path+".part", path))
	}
	return path
}

func (b *bench) corpus() string {
	return b.input("corpus.ttl", filepath.Join(b.testdata, "bench/make-corpus"), "7")
}

// smallFiles returns a folder that holds the corpus, with a file for each record.
func (b *bench) smallFiles() string {
	folder := filepath.Join(b.scratch, "files")
	b.input("files.made", helperCommand("files", filepath.Join(b.testdata, "records/oclc"), folder)...)
	return folder
}

func (b *bench) rdfXML() string {
	return b.input("loc.rdf", helperCommand("xml", filepath.Join(b.testdata, "records/loc"))...)
}

func (b *bench) asLines(path string) string {
	return b.input(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+".nt", b.biblint, "triples", path)
}

func (b *bench) validate(shapes, data string) []string {
	return []string{b.biblint, "validate", "--shapes", shapes, data}
}

func (b *bench) check(args ...string) []string {
	return append([]string{b.biblint, "check", "--no-config"}, args...)
}
