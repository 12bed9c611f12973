package turtle_test

import (
	"testing"

	"github.com/biblint/biblint/internal/tests/pieces"

	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf/turtle"
)

func TestRecords(t *testing.T) {
	testenv.Table(t, "testdata/records.txt", func(heading, text string) string {
		dialect := map[string]turtle.Dialect{"TriG": turtle.TriG, "N-Quads": turtle.NQuads}[heading]
		return pieces.Trickling(t, text, func(stream *piece.Stream) (records string) {
			for r := range turtle.Records(stream, dialect) {
				records += pieces.Record(t, text, r) + "\n"
			}
			return records
		})
	})
}
