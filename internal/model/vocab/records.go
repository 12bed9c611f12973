package vocab

import (
	"strings"
	"sync"
)

// RecordPaths holds the ways from a record to its title and to its identifier, the best first.
type RecordPaths struct{ Titles, Identifiers [][]string }

// Records returns the embedded paths.
var Records = sync.OnceValue(func() RecordPaths {
	var paths RecordPaths
	for row := range rows("records.tsv") {
		path := strings.Fields(row[1])
		for i := range path {
			path[i] = Builtin().expand(path[i])
		}
		if row[0] == "title" {
			paths.Titles = append(paths.Titles, path)
		} else {
			paths.Identifiers = append(paths.Identifiers, path)
		}
	}
	return paths
})
