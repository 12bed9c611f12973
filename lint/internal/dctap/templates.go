package dctap

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// editor is the kind of profile that a table stands for. An editor's rows describe a form, so they demand less than those of DCTAP.
type editor uint8

const (
	noEditor editor = iota
	marvaTable
	marvaJSON
	sinopia
)

// The columns that editors have beyond DCTAP's.
const (
	classColumn        = "resourceURI"
	defaultsColumn     = "lcDefaultURI"
	aliasColumn        = "templateIRI"
	orderedColumn      = "ordered"
	suppressibleColumn = "suppressible"
)

// Templates are those of an editor's profile that lie in one file.
type Templates struct {
	tables   []*table
	name     string
	prefixes map[string]string
}

// newTemplates returns a table for a reader to fill.
func newTemplates(kind editor) *Templates {
	t := &table{editor: kind, columns: map[string]int{}}
	t.header = row{table: t, cells: append(slices.Clone(elements), classColumn, defaultsColumn, aliasColumn, orderedColumn, suppressibleColumn)}
	for i, header := range t.header.cells {
		t.columns[fold(header)] = i
	}
	return &Templates{tables: []*table{t}}
}

func (ts *Templates) addRow(line int, name string, values map[string]string) {
	t := ts.tables[0]
	r := row{number: line, line: line, cells: make([]string, len(t.header.cells)), table: t, name: name}
	for column, value := range values {
		r.cells[t.columns[fold(column)]] = value
	}
	t.rows = append(t.rows, r)
}

func (ts *Templates) addFault(line int, name, message string) {
	t := ts.tables[0]
	t.faults = append(t.faults, Problem{Cell: Cell{Row: line, Line: line, Name: name}, Message: message, Fatal: true, LeavesOut: true})
}

func fieldName(template, label string, number int) string {
	if label == "" {
		return fmt.Sprintf("%s, field %d", template, number)
	}
	return fmt.Sprintf("%s, field %q", template, label)
}

func bracketed(iris ...string) string {
	var cell string
	for _, iri := range iris {
		if iri = strings.TrimSpace(iri); iri != "" {
			cell += "<" + strings.ReplaceAll(iri, " ", "%20") + "> "
		}
	}
	return strings.TrimSpace(cell)
}

// ConvertTemplates returns the SHACL of each file. References lead from any file to any other.
func ConvertTemplates(files []*Templates, vocabulary *vocab.Vocabulary) []Shapes {
	byID := map[string]*shape{}
	converters := make([]*converter, len(files))
	shapes := make([][]*shape, len(files))
	for i, file := range files {
		c := newConverter(file.prefixes, vocabulary)
		c.byID = byID
		c.used["lint"] = ns.Lint
		if file.tables[0].editor != marvaTable {
			c.problems = file.tables[0].faults
		}
		converters[i] = c
		shapes[i] = slices.DeleteFunc(c.group(file.tables, file.name), func(s *shape) bool { return !c.declare(s) })
	}
	all := make([]Shapes, len(files))
	for i, c := range converters {
		all[i] = c.write(shapes[i])
	}
	return all
}

func (c *converter) leaveOut(at Cell, format string, args ...any) {
	c.problems = append(c.problems, Problem{Cell: at, Message: fmt.Sprintf(format, args...), Fatal: true, LeavesOut: true})
}

// declare gives a template its class and its name. It reports false for one that is to be left out.
func (c *converter) declare(s *shape) bool {
	named := s.rows[max(0, slices.IndexFunc(s.rows, func(r row) bool { return r.value(classColumn) != "" }))]
	at := named.cell(classColumn)
	class, _, isKnown := c.expand(named.value(classColumn))
	switch earlier := c.byID[s.id]; {
	case earlier != nil && isSameTemplate(earlier, s):
		return false
	case earlier != nil:
		c.leaveOut(s.first.cell("shapeID"), "an earlier template has the ID %s too", s.id)
		return false
	case named.value(classColumn) == "":
		c.leaveOut(at, "the template %s has no class", s.id)
		return false
	case !isKnown:
		c.leaveOut(at, "the class %s is neither an IRI nor a name with a known prefix", named.value(classColumn))
		return false
	}
	s.class = class
	c.byID[s.id] = s
	s.targets = []line{{"lint:template " + quoted(s.id), at}, {"lint:templateClass " + c.term(named.value(classColumn), at, vocab.Class), at}}
	if alias := s.first.value(aliasColumn); alias != "" && c.byID[alias] == nil {
		c.byID[alias] = s
		s.targets = append(s.targets, line{"lint:templateAlias " + quoted(alias), at})
	}
	return true
}

// isSameTemplate lets a folder hold a template in two syntaxes.
func isSameTemplate(a, b *shape) bool {
	differs := func(x, y row) bool {
		return slices.ContainsFunc(x.table.header.cells, func(column string) bool { return column != aliasColumn && x.value(column) != y.value(column) })
	}
	return slices.EqualFunc(a.rows, b.rows, func(x, y row) bool { return !differs(x, y) })
}

// isPlaceholder reports whether a row only lets the cataloguer look up the node itself. Such a row names a class, or owl:sameAs.
func (c *converter) isPlaceholder(property string) bool {
	iri, _, _ := c.expand(property)
	if t := c.vocabulary.Term(iri); t != nil {
		return t.Kind == vocab.Class || iri == ns.OWL+"sameAs"
	}
	return false
}

// readNested resolves a row's references. It reports false if one leads nowhere, so that any resource may be right.
func (s *statement) readNested() (isComplete bool) {
	isComplete = true
	for _, id := range s.valueShapeIDs() {
		if s.byID[id] != nil {
			s.nested = append(s.nested, s.byID[id])
			continue
		}
		hint := ""
		if near := spell.Nearest(id, maps.Keys(s.byID), 1); len(near) == 1 {
			hint = "; did you mean " + near[0] + "?"
		}
		s.leaveOut(s.cell("valueShape"), "no file of the profile has the template %s%s", id, hint)
		isComplete = false
	}
	return isComplete
}

// usualName writes an IRI that may come from a file with other prefixes.
func (c *converter) usualName(iri string) string {
	if name, isAbbreviated := c.vocabulary.Abbreviate(iri); isAbbreviated {
		if meant, _, _ := c.expand(name); meant == iri {
			return c.term(name, Cell{}, "")
		}
	}
	return rdf.NewIRI(iri).String()
}
