package conformance

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/sparql"
	"github.com/biblint/biblint/internal/sparql/ast"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/rdfxml"
)

const (
	qt         = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	resultSets = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"
)

// answer is the rows of a result, or for an ASK one empty row if it holds.
type answer []map[string]rdf.Value

func graphAt(t *testing.T, url string) *rdf.Graph {
	path, _ := iri.ToPath(url)
	if strings.HasSuffix(url, ".rdf") {
		return rdfxml.Read(testenv.Read(t, path), rdf.Options{Base: url}).Graph
	}
	return parse(t, string(testenv.Read(t, path)), url)
}

func answerInXML(t *testing.T, text []byte) (rows answer) {
	var document struct {
		Boolean bool `xml:"boolean"`
		Results []struct {
			Bindings []struct {
				Name  string `xml:"name,attr"`
				Value struct {
					XMLName  xml.Name
					Text     string `xml:",chardata"`
					Datatype string `xml:"datatype,attr"`
					Language string `xml:"lang,attr"`
				} `xml:",any"`
			} `xml:"binding"`
		} `xml:"results>result"`
	}
	if err := xml.Unmarshal(text, &document); err != nil {
		t.Fatal(err)
	}
	if document.Boolean {
		return answer{nil}
	}
	for _, result := range document.Results {
		row := map[string]rdf.Value{}
		for _, b := range result.Bindings {
			row[b.Name] = rdf.Value{Kind: kindsByName[b.Value.XMLName.Local], Text: b.Value.Text, Datatype: b.Value.Datatype, Language: b.Value.Language}
		}
		rows = append(rows, row)
	}
	return rows
}

var kindsByName = map[string]rdf.Kind{"uri": rdf.IRI, "bnode": rdf.Blank, "literal": rdf.Literal}

func answerInJSON(t *testing.T, text []byte) (rows answer) {
	var document struct {
		Results struct {
			Bindings []map[string]map[string]string
		}
	}
	if err := json.Unmarshal(text, &document); err != nil {
		t.Fatal(err)
	}
	for _, bindings := range document.Results.Bindings {
		row := map[string]rdf.Value{}
		for name, b := range bindings {
			row[name] = rdf.Value{Kind: kindsByName[b["type"]], Text: b["value"], Datatype: b["datatype"], Language: b["xml:lang"]}
		}
		rows = append(rows, row)
	}
	return rows
}

func answerInRDF(g *rdf.Graph) (rows answer) {
	for _, s := range g.Statements(g.Find(resultSets + "boolean")) {
		if g.Text(g.Triples()[s].Object) == "true" {
			return answer{nil}
		}
	}
	var solutions []rdf.Term
	for _, s := range g.Statements(g.Find(resultSets + "solution")) {
		solutions = append(solutions, g.Triples()[s].Object)
	}
	position := func(solution rdf.Term) int {
		index, _ := strconv.Atoi(g.Text(g.Object(solution, resultSets+"index")))
		return index
	}
	slices.SortStableFunc(solutions, func(a, b rdf.Term) int { return position(a) - position(b) })
	for _, solution := range solutions {
		row := map[string]rdf.Value{}
		for _, e := range g.Out(solution, g.Find(resultSets+"binding")) {
			row[g.Text(g.Object(e.Node, resultSets+"variable"))] = g.Value(g.Object(e.Node, resultSets+"value"))
		}
		rows = append(rows, row)
	}
	return rows
}

func rowOf(subject, predicate, object rdf.Value) map[string]rdf.Value {
	return map[string]rdf.Value{"s": subject, "p": predicate, "o": object}
}

func expectedAnswer(t *testing.T, form ast.Form, url string) (rows answer) {
	if form == ast.Construct {
		g := graphAt(t, url)
		for subject, e := range g.Matching(rdf.None) {
			rows = append(rows, rowOf(g.Value(subject), g.Value(e.Predicate), g.Value(e.Node)))
		}
		return rows
	}
	path, _ := iri.ToPath(url)
	switch filepath.Ext(path) {
	case ".srx":
		return answerInXML(t, testenv.Read(t, path))
	case ".srj":
		return answerInJSON(t, testenv.Read(t, path))
	}
	return answerInRDF(graphAt(t, url))
}

// lines writes an answer so that it can be compared. SPARQL fixes the value and the type of a
// computed number but not its form, so numbers are written in one form.
func (rows answer) lines(isOrdered bool) []string {
	var lines []string
	for _, row := range rows {
		line := "row"
		for _, name := range slices.Sorted(maps.Keys(row)) {
			v := row[name]
			v.Language = strings.ToLower(v.Language)
			if number, err := strconv.ParseFloat(v.Text, 64); err == nil && v.Datatype != "" && v.Datatype != ns.XSDString {
				v.Text = strconv.FormatFloat(number, 'g', 12, 64)
			}
			if v.Kind == rdf.Blank {
				v.Text = ""
			}
			line += " " + name + "=" + v.String()
		}
		lines = append(lines, line)
	}
	if !isOrdered {
		slices.Sort(lines)
	}
	return lines
}

// blankCounts tells how often each blank node occurs, which their labels cannot change.
func (rows answer) blankCounts() []int {
	counts := map[string]int{}
	for _, row := range rows {
		for _, v := range row {
			if v.Kind == rdf.Blank {
				counts[v.Text]++
			}
		}
	}
	return slices.Sorted(maps.Values(counts))
}

func evaluate(t *testing.T, query *sparql.Query, manifest *rdf.Graph, action rdf.Term) (rows answer) {
	data := rdf.NewGraph(0)
	for _, e := range manifest.Out(action, manifest.Find(qt+"data")) {
		data.Append(graphAt(t, manifest.Text(e.Node)))
	}
	var named []sparql.NamedGraph
	for _, e := range manifest.Out(action, manifest.Find(qt+"graphData")) {
		named = append(named, sparql.NamedGraph{Name: manifest.Text(e.Node), Graph: graphAt(t, manifest.Text(e.Node))})
	}
	err := sparql.NewDataset(t.Context(), data, named...).Bind(query).Run(nil, func(s sparql.Solution) bool {
		for triple := range s.Triples {
			row := rowOf(triple[0].Value, triple[1].Value, triple[2].Value)
			if !slices.ContainsFunc(rows, func(earlier map[string]rdf.Value) bool { return maps.Equal(earlier, row) }) {
				rows = append(rows, row)
			}
		}
		row := map[string]rdf.Value{}
		for i, name := range query.Variables {
			if v := s.Cell(i).Value; v.Kind != 0 {
				row[name] = v
			}
		}
		if query.Form != ast.Construct {
			rows = append(rows, row)
		}
		return true
	})
	if err != nil {
		t.Error(err)
	}
	return rows
}

// runSPARQLTest returns "passed", the reason why the test was not run, or "failed".
func runSPARQLTest(t *testing.T, manifest *rdf.Graph, entry rdf.Term) string {
	kind, action := ns.Local(manifest.Text(manifest.Object(entry, ns.Type))), manifest.Object(entry, mf+"action")
	url := manifest.Text(cmp.Or(manifest.Object(action, qt+"query"), action))
	path, _ := iri.ToPath(url)
	text := string(testenv.Read(t, path))
	query, err := sparql.Parse(text, sparql.Options{Base: url})
	fault, _ := errors.AsType[*sparql.Error](err)
	isValid := err == nil || fault.IsUnsupported
	switch {
	case isValid == strings.HasPrefix(kind, "Negative"):
		t.Errorf("%s (%s): %v", path, kind, err)
		return "failed"
	case strings.Contains(kind, "Syntax"):
		return "passed"
	case err != nil && strings.HasPrefix(fault.Message, "FROM"):
		return "FROM"
	case err != nil:
		t.Errorf("%s: %v", path, err)
		return "failed"
	}
	rows, expected := evaluate(t, query, manifest, action), expectedAnswer(t, query.Form, manifest.Text(manifest.Object(entry, mf+"result")))
	isOrdered := regexp.MustCompile(`(?i)order by[^}]*$`).MatchString(text) && query.Form != ast.Construct
	got, want := rows.lines(isOrdered), expected.lines(isOrdered)
	if manifest.Object(entry, mf+"resultCardinality") != rdf.None { // REDUCED
		got, want = slices.Compact(got), slices.Compact(want)
	} else if !slices.Equal(rows.blankCounts(), expected.blankCounts()) {
		got = append(got, "other blank nodes")
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s:\ngot:\n%s\nwant:\n%s", path, strings.Join(got, "\n"), strings.Join(want, "\n"))
		return "failed"
	}
	return "passed"
}

func TestSPARQL(t *testing.T) {
	manifests, _ := filepath.Glob(filepath.Join(testenv.Data(t, "suites", "sparql"), "*", "*", "manifest.ttl"))
	outcomes := map[string]int{}
	for _, path := range manifests {
		manifest := graphAt(t, iri.FromPath(path))
		for _, entry := range manifestEntries(t, manifest) {
			outcomes[runSPARQLTest(t, manifest, entry)]++
		}
	}
	if want := (map[string]int{"passed": 791, "FROM": 12}); !maps.Equal(outcomes, want) {
		t.Errorf("got %v", outcomes)
	}
}
