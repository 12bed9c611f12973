package input

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/rdf"
)

// readJSON passes on a JSON text as a whole, or the records inside it.
func (f *fileReading) readJSON(text []byte) error {
	if f.mayPassOver() && holdsOnlyContext(text) {
		return f.skip()
	}
	found := envelope.SearchJSON(text, envelope.Start)
	isOtherSyntax := isBlank(text) || filetype.LooksLikeRDF(text) && !filetype.StartsAsJSON(text) || filetype.IsHTML(text)
	switch {
	case found.IsEnvelope() && !isOtherSyntax:
		f.passEnvelope(found, filetype.JSONLD)
	case found.IsDocument || isOtherSyntax || !f.mayBeOther():
		f.passWhole(text, filetype.JSONLD)
	default:
		return f.skip()
	}
	return nil
}

// holdsOnlyContext recognises a context that other documents refer to.
func holdsOnlyContext(text []byte) bool {
	decoder := json.NewDecoder(bytes.NewReader(text))
	comes := func(want json.Token) bool {
		token, err := decoder.Token()
		return err == nil && token == want
	}
	var context json.RawMessage
	return comes(json.Delim('{')) && comes("@context") && decoder.Decode(&context) == nil && comes(json.Delim('}')) &&
		isBlank(text[decoder.InputOffset():])
}

func (f *fileReading) passEnvelope(found envelope.JSON, format filetype.Format) {
	for _, record := range found.Records {
		f.visit(f.document(record, format))
	}
	for _, fault := range found.Faults {
		f.passFault(fault)
	}
}

func (f *fileReading) readNarrowLines() error {
	narrow, err := f.narrow()
	if err != nil {
		return err
	}
	return f.readLines(narrow)
}

// The limits of line-delimited files. docs/input.md states them.
const (
	longestLine = 64 << 20
	// mostHeldLines is how many lines of other JSON wait for a sign that the file is RDF.
	mostHeldLines = 1000
)

// readLines passes on each line of line-delimited JSON, or the records inside it.
func (f *fileReading) readLines(r io.Reader) error {
	if isIndented(f.head) {
		return &unpack.Refusal{Rule: rdf.RuleSyntax,
			Message: "this JSON-LD is spread over several lines, but the file should hold one document to a line; name it .jsonld, or use --input-format jsonld"}
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, longestLine)
	lines.Split(textpos.ScanLines)
	isRDF := !f.mayBeOther()
	var held []*Document
	for lines.Scan() {
		line := envelope.Piece{Text: bytes.Clone(lines.Bytes()), At: f.reached}
		f.reached = envelope.Position{Offset: line.At.Offset + int64(len(line.Text)), Line: line.At.Line + 1, Column: 1}
		if isBlank(line.Text) && !f.reader.KeepsWhole {
			continue
		}
		var found envelope.JSON
		if !f.reader.KeepsWhole {
			found = envelope.SearchJSON(line.Text, line.At)
		}
		isRDF = isRDF || found.IsDocument || found.IsEnvelope()
		switch {
		case found.IsEnvelope():
			f.passEnvelope(found, filetype.JSONLines)
		case isRDF:
			f.visit(f.document(envelope.Record{Body: line}, filetype.JSONLines))
		case len(held) < mostHeldLines:
			held = append(held, f.document(envelope.Record{Body: line}, filetype.JSONLines))
		}
	}
	err := lines.Err()
	if errors.Is(err, bufio.ErrTooLong) {
		err = &unpack.Refusal{Rule: rdf.RuleLimit, Message: "this line is longer than the limit of 64 MiB; the rest was not read"}
	}
	if !isRDF && held != nil && err == nil {
		return f.skip()
	}
	for i := 0; isRDF && i < len(held); i++ {
		f.visit(held[i])
	}
	return err
}

// isIndented recognises JSON-LD of which each line would be an error.
func isIndented(head []byte) bool {
	head = filetype.Head(head)
	first := string(bytes.TrimSpace(head[:textpos.LineLength(head)]))
	return (first == "[" || first == "{" || first == "[{") && filetype.HasKeywordKey(head)
}
