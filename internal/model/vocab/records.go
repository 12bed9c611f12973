package vocab

import (
	"strings"
	"sync"
)

// RecordRow is a row of shapes/vocabulary/records.tsv, with its names as IRIs.
type RecordRow struct {
	What, Label string
	Terms       []string
}

// Records returns the rows that say what makes a record.
var Records = sync.OnceValue(func() (all []RecordRow) {
	for row := range rows("records.tsv") {
		terms := strings.Fields(row[2])
		for i, name := range terms {
			if strings.Contains(name, ":") && !strings.Contains(name, "://") {
				terms[i] = Builtin().expand(name)
			}
		}
		all = append(all, RecordRow{row[0], row[1], terms})
	}
	return all
})
