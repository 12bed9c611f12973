package report

import "cmp"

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
	if o.report.FocusNodes != nil {
		o.write(",\n  \"stats\": ", o.onOneLine(append([]ruleCount{}, o.report.counts(o.all)...)))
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
