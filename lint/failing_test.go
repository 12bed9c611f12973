package lint_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/biblint/biblint/lint"
)

func TestAReaderThatFailsIsAnErrorInEverySyntax(t *testing.T) {
	const triple = "<urn:a> <urn:b> <urn:c> .\n"
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(triple))
	_ = packer.Close()
	texts := map[string]string{"a.ttl": triple, "a.nt": triple, "a.nq": triple, "a.trig": triple, "a": triple, "a.nt.gz": packed.String(),
		"a.jsonld": jsonRecord, "a.jsonl": `{"@id": "urn:a", "urn:b": 1}`, "a.rdf": xmlRecord, "a.xml": envelopes["oai.xml"]}
	for _, options := range []lint.Options{{}, {ByRecord: true}} {
		l := newLinter(t, options)
		for name, text := range texts {
			for _, padding := range []int{0, 100_000} {
				cut := func() lint.Source {
					content := strings.NewReader(text + strings.Repeat("\n", padding))
					return lint.Source{Name: name, Reader: io.MultiReader(content, iotest.ErrReader(io.ErrUnexpectedEOF))}
				}
				_, checkErr := l.Check(t.Context(), cut())
				fixed, fixErr := l.Fix(t.Context(), lint.FixOptions{}, cut())
				_, _, validateErr := l.Validate(t.Context(), io.Discard, cut())
				isNamed := func(err error) bool {
					return errors.Is(err, io.ErrUnexpectedEOF) && strings.HasPrefix(err.Error(), name+": ")
				}
				if padding > 0 && strings.HasSuffix(name, ".gz") { // line feeds after the end are damage
					continue
				}
				if !isNamed(checkErr) || !isNamed(fixErr) || !isNamed(validateErr) || fixed != nil {
					t.Errorf("%s, %+v: %v; %v; %v", name, options, checkErr, fixErr, validateErr)
				}
			}
		}
	}
}
