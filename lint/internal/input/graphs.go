package input

import (
	"bytes"
	"io"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
)

// readGraphs passes on each named graph of N-Quads or TriG.
func (f *fileReading) readGraphs(format filetype.Format) error {
	narrow, err := f.narrow()
	if err != nil {
		return err
	}
	return f.passGraphs(narrow, format)
}

func (f *fileReading) passGraphs(r io.Reader, format filetype.Format) error {
	search := envelope.GraphSearch{
		OnFault:   f.passFault,
		OnComment: f.keepComment,
		OnRecord: func(record envelope.Record) {
			f.reached = record.Body.At.After(record.Body.Text)
			f.visit(f.document(record, format))
		},
	}
	if format == filetype.NQuads {
		return search.InNQuads(r)
	}
	return search.InTriG(r)
}

func (f *fileReading) keepComment(comment envelope.Comment) {
	if bytes.Contains(comment.Piece.Text, []byte("biblint")) { // the others would only fill the memory
		f.file.Comments = append(f.file.Comments, comment)
	}
}
