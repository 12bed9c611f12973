package vocab_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/tests/sample"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
)

func short(iris ...string) string {
	var names []string
	for _, iri := range iris {
		names = append(names, sample.Short(rdf.NewIRI(iri)))
	}
	return strings.Join(names, " ")
}

func full(name string) string {
	return sample.Turtle(sample.WithPrefixes(name + " a :T .")).Graph.Value(3).Text
}

func describe(v *vocab.Vocabulary, iri string) string {
	t := v.Term(iri)
	if t == nil {
		return "unknown"
	}
	link := ""
	if l := v.LinkOf(t); l != nil {
		link = strings.TrimSuffix(fmt.Sprint(short(l.Link), " back:", l.Back), " back:false")
	}
	facts := []string{string(t.Kind), "in " + string(t.Namespace.Coverage)}
	for _, fact := range [][2]string{{"above", short(v.Ancestors(iri)[1:]...)}, {"same", short(strings.TrimPrefix(t.Canonical().IRI, t.IRI))}, {"inverse", short(t.Inverse)},
		{"domain", short(t.Domain)}, {"range", short(t.Range)}, {"is", t.Status}, {"successor", short(t.Successor)}, {"was", string(t.FormerKind)},
		{"relator", t.Relator}, {"link", link}, {"implies", short(t.Implies)}, {"added", short(v.AddedSuperclasses(iri)...)}} {
		if fact[1] != "" {
			facts = append(facts, fact[0]+" "+fact[1])
		}
	}
	return strings.Join(facts, "; ")
}

// A line is a term, and may go on as an ontology about it.
func TestTerms(t *testing.T) {
	testenv.Table(t, "testdata/terms.txt", func(_, line string) string {
		name, statements, _ := strings.Cut(line, " ")
		var ontologies []*rdf.Graph
		if statements != "" {
			ontologies = append(ontologies, sample.Turtle(sample.WithPrefixes(line)).Graph)
		}
		v, err := vocab.Extended(vocab.Additions{Ontologies: ontologies})
		if err != nil {
			t.Fatal(err)
		}
		return describe(v, full(name))
	})
}

func TestAliases(t *testing.T) {
	testenv.Table(t, "testdata/aliases.txt", func(_, line string) string {
		words := strings.Split(line, " ")
		v, err := vocab.Extended(vocab.Additions{Aliases: map[string]string{words[0]: words[1]}})
		if err != nil {
			return err.Error()
		}
		var locals []string
		for term := range v.Namespace(words[0]).Terms() {
			locals = append(locals, term.Local)
		}
		slices.Sort(locals)
		if !slices.Contains(locals, words[2]) || len(slices.Compact(slices.Clone(locals))) != len(locals) {
			t.Errorf("%s has the terms %v", line, locals)
		}
		return describe(v, words[0]+words[2])
	})
}

func TestIRIs(t *testing.T) {
	testenv.Table(t, "testdata/iris.txt", func(_, iri string) string {
		v := vocab.Builtin()
		fault := v.JudgeIRI(iri)
		mended, faulty := v.Mend(iri)
		said := []string{fault.Cause, fault.Published, strings.TrimSuffix(mended+" for "+faulty, " for ")}
		for i, is := range []bool{fault.IsSame, fault.IsFile, fault.IsScheme, v.IsPublished(iri), v.IsAuthority(iri)} {
			if is {
				said = append(said, []string{"same", "file", "scheme", "published", "authority"}[i])
			}
		}
		return strings.Join(slices.DeleteFunc(said, func(word string) bool { return word == "" }), "; ")
	})
}

func TestCodesAndWords(t *testing.T) {
	v := vocab.Builtin()
	roles := v.Roles()
	got := fmt.Sprintln(roles.Labelled("Film-Editor.").Local(), roles.Code(roles.Namespace+"voc").Label, vocab.Words("Co-éditeur 2"), vocab.IsRealWord("actors"), vocab.IsRealWord("athor"),
		vocab.PreferredSubtag("HEB"), vocab.PreferredSubtag("grc") == "", vocab.IsLanguageSubtag("grc"), vocab.IsLanguageSubtag("ger"),
		v.Takes(full("rdfs:seeAlso"), vocab.Page), v.Takes(full("rdfs:seeAlso"), vocab.List), v.Draft("hasAgent"), short(v.Superclasses(full("bf:Text"))...),
		v.Term(full("edtf:EDTF-level1")).EDTFLevel, v.Usual.Prefixes[full("dcterms:")], len(v.Usual.Namespaces["dc"]))
	testenv.Equal(t, "answers", got, "flm vocalist [co éditeur 2] true false he true true false true false agent bf:Work 2 dcterms 2")
}

func TestBuiltinTablesAreSound(t *testing.T) {
	if err := vocab.CheckBuiltin(); err != nil {
		t.Error(err)
	}
}

// A line is an index, then "||", and the table t.tsv. Commas stand for tabs.
func TestPacks(t *testing.T) {
	testenv.Table(t, "testdata/packs.txt", func(_, line string) string {
		index, table, _ := strings.Cut(strings.ReplaceAll(line, ",", "\t"), "||")
		pack, _ := vocab.PackIn("p", fstest.MapFS{vocab.PackIndex: {Data: []byte(index)}, "t.tsv": {Data: []byte(table)}})
		v, err := vocab.Extended(vocab.Additions{Packs: []vocab.Pack{pack}})
		if err != nil {
			return err.Error()
		}
		if list := v.ListOf("urn:x:a"); list != nil {
			return fmt.Sprint(list.Name, " ", list.Completeness, " ", list.Code("urn:x:a"), " ", list.Has("urn:x:set1"))
		}
		return describe(v, "urn:x:a") + " " + v.Label("urn:x:a1")
	})
}
