package report

import (
	"cmp"
	"slices"
)

func startJSON(o *Writer) { o.write("{\n  \"version\": 1,\n  \"findings\": [") }

func writeJSONFinding(o *Writer, f *Finding) {
	if o.shown > 1 {
		o.write(",")
	}
	o.write("\n    ", o.onOneLine(f))
}

func endJSON(o *Writer) error {
	if o.shown > 0 {
		o.write("\n  ")
	}
	o.write("],\n  \"summary\": ", o.onOneLine(o.summary()))
	o.write(",\n  \"files\": ", o.onOneLine(append([]string{}, o.report.Files...)))
	o.write(",\n  \"profiles\": ", o.onOneLine(append([]string{}, slices.Sorted(slices.Values(o.report.Profiles))...)))
	if o.report.Coverage.uses != nil {
		o.write(",\n  \"coverage\": ", o.onOneLine(o.report.Coverage.rows(o.report.Records)))
	}
	if o.report.FocusNodes != nil {
		o.write(",\n  \"stats\": ", o.onOneLine(append([]ruleCount{}, o.report.counts(o.all)...)))
	}
	if o.report.FocusNodes != nil || len(o.report.IdleShapes) > 0 {
		o.write(",\n  \"idleShapes\": ", o.onOneLine(append([]string{}, o.report.IdleShapes...)))
	}
	o.write("\n}\n")
	return o.err
}

func (o *Writer) onOneLine(value any) string {
	text, err := marshal(value, "")
	o.err = cmp.Or(o.err, err)
	return text
}
