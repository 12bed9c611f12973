package vocab

import (
	"slices"
	"strings"
)

// RecordRow is a row of shapes/vocabulary/records.tsv, with its names as IRIs.
type RecordRow struct {
	What, Label string
	Terms       []string
}

func (v *Vocabulary) readRecords(t *table) error {
	for row := range t.rows("what", "label", "terms") {
		terms := strings.Fields(row[2])
		for i, name := range terms {
			terms[i] = v.expand(name)
		}
		v.Records = append(v.Records, RecordRow{row[0], row[1], terms})
	}
	return t.err()
}

// RecordTerms returns those of the first row of a kind.
func (v *Vocabulary) RecordTerms(what string) []string {
	return v.Records[slices.IndexFunc(v.Records, func(row RecordRow) bool { return row.What == what })].Terms
}
