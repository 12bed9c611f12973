package input

import (
	"cmp"
	"io"
	"strings"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/envelope"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/model/vocab"
)

// recorder keeps what is read through it, until it is stopped.
type recorder struct {
	reader    io.Reader
	kept      []byte
	isStopped bool
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.reader.Read(p)
	if !r.isStopped {
		r.kept = append(r.kept, p[:n]...)
	}
	return n, err
}

func (r *recorder) stop() {
	r.kept = nil
	r.isStopped = true
}

// readXML passes on each record of an envelope, or the file as a whole if it is RDF/XML itself.
func (f *fileReading) readXML(peeked []byte) error {
	recording := &recorder{reader: f.stream}
	narrow, err := charset.Narrow(recording, peeked)
	if err != nil {
		return err
	}
	search := envelope.XMLSearch{
		IsRDFXML:   !f.mayBeOther(),
		IsOntology: isOntology,
		ByRecord:   f.reader.ByRecord,
		OnEnvelope: recording.stop,
		OnFault:    f.passFault,
		OnRecord: func(record envelope.Record) {
			f.reached = record.Body.At.After(record.Body.Text)
			f.visit(f.document(record, filetype.RDFXML))
		},
		OnComment: f.keepComment,
	}
	outcome, err := search.Run(narrow)
	switch {
	case err != nil || outcome == envelope.Envelope:
		return err
	case outcome == envelope.Foreign && f.mayBeOther() && !isBlank(f.head), recording.isStopped:
		return f.skip()
	}
	raw, err := f.readWhole(recording.kept)
	if err != nil {
		return err
	}
	f.file.Comments = nil // the parser finds them again
	f.passWhole(charset.Narrowed(raw), filetype.RDFXML)
	return nil
}

// isOntology reports whether a namespace, or else an undeclared prefix, is one that only RDF data uses.
func isOntology(namespace, prefix string) bool {
	vocabulary := vocab.Builtin()
	if usual := vocabulary.Usual.Namespaces[prefix]; namespace == "" && prefix != "" && len(usual) > 0 {
		namespace = usual[0]
	}
	known := cmp.Or(vocabulary.Namespace(namespace), vocabulary.Namespace(strings.Replace(namespace, "https:", "http:", 1)))
	return known != nil && known.Family == "library" && known.Coverage != vocab.Listed
}
