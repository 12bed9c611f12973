//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/tests/w3creport"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// A helper runs in a process of its own, because a child's peak memory starts at that of its parent.
var helpers = map[string]func(args []string) error{
	"join": printJoined, "median": printMedian, "copies": printCopies, "array": printArray, "flatten": printFlattened,
	"verdict": printVerdict, "faulty": writeFaulty, "xml": printXML, "files": writeFiles, "dump": printDump,
}

func helperCommand(name string, args ...string) []string {
	self, err := os.Executable()
	must(err)
	return append([]string{self, "-helper", name}, args...)
}

func readAll(pattern string) [][]byte {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		must(errors.New("no file matches " + pattern))
	}
	var texts [][]byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(err)
		texts = append(texts, text)
	}
	return texts
}

func printJoined(args []string) error {
	_, err := os.Stdout.Write(bytes.Join(readAll(filepath.Join(args[0], "*.ttl")), []byte("\n")))
	return err
}

func printMedian(args []string) error {
	texts := readAll(filepath.Join(args[0], "*", "*.ttl"))
	slices.SortFunc(texts, func(a, b []byte) int { return len(a) - len(b) })
	_, err := os.Stdout.Write(texts[len(texts)/2])
	return err
}

// printCopies repeats files of N-Triples up to a million triples. Each copy describes nodes of its own.
func printCopies(args []string) error {
	const wanted = 1_000_000
	var graphs []*rdf.Graph
	for _, text := range readAll(filepath.Join(args[0], "*.nt")) {
		graphs = append(graphs, turtle.Read(text, turtle.NTriples, rdf.Options{}).Graph)
	}
	out := bufio.NewWriter(os.Stdout)
	for number, written := 0, 0; written < wanted; number++ {
		g := graphs[number%len(graphs)]
		ofCopy := func(term rdf.Term) rdf.Value {
			value := g.Value(term)
			if value.Kind == rdf.Blank || len(g.Edges(term)) > 0 {
				value.Text += fmt.Sprint("-", number)
			}
			return value
		}
		for _, t := range g.Triples() {
			_, _ = fmt.Fprintln(out, ofCopy(t.Subject), g.Value(t.Predicate), ofCopy(t.Object), ".") // Flush reports a failure
		}
		written += len(g.Triples())
	}
	return out.Flush()
}

// printArray makes one JSON array of twenty copies of another. Each copy has records of its own.
func printArray(args []string) error {
	const resources = "http://id.loc.gov/resources/"
	members := strings.Trim(string(readAll(args[0])[0]), "[] \n")
	var copies []string
	for number := range 20 {
		copies = append(copies, strings.ReplaceAll(members, resources, fmt.Sprint("https://library.example/", number, "/")))
	}
	_, err := fmt.Printf("[%s]\n", strings.Join(copies, ",\n"))
	return err
}

const agrees = "agrees"

// printVerdict compares a peer's report with biblint's.
func printVerdict(args []string) error {
	ours, err := w3creport.Results(readAll(args[0])[0])
	must(err)
	theirs, err := w3creport.Results(readAll(args[1])[0])
	switch {
	case err != nil:
		fmt.Print(err)
	case slices.Equal(ours, theirs):
		fmt.Printf("%s on all %d results", agrees, len(ours))
	default:
		first := 0
		for first < min(len(ours), len(theirs))-1 && ours[first] == theirs[first] {
			first++
		}
		fmt.Printf("differs: %d results, where biblint has %d", len(theirs), len(ours))
		if len(ours) > 0 && len(theirs) > 0 {
			fmt.Printf("\n   peer:    %s\n   biblint: %s", theirs[first], ours[first])
		}
	}
	return nil
}
