//go:build unix

package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

type workload struct{ name, shapes, data, inference string }

func (b *bench) workloads() []workload {
	shapes := filepath.Join(b.testdata, "bench/shapes.ttl")
	ontology := b.input("ontology.ttl", b.biblint, "triples", filepath.Join(b.testdata, "ontologies/bibframe-2.6.rdf"))
	workloads := []workload{
		{"core", shapes, b.corpus(), ""},
		{"ntriples", shapes, b.asLines(b.corpus()), ""},
		{"rdfxml", shapes, b.rdfXML(), ""},
		{"sparql", filepath.Join(b.testdata, "bench/sparql-shapes.ttl"), b.corpus(), ""},
		{"rdfs", shapes, b.input("with-ontology.ttl", "cat", b.corpus(), ontology), "rdfs"},
		{"rules", "internal/tools/bench/testdata/rules.ttl", b.corpus(), "rules"},
	}
	for _, name := range []string{"dcat-ap", "edm"} {
		profile := filepath.Join(b.testdata, "field/profiles", name)
		shapes := b.input(name+"-shapes.ttl", helperCommand("join", filepath.Join(profile, "shapes"))...)
		data := b.input(name+".nt", helperCommand("copies", filepath.Join(profile, "data"))...)
		workloads = append(workloads, workload{name, shapes, data, ""})
	}
	return workloads
}

// race runs each peer once to see whether it agrees, and then times biblint beside the fastest that does.
func (b *bench) race(w workload) {
	ours, arguments := b.validate(w.shapes, w.data), []string{w.shapes, w.data}
	if w.inference != "" {
		ours = append(ours, "--inference", w.inference)
		arguments = append(arguments, w.inference)
	}
	ourReport := filepath.Join(b.scratch, w.name+"-biblint.out")
	_, err := b.measure(ours, ourReport)
	must(err)
	peers, _ := filepath.Glob(filepath.Join(b.peers, "*"))
	if len(peers) == 0 {
		log.Fatalf("%s holds no peer; make peers installs them", b.peers)
	}
	var fastest string
	var best sample
	for _, peer := range peers {
		report := filepath.Join(b.scratch, w.name+"-"+filepath.Base(peer)+".out")
		s, err := b.measure(append([]string{peer}, arguments...), report)
		if err != nil {
			fmt.Printf("%s, %s: %v\n", w.name, filepath.Base(peer), err)
			continue
		}
		verdict := b.verdict(ourReport, report)
		fmt.Printf("%s, %s: %v; %s\n", w.name, filepath.Base(peer), s, verdict)
		if strings.HasPrefix(verdict, agrees) && (fastest == "" || s.seconds < best.seconds) {
			fastest = peer
			best = s
		}
	}
	if fastest == "" {
		log.Printf("%s: no peer agrees with biblint in the time that it was given", w.name)
		return
	}
	b.compare(w.name+": biblint (A), "+filepath.Base(fastest)+" (B)", b.runs, ours, append([]string{fastest}, arguments...))
}

func (b *bench) verdict(ours, theirs string) string {
	path := filepath.Join(b.scratch, "verdict.out")
	_, err := b.measure(helperCommand("verdict", ours, theirs), path)
	must(err)
	verdict, err := os.ReadFile(path)
	must(err)
	return string(verdict)
}
