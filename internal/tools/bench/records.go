//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

const oclcEntities = "https://id.oclc.org/worldcat/entity/"

// renamed gives the records of a copy IRIs of their own.
func renamed(text []byte, namespace string, number int) []byte {
	return bytes.ReplaceAll(text, []byte(namespace), fmt.Append(nil, namespace, number, "/"))
}

// printXML makes one file of forty copies of a folder of RDF/XML, whose files have one start tag.
func printXML(args []string) error {
	texts := readAll(filepath.Join(args[0], "*", "*.rdf"))
	out := bufio.NewWriter(os.Stdout)
	var declarations []string
	var bodies []byte
	for _, text := range texts {
		tag, rest, _ := bytes.Cut(text, []byte(">"))
		declarations = append(declarations, strings.Fields(string(tag))[1:]...)
		bodies = append(bodies, rest[:bytes.LastIndex(rest, []byte("</rdf:RDF>"))]...)
	}
	slices.Sort(declarations)
	_, _ = fmt.Fprintf(out, "<rdf:RDF %s>", strings.Join(slices.Compact(declarations), " ")) // Flush reports a failure
	for number := range 40 {
		_, _ = out.Write(renamed(bodies, "http://id.loc.gov/resources/", number))
	}
	_, _ = out.WriteString("</rdf:RDF>\n")
	return out.Flush()
}

// writeFiles writes the corpus with a file for each record.
func writeFiles(args []string) error {
	texts := readAll(filepath.Join(args[0], "*", "*.ttl"))
	for number := range 7 {
		folder := filepath.Join(args[1], strconv.Itoa(number))
		must(os.MkdirAll(folder, 0o755))
		for i, text := range texts {
			must(os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".ttl")), renamed(text, oclcEntities, number), 0o644))
		}
	}
	return nil
}

// printDump writes copies of the records as N-Quads, with a named graph for each.
func printDump(args []string) error {
	copies, err := strconv.Atoi(args[1])
	must(err)
	const graphs = "https://library.example/graph/"
	var once bytes.Buffer
	for i, text := range readAll(filepath.Join(args[0], "*", "*.ttl")) {
		g := turtle.Read(text, turtle.Turtle, rdf.Options{}).Graph
		for _, t := range g.Triples() {
			fmt.Fprintf(&once, "%v %v %v <%s%d> .\n", g.Value(t.Subject), g.Value(t.Predicate), g.Value(t.Object), graphs, i)
		}
	}
	for number := 0; number < copies && err == nil; number++ {
		_, err = os.Stdout.Write(renamed(renamed(once.Bytes(), oclcEntities, number), graphs, number))
	}
	return err
}
