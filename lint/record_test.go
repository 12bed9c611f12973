package lint_test

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/biblint/biblint/internal/model/vocab"
)

// statement is a triple in prefixed names. An object in quotes is text, perhaps with
// a tag; one of digits is an integer, and one in < > a relative IRI.
type statement struct{ subject, predicate, object string }

func (s statement) isText() bool { return s.object[0] == '"' }

func (s statement) isNumber() bool { return strings.Trim(s.object, "0123456789") == "" }

type record []statement

var moreNamespaces = map[string]string{"languages": "http://id.loc.gov/vocabulary/languages/", "secure": "https://id.loc.gov/vocabulary/languages/"}

func expand(name string) string {
	prefix, local, _ := strings.Cut(name, ":")
	if prefix == "id" {
		return "https://library.example/id/" + local
	}
	if namespace, found := moreNamespaces[prefix]; found {
		return namespace + local
	}
	return vocab.Builtin().Usual.Namespaces[prefix][0] + local
}

// correctRecord draws a record that uses every pattern, in one of their spellings, and has no fault.
func correctRecord(t *rapid.T) record {
	r := record{{"id:work", "rdf:type", "bf:Work"}, {"id:work", "bf:originDate", `"1597/1601"`}, {"id:item", "rdf:type", "bf:Item"}}
	add := func(subject string, pairs ...string) {
		for pair := range slices.Chunk(pairs, 2) {
			r = append(r, statement{subject, pair[0], pair[1]})
		}
	}
	pick := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "spelling") }
	date := func(year int) string { return fmt.Sprintf(pick(`"%d"`, `"%d-03"`, `"%d-11-24"`, `"%d?"`), year) }
	for i := range rapid.IntRange(1, 3).Draw(t, "activities") {
		name, prefix := fmt.Sprint("id:making", i), pick("bib:", "activity:")
		add("id:work", prefix+"hasActivity", name)
		add(name, "rdf:type", prefix+pick("Author", "Engraver", "Translator", "Binder", "Illustrator", "Cartographer")+"Activity",
			pick("bf:agent", "bib:hasAgent"), fmt.Sprint("id:maker", i), pick("bf:date", "dcterms:date"), date(1600+i))
		if prefix == "bib:" {
			add(name, "vivo:rank", fmt.Sprint(i+1))
		}
	}
	add("id:making0", "arm:hasAttribution", "id:claim")
	add("id:claim", "rdf:type", "arm:Attribution", "bf:agent", "id:curator", "bf:date", date(1950))
	add("id:work", "bf:contribution", "id:credit")
	add("id:credit", "rdf:type", "bf:Contribution", "bf:agent", "id:helper", "bf:role", "id:function")
	relator := rapid.SampledFrom(vocab.Builtin().Roles().Codes()).Filter(func(r *vocab.Code) bool { return !strings.Contains(r.Label, ",") }).Draw(t, "role")
	add("id:function", "rdf:type", "bf:Role", "rdfs:label", `"`+relator.Label+`"`)
	add("id:work", "bf:language", "languages:"+pick("lat", "ger", "eng"), "bf:hasInstance", "id:printing")
	add("id:printing", "rdf:type", "bf:Instance", "bf:editionStatement", `"Second edition"`, "bf:identifiedBy", "id:number")
	add("id:number", "rdf:type", "bf:Isbn", "rdf:value", pick(`"9780306406157"`, `"0306406152"`))
	arm := pick("arm:", "arm1:", "ex:")
	for i := range rapid.IntRange(2, 4).Draw(t, "conditions") {
		state, treatment := fmt.Sprint("id:state", i), fmt.Sprint("id:treatment", i)
		add("id:item", arm+"hasPhysicalCondition", state, "activity:hasActivity", treatment)
		add(state, "rdf:type", arm+"PhysicalCondition", "rdf:value", `"Worn"`)
		add(treatment, "rdf:type", "activity:ConservatorActivity", "bf:agent", "id:studio", "bf:date", date(1960+10*i), "frapo:hasOutput", state)
		if earlier := fmt.Sprint("id:treatment", i-1); i > 0 && rapid.Bool().Draw(t, "forward") {
			add(earlier, "seq:precedes", treatment)
		} else if i > 0 {
			add(treatment, "seq:follows", earlier)
		}
	}
	slices.SortStableFunc(r, func(a, b statement) int { return strings.Compare(a.subject, b.subject) })
	return r
}

var syntaxes = []string{"ttl", "jsonld", "rdf"}

// written is a record as a file, with the line of each statement and of each subject.
type written struct {
	strings.Builder
	lines    []int
	subjects map[string]int
}

func (w *written) line(format string, args ...any) int {
	_, _ = fmt.Fprintf(w, format+"\n", args...)
	return strings.Count(w.String(), "\n")
}

func (r record) write(syntax string) *written {
	w := &written{subjects: map[string]int{}}
	var declarations []string
	for prefix := range strings.FieldsSeq("id languages secure rdf rdfs bf bib activity arm arm1 ex dcterms frapo seq vivo") {
		format := map[string]string{"ttl": "@prefix %s: <%s> .", "jsonld": `"%s": "%s"`, "rdf": `xmlns:%s="%s"`}[syntax]
		declarations = append(declarations, fmt.Sprintf(format, prefix, expand(prefix+":")))
	}
	frame := map[string][5]string{
		"ttl":    {"# A record.\n" + strings.Join(declarations, "\n"), "%s", "", "  .", "# The end."},
		"jsonld": {`{"@context": {` + strings.Join(declarations, ",\n  ") + `}, "@graph": [`, `{"@id": "%s"`, "", "},", "{}]}"},
		"rdf":    {"<!-- A record. -->\n<rdf:RDF " + strings.Join(declarations, "\n  ") + ">", `<rdf:Description rdf:about="%s">`, "", "</rdf:Description>", "</rdf:RDF>"},
	}[syntax]
	w.line("%s", frame[0])
	var keys []string
	for i, s := range r {
		// JSON has each key once, so a repeated predicate starts another object for the same node.
		if i == 0 || s.subject != r[i-1].subject || slices.Contains(keys, s.predicate) {
			keys = nil
			if i > 0 {
				w.line("%s", frame[3])
			}
			subject := s.subject
			if syntax == "rdf" {
				subject = expand(subject)
			}
			if line := w.line(frame[1], subject); w.subjects[s.subject] == 0 {
				w.subjects[s.subject] = line
			}
		}
		keys, w.lines = append(keys, s.predicate), append(w.lines, w.line("%s", s.write(syntax)))
	}
	w.line("%s\n%s", frame[3], frame[4])
	return w
}

func (s statement) write(syntax string) string {
	text, tag, isTagged := strings.Cut(s.object, `"@`)
	switch {
	case s.object[0] == '<':
		return fmt.Sprintf(map[string]string{"ttl": "  %s <%s> ;", "jsonld": `  , "%s": {"@id": "%s"}`, "rdf": `  <%s rdf:resource="%s"/>`}[syntax],
			s.predicate, strings.Trim(s.object, "<>"))
	case isTagged && syntax == "jsonld":
		return fmt.Sprintf(`  , "%s": {"@value": %s", "@language": "%s"}`, s.predicate, text, tag)
	case isTagged && syntax == "rdf":
		return fmt.Sprintf(`  <%s xml:lang="%s">%s</%[1]s>`, s.predicate, tag, text[1:])
	case syntax == "ttl":
		return fmt.Sprintf("  %s %s ; # kept", s.predicate, s.object)
	case syntax == "jsonld" && s.predicate == "rdf:type" && !s.isText():
		return fmt.Sprintf(`  , "@type": "%s"`, s.object)
	case syntax == "jsonld" && (s.isText() || s.isNumber()):
		return fmt.Sprintf(`  , "%s": %s`, s.predicate, s.object)
	case syntax == "jsonld":
		return fmt.Sprintf(`  , "%s": {"@id": "%s"}`, s.predicate, s.object)
	case s.isText():
		return fmt.Sprintf("  <%s>%s</%[1]s>", s.predicate, strings.Trim(s.object, `"`))
	case s.isNumber():
		return fmt.Sprintf(`  <%s rdf:datatype="%s">%s</%[1]s>`, s.predicate, expand("xsd:integer"), s.object)
	}
	return fmt.Sprintf(`  <%s rdf:resource="%s"/>`, s.predicate, expand(s.object))
}
