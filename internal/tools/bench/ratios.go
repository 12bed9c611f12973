//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// ratios compares biblint with itself.
func (b *bench) ratios() {
	shapes := filepath.Join(b.testdata, "bench/shapes.ttl")
	turtle := b.corpus()
	onCores := func(count int, command []string) []string {
		return append([]string{"env", "GOMAXPROCS=" + strconv.Itoa(count)}, command...)
	}
	for _, data := range []string{turtle, b.asLines(turtle)} {
		b.compare("validate "+filepath.Base(data)+": two cores (A), one (B)", b.runs, onCores(2, b.validate(shapes, data)), onCores(1, b.validate(shapes, data)))
	}

	xml := b.rdfXML()
	b.compare("check: N-Triples (A), RDF/XML (B)", b.runs, b.check(b.asLines(xml)), b.check(xml))
	b.compare("check of RDF/XML: two cores (A), one (B)", b.runs, onCores(2, b.check(xml)), onCores(1, b.check(xml)))
	b.compare("check of RDF/XML: whole (A), by record (B)", b.runs, b.check(xml), b.check("--by-record", xml))
	b.compare("check of the corpus: one file (A), a file for each record (B)", b.runs, b.check(turtle), b.check(b.smallFiles()))

	flattened := b.input("flattened.jsonld", helperCommand("flatten", turtle)...)
	batch := b.input("batch.jsonld", helperCommand("array", filepath.Join(b.testdata, "records/bluecore/batch.jsonld"))...)
	for _, jsonld := range []string{flattened, batch} {
		name := strings.TrimSuffix(filepath.Base(jsonld), ".jsonld")
		sameTriples := b.asLines(jsonld)
		b.compare("validate "+name+": N-Triples (A), JSON-LD (B)", b.runs, b.validate(shapes, sameTriples), b.validate(shapes, jsonld))
		b.compare("check "+name+": N-Triples (A), JSON-LD (B)", b.runs, b.check(sameTriples), b.check(jsonld))
	}

	b.compare("the corpus: validate (A), check (B)", b.runs, b.validate(shapes, turtle), b.check(turtle))

	b.compare("check of the corpus: without records (A), with them (B)", b.runs,
		b.check("--format", "line", "--max-findings", "1", turtle), b.check("--format", "csv", "--max-findings", "1", turtle))

	record := b.input("median.ttl", helperCommand("median", filepath.Join(b.testdata, "records/oclc"))...)
	b.compare("an empty Go program (A), one record (B)", 40*b.runs, []string{b.emptyProgram()}, b.check(record))
}

// growth checks dumps of about 500 MB and 5 GB.
func (b *bench) growth() {
	byRecord := func(copies string) []string {
		dump := b.input("dump-"+copies+".nq", helperCommand("dump", filepath.Join(b.testdata, "records/oclc"), copies)...)
		return b.check("--by-record", dump)
	}
	b.compare("check by record: a dump (A), ten times as much (B)", min(b.runs, 3), byRecord("24"), byRecord("240"))
}

func (b *bench) emptyProgram() string {
	source := filepath.Join(b.scratch, "_empty", "main.go")
	program := filepath.Join(b.scratch, "empty")
	must(os.MkdirAll(filepath.Dir(source), 0o755))
	must(os.WriteFile(source, []byte("package main\n\nfunc main() {}\n"), 0o644))
	_, err := b.measure([]string{"go", "build", "-o", program, source}, filepath.Join(b.scratch, "build.out"))
	must(err)
	return program
}
