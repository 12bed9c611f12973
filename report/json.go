package report

// writeJSON writes one finding at a time, each on a line, so that a large report needs no second copy in memory.
func writeJSON(o *output) (err error) {
	value := func(v any) string {
		text, writeErr := marshal(v, "")
		if err == nil {
			err = writeErr
		}
		return text
	}
	o.write("{\n  \"version\": 1,\n  \"findings\": [")
	separator := "\n    "
	for i := range o.shown {
		o.write(separator, value(&o.shown[i]))
		separator = ",\n    "
	}
	if len(o.shown) > 0 {
		o.write("\n  ")
	}
	o.write("],\n  \"summary\": ", value(o.Summary()))
	if o.FocusNodes != nil {
		o.write(",\n  \"stats\": ", value(append([]ruleCount{}, o.counts()...)))
		o.write(",\n  \"idleShapes\": ", value(append([]string{}, o.IdleShapes...)))
	}
	o.write("\n}\n")
	return err
}
