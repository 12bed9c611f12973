package checks

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/edtf"
	"github.com/biblint/biblint/internal/memo"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

const (
	notEDTF      = "{$value} is not an EDTF date: {$cause}"
	highestLevel = 2
)

func edtfLevel(d shacl.Declaration) (constraint, error) {
	level, err := d.Count()
	if err != nil || level > highestLevel {
		return nil, errors.New("takes 0, 1 or 2")
	}
	option, isNarrowed := d.Other(ns.Lint + "copyrightSign")
	wantsSign, _ := option.Bool()
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		return func(v *shacl.Visit) {
			for _, value := range v.Values {
				allowed, judged := levelFor(reading, g.Datatype(value.Node))
				if !judged || isNarrowed && hasCopyrightSign(reading, g, value) != wantsSign {
					continue
				}
				if r, faulty := judgeDate(reading, g, value, min(level, allowed)); faulty {
					v.Fail(r)
				}
			}
		}
	}, nil
}

// levelFor returns the highest level that a datatype allows. It reports false for a datatype
// that has a syntax of its own, or none.
func levelFor(reading *meaning.Reading, datatype string) (int, bool) {
	if datatype == ns.XSDString || datatype == ns.LangString || xsd.IsInteger(datatype) {
		return highestLevel, true
	}
	if t := reading.Vocabulary.Term(datatype); t != nil && t.EDTFLevel > 0 {
		return t.EDTFLevel - 1, true
	}
	return 0, false
}

func judgeDate(reading *meaning.Reading, g *rdf.Graph, value rdf.Edge, level int) (shacl.Result, bool) {
	written := g.Text(value.Node)
	date, err := edtf.Parse(written)
	if reading.EDTFLevel != nil {
		level = min(level, *reading.EDTFLevel)
	}
	if err == nil && date.Level() <= level {
		return shacl.Result{}, false
	}
	r := shacl.About(value)
	if err == nil {
		r.Message = "{$value} needs EDTF level {$needed}, but level {$allowed} is the highest allowed here"
		r.Args = []shacl.Arg{text("needed", strconv.Itoa(date.Level())), text("allowed", strconv.Itoa(level))}
		r.Correction = &shacl.Correction{Help: "write the date in a simpler form"}
		return r, true
	}
	r.Message, r.Args = notEDTF, []shacl.Arg{text("cause", err.Error())}
	suggestion := suggestions.Of(written, suggestDate)
	if suggestion.Text == "" {
		return r, true
	}
	meant := g.Value(value.Node)
	meant.Text = suggestion.Text
	if xsd.IsInteger(meant.Datatype) {
		meant.Datatype = ns.XSDString
	}
	safe := !suggestion.Lossy && (!suggestion.Copyright || isCopyrightDate(reading, g, value.Statement))
	r.Correction = replacing(value.Statement, meant, safe)
	if suggested, _ := edtf.Parse(suggestion.Text); suggested.Level() > level {
		r.Correction.Changes = nil
	}
	return r, true
}

// suggestions remembers what has been proposed for a date, as a catalogue repeats its dates.
var suggestions memo.Table[edtf.Suggestion]

func suggestDate(written string) edtf.Suggestion {
	suggestion, _ := edtf.Suggest(written)
	return suggestion
}

// hasCopyrightSign reports whether a value is a copyright date as cataloguing rules have it written.
func hasCopyrightSign(reading *meaning.Reading, g *rdf.Graph, value rdf.Edge) bool {
	return strings.ContainsAny(g.Text(value.Node), "©℗") && isCopyrightDate(reading, g, value.Statement)
}

func isCopyrightDate(reading *meaning.Reading, g *rdf.Graph, s rdf.Statement) bool {
	if s == rdf.NoStatement {
		return false
	}
	t := g.Triples()[s]
	if reading.IsWritten(s) {
		t = reading.Stated(s)
	}
	for _, term := range append(ends(g.Out(t.Subject, g.Find(ns.Type))), t.Predicate) {
		if slices.ContainsFunc(reading.Vocabulary.Ancestors(g.Text(term)), func(iri string) bool {
			known := reading.Vocabulary.Term(iri)
			return known != nil && known.Copyright
		}) {
			return true
		}
	}
	return false
}

// realYears reports MARC's 9999 in an EDTF date. In a check of the whole graph, only its datatype makes a value a date.
func realYears(d shacl.Declaration) (constraint, error) {
	const placeholder = "9999"
	bind := func(reading *meaning.Reading, g *rdf.Graph) termJudge {
		return func(t rdf.Term) *shacl.Result {
			if g.Kind(t) != rdf.Literal || !strings.Contains(g.Text(t), placeholder) {
				return nil
			}
			meant := g.Value(t)
			start, end, isInterval := strings.Cut(meant.Text, "/")
			_, isDate := levelFor(reading, meant.Datatype)
			isTyped := reading.Vocabulary.Term(meant.Datatype) != nil && reading.Vocabulary.Term(meant.Datatype).EDTFLevel > 0
			if _, err := edtf.Parse(meant.Text); err != nil || !isDate || d.Shape.Path == nil && !isTyped {
				return nil
			}
			switch {
			case strings.HasPrefix(start, placeholder):
				return &shacl.Result{}
			case isInterval && strings.HasPrefix(end, placeholder):
				meant.Text = start + "/.."
				return &shacl.Result{Correction: &shacl.Correction{Suggestion: meant}}
			}
			return nil
		}
	}
	return termCheck{bind: bind, place: withChange}.whenOn(d)
}

// period is the days that a date can mean; the zero Day is an open end.
type period struct{ first, last edtf.Day }

// periodOf reads an EDTF or XSD date. An uncertain or approximate one gains a year on each side.
func periodOf(reading *meaning.Reading, v rdf.Value) (period, bool) {
	if xsd.IsTemporal(v.Datatype) {
		v.Text = v.Text[:min(len(v.Text), len("YYYY-MM-DD"))]
	} else if _, judged := levelFor(reading, v.Datatype); !judged {
		return period{}, false
	}
	date, err := edtf.Parse(v.Text)
	first, hasStart := date.Earliest()
	last, hasEnd := date.Latest()
	if date.Qualified() && hasStart {
		first.Year--
	}
	if date.Qualified() && hasEnd {
		last.Year++
	}
	return period{first, last}, err == nil
}
