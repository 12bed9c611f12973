package report

import "strings"

// FieldSeparator stands between the labels of a field.
const FieldSeparator = " › "

// Record names a record as a cataloguer knows it.
type Record struct {
	IRI        string `json:"iri,omitempty"`
	Title      string `json:"title,omitempty"`
	Identifier string `json:"identifier,omitempty"`
	// ID tells the records of one run apart, also those that have no IRI. Up to its hyphen it names their graph.
	ID string `json:"id,omitempty"`
}

// View is a record laid out as its fields.
type View struct {
	Record
	Parts []Field `json:"parts"`
}

// Field is a value with its label, or a part of a record.
type Field struct {
	Label string `json:"label"`
	// Value is a text or an IRI, and is "" for a blank node.
	Value     string   `json:"value,omitempty"`
	IsText    bool     `json:"isText,omitempty"`
	IsMissing bool     `json:"isMissing,omitempty"`
	Types     []string `json:"types,omitempty"`
	Fields    []Field  `json:"fields,omitempty"`
	// Findings holds LINE:COLUMN:RULE:MESSAGE for each that belongs here, also for those that are silenced.
	Findings []string `json:"findings,omitempty"`
}

// recordCount counts distinct records. The findings of a graph come together, so it can forget the graphs before.
type recordCount struct {
	count int
	graph string
	seen  map[string]bool
}

func (c *recordCount) add(r *Record) {
	const mostRemembered = 1000
	if r == nil || c.seen[r.ID] {
		return
	}
	graph, _, _ := strings.Cut(r.ID, "-")
	if c.seen == nil || graph != c.graph && len(c.seen) > mostRemembered {
		c.seen = map[string]bool{}
	}
	c.graph = graph
	c.seen[r.ID] = true
	c.count++
}
