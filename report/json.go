package report

import "errors"

// writeJSON writes one finding at a time, so that a large report needs no second copy in memory.
func writeJSON(o *output) error {
	o.printf("{\n  \"version\": 1,\n  \"findings\": [")
	for i := range o.shown {
		text, err := marshal(&o.shown[i], "    ")
		if err != nil {
			return err
		}
		if i > 0 {
			o.printf(",")
		}
		o.printf("\n    %s", text)
	}
	if len(o.shown) > 0 {
		o.printf("\n  ")
	}
	summary, err := marshal(o.Summary(), "  ")
	o.printf("],\n  \"summary\": %s", summary)
	if o.FocusNodes != nil {
		stats, statsErr := marshal(append([]ruleCount{}, o.counts()...), "  ")
		o.printf(",\n  \"stats\": %s", stats)
		err = errors.Join(err, statsErr)
	}
	o.printf("\n}\n")
	return err
}
