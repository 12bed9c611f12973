package input_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/remote"
	"github.com/biblint/biblint/internal/tests/pack"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
	"golang.org/x/text/encoding/unicode"
)

const (
	turtle = `<urn:a> <urn:b> "c" .`
	jsonLD = `{"@id": "urn:a", "urn:b": "c"}`
	rdfNS  = `xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"`
	rdfXML = `<rdf:RDF ` + rdfNS + `><rdf:Description rdf:value="c"/></rdf:RDF>`
)

var samples = strings.NewReplacer("TURTLE", turtle, "JSONLD", jsonLD, "RDFNS", rdfNS, "RDFXML", rdfXML, "PADDING", strings.Repeat(" ", 100_000),
	"␀", "\x00", "␍", "\r", "LATIN1", "\xe9")

func reader(mode input.Mode) input.Reader {
	return input.Settings{Loader: &remote.Loader{}, Usual: testenv.Usual, Jobs: 2}.For(mode)
}

func read(t testing.TB, r input.Reader, source input.Source) input.Contents {
	contents, err := r.All(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

func named(name, text string) input.Source { return input.Source{Name: name, Text: []byte(text)} }

// fate says what has become of some files: for each graph, where its values and its problems stand.
func fate(contents input.Contents) string {
	var lines []string
	for _, g := range contents.Graphs {
		line := fmt.Sprintf("%s %s", g.Members[0].File.Name, g.Members[0].Format)
		for s := range g.Triples() {
			at := g.Locate(rdf.Statement(s))
			d := at.Open()
			row, column := d.Position(d.Span(at.Statement, shacl.Object).Start)
			line += fmt.Sprintf(" %d:%d", row, column)
		}
		for d := range g.WithProblemsOrComments() {
			for _, p := range d.Parsed.Problems {
				line += fmt.Sprintf(" (%s «%s» [%s] %s)", strings.TrimPrefix(d.Place(p.Span), d.File.Name+":"), d.Excerpt(p.Span).Token, p.Rule, p.Message)
			}
		}
		lines = append(lines, line)
	}
	for _, file := range contents.Files {
		if file.IsSkipped {
			lines = append(lines, file.Name+map[bool]string{false: " skipped", true: " skipped as MARC"}[file.IsMARC])
		}
		for _, comment := range file.Comments {
			lines = append(lines, string(comment.Text))
		}
	}
	return strings.Join(lines, "\n")
}

func TestEveryFileIsReadSkippedOrUnread(t *testing.T) {
	modes := map[string]input.Mode{"by record": input.CheckingByRecord, "fixing by record": input.FixingByRecord, "loading": input.Loading,
		"validating": input.ValidatingWithPlaces, "editing": input.Editing}
	testenv.Table(t, "testdata/files.txt", func(heading, file string) string {
		name, content, _ := strings.Cut(file, ": ")
		source := named(name, samples.Replace(content))
		source.Found = heading == "found"
		if name == "stdin" {
			source = input.Source{Name: name, Reader: bytes.NewReader(source.Text)}
		}
		r := reader(modes[heading])
		if format, isForced := strings.CutPrefix(heading, "as "); isForced {
			r = input.Settings{Loader: &remote.Loader{}, Format: filetype.Format(format)}.For(input.Checking)
		}
		return fate(read(t, r, source))
	})
}

func TestPackedFiles(t *testing.T) {
	inUTF16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("<a>\n" + rdfXML + "</a>")
	lines := pack.Gzip(strings.Repeat(jsonLD+"\n", 2))
	for _, c := range []struct{ name, content, want string }{
		{"a.ttl.zst", pack.Zstd(turtle), "a.ttl.zst turtle 1:17"},
		{"a.xml", inUTF16, "a.xml rdfxml 2:93"},
		{"x.zip", pack.Zip("a.ttl", turtle, "README", "Dear reader,", "b.jsonld", jsonLD), "x.zip/a.ttl turtle 1:17\nx.zip/b.jsonld jsonld 1:27\nx.zip/README skipped"},
		{"a.ttl.xz", "\xfd7zXZ\x00", "a.ttl.xz turtle (1:1 «» [unread] this file is packed with xz, which biblint cannot open)"},
		{"backup.db", "\xfd7zXZ\x00", "backup.db skipped"},
		{"a.jsonl.gz", lines[:len(lines)-4], "a.jsonl.gz turtle (1:1 «» [unread] the gzip data is damaged or cut off (unexpected EOF))"},
	} {
		source := named(c.name, c.content)
		source.Found = true
		testenv.Equal(t, c.name, fate(read(t, reader(input.Checking), source)), c.want)
	}
}

func TestSources(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Write(t, "in/a.jsonld", `{"@context": "../context.json", "b": "c"}`)
	testenv.Write(t, "context.json", `{"@context": {"b": "urn:b"}}`)
	r := reader(input.Checking)
	sources := []input.Source{{Name: "in/a.jsonld"}, {Name: "gone.ttl"}, {Name: "b.ttl", Reader: strings.NewReader(turtle), FirstLine: 7}}
	all, err := input.Gather(2, sources, func(s input.Source) (input.Contents, error) { return r.All(t.Context(), s) })
	testenv.Equal(t, "graphs", fate(all), "in/a.jsonld jsonld 1:38\nb.ttl turtle 7:17")
	if !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "gone.ttl") != 1 {
		t.Error(err)
	}
	testenv.Equal(t, "united", fate(input.Contents{Graphs: []*input.Graph{input.Unite(all.Graphs)}}), "in/a.jsonld jsonld 1:38 7:17")

	outside := read(t, r, input.Source{Name: "in/a.jsonld", Root: "in"}).Documents()[0].Parsed.Problems[0]
	testenv.Equal(t, "a context outside the root", outside.Rule+": "+outside.Help, "unresolved-context: map it to a local copy with --context URL=FILE")
	for _, s := range []input.Source{{Name: "context.json"}, named("a", "{\""), {Reader: strings.NewReader("{\"")}} {
		raw, _ := s.Bytes()
		testenv.Equal(t, "bytes", string(raw[:2]), "{\"")
	}
}

func TestBackgroundFilesAreReadAgainWhenTheyChange(t *testing.T) {
	var cache input.Cache
	source := input.Source{Name: testenv.Write(t, filepath.Join(t.TempDir(), "a.ttl"), turtle), Background: true}
	graph := func() *input.Graph {
		contents, err := cache.All(t.Context(), reader(input.Checking), source)
		if err != nil {
			t.Fatal(err)
		}
		return contents.Graphs[0]
	}
	first := graph()
	if graph() != first || input.Unite([]*input.Graph{first}) == first {
		t.Error("the file is not kept, or can be changed")
	}
	testenv.Write(t, source.Name, turtle+turtle)
	testenv.Equal(t, "statements", fmt.Sprint(len(graph().Triples())), "2")
	source.Text = []byte(turtle + turtle + turtle)
	united := input.Unite([]*input.Graph{graph(), input.GraphOf(input.Turtle("b.ttl", []byte(turtle)))})
	testenv.Equal(t, "with a buffer", fmt.Sprint(len(united.Triples()), united.Members[1].First, " ", united.Locate(rdf.NoStatement).File.Name), "4 3 b.ttl")
}

func TestRecordsComeInOrder(t *testing.T) {
	var lines strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&lines, "{\"@id\": \"urn:a\", \"urn:b\": \"n%d\"}\n", i)
	}
	source := named("a.jsonl", lines.String())
	for i, g := range read(t, reader(input.Checking), source).Graphs {
		testenv.Equal(t, "value", g.Text(g.Triples()[0].Object), fmt.Sprint("n", i))
	}
	var found []string
	_, err := reader(input.Checking).RecordsWith(t.Context(), source, `n4999"`, func(d *input.Document) { found = append(found, d.Place(rdf.Span{})) })
	testenv.Equal(t, "with a word", fmt.Sprint(found, err), "[a.jsonl:5000:1] <nil>")
}

func TestSyntaxErrorsForAStrictProcessor(t *testing.T) {
	graphs := read(t, reader(input.Validating), named("a.ttl", "<urn:a> <urn:b> \"\xe9\" ;\n rdfs:label 1 .")).Graphs
	var warnings []string
	err := input.SyntaxErrors(graphs, func(place, _ string) { warnings = append(warnings, place) })
	testenv.Equal(t, "errors", fmt.Sprint(warnings, err), `[a.ttl:1:18] a.ttl:2:2: error: the prefix "rdfs:" is not declared; declare it: @prefix rdfs: <…> . [undeclared-prefix]`)
}

func TestAFileTooLargeForTheMemoryIsRefused(t *testing.T) {
	source := named("a.ttl", turtle+strings.Repeat(" ", 20<<20-len(turtle)))
	for _, c := range []struct {
		mode         input.Mode
		budget, want string
	}{
		{input.Checking, "40M", "[]"},
		{input.Checking, "39M", "[as one graph this file needs more than 40 MiB of memory, and the run can have 39 MiB]"},
		{input.Validating, "29M", "[as one graph this file needs more than 30 MiB of memory, and the run can have 29 MiB]"},
	} {
		t.Setenv(memory.Variable, c.budget)
		testenv.Equal(t, c.budget, fmt.Sprint(messages(read(t, reader(c.mode), source))), c.want)
	}
}

func messages(contents input.Contents) (all []string) {
	for _, d := range contents.Documents() {
		for _, p := range d.Parsed.Problems {
			all = append(all, p.Message)
		}
	}
	return all
}

func TestRecordsAreCheckedBeforeTheFileIsReadToItsEnd(t *testing.T) {
	text := strings.NewReader(strings.Repeat(jsonLD+"\n", 50_000))
	unreadAtFirst := -1
	note := func(bool) { unreadAtFirst = max(unreadAtFirst, text.Len()) }
	_, err := input.Each(t.Context(), reader(input.Checking), input.Source{Name: "a.jsonl", Reader: text}, func(*input.Graph) bool { return true }, note)
	if err != nil || unreadAtFirst < int(text.Size())/3 {
		t.Error(unreadAtFirst, err)
	}
}
