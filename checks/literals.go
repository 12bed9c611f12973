package checks

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/biblint/biblint/edtf"
	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// judge examines one literal of the graph.
type judge func(reading *meaning.Reading, g *rdf.Graph, value rdf.Edge) (shacl.Result, bool)

// literals checks every literal of some datatypes: lint:EDTF and lint:XSD by their syntax, and any
// other datatype by being there at all.
func literals(d shacl.Declaration) (constraint, error) {
	wanted, err := d.IRI()
	judgeFor := func(reading *meaning.Reading, datatype string) judge {
		switch t := reading.Vocabulary.Term(datatype); {
		case wanted == ns.Lint+"EDTF" && t != nil && t.EDTFLevel > 0:
			return func(reading *meaning.Reading, g *rdf.Graph, value rdf.Edge) (shacl.Result, bool) {
				return judgeDate(reading, g, value, t.EDTFLevel-1)
			}
		case wanted == ns.Lint+"XSD" && strings.HasPrefix(datatype, ns.XSD):
			return judgeXSD
		case wanted == datatype:
			return func(_ *meaning.Reading, _ *rdf.Graph, value rdf.Edge) (shacl.Result, bool) {
				r := shacl.About(value)
				r.Args = []shacl.Arg{iri("datatype", datatype)}
				return r, true
			}
		}
		return nil
	}
	return func(p *pass) shacl.Check {
		g, reading := p.Graph, p.Reading
		return func(v *shacl.Visit) {
			judges := map[string]judge{}
			for _, s := range reading.TypedLiterals() {
				t := g.Triples()[s]
				value := rdf.Edge{Node: t.Object, Statement: s}
				datatype := g.Datatype(value.Node)
				examine, known := judges[datatype]
				if !known {
					examine = judgeFor(reading, datatype)
					judges[datatype] = examine
				}
				if examine == nil {
					continue
				}
				if r, faulty := examine(reading, g, value); faulty {
					r.Focus = t.Subject
					if reading.IsMember(s) { // as every finding on the text of a member has it
						r.Focus = reading.Written.Triples()[s].Subject
					}
					v.Fail(r)
				}
			}
		}
	}, err
}

func judgeXSD(_ *meaning.Reading, g *rdf.Graph, value rdf.Edge) (shacl.Result, bool) {
	written := g.Value(value.Node)
	fault := xsd.Fault(written.Text, written.Datatype)
	if fault == "" {
		return shacl.Result{}, false
	}
	r := shacl.About(value)
	r.Message = "{$value} is not a valid {$datatype}: {$cause}"
	r.Args = []shacl.Arg{iri("datatype", written.Datatype), text("cause", fault)}
	meant, safe := strings.TrimSpace(written.Text), true
	if suggestion, found := edtf.Suggest(meant); found && xsd.IsTemporal(written.Datatype) {
		meant = suggestion.Text
		safe = !suggestion.Lossy && !suggestion.Copyright
	}
	if duration := marcDuration(meant); duration != "" && strings.HasSuffix(strings.ToLower(written.Datatype), "duration") {
		meant = duration
		safe = false
	}
	if xsd.Fault(meant, written.Datatype) == "" && meant != "" {
		r.Correction = replacing(value.Statement, rdf.NewLiteral(meant, written.Datatype), safe)
	}
	return r, true
}

// marcDuration returns the XSD form of a playing time as MARC has it, hhmmss, or with colons. Otherwise it returns "".
func marcDuration(text string) string {
	fields := strings.Split(text, ":")
	if len(text) == len("hhmmss") && len(fields) == 1 {
		fields = []string{text[:2], text[2:4], text[4:]}
	}
	if len(fields) != 3 {
		return ""
	}
	duration := "PT"
	for i, field := range fields {
		number, err := strconv.ParseUint(field, 10, 16)
		if err != nil {
			return ""
		}
		if number > 0 {
			duration += fmt.Sprintf("%d%c", number, "HMS"[i])
		}
	}
	return duration
}
